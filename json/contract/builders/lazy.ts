import { MAX_COMPILED_FIELDS } from "../../_core/engine.ts";
import { checkFunction } from "../_arguments.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import {
  cycle,
  STACK_BUDGET,
  TOO_RECURSIVE,
  writeRecursively,
} from "../_call_stack.ts";
import { acceptsAll, ALL_TAGS, type Codec } from "../_codec.ts";
import { ANY_VALUE } from "../_faults.ts";
import { formatFor, partsOf } from "../_shapes.ts";
import type { Contract, ContractShape } from "../contract.ts";

/** The stack that each kind takes, in the units of `STACK_BUDGET`, where that is not 1. Measured on V8. */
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
/** Writing takes more, since it must be able to suspend, and to take a value back. */
const WRITING_COSTS: typeof COSTS = {
  array: 3,
  tuple: 3,
  union: 5,
  refined: 4,
  set: 5,
  collection: 5,
  map: 5,
};
/** What writing takes for each field or object that has its own number handling. */
const WRITING_HANDLING_COST = 2;
/** A compiled object's frame grows by a unit for this many fields. */
const FIELDS_A_UNIT = 10;

/** The most stack that a contract takes before it reaches the next lazy one. */
function costOf(
  contract: Contract,
  writing: boolean,
  known = new Map<Contract, number>(),
): number {
  let cost = known.get(contract);
  if (cost !== undefined) return cost;
  const { shape } = contract;
  cost = partsOf(shape).reduce(
    (most, part) => Math.max(most, costOf(part, writing, known)),
    0,
  );
  cost += (writing ? WRITING_COSTS[shape.kind] : undefined) ??
    COSTS[shape.kind] ?? 1;
  if (shape.kind === "object") {
    const { fields, options } = shape;
    const handlings = Number(fields.some((field) => field.numbers)) +
      Number(writing && formatFor(options, "write") !== undefined);
    cost += handlings * (writing ? WRITING_HANDLING_COST : 1) +
      Math.floor(
        Math.min(fields.length, MAX_COMPILED_FIELDS) / FIELDS_A_UNIT,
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
export function lazy<T, Input = unknown>(
  resolve: () => Contract<T, Input>,
): Contract<T, Input> {
  checkFunction("resolve", resolve);
  let contract: Contract<T> | undefined;
  let codec: Codec<T> | undefined;
  let cost = 0;
  let writingCost = 0;
  let describing = false;

  function target(): Codec<T> {
    if (codec === undefined) {
      contract = resolve();
      codec = requirePresence(codecOf(contract, "resolve()"));
      cost = costOf(contract, false);
      writingCost = costOf(contract, true);
    }
    return codec;
  }

  const resolved = (): Contract => (target(), contract!);

  return new BaseContract({ kind: "lazy", resolve: resolved }, {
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
    read(from, at): T {
      if (from.halted) return undefined as never;
      const { read } = target();
      const { stack } = from;
      if (stack.used + cost > STACK_BUDGET) {
        return from.halt({ at, fault: () => TOO_RECURSIVE });
      }
      if (from.enter(target, at)) {
        return from.halt({
          at,
          fault: () => cycle(),
        });
      }
      // A throw ends the call, and that puts the count back.
      stack.used += cost;
      const value = read(from, at);
      stack.used -= cost;
      from.leave();
      return value;
    },
    accepts: acceptsAll,
    classDistance: (instance) => target().classDistance?.(instance),
    write: (to, value) =>
      writeRecursively(to, target().write, value, writingCost),
  }, (change) => lazy(() => change(resolved())));
}
