import type { WriteType } from "../../values/write/_door.ts";
import type { WriteOptions } from "../../writer/_door.ts";

export type { WriteType };

/** Options for everything that writes values to a stream. */
export interface WriteStreamOptions<T = unknown> extends WriteOptions {
  /** What checks and writes each top-level value, in place of `serialize`'s rules. */
  type?: WriteType<T>;
  /** Stops writing, closes the sources and errors the stream with the signal's reason. */
  signal?: AbortSignal;
}
