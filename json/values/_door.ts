// All that the layers above use of `values/`, besides its public files.

export {
  type ReadingContract,
  toReadType,
  unwrapResult,
} from "./_read_type.ts";
export type { WithCollections } from "./_with_collections.ts";
export { JsonWriter } from "./json_writer.ts";
export { asElement } from "./write/_elements.ts";
export {
  compileObject,
  loadMember,
  type MemberSource,
  type Put,
} from "./write/_generate.ts";
export {
  writeByHand,
  writerFor,
  type WriteType,
} from "./write/_hand_written.ts";
export {
  applyToJson,
  type AsyncSource,
  isAsyncSource,
  isDate,
  isIterable,
  isOmitted,
} from "./write/_to_json.ts";
export { emitValue, Walker, writeValue } from "./write/_walker.ts";
export { TypedValue } from "./write/_writer_target.ts";
export {
  type Streaming,
  type Visit,
  type Write,
  writeWhole,
  Writing,
} from "./write/_writing.ts";
