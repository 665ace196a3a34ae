/** Copies as much of `bytes` as fits at `position`, and returns how much that was. */
export function writeWhatFits(
  buffer: Uint8Array,
  position: number,
  bytes: Uint8Array,
): number {
  const count = Math.min(bytes.length, buffer.length - position);
  if (count <= 0) return 0;
  buffer.set(bytes.subarray(0, count), position);
  return count;
}

/** The error for a write of which only `count` bytes fitted. */
export function overflowError(
  buffer: Uint8Array,
  bytes: Uint8Array,
  count: number,
): RangeError {
  return new RangeError(
    `Cannot write bytes: the buffer of ${buffer.length} is full; ${count} of these ${bytes.length} fitted and were kept`,
  );
}
