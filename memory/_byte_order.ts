import { typeError } from "../_internal/argument.ts";

/** Throws unless `littleEndian` is a boolean. An offset, `"big"` or an options object would pass for `true`. */
export function checkByteOrder(action: string, littleEndian: boolean): void {
  if (typeof littleEndian !== "boolean") {
    throw typeError(action, "littleEndian", littleEndian, "a boolean");
  }
}
