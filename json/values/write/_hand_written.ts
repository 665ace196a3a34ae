// Code that writes through a `JsonWriter` in the middle of another call: the
// `type` option, and the converter of `t.custom`.

import { typeError } from "../../../_internal/argument.ts";
import type { NumberOptions } from "../../options.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { JsonWriter, type JsonWriterOptions } from "../json_writer.ts";
import { writeValue } from "./_walker.ts";
import { WriterTarget } from "./_writer_target.ts";
import { type Write, writeWhole, type Writing } from "./_writing.ts";

/** A contract, or anything else that writes a `T` as one value. */
export interface WriteType<T> {
  /** Writes `value` as the writer's next one. */
  write(writer: JsonWriter, value: T, options?: NumberOptions): void;
}

/** Has `type` write the next value, and tells whether it wrote exactly one. */
export function writeByHand<T>(
  to: Writing,
  type: WriteType<T>,
  value: T,
): boolean {
  const mark = to.out.mark();
  const target = new WriterTarget(to);
  type.write(new JsonWriter(target as JsonWriterOptions), value);
  return target.out.hasOneValueSince(mark);
}

/** How a top-level value is written: by `type`, or without one as `serialize` does. */
export function writerFor<T>(type: WriteType<T> | undefined): Write {
  if (type === undefined) return writeValue;
  if (typeof type?.write !== "function") {
    throw typeError(
      "use options",
      "type",
      type,
      "a contract, or have a write method",
    );
  }
  return (to, value) => {
    if (writeByHand(to, type, value as T)) return;
    throw new TypeError(
      'Cannot write JSON: "type" did not write one whole value',
    );
  };
}

/** As `writerFor`, for `emitBytes` and `emitText`. */
export function emitterFor<T>(
  type: WriteType<T>,
): (out: Emitter, value: T) => void {
  const write = writerFor(type);
  return (out, value) => writeWhole(out, write, value);
}
