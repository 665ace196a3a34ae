/** Copies as much of `segments` as fits at `position`, and returns how much that was. */
export function writeWhatFits(
  buffer: Uint8Array,
  position: number,
  segments: Uint8Array[],
): number {
  let end = position;
  for (const segment of segments) {
    const count = Math.min(segment.length, buffer.length - end);
    if (count <= 0) break;
    buffer.set(
      count < segment.length ? segment.subarray(0, count) : segment,
      end,
    );
    end += count;
  }
  return end - position;
}

/** The error for a write of `length` bytes, of which only `count` fitted. */
export function overflowError(
  buffer: Uint8Array,
  length: number,
  count: number,
): RangeError {
  return new RangeError(
    `Cannot write bytes: the buffer of ${buffer.length} is full; ${count} of these ${length} fitted and were kept`,
  );
}
