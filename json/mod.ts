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
export type * from "./options.ts";
export * from "./_core/place.ts";

export type { JsonGetters } from "./reader/json_getters.ts";
export {
  JsonReader,
  type JsonReaderBookmark,
  type JsonReaderOptions,
  type JsonToken,
} from "./reader/json_reader.ts";

export type { JsonKind } from "./document/_tape.ts";
export * from "./document/json_document.ts";
export { JsonElement } from "./document/json_element.ts";

export { JsonEncodedText } from "./writer/json_encoded_text.ts";
export { JsonRaw } from "./writer/json_raw.ts";
export { JsonWriter, type JsonWriterOptions } from "./values/json_writer.ts";
export type * from "./writer/write_options.ts";

export * from "./node/apply_patch.ts";
export * from "./node/create_patch.ts";
export { JsonNode } from "./node/json_node.ts";
export * from "./node/merge_patch.ts";
export type * from "./node/node_options.ts";

export * from "./references/references.ts";
export { JsonPath } from "./query/json_path.ts";
export * from "./query/query.ts";
export type * from "./query/query_options.ts";

export * from "./values/deserialize.ts";
export * from "./values/canonicalize.ts";
export * from "./values/serialize.ts";
export type * from "./values/serialize_options.ts";
export * from "./values/stringify.ts";

export type { CollectionClass } from "./contract/builders/collection.ts";
export type {
  Contract,
  ContractShape,
  Field,
  Fields,
  FieldShape,
  Infer,
  LiteralValue,
  ObjectContract,
  ObjectOf,
  OptionalContract,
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
export type { Converter } from "./contract/builders/custom.ts";
/** The builders of contracts, such as `t.object` and `t.string`. */
export * as t from "./contract/t.ts";
export type { TaggedOptions } from "./contract/builders/tagged.ts";
export * from "./contract/schema/to_json_schema.ts";

export * from "./stream/partial/partial_json.ts";

export type * from "./stream/read/item_options.ts";
export * from "./stream/read/query_stream.ts";
export * from "./stream/read/read_events.ts";
export * from "./stream/read/read_items.ts";
export * from "./stream/read/read_lines.ts";
export * from "./stream/read/read_values.ts";
export * from "./stream/read/select.ts";
export type * from "./values/standard_schema.ts";

export * from "./stream/write/reformat.ts";
export * from "./stream/write/reformat_stream.ts";
export * from "./stream/write/serialize_to_stream.ts";
export * from "./stream/write/write_lines.ts";
export * from "./stream/write/write_lines_stream.ts";
export type * from "./stream/write/write_stream_options.ts";
