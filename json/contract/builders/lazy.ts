import {
  acceptsAll,
  ALL_TAGS,
  ANY_VALUE,
  type Codec,
} from "../codec/_codec.ts";
import { BaseContract, checkFunction, codecOf } from "../_base_contract.ts";
import { enter, leave, TOO_RECURSIVE } from "../codec/_call_stack.ts";
import { MAX_COMPILED_FIELDS } from "../../_core/compile.ts";
import type { Contract, ContractShape } from "../contract.ts";

/** The stack that each kind takes, in the units of `_stack.ts`, where that is not 1. Measured on V8. */
const COSTS: Partial<Record<ContractShape["kind"], number>> = {
  optional: 0,
  default: 0,
  array: 2,
  tuple: 2,
  union: 2,
  refined: 2,
  object: 3,
  record: 3,
  map: 3,
  set: 3,
  collection: 3,
};
/** A compiled object's frame grows by a unit for this many fields. */
const FIELDS_A_UNIT = 10;

function partsOf(shape: ContractShape): readonly (Contract | undefined)[] {
  if ("inner" in shape) return [shape.inner];
  if ("item" in shape) return [shape.item];
  if ("items" in shape) return shape.items;
  if ("key" in shape) return [shape.key, shape.value];
  if ("fields" in shape) return shape.fields.map((field) => field.contract);
  if ("fallback" in shape) return [...shape.variants, shape.fallback];
  return "variants" in shape ? shape.variants : [];
}

/** The most stack that a contract takes before it reaches the next lazy one. */
function costOf(
  contract: Contract | undefined,
  known: Map<unknown, number>,
): number {
  if (contract === undefined) return 0;
  let cost = known.get(contract);
  if (cost !== undefined) return cost;
  const { shape } = contract;
  cost = partsOf(shape).reduce(
    (most, part) => Math.max(most, costOf(part, known)),
    0,
  );
  cost += COSTS[shape.kind] ?? 1;
  if (shape.kind === "object") {
    cost += Number(shape.fields.some((field) => field.numbers)) +
      Math.floor(
        Math.min(shape.fields.length, MAX_COMPILED_FIELDS) / FIELDS_A_UNIT,
      );
  }
  known.set(contract, cost);
  return cost;
}

/** An object settles which members may be absent before any lazy one is resolved. */
function requirePresence<T>(codec: Codec<T>): Codec<T> {
  if (codec.absence === undefined) return codec;
  throw new TypeError(
    'Cannot use a contract: "resolve()" may be absent, which its object cannot see; ' +
      "put t.optional or t.default outside, as in t.optional(t.lazy(() => Tree))",
  );
}

/**
 * A contract that is looked up at first use, so that it can refer to itself.
 * Past a depth that the call stack is sure to hold, it gives a `limit` error.
 * To make such a member optional, put `optional` outside `lazy`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Contract, t } from "@ferrule/core/json";
 *
 * type Tree = { children: Tree[] };
 * const Tree: Contract<Tree> = t.object({ children: t.array(t.lazy(() => Tree)) });
 * assert.deepEqual(Tree.deserialize('{"children": [{"children": []}]}'), { children: [{ children: [] }] });
 * ```
 */
export function lazy<T>(resolve: () => Contract<T>): Contract<T> {
  checkFunction("resolve", resolve);
  let contract: Contract<T> | undefined;
  let codec: Codec<T> | undefined;
  let cost = 0;
  let describing = false;

  function target(): Codec<T> {
    if (codec === undefined) {
      contract = resolve();
      codec = requirePresence(codecOf(contract, "resolve()"));
      cost = costOf(contract, new Map());
    }
    return codec;
  }

  return new BaseContract({
    kind: "lazy",
    resolve: () => (target(), contract!),
  }, {
    tags: ALL_TAGS,
    expected(): string {
      if (describing) return ANY_VALUE;
      describing = true;
      try {
        return target().expected();
      } finally {
        describing = false;
      }
    },
    read(from, token): T {
      const { read } = target();
      if (!enter(cost)) throw from.tape.error(TOO_RECURSIVE, token);
      try {
        return read(from, token);
      } finally {
        leave(cost);
      }
    },
    accepts: acceptsAll,
    write(to, value): void {
      const { write } = target();
      if (!enter(cost)) throw to.out.errorAtNext(TOO_RECURSIVE);
      try {
        write(to, value);
      } finally {
        leave(cost);
      }
    },
  });
}
