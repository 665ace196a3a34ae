import { OUTPUT } from "./_addresses.ts";
import { kernel } from "./_kernel.ts";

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
