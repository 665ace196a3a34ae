/** Writing JSON, against `JSON.stringify` and the libraries that go beyond it. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { stringifyChunked } from "@discoveryjs/json-ext";
import canonicalizePackage from "canonicalize";
import fastJsonStringify from "fast-json-stringify";
import { stringify as losslessStringify } from "lossless-json";
import {
  canonicalize,
  JsonWriter,
  serialize,
  serializeToStream,
  stringify,
  t,
  toJsonSchema,
  writeLines,
} from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, generatedTweets, records, type SmallRecord } from "../data.ts";
import { Item } from "./_record_contract.ts";

const NATIVE = "JSON.stringify, encode";
const encoder = new TextEncoder();

function native(value: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}

/** The text of a result that is text, bytes or chunks. */
function textOf(result: unknown): string {
  if (typeof result === "string") return result;
  return decode(Buffer.concat([result as Uint8Array[]].flat()));
}

async function chunksOf(
  stream: ReadableStream<Uint8Array>,
): Promise<Uint8Array[]> {
  const reader = stream.getReader();
  const chunks = [];
  for (let step; !(step = await reader.read()).done;) chunks.push(step.value);
  return chunks;
}

function writeRecords(
  writer: JsonWriter,
  rows: SmallRecord[],
): Uint8Array {
  writer.startArray();
  for (const row of rows) {
    writer.startObject()
      .name("id").number(row.id)
      .name("name").string(row.name)
      .name("price").number(row.price)
      .name("active").boolean(row.active)
      .name("tags").startArray();
    for (const tag of row.tags) writer.string(tag);
    writer.endArray().name("stock").number(row.stock).endObject();
  }
  return writer.endArray().toBytes();
}

/** Rows as a database driver gives them, which `JSON.stringify` needs a replacer for. */
function rowsWithBigInts(count: number): unknown[] {
  return records(count).map(({ id, name, price }) => ({
    id: 2n ** 60n + BigInt(id),
    at: new Date(1.7e12 + id * 86_413),
    name,
    price,
  }));
}

/** Ferrule and one peer each write what `load` gives, and must write the same. */
function compare<T>(
  name: string,
  load: () => T,
  ferrule: (value: T) => unknown,
  peerName: string,
  peer: (value: T) => string | Uint8Array | Uint8Array[],
): Comparison {
  return {
    name,
    against: [peerName],
    prepare() {
      const value = load();
      const expected = textOf(peer(value));
      return {
        ferrule: () => ferrule(value),
        peers: [() => peer(value)],
        check: (result) => assert.ok(textOf(result) === expected),
      };
    },
  };
}

const someRecords = (): SmallRecord[] => records(10_000);
const someTweets = (): unknown => JSON.parse(generatedTweets(800));
const writer = new JsonWriter();

const withContract: Comparison = {
  name: "A contract: records",
  against: [NATIVE, "fast-json-stringify"],
  prepare() {
    const rows = someRecords();
    const Items = t.array(Item);
    const { $schema: _, ...schema } = toJsonSchema(Items);
    const compiled = fastJsonStringify(schema as never);
    return {
      ferrule: () => Items.serialize(rows),
      peers: [() => native(rows), () => encoder.encode(compiled(rows))],
      check: (result) => assert.ok(textOf(result) === JSON.stringify(rows)),
    };
  },
};

export const comparisons: Comparison[] = [
  compare(
    "serialize: 100-byte messages",
    () => records(100).map((row) => [row]),
    (messages) => messages.map((message) => serialize(message)),
    NATIVE,
    (messages) => messages.map(native),
  ),
  compare(
    "serialize: bigints and dates",
    () => rowsWithBigInts(10_000),
    serialize,
    "lossless-json",
    (rows) => encoder.encode(losslessStringify(rows)),
  ),
  compare(
    "stringify: generated tweets",
    someTweets,
    stringify,
    "JSON.stringify",
    JSON.stringify,
  ),
  withContract,
  compare(
    "JsonWriter: records",
    someRecords,
    (rows) => writeRecords(writer.reset(), rows),
    NATIVE,
    native,
  ),
  compare(
    "writeLines: records",
    someRecords,
    (rows) => chunksOf(writeLines(rows)),
    "map, join, encode",
    (rows) =>
      encoder.encode(`${rows.map((row) => JSON.stringify(row)).join("\n")}\n`),
  ),
  compare(
    "serializeToStream: records",
    someRecords,
    (rows) => chunksOf(serializeToStream(rows)),
    "json-ext",
    (rows) =>
      Array.from(stringifyChunked(rows), (text) => encoder.encode(text)),
  ),
  compare(
    "canonicalize: records",
    someRecords,
    canonicalize,
    "canonicalize",
    (rows) => encoder.encode(canonicalizePackage(rows)),
  ),
];
