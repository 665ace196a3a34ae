import type { SerializeOptions } from "../../values/serialize_options.ts";
import type { WriteType } from "../../values/json_writer.ts";

export type { WriteType };

/** Options for everything that writes values to a stream. */
export interface WriteStreamOptions<T = unknown> extends SerializeOptions<T> {
  /** Stops writing, closes the sources and errors the stream with the signal's reason. */
  signal?: AbortSignal;
}
