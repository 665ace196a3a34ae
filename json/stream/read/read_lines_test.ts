import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import {
  all,
  chunked,
  drain,
  expectedValue,
  jsonText,
  latin1,
  utf8,
} from "../../_testing.ts";
import {
  readLines,
  type ReadLinesOptions,
  ReadLinesStream,
} from "../../mod.ts";

/** The values and, as `code@line:column`, the bad lines, which must be the same in chunks of every size. */
async function read(input: string | Uint8Array, options?: ReadLinesOptions) {
  const outcomes: unknown[][] = [];
  for (const size of [1, 3, 16, 1e6]) {
    const seen: unknown[] = [];
    const onError = (
      { code, line, column }: { code: string; line?: number; column?: number },
    ) => seen.push(`${code}@${line}:${column}`);
    for await (
      const value of readLines(chunked(input, size), { ...options, onError })
    ) seen.push(value);
    outcomes.push(seen);
    assert.deepEqual(seen, outcomes[0]);
  }
  return outcomes[0];
}

test("reads generated lines with any line ends, in any chunks", async () => {
  const line = fc.tuple(
    jsonText().map((text) => text.replace(/[\r\n]/g, "")),
    fc.constantFrom("\n", "\r\n", "\r", "\n \n"),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(line),
      fc.integer({ min: 1, max: 400 }),
      fc.boolean(),
      async (lines, size, trim) => {
        const text = lines.flat().join("");
        assert.deepEqual(
          await all(readLines(chunked(trim ? text.trimEnd() : text, size))),
          lines.map(([json]) => expectedValue(json)),
        );
      },
    ),
    SEEDED,
  );
});

test("a bad line is reported in its turn, and spoils no other", async () => {
  assert.deepEqual(
    await read(
      latin1(
        `1\r\n[2,\r\n3]\n\n"a\n4 5\n6,7\n"\xe9x"\n[${
          "9".repeat(10_001)
        }]\n8\n{"cut":`,
      ),
    ),
    [
      1,
      "syntax@2:4",
      "syntax@3:2",
      "syntax@5:3",
      "syntax@6:3",
      "syntax@7:2",
      "encoding@8:2",
      "limit@9:2",
      8,
      "truncated@11:8",
    ],
  );
});

test("without onError the first bad line ends the stream", async () => {
  const { items, fault } = await drain(
    readLines([utf8('{"a":1}\n{"a":[x]}\n{"a":3}\n')]),
  );
  assert.deepEqual([items, fault?.line, fault?.offset, fault?.pointer], [
    [{ a: 1 }],
    2,
    14,
    "/a/0",
  ]);
  assert.throws(() => readLines([], { onError: "log" as never }), /"onError"/);
});

test("a JSON array over several lines is named as such", async () => {
  assert.match(
    (await drain(readLines([utf8('[\n  {"a": 1}\n]\n')]))).fault!.message,
    /JSON array.*readItems/,
  );
});

test("an input that is one unended array of objects is not taken for a single row", async () => {
  const rows = '[{"a":1},{"a":2}]';
  const value = JSON.parse(rows);
  assert.match(
    (await drain(readLines([utf8(rows)]))).fault!.message,
    /one JSON array.*readItems/,
  );
  assert.deepEqual(await read(rows), ["syntax@1:1"]);
  assert.deepEqual(await read(`${rows}\n`), [value]);
  assert.deepEqual(await read(`${rows}\n${rows}`), [value, value]);
  assert.deepEqual(await read("[1,2]"), [[1, 2]]);
});

test("options hold within each line", async () => {
  assert.deepEqual(
    await read("// head\n1 // one\n[2,]\n", {
      comments: "skip",
      trailingCommas: true,
    }),
    [1, [2]],
  );
  assert.deepEqual(
    await read('1\n{"a":1,"a":2}\n2\n', { duplicates: "reject" }),
    [1, "duplicate@2:8", 2],
  );
  assert.deepEqual(await read(" [1] \n2\n", { as: "bytes" }), [
    utf8("[1]"),
    utf8("2"),
  ]);
  assert.deepEqual(await read(""), []);
});

test("a line past maxValueBytes is refused without being held", async () => {
  assert.deepEqual(
    await read(`1\n"${"x".repeat(99)}"\n12345678\n123456789`, {
      maxValueBytes: 8,
    }),
    [1, "limit@2:1", 12345678, "limit@4:1"],
  );
  function* endless() {
    for (;;) yield utf8("xxxxxxxx");
  }
  assert.equal(
    (await drain(readLines(endless(), { maxValueBytes: 1000 }))).fault?.code,
    "limit",
  );
});

test("ReadLinesStream copies what is written to it", async () => {
  const { readable, writable } = new ReadLinesStream();
  const rows = all(readable);
  const writer = writable.getWriter();
  for (const chunk of chunked("[1]\n[22]\n3", 2)) await writer.write(chunk);
  await writer.close();
  assert.deepEqual(await rows, [[1], [22], 3]);
});

test("an async onError is awaited in its turn, and its rejection ends the stream", async () => {
  const text = `1\nx\n${"9".repeat(10_001)}\n4\n`;
  const seen: unknown[] = [];
  const onError = async ({ code }: { code: string }) => {
    await new Promise((resolve) => setTimeout(resolve, 0));
    seen.push(code);
  };
  for await (const row of readLines(utf8(text), { onError })) seen.push(row);
  assert.deepEqual(seen, [1, "syntax", "limit", 4]);

  const full = new Error("the disk is full");
  await assert.rejects(
    all(readLines(utf8(text), { onError: () => Promise.reject(full) })),
    full,
  );
});

test("ReadLinesStream refuses a view that is not a Uint8Array", async () => {
  for (
    const view of [new DataView(utf8("1\n").buffer), Uint16Array.of(0x131, 10)]
  ) {
    const source = new ReadableStream({
      start(controller) {
        controller.enqueue(view);
        controller.close();
      },
    });
    await assert.rejects(all(source.pipeThrough(new ReadLinesStream())), {
      name: "TypeError",
      message: /where a Uint8Array was expected/,
    });
  }
});
