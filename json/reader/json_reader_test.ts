import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { ByteSequence } from "../../memory/mod.ts";
import { chunked, faultOf, jsonText, tokensOf, utf8 } from "../_testing.ts";
import { JsonReader, type JsonReaderOptions } from "./json_reader.ts";

/** A reader after `count` tokens. */
function after(count: number, text: string, options?: JsonReaderOptions) {
  const reader = new JsonReader(text, options);
  for (let i = 0; i < count; i++) assert.ok(reader.read());
  return reader;
}

test("gives each token with its depth, offsets and pointer", () => {
  const reader = new JsonReader('{"a/b": [1, "é", true, null], "c": {}}');
  const seen = [];
  while (reader.read()) {
    seen.push(
      [
        reader.token,
        reader.depth,
        reader.offset,
        reader.bytesConsumed,
        reader.pointer,
      ].join(" "),
    );
  }
  assert.deepEqual(seen, [
    "startObject 0 0 1 ",
    "name 1 1 6 /a~1b",
    "startArray 1 8 9 /a~1b",
    "number 2 9 10 /a~1b/0",
    "string 2 12 16 /a~1b/1",
    "boolean 2 18 22 /a~1b/2",
    "null 2 24 28 /a~1b/3",
    "endArray 1 28 29 /a~1b",
    "name 1 31 34 /c",
    "startObject 1 36 37 /c",
    "endObject 1 37 38 /c",
    "endObject 0 38 39 ",
  ]);
  assert.deepEqual([
    reader.done,
    reader.needsInput,
    reader.token,
    reader.read(),
  ], [true, false, undefined, false]);
});

test("counts columns in characters and lines by LF, CRLF and CR", () => {
  assert.deepEqual(after(3, '\ufeff["😀é", 1]').location, {
    offset: 14,
    line: 1,
    column: 8,
  });
  assert.deepEqual(after(2, "[\n\r\n\r\t 1]").location, {
    offset: 7,
    line: 4,
    column: 3,
  });
});

test("needing input is neither done nor invalid", () => {
  const reader = JsonReader.incremental();
  reader.push(utf8("12"));
  assert.deepEqual([reader.read(), reader.needsInput, reader.done], [
    false,
    true,
    false,
  ]);
  reader.push(utf8("3"));
  assert.equal(reader.needsInput, false);
  reader.end();
  assert.deepEqual([
    reader.read(),
    reader.getNumber(),
    reader.read(),
    reader.done,
  ], [true, 123, false, true]);
  assert.throws(() => reader.push(utf8("4")), /"chunk": the input has ended/);
});

test("a token stays readable across a push", () => {
  const reader = JsonReader.incremental();
  reader.push(utf8(`{"pad": "${"x".repeat(5000)}", "k": ["keep"`));
  for (let i = 0; i < 6; i++) reader.read();
  reader.push(utf8(" ".repeat(100_000)));
  assert.deepEqual([reader.getString(), reader.pointer, reader.offset], [
    "keep",
    "/k/0",
    5018,
  ]);
});

test("every input reads the same at every cut", () => {
  const options = {
    comments: "emit",
    trailingCommas: true,
    nonFinite: "bare",
    multipleValues: true,
  } as const;
  const bytes = utf8(
    '\ufeff/* é **/ {"a\\u00e9😀" // x\r\n: [-0.5e+10, NaN, -Infinity, false,],} 1 "z" //end',
  );
  const whole = tokensOf(bytes, options);
  assert.equal(whole.tokens.length, 14);
  assert.equal(whole.fault, undefined);
  for (let cut = 0; cut <= bytes.length; cut++) {
    assert.deepEqual(
      tokensOf([bytes.subarray(0, cut), bytes.subarray(cut)], options),
      whole,
    );
  }
  const skipping = tokensOf(chunked(bytes, 1), {
    ...options,
    comments: "skip",
  });
  assert.deepEqual(
    skipping.tokens,
    whole.tokens.filter((token) => !token.startsWith("comment")),
  );
});

test("generated text reads the same in any chunks and from a sequence", () => {
  fc.assert(
    fc.property(jsonText(), fc.integer({ min: 1, max: 9 }), (text, size) => {
      const whole = tokensOf(utf8(text));
      assert.equal(whole.fault, undefined);
      assert.deepEqual(tokensOf(chunked(text, size)), whole);
      const reader = new JsonReader(
        ByteSequence.from(
          Array.from(chunked(text, size), (chunk) => chunk.slice()),
        ),
      );
      for (const token of whole.tokens) {
        assert.ok(reader.read() && token.endsWith(reader.rawText()));
      }
    }),
    SEEDED,
  );
});

test("comments are given without their delimiters", () => {
  assert.equal(after(1, "// a é\n1", { comments: "emit" }).getString(), " a é");
  assert.equal(after(2, "[/* b */]", { comments: "emit" }).getString(), " b ");
});

test("several top-level values are read only when asked for", () => {
  assert.equal(
    tokensOf(utf8('1 "a"{}[]'), { multipleValues: true }).tokens.length,
    6,
  );
  assert.deepEqual(tokensOf(utf8(" "), { multipleValues: true }), {
    tokens: [],
  });
  assert.match(
    tokensOf(utf8("01"), { multipleValues: true }).fault!.message,
    /leading zero/,
  );
});

test("an error repeats on each later read", () => {
  for (const text of ['["a\\x"]', "[1 2]", "[1.]", "[tru]", "[1"]) {
    const reader = new JsonReader(text);
    const first = faultOf(() => {
      while (reader.read());
    });
    assert.deepEqual(faultOf(() => reader.read()), first);
  }
});

test("compares and copies a string without its escapes", () => {
  const reader = after(1, '"a\\u00e9\\n\\ud83d\\ude00é"');
  const text = "aé\n😀é";
  assert.ok(reader.textEquals(text) && reader.textEquals(utf8(text)));
  for (const other of ["", "aé\n😀", "aé\n😀éx", "bé\n😀é", "aè\n😀é", "a"]) {
    assert.ok(
      !reader.textEquals(other) && !reader.textEquals(utf8(other)),
      other,
    );
  }
  const target = new Uint8Array(reader.rawBytes().length);
  assert.deepEqual(target.subarray(0, reader.copyString(target)), utf8(text));
  assert.throws(
    () => reader.copyString(new Uint8Array(9)),
    /"target.length" is 9 .* at least 10/,
  );
  assert.equal(after(1, "1").textEquals("1"), false);
  assert.equal(faultOf(() => after(1, "1").copyString(target)).code, "type");
});

test("a lone surrogate is a string, but never UTF-8", () => {
  const reader = after(1, '"\\ud800\\u0041"');
  assert.ok(
    reader.textEquals("\ud800A") && !reader.textEquals(utf8("\ud800A")),
  );
  assert.equal(
    faultOf(() => reader.copyString(new Uint8Array(9))).code,
    "encoding",
  );
});

test("skip passes a container, or from a name its value", () => {
  const reader = after(2, '{"a": /**/ [1, {"b": 2}], "c": 3, "d": [4]}', {
    comments: "emit",
  });
  assert.deepEqual([reader.skip(), reader.token, reader.depth], [
    true,
    "endArray",
    1,
  ]);
  assert.deepEqual([reader.read(), reader.skip(), reader.rawText()], [
    true,
    true,
    "3",
  ]);
  assert.deepEqual([reader.skip(), reader.rawText()], [true, "3"]);
  const root = after(1, "[[1], [2]]");
  assert.deepEqual([root.skip(), root.bytesConsumed], [true, 10]);
});

test("skip goes on where the input ran out", () => {
  const reader = JsonReader.incremental({ maxValueBytes: 8 });
  reader.push(utf8('{"a": [1,'));
  reader.read();
  reader.read();
  assert.deepEqual([reader.skip(), reader.needsInput], [false, true]);
  assert.throws(() => reader.save(), /partway/);
  reader.push(utf8('"two", "thr'));
  assert.deepEqual([reader.skip(), reader.takeString()], [false, undefined]);
  reader.push(utf8('ee"], "b"'));
  assert.deepEqual([reader.read(), reader.getString()], [true, "b"]);
});

test("a bookmark goes back any number of times, until a push", () => {
  const reader = JsonReader.incremental();
  reader.push(utf8('[{"a": 1}, {"b": [2'));
  reader.read();
  reader.read();
  const bookmark = reader.save();
  for (let round = 0; round < 2; round++) {
    while (reader.read());
    reader.restore(bookmark);
    assert.deepEqual([reader.token, reader.pointer, reader.bytesConsumed], [
      "startObject",
      "/0",
      bookmark.bytesConsumed,
    ]);
  }
  assert.throws(() => after(0, "1").restore(bookmark), /not one of its own/);
  reader.push(utf8("]"));
  assert.throws(() => reader.restore(bookmark), /before the last push/);
});

test("a string is taken in whole characters, and is not held", () => {
  const text = 'aé😀\n"'.repeat(300);
  const json = JSON.stringify([text, "z"]).replaceAll(
    "😀\\n",
    "\\ud83d\\ude00\\n",
  );
  for (const size of [1, 5, 64]) {
    const reader = JsonReader.incremental({ maxValueBytes: 100 });
    const pieces: string[] = [];
    const take = () => {
      for (let piece; (piece = reader.takeString(7)) !== undefined;) {
        pieces.push(piece);
      }
    };
    for (const chunk of chunked(json, size)) {
      reader.push(chunk);
      while (reader.read()) if (reader.token === "string") take();
      take();
    }
    assert.equal(pieces.join(""), `${text}z`);
    assert.ok(pieces.every((piece) => !/\p{Surrogate}/u.test(piece)));
  }
});

test("a string that pieces were taken of is not given as if it were whole", () => {
  const reader = after(2, '["abcdef", "g", 1]');
  assert.deepEqual([
    reader.takeString(4),
    reader.offset,
    reader.location.column,
  ], ["abcd", 1, 2]);
  assert.throws(() => reader.getString(), /pieces of it/);
  assert.deepEqual([reader.read(), reader.getString(), reader.read()], [
    true,
    "g",
    true,
  ]);
  assert.equal(faultOf(() => reader.takeString()).pointer, "/2");
  assert.throws(() => reader.takeString(0), /"maxBytes"/);
});

test("base64 is taken in pieces", () => {
  const decode = (json: string, size: number) => {
    const reader = JsonReader.incremental();
    const bytes: number[] = [];
    for (const chunk of chunked(json, size)) {
      reader.push(chunk);
      reader.read();
      for (let piece; (piece = reader.takeBytes()) !== undefined;) {
        bytes.push(...piece);
      }
    }
    return bytes;
  };
  fc.assert(
    fc.property(
      fc.array(fc.nat(255), { maxLength: 30 }),
      fc.integer({ min: 1, max: 50 }),
      (bytes, size) => {
        const json = JSON.stringify(btoa(String.fromCharCode(...bytes)))
          .replaceAll("/", "\\/");
        assert.deepEqual(decode(json, size), bytes);
      },
    ),
    SEEDED,
  );
  for (const size of [1, 3, 99]) {
    assert.match(faultOf(() => decode('"AAAAAA*A"', size)).message, /index 6/);
    for (const json of ['"AA==AAAA"', '"AA==AA=="', '"AAAAA"']) {
      assert.equal(faultOf(() => decode(json, size)).code, "type");
    }
  }
});

test("holds no white space or skipped comment, but limits a token", () => {
  const options = { comments: "skip", maxValueBytes: 20 } as const;
  const padded = `[${" ".repeat(9000)}/*${"x".repeat(9000)}*/1]`;
  assert.deepEqual(
    tokensOf(chunked(padded, 100), options),
    tokensOf(utf8(padded), options),
  );
  for (
    const token of [
      `"${"x".repeat(30)}"`,
      "1".repeat(30),
      `"${"x".repeat(30)}\n"`,
      `/*${"x".repeat(30)}*/`,
    ]
  ) {
    for (const size of [1, 7, 99]) {
      const { fault } = tokensOf(chunked(`[0,${token}]`, size), {
        ...options,
        comments: "emit",
      });
      assert.deepEqual([fault?.code, fault?.offset, fault?.pointer], [
        "limit",
        3,
        "/1",
      ]);
    }
  }
});

test("misuse is a TypeError or RangeError that names the argument", () => {
  assert.throws(() => new JsonReader("1").getNumber(), TypeError);
  assert.throws(() => new JsonReader(5 as never), /"input"/);
  assert.throws(() => JsonReader.incremental().push("1" as never), /"chunk"/);
  assert.throws(
    () => new JsonReader("1", { comments: "keep" as never }),
    /"comments" is "keep"/,
  );
  assert.throws(() => new JsonReader("1", { maxDepth: -1 }), RangeError);
});

test("options must be an object", () => {
  for (const options of [null, "skip", true] as never[]) {
    assert.throws(() => new JsonReader("1", options), /"options" is /);
    assert.throws(() => JsonReader.incremental(options), /"options" is /);
  }
});

test("a string from which no piece could be taken is still whole", () => {
  const reader = JsonReader.incremental();
  reader.push(utf8('"\\'));
  assert.equal(reader.read(), false);
  assert.equal(reader.takeString(), undefined);
  reader.push(utf8('n"'));
  assert.ok(reader.read());
  assert.equal(reader.getString(), "\n");
});
