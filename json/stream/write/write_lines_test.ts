import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { all, factsOf } from "../../_testing.ts";
import * as t from "../../contract/t.ts";
import { JsonDocument } from "../../document/json_document.ts";
import {
  chunksOf,
  eventually,
  streamText,
  stringifiable,
  textOf,
} from "../../writer/_testing.ts";
import { JsonRaw } from "../../writer/json_raw.ts";
import { readLines } from "../read/read_lines.ts";
import { writeLines, WriteLinesStream } from "./write_lines.ts";

test("each item is one line, from any kind of source", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(stringifiable(), { maxLength: 4 }),
      async (items) => {
        const expected = items.map((item) => `${JSON.stringify(item)}\n`).join(
          "",
        );
        assert.equal(await streamText(writeLines(items)), expected);
        assert.equal(await streamText(writeLines(eventually(items))), expected);
      },
    ),
    { ...SEEDED, numRuns: 60 },
  );
  const items = [
    JsonDocument.parse("[\n1.0\n]"),
    eventually([2]),
    Promise.resolve(3),
  ];
  assert.equal(
    await streamText(writeLines(items, { newline: "\r\n" })),
    "[1.0]\r\n[2]\r\n3\r\n",
  );
});

test("lines of any length read back the same", async () => {
  const rows = Array.from(
    { length: 9000 },
    (_, id) => ({
      id: 2n ** 60n + BigInt(id),
      text: "é".repeat(id % 3000 ? 5 : 90_000),
    }),
  );
  assert.deepEqual(await all(readLines(writeLines(rows))), rows);
});

test("the lines before a failure are delivered, and then the stream errors", async () => {
  for (const bad of [{ a: [1, NaN] }, undefined, [new JsonRaw("[\n]")]]) {
    const { text, error } = await chunksOf(writeLines([1, 2, bad, 4]));
    assert.equal(text, "1\n2\n");
    assert.match(factsOf(error).message, /^Cannot write line 3/);
  }
  const lost = new Error("lost");
  async function* failing(): AsyncGenerator<number> {
    yield 1;
    throw lost;
  }
  const { text, error } = await chunksOf(writeLines(failing()));
  assert.deepEqual([text, error], ["1\n", lost]);
});

test("a contract writes each item", async () => {
  const type = t.object({ id: t.bigint(), tags: t.array(t.string()) });
  const tags = Array.from({ length: 300 }, String);
  const rows = [{ id: 1n, tags, secret: 1 }, { id: "2" as never, tags }];
  const { text, error } = await chunksOf(writeLines(rows, { type }));
  assert.equal(text, `${JSON.stringify({ id: 1, tags })}\n`);
  assert.equal(factsOf(error).pointer, "/id");
});

test("misuse is refused at once", () => {
  assert.throws(() => writeLines("ab"), /"items" is a string/);
  assert.throws(() => writeLines({} as never), /"items" is an Object/);
  assert.throws(() => writeLines([], { indent: 2 } as never), /"indent"/);
});

test("WriteLinesStream gives each line as it comes", async () => {
  const { readable, writable } = new WriteLinesStream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  for (const item of [null, "a"]) {
    const [{ value }] = await Promise.all([reader.read(), writer.write(item)]);
    assert.equal(textOf(value!), `${JSON.stringify(item)}\n`);
  }
  await writer.close();
  assert.equal((await reader.read()).done, true);
});

test("WriteLinesStream passes a failure or a cancel back to its source", async () => {
  const piped = (
    item: number,
  ): [ReadableStream<Uint8Array>, Promise<unknown>] => {
    let cancel!: (reason: unknown) => void;
    const reason = new Promise((resolve) => cancel = resolve);
    const source = new ReadableStream({
      pull: (controller) => controller.enqueue(item),
      cancel,
    });
    return [source.pipeThrough(new WriteLinesStream()), reason];
  };
  const [failing, cause] = piped(NaN);
  assert.equal((await chunksOf(failing)).error, await cause);
  const [unread, reason] = piped(1);
  await unread.cancel("enough");
  assert.equal(await reason, "enough");
});
