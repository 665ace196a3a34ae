/**
 * The builders of contracts, which `@ferrule/core/json` exports as the
 * namespace `t`. When they are imported from here, a bundler leaves out those
 * that a program does not use.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import * as t from "@ferrule/core/json/t";
 *
 * const User = t.object({ id: t.bigint() });
 * assert.deepEqual(User.deserialize('{"id": 7}'), { id: 7n });
 * ```
 *
 * @module
 */

import { buildError, impossible } from "./_arguments.ts";
import { BaseContract, codecOf } from "./_base_contract.ts";
import type { Absence, Codec } from "./_codec.ts";
import { fixedDefault } from "./builders/_default_value.ts";
import { type Constraint, firstBroken } from "./constraints/_constraint.ts";
import type { Contract } from "./contract.ts";

// `deno doc` lists a member of the namespace `t` only if it is declared here or
// arrives through `export *`. So these files export nothing but builders, and
// `t.default`, which `export *` would skip, is declared below.
export * from "./builders/arrays.ts";
export * from "./builders/collection.ts";
export * from "./builders/configure.ts";
export * from "./builders/lazy.ts";
export * from "./builders/literals.ts";
export * from "./builders/maps.ts";
export * from "./builders/numbers.ts";
export * from "./builders/object.ts";
export * from "./builders/presence.ts";
export * from "./builders/scalars.ts";
export * from "./builders/tagged.ts";
export * from "./builders/union.ts";
export * from "./builders/untyped.ts";
export { withDefault as default };

/**
 * A member that reads as `value` when it is absent, as `t.default`. An object
 * or array is copied each time, so that no two results share one; but an instance
 * of a class that `inner` cannot write and read back is shared. A function is
 * called each time, and `omitDefaults` then leaves nothing out.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Page = t.object({ size: t.default(t.int32(), 50), tags: t.default(t.array(t.string()), []) });
 * assert.deepEqual(Page.deserialize("{}"), { size: 50, tags: [] });
 * ```
 */
function withDefault<T, Input = unknown>(
  inner: Contract<T, Input>,
  value: NoInfer<Exclude<T, undefined> | (() => Exclude<T, undefined>)>,
): Contract<Exclude<T, undefined>, Input | undefined> {
  const codec = codecOf(inner, "inner");
  let absence: Absence<T>;
  if (typeof value === "function") {
    absence = {
      value: () => (value as () => T)(),
      omits: (other) => other === undefined,
    };
  } else {
    checkDefault(inner, codec, value);
    absence = fixedDefault<T>(inner, value);
  }
  return new BaseContract(
    { kind: "default", inner, value },
    { ...codec, absence } as Codec<Exclude<T, undefined>>,
    (change) => withDefault(change(inner), value),
  );
}

/** Refuses a default of the wrong kind, or one that breaks a constraint of its own builder. */
function checkDefault({ shape }: Contract, codec: Codec, value: unknown): void {
  if (value === undefined || !codec.accepts(value)) {
    throw buildError(
      `the default "value" must be ${codec.expected()}`,
    );
  }
  if ("inner" in shape) return;
  const fault = firstBroken(
    (codec.constraints ?? []) as Constraint<unknown>[],
    shape.kind === "array" ? (value as unknown[]).length : value,
  );
  if (fault !== undefined) {
    throw impossible(
      `the default "value" breaks "${fault.rule}": ${fault.detail}`,
    );
  }
}
