/**
 * The hash functions under the comparers and the hash table. A hash starts as
 * `seed()`, and each `mix` function folds one more value into its 32 bits. The
 * seed is random, so which keys collide differs from one process to the next.
 */

let processSeed = 0;

/** Where every hash starts: random, and fixed for the life of the process. */
export function seed(): number {
  return processSeed ||= randomWord() | 1;
}

function randomWord(): number {
  try {
    return crypto.getRandomValues(new Int32Array(1))[0]!;
  } catch {
    // workerd forbids it while a module loads, and some hosts have no `crypto`.
    return Math.random() * 2 ** 32;
  }
}

/**
 * Folds in 32 bits. It takes two rounds: after one, a flipped top bit could be
 * cancelled by the next word, whatever the seed.
 */
export function mixWord(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Folds in a byte, code unit or code point, for which one round is enough. */
export function mixUnit(hash: number, unit: number): number {
  hash = Math.imul(hash ^ unit, 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

const FLOAT = /* @__PURE__ */ new Float64Array(1);
const FLOAT_WORDS = /* @__PURE__ */ (() => new Int32Array(FLOAT.buffer))();
const NAN_WORD = 0x7ff80000;

/** Folds in a number. Both zeros hash alike, as does every `NaN`. */
export function mixNumber(hash: number, value: number): number {
  if ((value | 0) === value) return mixWord(hash, value);
  if (value !== value) return mixWord(hash, NAN_WORD);
  FLOAT[0] = value;
  return mixWord(mixWord(hash, FLOAT_WORDS[0]!), FLOAT_WORDS[1]!);
}

/** Folds in a string. */
export function mixString(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    hash = mixUnit(hash, text.charCodeAt(i));
  }
  return mixWord(hash, text.length);
}

/**
 * As {@linkcode mixString}, for text that is not a string. It repeats that loop
 * because an engine compiles a loop for the types that it has seen there, and
 * one loop for both would be slower.
 */
export function mixCodeUnits(
  hash: number,
  text: Pick<string, "length" | "charCodeAt">,
): number {
  const { length } = text;
  for (let i = 0; i < length; i++) hash = mixUnit(hash, text.charCodeAt(i));
  return mixWord(hash, length);
}

/** Folds in bytes, four at a time. */
export function mixBytes(hash: number, bytes: Uint8Array): number {
  const { length } = bytes;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    hash = mixWord(
      hash,
      bytes[i]! | bytes[i + 1]! << 8 | bytes[i + 2]! << 16 |
        bytes[i + 3]! << 24,
    );
  }
  for (; i < length; i++) hash = mixUnit(hash, bytes[i]!);
  return mixWord(hash, length);
}

let identities: WeakMap<object, number> | undefined;
let identityCount = 0;

function identityOf(value: object): number {
  identities ??= new WeakMap();
  let identity = identities.get(value);
  if (identity === undefined) identities.set(value, identity = ++identityCount);
  return identity;
}

/** Folds in any value as `Map` sees it: a primitive by value, an object by identity. */
export function mixValue(hash: number, value: unknown): number {
  if (typeof value === "number") return mixNumber(hash, value);
  if (typeof value === "string") return mixString(hash, value);
  // Inverting the hash keeps 1, 1n, "1" and the first object apart.
  if (typeof value === "bigint") return mixString(~hash, value.toString(16));
  return Object(value) === value
    ? mixWord(~hash, identityOf(value as object))
    : mixString(~hash, String(value));
}
