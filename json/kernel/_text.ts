import { LAST_LINE_LENGTH, LINE_ENDS, OUTPUT } from "./_protocol.ts";
import { CARRIAGE_RETURN } from "../_core/ascii.ts";
import { advance, type Position } from "../_core/place.ts";
import { BOM_LENGTH } from "../_core/utf8.ts";
import { kernel } from "./_kernel.ts";

/** Below this many bytes, copying them to the kernel costs more than it saves. */
const KERNEL_FROM = 512;

/** As {@linkcode advance}, but several times as fast over a whole chunk. */
export function advanceByKernel(
  from: Position,
  bytes: Uint8Array,
  start: number,
  end: number,
): Position {
  const engine = end - start < KERNEL_FROM ? undefined : kernel();
  if (engine === undefined) return advance(from, bytes, start, end);
  // Script takes the first bytes, which may be a byte-order mark or finish a CRLF.
  let at = start + BOM_LENGTH;
  let { line, column } = advance(from, bytes, start, at);
  while (at < end) {
    const length = engine.fillWindow(bytes, at - 1, end);
    engine.exports.countLines(length);
    if (engine.report[LINE_ENDS]! > 0) column = 1;
    line += engine.report[LINE_ENDS]!;
    column += engine.report[LAST_LINE_LENGTH]!;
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
  const engine = kernel()!;
  while (start < end) {
    const length = engine.fillWindow(bytes, start, end);
    sink.putBytes(
      engine.bytes,
      OUTPUT,
      OUTPUT + engine.exports.compact(length),
    );
    start += length;
  }
}
