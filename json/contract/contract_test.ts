import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { chunked, faultOf, utf16, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonReader } from "../reader/json_reader.ts";
import { JsonWriter } from "../values/json_writer.ts";
import { assertFault, refused, testBothWays } from "./_testing.ts";
import * as t from "./t.ts";

const User = t.object({ id: t.bigint(), name: t.string() });
const USER = { id: 9007199254740993n, name: "é" };
const REPLY = '{"data": {"id": 9007199254740993, "name": "é"}, "more": 1}';

test("every source gives the same value", async () => {
  const at = { at: "/data" };
  const sources = [
    REPLY,
    utf8(REPLY),
    utf8(`\ufeff${REPLY}`).buffer,
    utf16(REPLY, true),
    JsonDocument.parse(REPLY).root,
    new JsonReader(REPLY),
  ];
  for (const source of sources) {
    assert.deepEqual(User.deserialize(source, at), USER);
  }
  assert.deepEqual(await User.deserializeStream(chunked(REPLY, 3), at), USER);
  await assert.rejects(
    User.deserializeStream(chunked(REPLY, 3), { maxValueBytes: 9 }),
    { code: "limit" },
  );
  assertFault(
    faultOf(() => User.deserialize(REPLY, { at: "/date" })),
    "missing",
    "/date",
    /no member/,
  );
  assert.throws(() => User.deserialize({} as never), {
    name: "TypeError",
    message: /"input"/,
  });
});

test("a reader is left on the value's last token", () => {
  const reader = new JsonReader(REPLY);
  reader.read();
  reader.read();
  assert.deepEqual(User.deserialize(reader), USER);
  assert.equal(reader.token, "endObject");
  reader.read();
  assertFault(
    faultOf(() => t.string().deserialize(reader)),
    "type",
    "/more",
    /column 57/,
  );
});

test("an element lends its options, and the call overrides them", () => {
  const text = '{"a": "1", "a": "2", "b": 1.0}';
  const Row = t.object({ a: t.int32(), b: t.unknown() });
  const { root } = JsonDocument.parse(text, { quotedNumbers: true });
  assert.deepEqual(Row.deserialize(root, {}), { a: 2, b: 1 });
  assert.equal(Row.deserialize(root, { duplicates: "first" }).a, 1);
  assert.equal(String(Row.deserialize(root, { numbers: "exact" }).b), "1.0");
  assert.equal(
    faultOf(() => Row.deserialize(root, { duplicates: "reject" })).code,
    "duplicate",
  );
  assert.equal(
    faultOf(() => Row.deserialize(root, { quotedNumbers: false })).pointer,
    "/a",
  );
  assert.equal(root.rawText(), text);
});

test("what is returned owns its data", () => {
  const input = Buffer.from(
    '{"raw": [81.0], "element": {"n": 1}, "view": "abc", "bytes": "AQID"}',
  );
  const value = t.object({
    raw: t.raw(),
    element: t.element(),
    view: t.custom({
      read: (reader) => reader.rawBytes(),
      write: (writer) => writer.null(),
    }),
    bytes: t.bytes(),
  }).deserialize(input);
  input.fill(0);
  assert.deepEqual([value.raw, value.view, value.bytes], [
    utf8("[81.0]"),
    utf8('"abc"'),
    Uint8Array.of(1, 2, 3),
  ]);
  assert.deepEqual([value.element.rawText(), value.element.pointer], [
    '{"n": 1}',
    "/element",
  ]);
});

test("raw bytes are checked before they are written", () => {
  const Body = t.object({ body: t.raw() });
  assertFault(
    refused(Body, { body: utf8('1,"admin":true') }),
    "syntax",
    "/body",
    /in the raw JSON at line 1, column 2/,
  );
  assert.equal(
    refused(Body, { body: utf8("[[]]") }, { maxDepth: 2 }).code,
    "limit",
  );
});

testBothWays(
  "validate gives every issue, and runs no user code on a bad value",
  () => {
    const Order = t.object({
      id: t.int32(),
      lines: t.array(
        t.object({ n: t.int32() }).bind(() =>
          assert.fail("was called") as { n: number }
        ),
      ),
      notes: t.map(t.int32(), t.string()),
      at: t.date(),
    }, { unknownMembers: "reject" });
    const result = Order.validate(
      '{"id": "x", "zip": 0,\n"lines": [{}, {"n": 0.5}], "notes": {"a": "", "1": 1}}',
    );
    assert.deepEqual(
      !result.ok &&
        result.issues.map(({ code, pointer, line }) =>
          `${code} ${pointer} ${line}`
        ),
      [
        "type /zip 1",
        "type /id 1",
        "missing /lines/0/n 2",
        "type /lines/1/n 2",
        "type /notes/a 2",
        "type /notes/1 2",
        "missing /at 1",
      ],
    );
    const broken = Order.validate('{"id": ');
    assert.deepEqual(!broken.ok && broken.issues.map(({ code }) => code), [
      "truncated",
    ]);
    assert.throws(() => Order.validate("{}", { at: "x" }), TypeError);
  },
);

testBothWays("write adds one value to a writer, or nothing", () => {
  const Row = t.object({ a: t.int32(), b: t.int32() });
  const writer = new JsonWriter().startArray();
  Row.write(writer, { a: 1, b: 2 });
  const Quoted = Row.extend({}, { quotedNumbers: true });
  for (const contract of [Row, Quoted]) {
    assert.equal(
      faultOf(() => contract.write(writer, { a: 1, b: 0.5 })).pointer,
      "/1/b",
    );
  }
  Row.write(writer, { a: 3, b: 4 }, { quotedNumbers: true });
  Row.write(writer.comment("c"), { a: 5, b: 6 });
  Row.write(writer, { a: 7, b: 8 });
  assert.equal(
    writer.endArray().toString(),
    '[{"a":1,"b":2},{"a":"3","b":"4"},/*c*/{"a":5,"b":6},{"a":7,"b":8}]',
  );
  assert.throws(() => Row.write(writer, { a: 1, b: 2 }), TypeError);
  assert.throws(() => Row.write({} as never, { a: 1, b: 2 }), /"writer"/);
});

test("input of another kind is told what to call instead", () => {
  assert.throws(() => t.int32().deserialize(new Response("1") as never), {
    name: "TypeError",
    message: /"input" is a Response .* JsonElement .* deserializeStream/,
  });
});
