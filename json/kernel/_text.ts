// Two jobs that the kernel does for streams, a chunk at a time and with no
// grammar: counting lines and columns, and removing white space. Their other
// halves are in `assembly/text.ts`.

import { CARRIAGE_RETURN } from "../_core/ascii.ts";
import { advance, type Position } from "../_core/place.ts";
import { BOM_LENGTH } from "../_core/utf8.ts";
import { kernel } from "./_kernel.ts";
import { LAST_LINE_LENGTH, LINE_ENDS, OUTPUT } from "./_protocol.ts";

/** Below this many bytes, copying them to the kernel costs more than it saves. */
const KERNEL_FROM = 512;

/** As {@linkcode advance}, but several times as fast over a whole chunk. */
export function advanceByKernel(
  from: Position,
  bytes: Uint8Array,
  start: number,
  end: number,
): Position {
  const wasm = end - start < KERNEL_FROM ? undefined : kernel();
  if (wasm === undefined) return advance(from, bytes, start, end);
  // JavaScript takes the first bytes, which may be a byte-order mark or finish a CRLF.
  let at = start + BOM_LENGTH;
  let { line, column } = advance(from, bytes, start, at);
  while (at < end) {
    // Each window starts one byte early, so that the kernel sees a CRLF that was cut.
    const length = wasm.fillWindow(bytes, at - 1, end);
    wasm.exports.countLines(length);
    if (wasm.report[LINE_ENDS]! > 0) column = 1;
    line += wasm.report[LINE_ENDS]!;
    column += wasm.report[LAST_LINE_LENGTH]!;
    at += length - 1;
  }
  const afterReturn = bytes[end - 1] === CARRIAGE_RETURN;
  return { offset: from.offset + end - start, line, column, afterReturn };
}

/** Where bytes go. */
interface Sink {
  putBytes(source: Uint8Array, start: number, end: number): void;
}

/** Writes whole tokens that the kernel has validated, without the white space between them. */
export function putCompact(
  sink: Sink,
  bytes: Uint8Array,
  start: number,
  end: number,
): void {
  const wasm = kernel()!;
  while (start < end) {
    const length = wasm.fillWindow(bytes, start, end);
    sink.putBytes(
      wasm.bytes,
      OUTPUT,
      OUTPUT + wasm.exports.compact(length),
    );
    start += length;
  }
}
