import assert from "node:assert/strict";
import { test } from "node:test";
import {
  chunked,
  drain,
  factsOf,
  faultOf,
  latin1,
  tokensOf,
  utf8,
} from "./_testing.ts";
import {
  errorAt,
  type Fault,
  issueMaker,
  WORDED_ISSUES,
} from "./json_error.ts";
import { deserialize, JsonError, JsonWriter, select, t } from "./mod.ts";

/** Input, then code, offset, pointer and what the message must say. */
const FAULTS: [string | Uint8Array, string, number, string, RegExp][] = [
  ["", "truncated", 0, "", /is empty/],
  ["\ufeff \n", "truncated", 5, "", /is empty/],
  ['{"a": [1', "truncated", 8, "/a/0", /inside a number/],
  ['{"a": [1 ', "truncated", 9, "/a", /"," or "\]" should follow/],
  ['{"a": "b', "truncated", 8, "/a", /inside a string/],
  ['{"a"', "truncated", 4, "/a", /":" should follow/],
  ["[nul", "truncated", 4, "/0", /inside "null"/],
  [latin1('"\xe2\x82'), "truncated", 3, "", /inside a string/],
  ['{"a": 1 // one\n}', "syntax", 8, "", /comment.*comments: "skip"/],
  ["# note\n1", "syntax", 0, "", /"#" comments/],
  ['{"a": 1,}', "syntax", 8, "", /trailing comma.*trailingCommas: true/],
  ["[1,]", "syntax", 3, "/1", /trailing comma/],
  ["[1, NaN]", "syntax", 4, "/1", /bare NaN.*nonFinite: "bare"/],
  ["[-Infinity]", "syntax", 1, "/0", /bare -Infinity/],
  ["{'a': 1}", "syntax", 1, "", /single quotes/],
  ["{“a”: 1}", "syntax", 1, "", /curly quotes/],
  ["{a: 1}", "syntax", 1, "", /name in double quotes/],
  ["[None]", "syntax", 1, "/0", /true, false and null/],
  ["[True]", "syntax", 1, "/0", /lower case/],
  ["[1\u00a0]", "syntax", 2, "", /no-break space/],
  ["[1 2]", "syntax", 3, "", /comma may be missing/],
  ["[1}", "syntax", 2, "", /expected "," or "\]" but found "}"/],
  ["```json\n{}\n```", "syntax", 0, "", /Markdown code fence/],
  ["[1\n```", "syntax", 3, "", /fence may close before the JSON is complete/],
  ["\n<!DOCTYPE html>", "syntax", 1, "", /HTML page/],
  [latin1("\x1f\x8b\x08\x00"), "syntax", 0, "", /gzip.*DecompressionStream/],
  [
    '{"a": 1}\n{"a": 2}',
    "syntax",
    9,
    "",
    /several top-level values.*readLines/,
  ],
  ["1 \ufeff", "syntax", 2, "", /byte-order mark/],
  ["[007]", "syntax", 2, "/0", /leading zero/],
  ["[1.]", "syntax", 3, "/0", /digit after "."/],
  ["[2026-04-03]", "syntax", 5, "/0", /"-" in a number/],
  ['["C:\\Users"]', "syntax", 4, "/0", /invalid escape/],
  ['["a\nb"]', "syntax", 3, "/0", /line break inside a string/],
  ['["a\tb"]', "syntax", 3, "/0", /U\+0009.*\\u0009/],
  [
    latin1('{"n": "caf\xe9 au lait"}'),
    "encoding",
    10,
    "/n",
    /0xE9.*code page.*encoding: "windows-1252"/,
  ],
  [latin1('"\xed\xa0\x80"'), "encoding", 1, "", /not valid UTF-8/],
  [latin1("[1]\xe9"), "encoding", 3, "", /0xE9/],
  [latin1("\xff\xfe\0\0[\0\0\0]\0\0\0"), "encoding", 0, "", /UTF-32/],
  [latin1("\0\0\0[\0\0\0]"), "encoding", 0, "", /UTF-32/],
  [latin1("\0\0\xfe\xff\0\0\x001"), "encoding", 0, "", /UTF-32/],
  [latin1("1\0\0\0"), "encoding", 1, "", /UTF-32/],
  ...[1, 2, 3, 4, 7, 300].map((count) =>
    [
      utf8("\0".repeat(count) + '{"n": 1}'),
      "syntax",
      0,
      "",
      /NUL bytes/,
    ] as typeof FAULTS[0]
  ),
  [utf8("1\0\0\0\0\0\0\0\0"), "syntax", 1, "", /NUL bytes/],
  [utf8('{"n": 1}\0\0'), "syntax", 8, "", /NUL bytes/],
  [
    "[".repeat(1001),
    "limit",
    1000,
    "/0".repeat(1000),
    /deeper than 1000.*maxDepth/,
  ],
];

test("each fault has its code, place, cause and remedy, however the input is cut", async () => {
  for (const [input, code, offset, pointer, message] of FAULTS) {
    const bytes = typeof input === "string" ? utf8(input) : input;
    const fault = faultOf(() => deserialize(input));
    assert.deepEqual([fault.code, fault.offset, fault.pointer], [
      code,
      offset,
      pointer,
    ], fault.message);
    assert.match(fault.message, message);
    for (const size of [1, 2, 3, 4096]) {
      assert.deepEqual(tokensOf(chunked(bytes, size)).fault, fault);
      assert.deepEqual(
        (await drain(select(chunked(bytes, size), ["/*"]))).fault,
        fault,
      );
    }
  }
});

test("faults in comments are found where comments are allowed", () => {
  const fault = (input: string | Uint8Array) =>
    faultOf(() => deserialize(input, { comments: "skip" }));
  assert.match(fault("[1 / 2]").message, /starts no comment/);
  assert.equal(fault("1 /* open").code, "truncated");
  for (const text of ["// only\n", "// only", "\ufeff/* a */ /* b */\n"]) {
    assert.equal(fault(text).code, "truncated");
    assert.match(fault(text).message, /has comments but no value/);
  }
  assert.deepEqual([
    fault(latin1("// caf\xe9 \n1")).code,
    fault(latin1("// caf\xe9 \n1")).offset,
  ], ["encoding", 6]);
});

test("the message gives the line, the column and the pointer", () => {
  assert.equal(
    faultOf(() => deserialize('{\r\n  "é": [1, ?]}')).message,
    'Cannot read JSON at line 2, column 12 (/é/1): expected a value but found "?"',
  );
});

test("a JsonError can be made by hand", () => {
  const error = new JsonError("no", { code: "type", cause: 1 });
  assert.deepEqual([error.name, error.pointer, error.offset, error.cause], [
    "JsonError",
    "",
    undefined,
    1,
  ]);
});

test("an error that another layer restates keeps its cause", () => {
  const json = '{"text/html; charset=utf-8": {"x" 1}}';
  const said =
    '(/text~1html; charset=utf-8/x): expected ":" but found "1"; raw JSON must be';
  for (
    const write of [
      () => new JsonWriter().raw(json),
      () => t.raw().serialize(utf8(json)),
    ]
  ) {
    const { message } = faultOf(write);
    assert.ok(message.includes(said), message);
  }
});

test("the JSON of an error has its message, reason and rule", () => {
  const result = t.array(t.string()).validate("[1]");
  assert.ok(!result.ok);
  const issue = result.issues[0]!;
  assert.deepEqual(JSON.parse(JSON.stringify(issue)), {
    name: "JsonError",
    code: "type",
    pointer: "/0",
    offset: 1,
    line: 1,
    column: 2,
    message: issue.message,
    reason: issue.reason,
    ...issue.rule && { rule: issue.rule },
  });
  assert.match(issue.reason, /a string/);
  assert.doesNotMatch(issue.reason, /line/);

  const own = new JsonError("too short", { code: "type", rule: "minLength" });
  assert.deepEqual(
    JSON.parse(JSON.stringify(Object.assign(own, { status: 400 }))),
    {
      name: "JsonError",
      code: "type",
      pointer: "",
      status: 400,
      message: "too short",
      reason: "too short",
      rule: "minLength",
    },
  );
});

const PLACE = { pointer: "/a", location: { offset: 5, line: 1, column: 6 } };
const FAULT: Fault = { code: "type", detail: "wrong", remedy: "mend it" };

test("an issue is the error that would be thrown, without a stack trace", () => {
  const makeIssue = issueMaker();
  const thrown = errorAt(FAULT, PLACE);
  for (let i = 0; i <= WORDED_ISSUES; i++) {
    const issue = makeIssue(FAULT, PLACE);
    assert.deepEqual(factsOf(issue), factsOf(thrown));
    assert.equal(JSON.stringify(issue), JSON.stringify(thrown));
    assert.doesNotMatch(issue.stack ?? "", /\n/);
  }
  assert.match(new Error().stack!, /json_error_test/);
});

test("the first issues survive structuredClone, and later ones are worded on demand", () => {
  const makeIssue = issueMaker();
  let wordings = 0;
  const fault: Fault = {
    code: "type",
    get detail() {
      wordings++;
      return "wrong";
    },
  };
  const issues = Array.from(
    { length: 2 * WORDED_ISSUES },
    () => makeIssue(fault, PLACE),
  );
  assert.equal(wordings, WORDED_ISSUES);
  assert.equal(structuredClone(issues[0]!).message, issues[0]!.message);

  const last = issues.at(-1)!;
  assert.equal(last.message, issues[0]!.message);
  last.message += "!";
  assert.match(last.message, /wrong!$/);
});
