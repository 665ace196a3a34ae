import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { z } from "zod";
import { SEEDED } from "../_tools/testing.ts";
import {
  chunked,
  drain,
  expectedValue,
  faultOf,
  jsonText,
  latin1,
  outcome,
  utf16,
  utf8,
} from "./_testing.ts";
import * as t from "./contract/t.ts";
import { cut, finish, shown } from "./stream/partial/_testing.ts";
import { readLines } from "./stream/read/read_lines.ts";
import { deserialize } from "./values/deserialize.ts";

const EXTRACT = { extract: true };

/** What every reader makes of a reply, in every encoding and at every cut. They must agree. */
function extracted(reply: string, options = {}) {
  options = { ...options, extract: true };
  const whole = outcome(() => deserialize(reply, options));
  const typed = { ...options, type: t.unknown() };
  assert.deepEqual(outcome(() => deserialize(reply, typed)), whole);
  const inputs = [reply, utf8(reply)];
  if (!reply.startsWith("\ufeff")) {
    inputs.push(utf16(`\ufeff${reply}`, true), utf16(`\ufeff${reply}`, false));
  }
  for (const input of inputs) {
    assert.deepEqual(outcome(() => deserialize(input, options)), whole);
    assert.deepEqual(finish(cut(input, [1]), typed).result, whole);
    for (let at = 0; at <= input.length; at++) {
      const parts = [input.slice(0, at), input.slice(at)];
      assert.deepEqual(finish(parts, options).result, whole, `cut at ${at}`);
    }
  }
  return whole;
}

const REPLIES: [string, unknown][] = [
  ['```json\n{"a": 1}\n```', { a: 1 }],
  ['Sure! Here it is: {"a": "}"} Anything else? {"b": 2}', { a: "}" }],
  ["See [1] and [the docs](x):\r\n```\r\n[1, 2]\r\n```\r\n", [1, 2]],
  ['1. The list:\n \t [{"a": 1}, {"a": 2}]]', [{ a: 1 }, { a: 2 }]],
  ["Now\r[]", []],
  ["\ufeff[1] // done", [1]],
  ['好的 😀 "quoted\\ {"é": 9007199254740993}"', { é: 9007199254740993n }],
  ["<think>null</think>{}\0", {}],
  ['"a {} b"', {}],
  ['- {"a": 1} /* open', { a: 1 }],
  // A bracket in the middle of a line is taken for prose.
  ['Rows: [{"a": 1}, {"a": 2}]', { a: 1 }],
];

test("extract finds the value, wherever the reply is cut", () => {
  for (const [reply, value] of REPLIES) {
    assert.deepEqual(extracted(reply), { value }, reply);
    assert.deepEqual(extracted(reply, { comments: "skip" }), { value }, reply);
  }
});

test("extract gives any container as it would be read alone", () => {
  fc.assert(
    fc.property(jsonText(), fc.string(), (text, after) => {
      const reply = `Here:\n[${text}]${after}`;
      assert.deepEqual(deserialize(reply, EXTRACT), [expectedValue(text)]);
    }),
    SEEDED,
  );
});

test("extract repairs nothing, and positions count from the start of the reply", () => {
  for (
    const [reply, code, line, column, message] of [
      ['Voilà:\n```\n{"a": 1,}\n```', "syntax", 3, 9, /trailing comma/],
      ['Use {name} in {"a": 1}', "syntax", 1, 6, /name in double quotes/],
      ['[Note] {"a": 1}', "syntax", 1, 2, /found "N"/],
      ['Here:\n{"a": [1', "truncated", 2, 9, /cut off/],
      ["I cannot [really].\n", "truncated", 2, 1, /no "\{", and no "\["/],
      ["42", "truncated", 1, 3, /only an object or an array/],
      [" \n", "truncated", 2, 1, /is empty/],
    ] as const
  ) {
    const { fault } = extracted(reply);
    assert.deepEqual([fault?.code, fault?.line, fault?.column], [
      code,
      line,
      column,
    ]);
    assert.match(fault!.message, message);
    assert.doesNotMatch(fault!.message, /extract: true/);
  }
});

test("the text around the value need not be UTF-8, but UTF-32 is still named", () => {
  assert.deepEqual(deserialize(latin1("Voil\xe0 [x] {} \xff"), EXTRACT), {});
  const wide = latin1("H\0\0\0i\0\0\0{\0\0\0}\0\0\0");
  assert.match(faultOf(() => deserialize(wide, EXTRACT)).message, /UTF-32/);
  assert.match(finish(cut(wide, [1]), EXTRACT).result.fault!.message, /UTF-32/);
});

test("extract goes with at, validate, deserializeStream, schemas and converters", async () => {
  const rows = Array.from({ length: 500 }, (_, n) => ({ n }));
  const reply = `Rows:\n\`\`\`json\n${JSON.stringify({ rows })}\n\`\`\``;
  const options = { extract: true, at: "/rows" };
  const Rows = t.array(t.object({ n: t.int32() }));
  const schema = z.array(z.object({ n: z.number() }));
  assert.deepEqual(deserialize(reply, options), rows);
  assert.deepEqual(deserialize(reply, { ...options, type: schema }), rows);
  assert.deepEqual(Rows.validate(reply, options), { ok: true, value: rows });
  assert.deepEqual(
    await t.object({ rows: Rows }).deserializeStream(
      chunked(utf16(reply, true), 7),
      EXTRACT,
    ),
    { rows },
  );
  const n = t.custom({ read: (reader) => reader.getNumber(), write() {} });
  assert.deepEqual(t.object({ n }).deserialize('So {"n": 1}.', EXTRACT), {
    n: 1,
  });

  const result = Rows.validate('Rows:\n[{"n": "x"},\n{}] Done.', EXTRACT);
  assert.deepEqual(
    !result.ok &&
      result.issues.map(({ pointer, line, offset }) => [pointer, line, offset]),
    [["/0/n", 2, 13], ["/1/n", 3, 19]],
  );
});

test("PartialJson shows nothing of the text around the value", () => {
  assert.equal(shown('Sure, "one" [1] moment', EXTRACT), undefined);
  assert.deepEqual(shown('Sure:\n```json\n{"a": "b', EXTRACT), { a: "b" });
  assert.deepEqual(shown('{"a": "b"} "more', EXTRACT), { a: "b" });
});

test("the errors that extract would have avoided name it", async () => {
  const starts = ["I think", "Now", "the", "# Title", "- a", "1. a", "2 of"];
  for (
    const reply of [...starts.map((text) => `${text} {}`), "{} then", "{}\n```"]
  ) {
    const { message } = faultOf(() => deserialize(reply));
    assert.match(message, /extract: true/, reply);
    assert.equal(finish(cut(reply, [1])).result.fault?.message, message);
  }
  const { fault } = await drain(readLines(utf8("Sure {}\n")));
  assert.doesNotMatch(fault!.message, /extract/);
  assert.throws(() => deserialize("{}", { extract: "yes" as never }), {
    name: "TypeError",
    message: /"extract" is "yes" but must be false or true/,
  });
});
