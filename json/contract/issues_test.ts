import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { faultOf } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonError } from "../json_error.ts";
import { deserialize } from "../values/deserialize.ts";
import {
  assertFault,
  issuesOf,
  refused,
  rulesBroken,
  testBothWays,
} from "./_testing.ts";
import type { Contract } from "./contract.ts";
import * as t from "./t.ts";

const reasons = (contract: Contract, text: string): string[] =>
  issuesOf(contract, text).map(({ reason }) => reason);

testBothWays(
  "every issue has a rule and a reason, with no position and no part of the input",
  () => {
    const Form = t.object({
      name: t.string(),
      age: t.int32(),
      plan: t.enum(["free", "team"]),
      site: t.string().map((text) => new URL(text)),
      born: t.date(),
      either: t.union([t.boolean(), t.null()]),
      pair: t.tuple([t.null()]),
    }, { unknownMembers: "reject" });
    const text =
      '{"SECRET": 0, "age": "SECRET", "plan": "SECRET", "site": "SECRET", "born": 987, "either": "SECRET", "pair": []}';
    const json = JSON.parse(JSON.stringify(issuesOf(Form, text)));
    assert.deepEqual(
      json.map(({ pointer, rule, reason }: JsonError) =>
        `${pointer} ${rule}: ${reason}`
      ),
      [
        "/SECRET unknownMember: is not allowed",
        "/name required: is required",
        "/age type: must be an integer from -2147483648 to 2147483647",
        '/plan enum: must be "free" or "team"',
        "/site custom: is not valid",
        '/born type: must be an ISO 8601 date, such as "2026-04-03" or "2026-04-03T09:30:00Z"',
        "/either type: must be a boolean or null",
        "/pair type: must be an array of 1 item",
      ],
    );
    for (
      const [bad, rule, reason] of [
        ["{SECRET", "syntax", "is not valid JSON"],
        ['{"a": ', "truncated", "is incomplete"],
        ['{"SECRET": 1, "SECRET": 2}', "duplicate", "must not be repeated"],
      ]
    ) {
      const [issue] = issuesOf(Form, bad!, { duplicates: "reject" });
      assert.deepEqual([issue!.rule, issue!.reason], [rule, reason]);
    }
    assert.throws(() => Form.stringify({} as never), {
      rule: "required",
      reason: "is required",
    });
  },
);

testBothWays(
  "a builder's reason takes the place of the default, for its own value only",
  () => {
    const reason = "Try again";
    const wrong: [Contract, string][] = [
      [t.string({ minLength: 2, reason }), '"a"'],
      [t.string({ reason }), "1"],
      [t.number({ reason }), '"1"'],
      [t.boolean({ reason }), "1"],
      [t.date({ reason }), '"x"'],
      [t.literal(true, { reason }), "false"],
      [t.enum(["a"], { reason }), '"b"'],
      [t.array(t.int32({ reason: "no" }), { maxLength: 0, reason }), "[1]"],
      [t.set(t.null(), { reason }), "1"],
      [t.record(t.null(), { reason }), "1"],
      [t.object({}, { reason }), "1"],
      [t.union([t.null(), t.string({ minLength: 1 })], { reason }), '""'],
      [t.union([t.null(), t.string({ minLength: 1, reason })]), '""'],
      [t.tagged("k", { a: t.object({}) }, { reason }), '{"k": "b"}'],
      [t.null().refine(() => false, "x", { reason }), "null"],
    ];
    for (const [contract, text] of wrong) {
      assert.deepEqual(reasons(t.array(contract), `[${text}]`), [reason], text);
      assert.throws(() => contract.deserialize(text), { reason });
    }
    assert.throws(() => wrong[0]![0].stringify("a"), { reason });
    assert.deepEqual(reasons(t.array(t.string(), { reason }), "[1]"), [
      "must be a string",
    ]);
    const Form = t.object({
      a: t.string({ reason }),
      b: t.string({ reason: { required: "Say something" } }),
      c: t.string({
        minLength: 2,
        pattern: /x/,
        reason: { pattern: "Needs an x" },
      }),
    }, { reason });
    assert.deepEqual(reasons(Form, '{"c": "a"}'), [
      "is required",
      "Say something",
      "must have at least 2 characters",
      "Needs an x",
    ]);
  },
);

testBothWays("a refinement of an object can name the field at fault", () => {
  const Fields = t.object({
    password: t.string(),
    passwordAgain: t.optional(t.string()),
  });
  const Signup = t.configure(
    Fields.refine(
      (form) => form.password === form.passwordAgain,
      "the same as the password",
      { field: "passwordAgain" },
    ),
    { naming: "snake" },
  );
  assertFault(
    faultOf(() =>
      Signup.deserialize('{"password": "a",\n"password_again": "b"}')
    ),
    "type",
    "/password_again",
    /line 2, column 19 .*: expected the same as the password but found another string$/,
  );
  assert.deepEqual(rulesBroken(t.array(Signup), '[{"password": "a"}]'), [
    "/0/password_again refine",
  ]);
  assert.equal(
    refused(t.array(Signup), [{ password: "a" }]).pointer,
    "/0/password_again",
  );
  assert.deepEqual(
    Signup["~standard"].validate({ password: "a" }).issues?.[0]?.path,
    ["password_again"],
  );
  assert.throws(
    () => Fields.refine(() => true, "x", { field: "other" as never }),
    RangeError,
  );
});

test("maxIssues ends the list with a limit, and nothing more is read", () => {
  let read = 0;
  const Rows = t.array(
    t.object({ a: t.null(), b: t.default(t.int32(), () => ++read) }),
  );
  const text = `[${Array(50).fill("{}")}]`;
  const issues = issuesOf(Rows, text, { maxIssues: 3 });
  assert.deepEqual(issues.map(({ code, pointer }) => `${code} ${pointer}`), [
    "missing /0/a",
    "missing /1/a",
    "missing /2/a",
    "limit /3",
  ]);
  assert.match(issues[3]!.message, /more than 3 issues.*maxIssues/);
  assert.equal(read, 3);
  assert.equal(issuesOf(Rows, text, { maxIssues: 50 }).length, 50);
  assert.throws(() => Rows.validate(text, { maxIssues: -1 }), /"maxIssues"/);
  // What a union's variants find does not count.
  assert.ok(
    t.array(t.union([t.int32(), t.number()])).validate("[1.5, 1.5]", {
      maxIssues: 0,
    }).ok,
  );
});

test("the list is cut at 100,000 issues by default, and they outlive the input", () => {
  const input = new TextEncoder().encode(`[${Array(100_100).fill(7)}]`);
  const result = t.array(t.string()).validate(input);
  input.fill(0);
  assert.ok(!result.ok);
  assert.deepEqual([result.issues.length, result.issues.at(-1)!.code], [
    100_001,
    "limit",
  ]);
  assert.match(
    result.issues[99_999]!.message,
    /column 200000 \(\/99999\): .* found the number 7/,
  );
  assert.doesNotMatch(result.issues[0]!.stack ?? "", /\n\s+at /);
});

test("a long name above many issues is not repeated without end", () => {
  const text = `{"${"x".repeat(1_000_000)}": [${Array(500).fill(7)}]}`;
  const issues = issuesOf(t.record(t.array(t.string())), text);
  assert.deepEqual([issues.length, issues.at(-1)!.rule], [17, "maxIssues"]);
});

test("an issue of a trial that a limit cut short is not reported", () => {
  const Either = t.union([
    t.object({ a: t.null(), b: t.bigint() }),
    t.object({ c: t.null() }),
  ]);
  assert.deepEqual(rulesBroken(Either, `{"b": 1e20000}`), ["/b limit"]);
});

test("a nullable contract says that null would do", () => {
  const Row = t.object({ note: t.nullable(t.string()) });
  const either = /expected a string or null but found the number 7/;
  assert.match(faultOf(() => Row.deserialize('{"note": 7}')).message, either);
  assert.match(refused(Row, { note: 7 }).message, either);
  assert.match(
    faultOf(() => Row.deserialize("{}")).message,
    /a string or null$/,
  );
  assert.match(refused(t.nullable(t.date()), {}).message, /a Date or null but/);
  const table: [Contract, string, string][] = [
    [t.enum(["a"]), '"b"', 'must be "a" or null'],
    [t.nullable(t.string()), "1", "must be a string or null"],
    [t.lazy(() => Row), "1", "must be an object or null"],
    [
      t.union([t.string(), t.boolean()]),
      "1",
      "must be a string or a boolean or null",
    ],
    [t.array(t.string()), "[1]", "must be a string"],
    [t.string({ minLength: 1 }), '""', "must have at least 1 character"],
  ];
  for (const [inner, text, reason] of table) {
    assert.deepEqual(reasons(t.nullable(inner), text), [reason]);
  }
});

test("an error of another document, thrown in a converter, gets the place of its value", () => {
  const Inner = t.object({ n: t.int32() });
  const embedded = (parse: (text: string) => unknown) => [
    t.custom({
      read: (reader) => parse(reader.getString()),
      write: (_, text) => void parse(text as string),
    }),
    t.string().map(parse, (text) => parse(text as string) as string),
  ];
  const cases: [Contract[], string, code: string][] = [
    [embedded(deserialize), "\n\n[1, x]", "type"],
    [embedded((text) => Inner.deserialize(text)), "{}", "type"],
    [embedded((text) => deserialize(text, { maxDepth: 1 })), "[[]]", "limit"],
  ];
  for (const [contracts, text, code] of cases) {
    for (const body of contracts) {
      const isPlaced =
        (pointer: string, column?: number) => (error: JsonError) => {
          assert.deepEqual([error.code, error.pointer, error.column], [
            code,
            pointer,
            column,
          ]);
          return error.cause instanceof JsonError;
        };
      assert.throws(
        () => t.object({ body }).deserialize(JSON.stringify({ body: text })),
        isPlaced("/body", 9),
      );
      assert.throws(
        () => body.deserialize(JSON.stringify(text)),
        isPlaced("", 1),
      );
      assert.throws(
        () => t.object({ body }).stringify({ body: text }),
        isPlaced("/body"),
      );
    }
  }
});

test("a converter's errors about its own value keep their places", () => {
  const Inner = t.object({ n: t.int32() }, { unknownMembers: "reject" });
  const readers = [
    t.custom({ read: (reader) => Inner.deserialize(reader), write() {} }),
    t.custom({
      read: (reader) => Inner.deserialize(JsonDocument.parseValue(reader).root),
      write() {},
    }),
  ];
  for (const text of ['[\n{"n": "x"}]', "[ {}]", '[{"n": 1, "m": 2}]']) {
    for (const contract of readers) {
      assert.deepEqual(
        faultOf(() => t.array(contract).deserialize(text)),
        faultOf(() => t.array(Inner).deserialize(text)),
      );
    }
  }
});

test("a converter can give its own rule and reason", () => {
  const Even = t.int32().map(() => {
    throw new JsonError("odd", {
      code: "type",
      rule: "even",
      reason: "must be even",
    });
  });
  assert.throws(() => t.array(Even).deserialize("[1]"), {
    pointer: "/0",
    rule: "even",
    reason: "must be even",
  });
});

test("values of another realm are known for what they are", () => {
  const Item = t.object({ extra: t.rest(t.int32()), tags: t.set(t.date()) });
  const item = runInNewContext(
    '({ extra: new Map([["a", 1]]), tags: new Set([new Date(0)]) })',
  );
  assert.equal(
    Item.stringify(item),
    '{"tags":["1970-01-01T00:00:00.000Z"],"a":1}',
  );
  const Never = t.string().refine(runInNewContext("async () => false"), "x");
  for (
    const use of [
      () => Never.deserialize('"a"'),
      () => Never.stringify("a"),
      () => Never["~standard"].validate("a"),
    ]
  ) {
    assert.throws(use, {
      name: "TypeError",
      message: /"test\(\)" is a Promise/,
    });
  }
  const Throws = t.null().map(
    runInNewContext('() => { throw new Error("no") }'),
  );
  assert.throws(() => Throws.deserialize("null"), /column 1: no$/);
  assert.ok(t.string({ pattern: runInNewContext("/a/") }).validate('"a"').ok);
});
