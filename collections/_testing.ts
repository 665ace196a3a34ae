/** What the model-based tests share. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { type Comparer, comparers } from "./mod.ts";

const OBJECTS = [{}, {}, [], () => {}, Symbol("a"), Symbol("a")];

/** Values that repeat often, with those that equality finds awkward. */
export const anyItem: fc.Arbitrary<unknown> = fc.oneof(
  fc.constantFrom<unknown>(
    NaN,
    -0,
    0,
    undefined,
    null,
    "",
    "0",
    0n,
    0.5,
    true,
    ...OBJECTS,
  ),
  fc.integer({ min: 0, max: 60 }),
);

/** The default equality: as it is, through a table of our own, and with colliding hashes. */
export const mapLikeComparers: Record<string, Comparer<unknown>> = {
  default: comparers.default,
  copied: { ...comparers.default },
  constant: { equals: comparers.default.equals, hash: () => 7 },
  colliding: {
    equals: comparers.default.equals,
    hash: (key) => comparers.default.hash(key) & 3,
  },
};

/** The random arguments of one operation. */
export interface Draw<T> {
  item: T;
  items: T[];
  /** Two natural numbers, to be cut down to indexes. */
  i: number;
  j: number;
}

/** Operations that each act on a collection and on its model. */
export type Operations<T> = Record<string, (draw: Draw<T>) => void>;

/**
 * Runs random operations on what `start` sets up, with `verify` after each.
 * `add` is drawn most and `clear` least, so that the collection gets to grow.
 */
export function checkModel<T>(
  item: fc.Arbitrary<T>,
  start: () => { operations: Operations<T>; verify(): void },
  numRuns = 40,
): void {
  const name = fc.oneof(
    ...Object.keys(start().operations).map((name) => ({
      arbitrary: fc.constant(name),
      weight: name === "add" ? 60 : name === "clear" ? 1 : 10,
    })),
  );
  const draw = fc.record({
    item,
    items: fc.array(item, { maxLength: 4 }),
    i: fc.nat(),
    j: fc.nat(),
  });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(name, draw), { maxLength: 200, size: "max" }),
      (steps) => {
        const { operations, verify } = start();
        for (const [name, draw] of steps) {
          operations[name]!(draw);
          verify();
        }
      },
    ),
    { ...SEEDED, numRuns },
  );
}

/** Asserts that both give the very same items, telling -0 from 0. */
export function assertItems(
  actual: Iterable<unknown>,
  expected: Iterable<unknown>,
): void {
  const [got, wanted] = [[...actual], [...expected]];
  assert.equal(got.length, wanted.length);
  got.forEach((item, index) => assert.equal(item, wanted[index]));
}

/** Gives `items`, then throws. */
export function* failingAfter<T>(...items: T[]): Generator<T> {
  yield* items;
  throw new Error("source failed");
}
