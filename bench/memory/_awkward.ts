/** Awkward input that grows with a count, and the ways to read it. */
import {
  deserialize,
  JsonDocument,
  JsonNode,
  JsonReader,
  readItems,
  readLines,
} from "../../json/mod.ts";
import { count } from "../data.ts";

const OPTIONS = { comments: "skip", maxDepth: Infinity } as const;

/** Each is an array of one item, on one line, that grows with `count`. */
export const SHAPES: Record<string, (count: number) => string> = {
  "a wide object": (count) =>
    `[{${Array.from({ length: count }, (_, i) => `"k${i}":${i}`)}}]`,
  "long escapes": (count) => `["${"\\u00e9\\n".repeat(count)}"]`,
  "deep nesting": (count) => "[".repeat(count) + "]".repeat(count),
  "many comments": (count) => `[[${"/* one */ 1,".repeat(count)}1]]`,
};

function* kibibytes(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += 1024) {
    yield bytes.subarray(at, at + 1024);
  }
}

/** Each counts the one item, or the one line. */
export const READERS: Record<
  string,
  (bytes: Uint8Array) => number | Promise<number>
> = {
  "deserialize": (bytes) => (deserialize(bytes, OPTIONS) as unknown[]).length,
  "JsonNode, one edit": (bytes) => {
    const root = JsonNode.parse(bytes, OPTIONS);
    root.push(0);
    return root.toBytes().length > bytes.length ? root.length - 1 : 0;
  },
  "readItems, 1 KiB chunks": (bytes) =>
    count(readItems(kibibytes(bytes), OPTIONS)),
  "readLines, 1 KiB chunks": (bytes) =>
    count(readLines(kibibytes(bytes), OPTIONS)),
  "tryParseValue, 1 KiB chunks": (bytes) => {
    const reader = JsonReader.incremental(OPTIONS);
    let doc: JsonDocument | undefined;
    for (const chunk of kibibytes(bytes)) {
      reader.push(chunk);
      doc = JsonDocument.tryParseValue(reader);
    }
    return doc!.root.length;
  },
};
