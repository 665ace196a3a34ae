/** Small messages, where the fixed cost of an entry point is all that counts. */
import assert from "node:assert/strict";
import { BinaryData } from "../../binary/mod.ts";
import {
  deserialize,
  JsonDocument,
  JsonNode,
  JsonReader,
  readItems,
  readLines,
  select,
} from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { encode, records, streamOf } from "../data.ts";

const decoder = new TextDecoder();

/** How to call each entry point, and how to get the message back from its result. */
const WHOLE: Record<
  string,
  [run: (bytes: Uint8Array) => unknown, value: (result: never) => unknown]
> = {
  "deserialize": [deserialize, (value) => value],
  "JsonDocument.parse": [
    JsonDocument.parse,
    (doc: JsonDocument) => doc.root.toValue(),
  ],
  "JsonNode.parse": [JsonNode.parse, (node: JsonNode) => node.toValue()],
  "JsonReader": [(bytes) => {
    const reader = new JsonReader(bytes);
    while (reader.read());
    return bytes.subarray(0, reader.bytesConsumed);
  }, (read: Uint8Array) => JSON.parse(decoder.decode(read))],
  "BinaryData.toObject": [
    (bytes) => BinaryData.fromBytes(bytes).toObject(),
    (value) => value,
  ],
};

async function last<T>(items: AsyncIterable<T>): Promise<T> {
  let result: T | undefined;
  for await (const item of items) result = item;
  return result!;
}

/** Each gives the message's last record. */
const STREAMED: Record<
  string,
  (source: ReadableStream<Uint8Array>) => Promise<unknown>
> = {
  "readItems": (source) => last(readItems(source)),
  "select": async (source) => (await last(select(source, ["/*"]))).value,
  "readLines": async (source) =>
    (await last(readLines(source)) as unknown[]).at(-1),
};

export const comparisons: Comparison[] =
  ([["100 bytes", 1], ["2 KB", 20]] as const).flatMap(([size, count]) => {
    const message = records(count);
    const bytes = encode(`${JSON.stringify(message)}\n`);
    const parse = (input: Uint8Array): unknown[] =>
      JSON.parse(decoder.decode(input));
    return [
      ...Object.entries(WHOLE).map(([name, [run, value]]): Comparison => ({
        name: `${name}: ${size}`,
        prepare: () => ({
          ferrule: () => run(bytes),
          peers: { "decode and JSON.parse": () => parse(bytes) },
          check: (result, contender) =>
            assert.deepEqual(
              contender === "ferrule" ? value(result as never) : result,
              message,
            ),
        }),
      })),
      ...Object.entries(STREAMED).map(([name, run]): Comparison => ({
        name: `${name}: ${size}`,
        prepare: () => ({
          ferrule: () => run(streamOf(bytes)),
          peers: {
            "read the stream, decode and JSON.parse": async () =>
              parse(await last(streamOf(bytes))).at(-1),
          },
          check: (result) => assert.deepEqual(result, message.at(-1)),
        }),
      })),
    ];
  });
