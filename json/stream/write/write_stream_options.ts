import type { NumberOptions } from "../../options.ts";
import type { JsonWriter } from "../../values/json_writer.ts";
import type { WriteOptions } from "../../writer/write_options.ts";

/** A contract, or anything else that writes a `T` as one value. */
export interface WriteType<T> {
  /** Writes `value` as the writer's next one. */
  write(writer: JsonWriter, value: T, options?: NumberOptions): void;
}

/** Options for everything that writes values to a stream. */
export interface WriteStreamOptions<T = unknown> extends WriteOptions {
  /** What checks and writes each top-level value, in place of `serialize`'s rules. */
  type?: WriteType<T>;
  /** Stops writing, closes the sources and errors the stream with the signal's reason. */
  signal?: AbortSignal;
}
