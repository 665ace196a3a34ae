const MIN_CAPACITY = 256;

/**
 * A new buffer of at least `needed` bytes that starts with the first `used` of
 * `buffer`. It is at least twice the size, so that appending is amortised O(1).
 */
export function grow(
  buffer: Uint8Array,
  used: number,
  needed: number,
): Uint8Array<ArrayBuffer> {
  const grown = new Uint8Array(
    Math.max(needed, buffer.length * 2, MIN_CAPACITY),
  );
  grown.set(buffer.subarray(0, used));
  return grown;
}
