import assert from "node:assert/strict";
import { test } from "node:test";
import {
  all,
  chunked,
  drain,
  faultOf,
  latin1,
  tokensOf,
  utf16,
  utf8,
} from "./_testing.ts";
import {
  deserialize,
  JsonDocument,
  type ParseOptions,
  readItems,
  readLines,
} from "./mod.ts";

async function assertReads(
  bytes: Uint8Array,
  value: unknown[],
  options?: ParseOptions,
) {
  assert.deepEqual(deserialize(bytes, options), value);
  for (const size of [1, 2, 3, 999]) {
    assert.deepEqual(
      await all(readItems(chunked(bytes, size), options)),
      value,
    );
    assert.deepEqual(await all(readLines(chunked(bytes, size), options)), [
      value,
    ]);
    assert.deepEqual(
      (await JsonDocument.parseStream(chunked(bytes, size), options)).root
        .toValue(),
      value,
    );
  }
}

test("UTF-8 and UTF-16 of either order are detected, with or without a mark", async () => {
  const value = ["é😀\ufffd\ufeff", 1];
  for (
    const text of [JSON.stringify(value), `\ufeff${JSON.stringify(value)}`]
  ) {
    for (
      const bytes of [utf8(text), utf16(text, true), utf16(text, false)]
    ) await assertReads(bytes, value);
    assert.deepEqual(deserialize(text), value);
  }
  assert.equal(deserialize(utf16("7", true)), 7);
});

test("JsonReader names UTF-16", () => {
  for (const text of ["[]", '"a"', "true", "12", " 1", "\ufeff{}"]) {
    for (const size of [1, 99]) {
      assert.match(
        tokensOf(chunked(utf16(text, true), size)).fault!.message,
        /is UTF-16LE/,
      );
      assert.match(
        tokensOf(chunked(utf16(text, false), size)).fault!.message,
        /is UTF-16BE/,
      );
    }
  }
  assert.match(tokensOf(utf16("-1", true)).fault!.message, /is UTF-16LE/);
});

test("a named code page is read, unless a mark overrules it", async () => {
  await assertReads(latin1('["caf\xe9 \x80"]'), ["café €"], {
    encoding: "latin1",
  });
  // The second byte of the first character is a backslash.
  await assertReads(latin1('["\x95\x5c\x8e\xa6"]'), ["表示"], {
    encoding: "shift_jis",
  });
  await assertReads(utf8('\ufeff["é"]'), ["é"], { encoding: "windows-1252" });
  assert.throws(
    () => deserialize("1", { encoding: "klingon" }),
    /"encoding" is "klingon"/,
  );
});

test("what does not decode is an error in its place, after the items before it", async () => {
  const cases: [Uint8Array, ParseOptions, RegExp][] = [
    [utf16('[1,"\ud800x"]', true), {}, /not valid utf-16le/],
    [utf16('[1,"\udc00"]', false), {}, /not valid utf-16be/],
    [latin1('[1,"\x95 "]'), { encoding: "shift_jis" }, /not valid shift_jis/],
  ];
  for (const [bytes, options, message] of cases) {
    const fault = faultOf(() => deserialize(bytes, options));
    assert.deepEqual([fault.code, fault.offset, fault.pointer], [
      "encoding",
      4,
      "/1",
    ]);
    assert.match(fault.message, message);
    for (const size of [1, 99]) {
      assert.deepEqual(await drain(readItems(chunked(bytes, size), options)), {
        items: [1],
        fault,
      });
    }
  }
  assert.equal(
    faultOf(() => deserialize(utf16('["ab"]', true).subarray(0, 7))).code,
    "truncated",
  );
});

test("a lone surrogate in a string input is kept, as JSON.parse keeps it", () => {
  const text = '{"\ud800": ["\\\\\udc00", 12345678901234567890]}';
  const value = { "\ud800": ["\\\udc00", 12345678901234567890n] };
  assert.deepEqual(deserialize(text), value);
  assert.deepEqual(JsonDocument.parse(text).root.toValue(), value);
  assert.equal(faultOf(() => deserialize('"\\\ud800"')).code, "syntax");
});
