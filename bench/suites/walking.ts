/** Streams that build few values or none: `select`, large elements and `reformat`. Each input has 10 MB. */
import assert from "node:assert/strict";
import { JsonDocument, readItems, reformat, select } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { count, decode, encode, streamOf } from "../data.ts";
import { FEEDS, orderTexts, wrapped } from "./_feeds.ts";

/** Against indexing the same bytes in one piece. `read` gives how many results it had. */
function againstIndex(
  name: string,
  load: () => string[],
  read: (source: ReadableStream<Uint8Array>) => AsyncIterable<unknown>,
  expected: (texts: string[]) => number,
): Comparison {
  return {
    name,
    prepare() {
      const texts = load();
      const bytes = wrapped(texts);
      return {
        ferrule: () => count(read(streamOf(bytes))),
        peers: {
          "JsonDocument.parse"() {
            using doc = JsonDocument.parse(bytes);
            return doc.root.rawBytes().length;
          },
        },
        check: (result, contender) =>
          assert.equal(
            result,
            contender === "ferrule" ? expected(texts) : bytes.length,
          ),
      };
    },
  };
}

/** Items of about 2 MB. */
function largeTexts(): string[] {
  const texts = orderTexts();
  const size = Math.ceil(texts.length / 5);
  return Array.from(
    { length: 5 },
    (_, i) => `{"orders":[${texts.slice(i * size, (i + 1) * size)}]}`,
  );
}

const selecting = FEEDS.map(([name, load]): Comparison => ({
  name: `select, the id of each: ${name}`,
  prepare() {
    const bytes = wrapped(load());
    const text = decode(bytes);
    const lastId = () => {
      const { rows } = JSON.parse(text);
      return [`/rows/${rows.length - 1}/id`, rows.at(-1).id];
    };
    return {
      async ferrule() {
        let last;
        for await (const found of select(streamOf(bytes), ["/rows/*/id"])) {
          last = found;
        }
        return [last!.pointer, Number(last!.value)];
      },
      peers: { "JSON.parse": lastId },
      check: (result) => assert.deepEqual(result, lastId()),
    };
  },
}));

const minifying = FEEDS.flatMap(([name, load]) =>
  [0, 2].map((indent): Comparison => ({
    name: `reformat, minifying: ${indent ? "indented" : "compact"} ${name}`,
    prepare() {
      // Numbers as JSON.stringify spells them, so that both give the same text.
      const text = JSON.stringify(
        JSON.parse(decode(wrapped(load()))),
        null,
        indent,
      );
      const bytes = encode(text);
      const rewrite = () => JSON.stringify(JSON.parse(text));
      return {
        async ferrule() {
          const chunks = [];
          for await (const chunk of reformat(streamOf(bytes))) {
            chunks.push(chunk);
          }
          return chunks;
        },
        peers: { "JSON.parse and JSON.stringify": rewrite },
        async check(result) {
          const written = await new Blob([result as string].flat()).text();
          assert.ok(written === rewrite(), "the result is wrong");
        },
      };
    },
  }))
);

export const comparisons: Comparison[] = [
  ...selecting,
  ...FEEDS.map(([name, load]) =>
    againstIndex(
      `select, nothing matching: ${name}`,
      load,
      (source) => select(source, ["/none"]),
      () => 0,
    )
  ),
  againstIndex(
    "readItems, as elements: items of 2 MB",
    largeTexts,
    (source) => readItems(source, { at: "/rows", as: "element" }),
    (texts) => texts.length,
  ),
  ...minifying,
];
