import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import {
  all,
  chunked,
  drain,
  faultOf,
  jsonText,
  utf8,
} from "../../_testing.ts";
import { kernel } from "../../kernel/_kernel.ts";
import {
  deserialize,
  JsonDocument,
  PartialJson,
  readItems,
  readLines,
  readValues,
  reformat,
  select,
  t,
} from "../../mod.ts";

test("joined, spaced and separated values are read, however they are cut", async () => {
  const spellings = fc.constantFrom(
    // Only a number or a word needs something after it.
    (text: string) => /[\d\w]$/.test(text) ? `${text} ` : text,
    (text: string) => `${text}\n`,
    (text: string) => `\x1e${text}\n`,
    (text: string) => `\x1e\x1e\r\n\x1e${text}\r\n`,
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(jsonText(), { maxLength: 6 }),
      spellings,
      fc.integer({ min: 1, max: 99 }),
      async (texts, spell, size) => {
        const input = texts.map(spell).join("");
        const expected = texts.map((text) => deserialize(text));
        assert.deepEqual(await all(readValues(utf8(input))), expected);
        assert.deepEqual(await all(readValues(chunked(input, size))), expected);
        assert.deepEqual(
          await all(readValues(chunked(input, size), { type: t.unknown() })),
          expected,
        );
        assert.deepEqual(
          await all(readValues(utf8(input), { as: "bytes" })),
          texts.map((text) => utf8(text.trim())),
        );
      },
    ),
    SEEDED,
  );
  assert.deepEqual(await all(readValues(utf8('\ufeff1"a"2[]null{}3'))), [
    1,
    "a",
    2,
    [],
    null,
    {},
    3,
  ]);
});

test("a fault comes after the values before it, and is the same at every cut", async () => {
  const cases: [string, unknown[], string, number, string][] = [
    ['{"a":1}{"a":', [{ a: 1 }], "truncated", 12, "/a"],
    ["[1]\n[2,x]", [[1]], "syntax", 7, "/1"],
    ["[1],[2]", [[1]], "syntax", 3, ""],
    ["[1]]", [[1]], "syntax", 3, ""],
    // A record that was cut off never joins the next, and its number may have gone on.
    ["\x1e1\n\x1e[1,\n\x1e2]\n", [1], "truncated", 8, "/1"],
    ['\x1e"a\x1e"b"\n', [], "truncated", 3, ""],
    ["\x1etr\x1etrue\n", [], "truncated", 3, ""],
    ["\x1e1\n\x1e12\x1e3\n", [1], "truncated", 6, ""],
    ["\x1e1\n\x1e12", [1], "truncated", 6, ""],
  ];
  for (const [text, values, code, offset, pointer] of cases) {
    const whole = await drain(readValues(utf8(text)));
    const { fault } = whole;
    assert.deepEqual(
      [whole.items, fault?.code, fault?.offset, fault?.pointer],
      [values, code, offset, pointer],
      text,
    );
    for (const size of [1, 2, 5, 99]) {
      assert.deepEqual(await drain(readValues(chunked(text, size))), whole);
      assert.deepEqual(
        await drain(readValues(chunked(text, size), { type: t.unknown() })),
        whole,
      );
    }
  }
});

test("a contract's error has the value's place in the stream", async () => {
  const type = t.object({ n: t.number() });
  const { items, fault } = await drain(
    readValues(utf8('{"n":1}\n{\n  "n": "x"\n}'), { type }),
  );
  assert.deepEqual([items, fault?.line, fault?.pointer], [[{ n: 1 }], 3, "/n"]);
  assert.equal(
    (await drain(readValues(utf8("[1][1,2,3]"), { maxValueBytes: 4 }))).fault
      ?.code,
    "limit",
  );
});

test("every reader names the function for a format that is not its own", async () => {
  const formats = {
    '{"a":1}{"a":2}': /readValues/,
    '{\n  "a": 1\n}\n{\n  "a": 2\n}\n': /readValues/,
    '\x1e{"a":1}\n': /RFC 7464.*readValues/,
    'data: {"a":1}\n\n': /server-sent events.*readEvents/,
    "\nevent: a\ndata: 1\n\n": /server-sent events.*readEvents/,
    "id: 1\n": /readEvents/,
    "retry: 1\n": /readEvents/,
    ": ping\n\n": /readEvents/,
  };
  for (const [text, advice] of Object.entries(formats)) {
    for (
      const read of [
        deserialize,
        JsonDocument.parse,
        (text: string) => new PartialJson().push(text),
      ]
    ) {
      assert.match(faultOf(() => read(text)).message, advice);
    }
    for (const size of [1, 99]) {
      const streams: AsyncIterable<unknown>[] = [
        readItems(chunked(text, size)),
        readItems(chunked(text, size), { type: t.number() }),
        readLines(chunked(text, size)),
        select(chunked(text, size), ["/a"]),
        reformat(chunked(text, size)),
      ];
      if (advice.test("server-sent events readEvents")) {
        streams.push(readValues(chunked(text, size)));
      }
      for (const stream of streams) {
        assert.match((await drain(stream)).fault!.message, advice);
      }
    }
  }
  for (const text of ["error code: 502", "data", " data: 1", "[data: 1]"]) {
    const fault = faultOf(() => deserialize(text));
    assert.doesNotMatch(fault.message, /readEvents/);
    assert.deepEqual(
      (await drain(select(chunked(text, 1), ["/a"]))).fault,
      fault,
    );
  }
});

test(
  "the kernel builds joined values and records alike",
  { skip: !kernel() },
  async () => {
    for (const text of ['{"n": 1}'.repeat(999), '\x1e{"n": 1}\n'.repeat(999)]) {
      const before = { ...kernel()!.scanned };
      assert.equal((await all(readValues(utf8(text)))).length, 999);
      const { values, index } = kernel()!.scanned;
      // The first record is the tokenizer's, and so is the last line end.
      const record = text.length / 999;
      assert.ok(
        values - before.values >= text.length - record - 1 &&
          values - before.values < 1.1 * text.length,
      );
      assert.ok(index - before.index < record);
    }
  },
);

test("a number that ends a sequence may be cut off, wherever the first separator stands", async () => {
  const text = "[1]\n\x1e[2]\n\x1e34";
  for (let size = 1; size <= text.length; size++) {
    const { items, fault } = await drain(readValues(chunked(text, size)));
    assert.deepEqual([items, fault?.code], [[[1], [2]], "truncated"]);
  }
});
