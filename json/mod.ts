/**
 * JSON from and to bytes and streams: fast, exact with big integers, and clear
 * about what is wrong and where.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize } from "@ferrule/core/json";
 *
 * assert.deepEqual(deserialize('{"id": 9007199254740993}'), { id: 9007199254740993n });
 * ```
 *
 * @module
 */

export type { ByteSource } from "../memory/byte_source.ts";
export {
  JsonError,
  type JsonErrorCode,
  type JsonErrorOptions,
  type JsonLocation,
} from "./json_error.ts";
export { JsonNumber } from "./json_number.ts";
export type {
  JsonInput,
  NumberOptions,
  ParseOptions,
  StreamOptions,
} from "./options.ts";
export { toPointer } from "./_core/place.ts";

export type { JsonGetters } from "./reader/json_getters.ts";
export {
  JsonReader,
  type JsonReaderBookmark,
  type JsonReaderOptions,
  type JsonToken,
} from "./reader/json_reader.ts";

export type { JsonKind } from "./document/_tape.ts";
export { JsonDocument } from "./document/json_document.ts";
export { JsonElement } from "./document/json_element.ts";

export { JsonEncodedText } from "./writer/json_encoded_text.ts";
export { JsonRaw } from "./writer/json_raw.ts";
export { JsonWriter, type JsonWriterOptions } from "./values/json_writer.ts";
export type { ValidateOptions, WriteOptions } from "./writer/write_options.ts";

export {
  applyPatch,
  type ApplyPatchOptions,
  type JsonPatchOperation,
} from "./node/apply_patch.ts";
export { createPatch } from "./node/create_patch.ts";
export { JsonNode } from "./node/json_node.ts";
export { mergePatch } from "./node/merge_patch.ts";
export type {
  CommentPlace,
  JsonNodeFormatOptions,
  JsonNodeFromOptions,
  JsonNodeOptions,
  JsonNodeSetOptions,
  JsonNodeValueOptions,
} from "./node/node_options.ts";

export { preserveReferences } from "./references/references.ts";
export { resolveReferences } from "./references/references.ts";
export { JsonPath } from "./query/json_path.ts";
export { query } from "./query/query.ts";
export type { QueryLimits, QueryOptions } from "./query/query_options.ts";

export { deserialize, type DeserializeOptions } from "./values/deserialize.ts";
export { canonicalize } from "./values/canonicalize.ts";
export { serialize } from "./values/serialize.ts";
export type { SerializeOptions } from "./values/serialize.ts";
export { stringify } from "./values/serialize.ts";

export type {
  CollectionClass,
  Contract,
  ContractShape,
  Converter,
  Field,
  Fields,
  FieldShape,
  Infer,
  LiteralValue,
  ObjectContract,
  ObjectOf,
  OptionalContract,
  TaggedOptions,
  Validated,
} from "./contract/contract.ts";
export type {
  ConfigureOptions,
  ContractDescription,
  FieldOptions,
  IssueOptions,
  JsonSchema,
  JsonSchemaOptions,
  LengthOptions,
  NumberFormat,
  NumberHandling,
  NumericOptions,
  ObjectOptions,
  ReasonOptions,
  RefineOptions,
  StringOptions,
} from "./contract/contract_options.ts";
export { warmUp } from "./contract/warm_up.ts";
/** The builders of contracts, such as `t.object` and `t.string`. */
export * as t from "./contract/t.ts";
export { strictOutput } from "./contract/schema/strict_output.ts";
export { toJsonSchema } from "./contract/schema/to_json_schema.ts";
export { validateForm } from "./contract/validate_form.ts";

export {
  PartialJson,
  type PartialJsonOptions,
} from "./stream/partial/partial_json.ts";
export type { PartialOf } from "./stream/partial/partial_json.ts";

export type { ItemOf, ItemOptions } from "./stream/read/item_options.ts";
export {
  queryStream,
  type QueryStreamOptions,
} from "./stream/read/query_stream.ts";
export {
  readEvents,
  type ReadEventsOptions,
  type ServerEvent,
} from "./stream/read/read_events.ts";
export {
  type EntryOf,
  readItems,
  type ReadItemsOptions,
} from "./stream/read/read_items.ts";
export { ReadItemsStream } from "./stream/read/read_items.ts";
export { readLines, type ReadLinesOptions } from "./stream/read/read_lines.ts";
export { ReadLinesStream } from "./stream/read/read_lines.ts";
export { readValues } from "./stream/read/read_values.ts";
export { select, type Selected } from "./stream/read/select.ts";
export { splitLines } from "./stream/read/split_lines.ts";
export type {
  StandardResult,
  StandardSchema,
} from "./values/standard_schema.ts";

export { reformat, type ReformatOptions } from "./stream/write/reformat.ts";
export { ReformatStream } from "./stream/write/reformat.ts";
export {
  serializeToStream,
  type Streamable,
} from "./stream/write/serialize_to_stream.ts";
export {
  writeLines,
  type WriteLinesOptions,
} from "./stream/write/write_lines.ts";
export { WriteLinesStream } from "./stream/write/write_lines.ts";
export type {
  WriteStreamOptions,
  WriteType,
} from "./stream/write/serialize_to_stream.ts";
