/** Writing JSON, against `JSON.stringify` and the libraries that go beyond it. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { stringifyChunked } from "@discoveryjs/json-ext";
import canonicalizePackage from "canonicalize";
import { stringify as losslessStringify } from "lossless-json";
import { reformat } from "../../json/stream/write/reformat.ts";
import { serializeToStream } from "../../json/stream/write/serialize_to_stream.ts";
import { writeLines } from "../../json/stream/write/write_lines.ts";
import { canonicalize } from "../../json/values/canonicalize.ts";
import { deserialize } from "../../json/values/deserialize.ts";
import { JsonWriter } from "../../json/values/json_writer.ts";
import { serialize, stringify } from "../../json/values/serialize.ts";
import { JsonEncodedText } from "../../json/writer/json_encoded_text.ts";
import type { Comparison, Contest } from "../comparison.ts";
import {
  decode,
  records,
  type SmallRecord,
  streamOf,
  tweets,
} from "../data.ts";
import { cells, plainValues, rowsWithBigInts } from "../writing_data.ts";

const NATIVE = "JSON.stringify, then encode";
const LOSSLESS = "lossless-json, then encode";
const encoder = new TextEncoder();
const decoder = new TextDecoder();

function native(value: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}

function lossless(value: unknown): Uint8Array {
  return encoder.encode(losslessStringify(value));
}

/** Checks that a result, as text, bytes or chunks, is `expected`. */
function gives(expected: string): Contest["check"] {
  return (result) => {
    const text = typeof result === "string"
      ? result
      : decode(Buffer.concat([result as Uint8Array[]].flat()));
    assert.ok(text === expected);
  };
}

async function chunksOf(
  stream: ReadableStream<Uint8Array>,
): Promise<Uint8Array[]> {
  const reader = stream.getReader();
  const chunks = [];
  for (let step; !(step = await reader.read()).done;) chunks.push(step.value);
  return chunks;
}

const [ID, NAME, PRICE, ACTIVE, TAGS, STOCK] = [
  "id",
  "name",
  "price",
  "active",
  "tags",
  "stock",
]
  .map((name) => JsonEncodedText.from(name));

function writeRecord(writer: JsonWriter, record: SmallRecord): JsonWriter {
  writer.startObject()
    .name(ID).number(record.id)
    .name(NAME).string(record.name)
    .name(PRICE).number(record.price)
    .name(ACTIVE).boolean(record.active)
    .name(TAGS).startArray();
  for (const tag of record.tags) writer.string(tag);
  return writer.endArray().name(STOCK).number(record.stock).endObject();
}

/** The values that stand for text, for records, and for names that do not repeat. */
const TEXT = "generated tweets";
const RECORDS = "generated records";
const DICTIONARY = "a dictionary of mixed shapes";

/** One comparison for each of the plain values, or for those named in `only`. */
function perValue(
  work: string,
  contest: (value: unknown) => Contest,
  only?: string[],
): Comparison[] {
  return plainValues()
    .filter(([name]) => only?.includes(name) ?? true)
    .map(([name, load]) => ({
      name: `${work}: ${name}`,
      prepare: () => contest(load()),
    }));
}

/** Writes 100 different messages of `count` records, one at a time. */
function messages(
  name: string,
  count: number,
  write: (rows: SmallRecord[]) => unknown,
): Comparison {
  return {
    name,
    prepare(): Contest {
      const all = records(100 * count);
      const batches = Array.from(
        { length: 100 },
        (_, i) => all.slice(i * count, (i + 1) * count),
      );
      return {
        ferrule: () => batches.map((rows) => write(rows)),
        peers: { [NATIVE]: () => batches.map(native) },
        check: gives(batches.map((rows) => JSON.stringify(rows)).join("")),
      };
    },
  };
}

function writeRecords(writer: JsonWriter, rows: SmallRecord[]): Uint8Array {
  writer.startArray();
  for (const row of rows) writeRecord(writer, row);
  return writer.endArray().toBytes();
}

function writeWithPlainNames(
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

function linesOf(name: string, load: () => unknown[]): Comparison {
  return {
    name: `writeLines: from an array of ${name}`,
    prepare(): Contest {
      const rows = load();
      const join = (): string =>
        `${rows.map((row) => JSON.stringify(row)).join("\n")}\n`;
      return {
        ferrule: () => chunksOf(writeLines(rows)),
        peers: { "map, join, encode": () => encoder.encode(join()) },
        check: gives(join()),
      };
    },
  };
}

export const comparisons: Comparison[] = [
  {
    name: "JsonWriter: 10,000 records of 100 bytes, plain names",
    prepare(): Contest {
      const rows = records(10_000);
      const writer = new JsonWriter();
      return {
        ferrule: () => writeWithPlainNames(writer.reset(), rows),
        peers: { [NATIVE]: () => native(rows) },
        check: gives(JSON.stringify(rows)),
      };
    },
  },
  {
    name: "JsonWriter: 10,000 records of 100 bytes, encoded names",
    prepare(): Contest {
      const rows = records(10_000);
      const writer = new JsonWriter();
      return {
        ferrule: () => writeRecords(writer.reset(), rows),
        peers: { [NATIVE]: () => native(rows) },
        check: gives(JSON.stringify(rows)),
      };
    },
  },
  messages(
    "JsonWriter: a new one for each message of 100 bytes",
    1,
    (rows) => writeRecords(new JsonWriter(), rows),
  ),
  messages("serialize: messages of 100 bytes", 1, serialize),
  messages("serialize: messages of 2 KB", 20, serialize),
  ...perValue("serialize", (value) => ({
    ferrule: () => serialize(value),
    peers: { [NATIVE]: () => native(value) },
    check: gives(JSON.stringify(value)),
  })),
  {
    name: "serialize: tweets with bigint ids",
    prepare(): Contest {
      const value = deserialize(tweets());
      return {
        ferrule: () => serialize(value),
        peers: { [LOSSLESS]: () => lossless(value) },
        check: gives(losslessStringify(value)!),
      };
    },
  },
  {
    name: "serialize: rows with bigints and dates",
    prepare(): Contest {
      const rows = rowsWithBigInts(10_000);
      return {
        ferrule: () => serialize(rows),
        peers: { [LOSSLESS]: () => lossless(rows) },
        check: gives(losslessStringify(rows)!),
      };
    },
  },
  ...perValue("canonicalize", (value) => ({
    ferrule: () => canonicalize(value),
    peers: {
      "canonicalize, then encode": () =>
        encoder.encode(canonicalizePackage(value)),
    },
    check: gives(canonicalizePackage(value)!),
  }), [TEXT, RECORDS, DICTIONARY]),
  ...perValue("stringify", (value) => ({
    ferrule: () => stringify(value),
    peers: { "JSON.stringify": () => JSON.stringify(value) },
    check: gives(JSON.stringify(value)),
  }), [TEXT, RECORDS, DICTIONARY]),
  ...perValue("serializeToStream", (value) => ({
    ferrule: () => chunksOf(serializeToStream(value)),
    peers: {
      "json-ext stringifyChunked, encoded": () =>
        Array.from(stringifyChunked(value), (text) => encoder.encode(text)),
    },
    check: gives(JSON.stringify(value)),
  }), [TEXT, RECORDS]),
  linesOf("records", () => records(10_000)),
  linesOf("small objects", () => cells(20_000)),
  linesOf("tweets", () => JSON.parse(decode(tweets())).statuses),
  {
    name: "writeLines: 10,000 records from an async generator",
    prepare(): Contest {
      const rows = records(10_000);
      async function* source(): AsyncGenerator<SmallRecord> {
        for (const row of rows) yield row;
      }
      return {
        ferrule: () => chunksOf(writeLines(source())),
        peers: {
          async [NATIVE](): Promise<Uint8Array> {
            let text = "";
            for await (const row of source()) {
              text += `${JSON.stringify(row)}\n`;
            }
            return encoder.encode(text);
          },
        },
        check: gives(rows.map((row) => `${JSON.stringify(row)}\n`).join("")),
      };
    },
  },
  {
    name: "raw: envelope a 32 KB payload, checked",
    prepare(): Contest {
      const rows = records(315);
      const payload = native(rows);
      const writer = new JsonWriter();
      return {
        ferrule: () =>
          writer.reset().startObject().name("id").number(7).name("data").raw(
            payload,
          ).endObject().toBytes(),
        peers: {
          "parse and stringify again": () =>
            native({ id: 7, data: JSON.parse(decoder.decode(payload)) }),
        },
        check: gives(JSON.stringify({ id: 7, data: rows })),
      };
    },
  },
  {
    name: "reformat: minify 10,000 records",
    prepare(): Contest {
      const rows = records(10_000);
      const bytes = encoder.encode(JSON.stringify(rows, null, 2));
      return {
        ferrule: () => chunksOf(reformat(streamOf(bytes))),
        peers: {
          "parse and stringify again": () =>
            native(JSON.parse(decoder.decode(bytes))),
        },
        check: gives(JSON.stringify(rows)),
      };
    },
  },
];
