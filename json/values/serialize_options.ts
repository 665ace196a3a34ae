import type { WriteOptions } from "../writer/write_options.ts";
import type { WriteType } from "./json_writer.ts";

/** Options for everything that writes a whole value. */
export interface SerializeOptions<T = unknown> extends WriteOptions {
  /** What checks and writes each top-level value, in place of `serialize`'s rules. */
  type?: WriteType<T>;
}
