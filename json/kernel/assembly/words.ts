// Writes the words that stand for values, and the payloads that do not fit in
// them. `../_protocol.ts` gives their layout.

import { TAG_BITS } from "../../_core/tag.ts";
import { INPUT, KIND_BITS, PAYLOADS, UNCONVERTED } from "../_protocol.ts";

/** Added to an address in the window, this gives an offset in the input. */
let toOffset: usize = 0;
let payloadCount: u32 = 0;

/** Starts on a window that lies at `offset` in the input. */
export function startPayloads(offset: usize): void {
  toOffset = offset - INPUT;
  payloadCount = 0;
}

/** Writes a word at `out`, and returns the address of the next. */
export function emit(out: usize, kind: u32, payload: u32): usize {
  store<u32>(out, payload << KIND_BITS | kind);
  return out + 4;
}

/** Stores eight bytes, and returns their index. */
export function addPayload(bits: u64): u32 {
  store<u64>(8 * payloadCount, bits, PAYLOADS);
  return payloadCount++;
}

export function addPair(first: u32, second: u32): u32 {
  return inline.always(addPayload(<u64> second << 32 | first));
}

/** Leaves the token of `size` bytes at `start` for JavaScript to convert. */
export function emitUnconverted(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
): usize {
  const token = addPair(start + toOffset, size << TAG_BITS | tag);
  return emit(out, UNCONVERTED, token);
}
