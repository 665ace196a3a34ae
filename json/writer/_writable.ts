import type { Emitter } from "./_emitter.ts";

/** The key of the method by which a value writes itself. */
export const WRITE: unique symbol = /* @__PURE__ */ Symbol("write");

/** A value that `serialize` and `JsonWriter.value` leave to write itself. It comes before `toJSON`. */
export interface Writable {
  /** Writes exactly one value. If it throws, the caller takes the output back. */
  [WRITE](out: Emitter): void;
}
