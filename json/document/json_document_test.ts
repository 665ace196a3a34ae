import assert from "node:assert/strict";
import { test } from "node:test";
import { chunked, factsOf, faultOf, utf8 } from "../_testing.ts";
import { JsonReader } from "../reader/json_reader.ts";
import { JsonDocument } from "./json_document.ts";

test("a document reads the caller's bytes in place", () => {
  const bytes = utf8('xx {"a": [1]} xx').subarray(2, 14);
  const raw = JsonDocument.parse(bytes).root.require("a").rawBytes();
  assert.deepEqual([raw.buffer === bytes.buffer, raw.byteOffset, raw.length], [
    true,
    9,
    3,
  ]);
});

test("elements throw after disposal, clones do not, and a second disposal harms nobody", () => {
  const many = (item: string) => `[${Array(5000).fill(item)}]`;
  const doc = JsonDocument.parse(many('"old"'));
  const item = doc.root.require(7);
  const clone = item.clone();
  doc[Symbol.dispose]();
  const next = JsonDocument.parse(many("[1]"));
  doc.dispose();
  JsonDocument.parse(many("{}"));
  for (
    const use of [
      () => item.kind,
      () => item.getString(),
      () => doc.root.get(0),
      () => [...doc.root],
    ]
  ) {
    assert.throws(use, /disposed/);
  }
  assert.deepEqual([clone.getString(), next.root.require(7).rawText()], [
    "old",
    "[1]",
  ]);
});

test("documents that are kept never see later parses", () => {
  const texts = Array.from(
    { length: 600 },
    (_, i) => JSON.stringify(Array(i).fill(i)),
  );
  const docs = texts.map((text) => JsonDocument.parse(text));
  assert.deepEqual(docs.map(({ root }) => `[${[...root]}]`), texts);
});

test("parseStream holds its source to maxValueBytes, and cancels it", async () => {
  let cancelled = 0;
  const endless = new ReadableStream({
    pull: (c) => c.enqueue(utf8("[1,1,")),
    cancel: () => void cancelled++,
  });
  const error = await JsonDocument.parseStream(endless, { maxValueBytes: 1000 })
    .catch(factsOf);
  assert.deepEqual([
    (error as { code: string }).code,
    cancelled,
    endless.locked,
  ], ["limit", 1, false]);
  await assert.rejects(
    JsonDocument.parseStream(new Blob(["1"]), {
      signal: AbortSignal.abort("stop"),
    }),
    /^stop$/,
  );
});

test("parseValue takes one value and leaves the reader on its last token", () => {
  const reader = new JsonReader(
    '{"a": /**/ {"b": [1]},\n "c": 2} and then not JSON',
    { comments: "emit" },
  );
  reader.read();
  reader.read();
  const b = JsonDocument.parseValue(reader).root.require("b");
  assert.deepEqual([
    b.pointer,
    b.location.offset,
    reader.token,
    reader.bytesConsumed,
  ], ["/a/b", 17, "endObject", 21]);
  reader.read();
  const { root } = JsonDocument.parseValue(reader);
  assert.deepEqual([root.getNumber(), root.location.line, reader.token], [
    2,
    2,
    "number",
  ]);
  reader.read();
  assert.throws(() => JsonDocument.parseValue(reader), /at the end/);
  assert.throws(() => JsonDocument.parseValue("1" as never), /"reader"/);
});

test("parseValue keeps to the reader's options", () => {
  const parse = (text: string, options: object) => {
    const reader = new JsonReader(text, options);
    reader.read();
    reader.read();
    return JsonDocument.parseValue(reader).root.toValue();
  };
  assert.equal(faultOf(() => parse("[[[]]]", { maxDepth: 2 })).pointer, "/0/0");
  assert.equal(
    faultOf(() => parse('[{"a":1,"a":2}]', { duplicates: "reject" })).pointer,
    "/0/a",
  );
  assert.deepEqual(parse("[[1,/**/2]]", { comments: "emit" }), [1, 2]);
});

test("tryParseValue leaves the reader as it was until the value is whole", () => {
  for (
    const value of [{ a: [1, "é".repeat(3000)] }, "x".repeat(6000), 123456]
  ) {
    const reader = JsonReader.incremental();
    reader.push(utf8('{"k"'));
    reader.read();
    reader.read();
    assert.throws(() => JsonDocument.parseValue(reader), /needs more input/);
    let doc;
    for (const chunk of chunked(`: ${JSON.stringify(value)}}`, 3)) {
      reader.push(chunk);
      doc ??= JsonDocument.tryParseValue(reader);
      if (!doc) {
        assert.deepEqual([reader.getString(), reader.bytesConsumed], [
          "k",
          4,
        ]);
      }
    }
    assert.deepEqual([reader.read(), reader.token], [true, "endObject"]);
    reader.push(utf8(" ".repeat(50_000)));
    assert.deepEqual([doc?.root.toValue(), doc?.root.pointer], [value, "/k"]);
  }
});

test("tryParseValue throws for a fault, a cut-off end or a value past the limit", () => {
  for (
    const [rest, code] of [["2,?]", "syntax"], ["2,", "truncated"], [
      "2,".repeat(50),
      "limit",
    ]]
  ) {
    const reader = JsonReader.incremental({ maxValueBytes: 20 });
    const fault = faultOf(() => {
      for (const chunk of chunked(`[1,${rest}`, 2)) {
        reader.push(chunk);
        JsonDocument.tryParseValue(reader);
      }
      reader.end();
      JsonDocument.tryParseValue(reader);
    });
    assert.equal(fault.code, code);
  }
});

test("tryParseValue gives the items of a container that it could not give whole", () => {
  const reader = JsonReader.incremental();
  reader.push(utf8("["));
  reader.read();
  assert.equal(JsonDocument.tryParseValue(reader), undefined);
  assert.equal(reader.read(), false);
  reader.push(utf8("{},"));
  assert.equal(JsonDocument.tryParseValue(reader)?.root.rawText(), "{}");
});

test("tryParseValue gives a value that came late as often as it is asked", () => {
  for (const [head, tail] of [['"a', 'b"'], ["[1", "]"]] as const) {
    const reader = JsonReader.incremental();
    reader.push(utf8(head));
    reader.read();
    assert.equal(JsonDocument.tryParseValue(reader), undefined);
    reader.push(utf8(tail));
    const bookmark = reader.save();
    for (let round = 0; round < 2; round++) {
      reader.restore(bookmark);
      assert.equal(
        JsonDocument.tryParseValue(reader)?.root.rawText(),
        head + tail,
      );
    }
  }
});
