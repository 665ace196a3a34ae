import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutFastPaths } from "../../_tools/testing.ts";
import { all, chunked, drain, outcome, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { bytesScanned, NEEDS_KERNEL } from "../kernel/_testing.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { JsonReader } from "../reader/json_reader.ts";
import { readItems } from "./read/read_items.ts";
import { readLines } from "./read/read_lines.ts";
import { select } from "./read/select.ts";
import { reformat } from "./write/reformat.ts";

const CHUNK = 16_384;
const ROWS = Array.from(
  { length: 4000 },
  (_, id) => ({ id, tags: ["a", "é"], user: { name: `n${id}` } }),
);
const FEED = utf8(
  JSON.stringify(
    { meta: { deep: [[ROWS.slice(0, 900)]] }, rows: ROWS },
    null,
    1,
  ),
);
const LINES = utf8(ROWS.map((row) => `${JSON.stringify(row)}\n`).join(""));
const LONG_STRING = utf8(
  JSON.stringify({ skipped: "é\n".repeat(100_000), rows: [] }),
);

type Read = (source: Iterable<Uint8Array>) => Promise<unknown>;

const WORK: Record<string, [input: Uint8Array, read: Read]> = {
  "items": [FEED, (source) => all(readItems(source, { at: "/rows" }))],
  "items as elements": [
    FEED,
    (source) => all(readItems(source, { at: "/rows", as: "element" })),
  ],
  "members larger than a chunk": [FEED, (source) => all(readItems(source))],
  "those as bytes": [
    FEED,
    (source) => all(readItems(source, { as: "bytes", members: true })),
  ],
  "keys after a wildcard": [
    FEED,
    (source) => all(select(source, ["/rows/*/user/name"])),
  ],
  "nothing that matches": [FEED, (source) => all(select(source, ["/none"]))],
  "a long string that is passed over": [
    LONG_STRING,
    (source) => all(select(source, ["/none"])),
  ],
  "lines": [LINES, (source) => all(readLines(source))],
  "minifying": [FEED, (source) => new Response(reformat(source)).text()],
  "indenting": [
    FEED,
    (source) => new Response(reformat(source, { indent: 4 })).text(),
  ],
  "a value for a reader": [FEED, (source) => {
    const reader = JsonReader.incremental();
    const documents = Array.from(source, (
      chunk,
    ) => (reader.push(chunk), JsonDocument.tryParseValue(reader)));
    return Promise.resolve(assert.equal(documents.at(-1)!.root.length, 2));
  }],
};

for (const [name, [input, read]] of Object.entries(WORK)) {
  test(`the kernel scans each byte once: ${name}`, NEEDS_KERNEL, async () => {
    const { next } = Tokenizer.prototype;
    let tokens = 0;
    Tokenizer.prototype.next = function () {
      tokens++;
      return next.call(this);
    };
    try {
      const { index, values } = await bytesScanned(() =>
        read(chunked(input, CHUNK))
      );
      // Only the start of what a chunk cuts off may be scanned again.
      const times = (index + values) / input.length;
      assert.ok(times > 0.99 && times < 1.15, `${times} times`);
      assert.ok(tokens < 20 * input.length / CHUNK, `${tokens} tokens`);
    } finally {
      Tokenizer.prototype.next = next;
    }
  });
}

test("plain items and lines need no index", NEEDS_KERNEL, async () => {
  const array = utf8(JSON.stringify(ROWS));
  for (
    const read of [
      () => all(readItems(chunked(array, CHUNK))),
      () => all(readLines(chunked(LINES, CHUNK))),
    ]
  ) {
    assert.equal((await bytesScanned(read)).index, 0);
  }
});

test(
  "a chunk that ends deep inside containers is indexed once",
  NEEDS_KERNEL,
  async () => {
    const bytes = utf8(
      `${"[1,2,".repeat(900)}${"3,".repeat(9000)}4${"]".repeat(900)}`,
    );
    const { index } = await bytesScanned(() =>
      all(select(chunked(bytes, CHUNK), ["/none"]))
    );
    assert.ok(index < 1.1 * bytes.length, `${index} bytes`);
  },
);

test(
  "the kernel is left alone where comments keep stopping it, and only there",
  NEEDS_KERNEL,
  async () => {
    const read = (text: string) =>
      bytesScanned(() =>
        all(select(chunked(text, CHUNK), ["/none"], { comments: "skip" }))
      );
    const commented = '{"id": 123456789} /**/,'.repeat(2000);
    const { index } = await read(`[${commented}0]`);
    assert.ok(index < commented.length / 20, `${index} bytes`);
    const strict = JSON.stringify(ROWS);
    const later = await read(`[${commented}${strict}]`);
    assert.ok(later.index > 0.95 * strict.length, `${later.index} bytes`);
  },
);

test("matches, their places and faults do not depend on the chunks or the kernel", async () => {
  const good =
    '{"a":[{"b":1,"c":{"b":"é"}},\r\n{"b":[2, 3],"b":4},5],"b":{"x~":{"b":null},"y":{"b" :-0.5}}}';
  const texts = [
    good,
    ...["01", "4x", "tru", '"\t"', "4 /**/", "[4,]"].map((bad) =>
      good.replace("4", bad)
    ),
  ];
  for (const text of texts) {
    for (const duplicates of ["last", "first", "reject"] as const) {
      const read = async (size: number) => {
        const options = {
          as: "element",
          duplicates,
          comments: "skip",
        } as const;
        const { items, fault } = await drain(
          select(chunked(text, size), ["/*/*/b", "/a/1", "/a/1/b/*"], options),
        );
        const facts = items.map((
          { pointer, value },
        ) => [
          pointer,
          value.pointer,
          value.location,
          outcome(() => value.toValue()),
        ]);
        return { facts, fault };
      };
      const expected = await withoutFastPaths(() => read(1));
      assert.equal(expected.facts[0]![0], "/a/0/b");
      for (let size = 1; size <= text.length + 1; size += 3) {
        assert.deepEqual(await read(size), expected);
      }
    }
  }
});

test("pointers are right in long arrays side by side", async () => {
  const rows = Array.from({ length: 10_234 }, () => ({ "a/b": 0 }));
  const found = await all(
    select(chunked(JSON.stringify([rows, rows]), 5000), ["/*/*/a~1b"]),
  );
  assert.deepEqual(
    found.map(({ pointer }) => pointer),
    [0, 1].flatMap((outer) => rows.map((_, i) => `/${outer}/${i}/a~1b`)),
  );
});

test(
  "an item too large to build or index as it comes is read once it is whole",
  NEEDS_KERNEL,
  async () => {
    const count = 4_300_000;
    const [, [, big]] = await all(
      readItems(chunked(`[1,[2,[${"0,".repeat(count)}7]]]`, 65_536)),
    ) as [1, [2, number[]]];
    assert.deepEqual([big.length, big.at(-1)], [count + 1, 7]);
  },
);

test("a wrong letter is thrown without waiting for the next chunk", async () => {
  for (const text of ["[1,x", '[{"a":nul,', '[{"a":trx', "[[falsy", "[[fall"]) {
    for (const as of ["value", "element"] as const) {
      const source = function* () {
        yield utf8(text);
        assert.fail(`more was read after ${text}`);
      };
      assert.equal(
        (await drain(readItems(source(), { as }))).fault?.code,
        "syntax",
      );
    }
  }
});

test("minifying keeps the spaces in strings, wherever their quotes and backslashes fall", async () => {
  const strings = ['"', "\\", '\\"', '\\\\ "" ', " é "].flatMap((part) =>
    Array.from(
      { length: 35 },
      (_, count) => " ".repeat(count) + part.repeat(count % 5),
    )
  );
  const value = [strings, { "a b": strings }];
  assert.equal(
    await new Response(reformat([utf8(JSON.stringify(value, null, "\t"))]))
      .text(),
    JSON.stringify(value),
  );
});
