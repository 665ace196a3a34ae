import type { BytesLike } from "../_internal/bytes.ts";
import { checkCollectionOptions } from "./_options.ts";
import type { Comparer, ComparerOptions } from "./comparer.ts";
import { bytesComparer } from "./equality/_bytes_comparer.ts";
import { defaultComparer } from "./equality/_default_comparer.ts";
import { mixValue, seed } from "./equality/_hash.ts";
import { ignoreCaseComparer } from "./equality/_ignore_case_comparer.ts";
import { structuralComparer } from "./equality/_structural_comparer.ts";

/**
 * The ready comparers. Their hashes are seeded anew in each process, so they
 * must not be stored, and they are not cryptographic.
 */
export const comparers: {
  /** As `Map`: primitives by value, objects by identity, `NaN` equal to itself. */
  readonly default: Comparer<unknown>;
  /**
   * Arrays, typed arrays, plain objects and dates by content, at any depth and
   * whatever the order of fields; anything else as `default`. A key that
   * contains itself is a `RangeError`.
   */
  readonly structural: Comparer<unknown>;
  /**
   * Bytes by content: a `Uint8Array`, which is the type of key that it implies,
   * or a `ByteSequence`, `BinaryData` or span of bytes.
   */
  readonly bytes: Comparer<BytesLike> & Comparer<Uint8Array>;
  /** Strings ignoring case, character by character and alike in every locale. */
  readonly ignoreCase: Comparer<string>;
} = {
  default: defaultComparer,
  structural: structuralComparer,
  bytes: bytesComparer,
  ignoreCase: ignoreCaseComparer,
};

/**
 * A comparer that judges keys by what `select` takes from them. That is
 * compared by `options.comparer`, which is structural by default.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { comparerBy, HashSet } from "@ferrule/core/collections";
 *
 * const comparer = comparerBy((url: URL) => [url.host, url.pathname]);
 * const seen = HashSet.from([new URL("https://example.com/a?x")], { comparer });
 * assert.ok(seen.has(new URL("http://example.com/a")));
 * ```
 */
export function comparerBy<T, Part>(
  select: (key: T) => Part,
  options: ComparerOptions<Part> = {},
): Comparer<T> {
  checkCollectionOptions(options);
  const { comparer = structuralComparer } = options;
  return {
    equals: (a, b) => comparer.equals(select(a), select(b)),
    hash: (key) => comparer.hash(select(key)),
  };
}

/**
 * One seeded hash of several values, for a comparer of one's own. Their order
 * counts, and each is taken as `comparers.default` takes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Comparer, hashOf, HashSet } from "@ferrule/core/collections";
 *
 * const comparer: Comparer<{ x: number; y: number }> = {
 *   equals: (a, b) => a.x === b.x && a.y === b.y,
 *   hash: (point) => hashOf(point.x, point.y),
 * };
 * assert.ok(HashSet.from([{ x: 1, y: 2 }], { comparer }).has({ x: 1, y: 2 }));
 * ```
 */
export function hashOf(...values: unknown[]): number {
  let hash = seed();
  for (let i = 0; i < values.length; i++) hash = mixValue(hash, values[i]);
  return hash;
}
