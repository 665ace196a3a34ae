// All that the layers above may use of the writing side of values/.

export { JsonWriter } from "../json_writer.ts";
export { asElement } from "./_elements.ts";
export { compileObject, type MemberSource, type Put } from "./_generate.ts";
export { writeByHand, writerFor, type WriteType } from "./_hand_written.ts";
export {
  applyToJson,
  type AsyncSource,
  isAsyncSource,
  isDate,
  isIterable,
  isOmitted,
} from "./_to_json.ts";
export { emitValue, Walker, writeValue } from "./_walker.ts";
export { TypedValue } from "./_writer_target.ts";
export {
  type Streaming,
  type Visit,
  type Write,
  writeWhole,
  Writing,
} from "./_writing.ts";
