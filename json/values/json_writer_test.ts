import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { faultOf, latin1, utf16, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { deserialize } from "./deserialize.ts";
import { anyText, stringifiable, textOf } from "../writer/_testing.ts";
import { JsonEncodedText } from "../writer/json_encoded_text.ts";
import { JsonWriter } from "./json_writer.ts";

function writeTokens(writer: JsonWriter, value: unknown): JsonWriter {
  if (typeof value === "string") return writer.string(value);
  if (typeof value === "number") return writer.number(value);
  if (typeof value === "boolean") return writer.boolean(value);
  if (value === null) return writer.null();
  if (Array.isArray(value)) {
    return value.reduce(writeTokens, writer.startArray()).endArray();
  }
  writer.startObject();
  for (const [name, member] of Object.entries(value!)) {
    writeTokens(writer.name(name), member);
  }
  return writer.endObject();
}

test("tokens come out as JSON.stringify writes them, indented or not", () => {
  fc.assert(
    fc.property(
      stringifiable(),
      fc.constantFrom<number | string>(0, 1, 4, "\t"),
      (source, indent) => {
        const value = JSON.parse(JSON.stringify(source));
        const bytes = writeTokens(new JsonWriter({ indent }), value).toBytes();
        assert.equal(textOf(bytes), JSON.stringify(value, null, indent));
        assert.deepEqual(deserialize(bytes, { numbers: "float" }), value);
      },
    ),
    SEEDED,
  );
});

test("every kind of scalar is written", () => {
  const writer = new JsonWriter().startArray()
    .string("1+1 ≠ 三").bigint(-(2n ** 64n)).decimal("19.90").decimal(
      new JsonNumber("1E+400"),
    )
    .date(new Date(0)).bytes(Uint8Array.of(255, 254)).bytes(new Uint8Array(0))
    .endArray();
  assert.equal(
    writer.toString(),
    '["1+1 ≠ 三",-18446744073709551616,19.90,1E+400,"1970-01-01T00:00:00.000Z","//4=",""]',
  );
});

test("a number can be quoted, or left bare, for one call", () => {
  const quoted = { quoted: true };
  const plain = new JsonWriter().startArray().number(1.5, quoted).bigint(
    2n,
    quoted,
  ).decimal("3.0", quoted).number(4);
  assert.equal(plain.toString(), '["1.5","2","3.0",4');
  const quoting = new JsonWriter({ quotedNumbers: true }).startArray().number(1)
    .bigint(2n).number(3, { quoted: false });
  assert.equal(quoting.toString(), '["1","2",3');
});

test("NaN and the infinities follow nonFinite", () => {
  const write = (nonFinite: "quoted" | "bare"): string =>
    new JsonWriter({ nonFinite }).startArray().number(NaN).number(-Infinity)
      .toString();
  assert.equal(write("quoted"), '["NaN","-Infinity"');
  assert.equal(write("bare"), "[NaN,-Infinity");
  const writer = new JsonWriter().startObject().name(
    JsonEncodedText.from("a/b"),
  ).startArray().null();
  const { code, pointer, message } = faultOf(() =>
    writer.number(Infinity, { quoted: true })
  );
  assert.deepEqual([code, pointer], ["type", "/a~1b/1"]);
  assert.match(message, /JSON has no Infinity; pass nonFinite/);
});

test("a call out of order says what was expected", () => {
  const writer = new JsonWriter();
  const refuses = (call: () => unknown, message: RegExp): void =>
    assert.throws(call, { name: "TypeError", message });
  refuses(() => writer.name("a"), /^Cannot call name\(\): expected a value$/);
  refuses(() => writer.toBytes(), /expected a value/);
  writer.startObject();
  refuses(() => writer.null(), /expected a name or endObject\(\)/);
  writer.name("a");
  refuses(() => writer.endObject(), /at \/a: expected the member's value/);
  writer.startArray();
  refuses(
    () => writer.endObject(),
    /at \/a\/0: expected an item or endArray\(\)/,
  );
  writer.endArray().endObject();
  refuses(() => writer.number(1), /the value is complete; call reset\(\)/);
  assert.equal(textOf(writer.toBytes()), '{"a":[]}');
});

const CALLS: ((writer: JsonWriter) => unknown)[] = [
  (writer) => writer.startObject(),
  (writer) => writer.endObject(),
  (writer) => writer.startArray(),
  (writer) => writer.endArray(),
  (writer) => writer.name("a"),
  (writer) => writer.name(JsonEncodedText.from("b")),
  (writer) => writer.string("c"),
  (writer) => writer.string("d", { partial: true }),
  (writer) => writer.bytes(Uint8Array.of(1)),
  (writer) => writer.bytes(Uint8Array.of(1), { partial: true }),
  (writer) => writer.number(NaN),
  (writer) => writer.date(new Date(NaN)),
  (writer) => writer.comment("e"),
  (writer) => writer.raw("[1]"),
  (writer) => writer.raw("1,"),
  (writer) => writer.value({ f: [1, { g: NaN }] }),
  (writer) => writer.member("h", [1]),
  (writer) => writer.member("i", [1, NaN]),
];

test("whatever is called, refused calls leave no trace and the rest make valid JSON", () => {
  const closers = [6, 8, 1, 3].map((index) => CALLS[index]!);
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...CALLS), { size: "large" }),
      fc.nat(1),
      (calls, indent) => {
        const writer = new JsonWriter({ indent, maxDepth: 4 }).startArray();
        const twin = new JsonWriter({ indent }).startArray();
        const attempt = (call: (writer: JsonWriter) => unknown): void => {
          try {
            call(writer);
          } catch {
            return assert.equal(writer.toString(), twin.toString());
          }
          call(twin);
        };
        calls.forEach(attempt);
        for (let round = 0; round < 5; round++) closers.forEach(attempt);
        assert.deepEqual(writer.toBytes(), twin.toBytes());
        assert.ok(
          Array.isArray(deserialize(writer.toBytes(), { comments: "skip" })),
        );
      },
    ),
    SEEDED,
  );
});

test("validate: false lets fragments and several values through", () => {
  const writer = new JsonWriter({ validate: false });
  assert.equal(
    textOf(writer.number(1).startArray().endArray().toBytes()),
    "1\n[]",
  );
  assert.equal(
    textOf(writer.reset().member("a", []).member("b", 1).toBytes()),
    '"a":[],"b":1',
  );
  assert.equal(textOf(writer.reset().startArray().endObject().toBytes()), "[}");
});

test("a wrong argument or option is named", () => {
  const writer = new JsonWriter();
  const wrong = {} as never;
  for (
    const method of [
      "string",
      "number",
      "bigint",
      "decimal",
      "boolean",
      "date",
      "bytes",
      "comment",
      "raw",
    ] as const
  ) {
    assert.throws(() => writer[method](wrong), {
      name: "TypeError",
      message: /"\w+" is an Object but must be/,
    });
  }
  for (const text of ["", "01", "1.", " 1", "1,2", "NaN"]) {
    assert.throws(() => writer.decimal(text), TypeError);
  }
  assert.equal(writer.bytesPending, 0);
  assert.throws(
    () => writer.startObject().name(1 as never),
    /"name" is a number/,
  );
  assert.equal(writer.toString(), "{");
  for (
    const name of [
      "indent",
      "newline",
      "escape",
      "maxDepth",
      "nonFinite",
      "validate",
      "to",
    ]
  ) {
    assert.throws(
      () => new JsonWriter({ [name]: "x" }),
      new RegExp(`"${name}" is`),
    );
  }
  assert.throws(() => new JsonWriter({ indent: -1 }), RangeError);
  assert.throws(() => new JsonWriter(2 as never), /"options" is a number/);
});

test("lines can end in CRLF", () => {
  const writer = new JsonWriter({ indent: "\t", newline: "\r\n" }).value({
    a: ["\n"],
    b: {},
  });
  assert.equal(
    writer.toString(),
    '{\r\n\t"a": [\r\n\t\t"\\n"\r\n\t],\r\n\t"b": {}\r\n}',
  );
});

test("escape makes text safe for a script element, or pure ASCII", () => {
  const text = "</script>&'\u2028é😀";
  const write = (escape: "html" | "ascii" | "html+ascii"): string =>
    new JsonWriter({ escape }).string(text).toString();
  assert.equal(
    write("html"),
    '"\\u003c/script\\u003e\\u0026\\u0027\\u2028é😀"',
  );
  assert.equal(write("ascii"), `"</script>&'\\u2028\\u00e9\\ud83d\\ude00"`);
  fc.assert(
    fc.property(anyText(), (text) => {
      const encoded = JsonEncodedText.from(text);
      const json = new JsonWriter({ escape: "html+ascii" }).startArray().string(
        text,
      ).string(encoded)
        .startObject().name(encoded).null().endObject().startObject().name(
          encoded,
        ).null().endObject()
        .value(JsonDocument.parse(JSON.stringify(text))).comment(text)
        .endArray().toString();
      assert.doesNotMatch(json, /[<>&'\u0080-\uffff]/);
      assert.deepEqual(deserialize(json, { comments: "skip" }), [
        text,
        text,
        { [text]: null },
        { [text]: null },
        text,
      ]);
    }),
    SEEDED,
  );
});

test("a long string is the same wherever a surrogate pair falls", () => {
  for (const escape of ["minimal", "html"] as const) {
    for (const lead of ["", "a"]) {
      const text = `${lead}${"😀".repeat(20_000)}\ud83d"`;
      assert.equal(
        new JsonWriter({ escape }).string(text).toString(),
        JSON.stringify(text),
      );
    }
  }
});

test("a string or base64 in pieces is the same wherever it is cut", () => {
  fc.assert(
    fc.property(
      fc.array(anyText()),
      fc.array(fc.uint8Array()),
      (texts, arrays) => {
        const writer = new JsonWriter().startArray();
        for (const text of texts) writer.string(text, { partial: true });
        writer.string(JsonEncodedText.from("\ude00"));
        for (const bytes of arrays) writer.bytes(bytes, { partial: true });
        writer.bytes(Uint8Array.of(7)).endArray();
        const base64 = Buffer.concat([...arrays, Uint8Array.of(7)]).toString(
          "base64",
        );
        assert.equal(
          writer.toString(),
          JSON.stringify([`${texts.join("")}\ude00`, base64]),
        );
      },
    ),
    SEEDED,
  );
  assert.throws(
    () => new JsonWriter().string("a", { partial: true }).toBytes(),
    /the next piece, from string\(\)/,
  );
});

test("comments stand after the comma, and cannot end early", () => {
  const write = (indent: number): string =>
    new JsonWriter({ indent }).comment("a").startObject().name("n").comment("b")
      .number(1).comment("c")
      .name("m").startArray().comment("d").endArray().endObject().comment("e")
      .toString();
  assert.equal(write(0), '/*a*/{"n":/*b*/1,/*c*/"m":[/*d*/]}/*e*/');
  assert.equal(
    write(1),
    '/*a*/\n{\n "n": /*b*/ 1,\n /*c*/\n "m": [\n  /*d*/\n ]\n}\n/*e*/',
  );
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom("*", "/", "1", "\n", "\ud800") }),
      (text) => {
        const bytes = new JsonWriter().startArray().comment(text).endArray()
          .toBytes();
        assert.deepEqual(deserialize(bytes, { comments: "skip" }), []);
        assert.doesNotMatch(textOf(bytes), /\ufffd/);
      },
    ),
    SEEDED,
  );
});

test("raw places text or bytes untouched, as a member, an item or the root", () => {
  const json = ' {"kg" :\n81.0, "é": "<"} ';
  const options = { indent: 1, escape: "html" } as const;
  assert.equal(new JsonWriter(options).raw(json).toString(), json);
  const writer = new JsonWriter(options).startObject().name("a").raw(utf8(json))
    .name("b")
    .startArray().raw("1").raw(utf8("2.0").buffer).endArray().endObject();
  assert.equal(
    writer.toString(),
    `{\n "a": ${json},\n "b": [\n  1,\n  2.0\n ]\n}`,
  );
});

test("raw refuses all but exactly one strict value in UTF-8", () => {
  const writer = new JsonWriter({
    validate: false,
    nonFinite: "bare",
    maxDepth: 2,
  }).startArray();
  const cases: [string | Uint8Array, string][] = [
    ['1,"admin":true', "syntax"],
    ["1 2", "syntax"],
    ["1/**/", "syntax"],
    ["[1,]", "syntax"],
    ["NaN", "syntax"],
    ["\ufeff1", "syntax"],
    ["", "truncated"],
    ['{"a":', "truncated"],
    [latin1('"é"'), "encoding"],
    [utf16("[1]", true), "encoding"],
    ["[[]]", "limit"],
  ];
  for (const [json, code] of cases) {
    const fault = faultOf(() => writer.raw(json));
    assert.equal(fault.code, code, String(json));
    assert.match(fault.message, /^Cannot write raw JSON/);
    assert.doesNotMatch(
      fault.message,
      /comments:|nonFinite|trailingCommas|encoding:|readLines/,
    );
  }
  assert.equal(faultOf(() => writer.raw('1,"admin":true')).offset, 1);
  assert.equal(writer.raw("1,2", { validate: false }).toString(), "[1,2");
});

test("elements and members are laid out afresh, with their tokens as spelled", () => {
  const { root } = JsonDocument.parse(
    '{"a": [1.50, /* no */ "\\u0041",], "b": NaN, "c": {}}',
    {
      comments: "skip",
      trailingCommas: true,
      nonFinite: "bare",
    },
  );
  const writer = new JsonWriter({ nonFinite: "quoted", quotedNumbers: true })
    .startObject();
  for (const [name, value] of root.entries()) writer.member(name, value);
  assert.equal(
    writer.endObject().toString(),
    '{"a":["1.50","\\u0041"],"b":"NaN","c":{}}',
  );
  assert.equal(
    faultOf(() => new JsonWriter().startArray().value(root)).pointer,
    "/0/b",
  );
});

test("reset reuses the writer, and bytes once given out stay", () => {
  const writer = new JsonWriter();
  const first = writer.string("one").toBytes();
  assert.equal(writer.reset().startArray().comment("x").startArray().depth, 2);
  writer.string("open", { partial: true }).reset();
  assert.deepEqual([textOf(writer.string("two").toBytes()), textOf(first)], [
    '"two"',
    '"one"',
  ]);
});

test("writers that grow side by side keep their own bytes", () => {
  const writers = Array.from(
    { length: 40 },
    () => new JsonWriter().startArray(),
  );
  for (let i = 0; i < 2000; i++) {
    writers.forEach((writer, index) => writer.number(index));
  }
  writers.forEach((writer, index) =>
    assert.equal(writer.endArray().toString(), `[${Array(2000).fill(index)}]`)
  );
});

test("a value cannot call the writer that is writing it", async () => {
  for (const validate of [true, false]) {
    const writer = new JsonWriter({ validate }).startArray().number(1);
    for (
      const call of [
        () => writer.number(5),
        () => writer.endArray(),
        () => writer.comment("x"),
        () => writer.value(5),
        () => writer.reset(),
      ]
    ) {
      assert.throws(
        () => writer.value([2n, { toJSON: call }]),
        /in the middle of writing a value/,
      );
    }
    let flushed: Promise<void> | undefined;
    writer.value({ toJSON: () => (flushed = writer.flush(), 2) });
    await assert.rejects(flushed!, /in the middle of writing a value/);
    assert.equal(writer.endArray().toString(), "[1,2]");
  }
});
