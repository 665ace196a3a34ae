import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { expectedValue, faultOf, jsonText, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { JsonReader } from "../reader/json_reader.ts";
import { deserialize } from "./deserialize.ts";

const BIG = 9007199254740993n;

test("gives JSON.parse's values, with big integers exact, by every way of building them", () => {
  fc.assert(
    fc.property(jsonText(), (text) => {
      assert.deepEqual(deserialize(text), expectedValue(text));
      assert.deepEqual(deserialize(utf8(text).buffer), expectedValue(text));
      assert.deepEqual(
        deserialize(text, { numbers: "float" }),
        expectedValue(text, Number),
      );
      assert.deepEqual(
        deserialize(`[${text},/**/]`, {
          comments: "skip",
          trailingCommas: true,
        }),
        [expectedValue(text)],
      );
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test("only an integer literal outside the safe range is a bigint", () => {
  assert.deepEqual(
    deserialize(
      "[9007199254740991, -9007199254740991, 9007199254740992, -9007199254740992, 9007199254740993.0, 1e20]",
    ),
    [2 ** 53 - 1, 1 - 2 ** 53, 2n ** 53n, -(2n ** 53n), 2 ** 53, 1e20],
  );
});

test("a big integer lands under its own name, among repeated and index-like names", () => {
  assert.deepEqual(deserialize(`{"a":${BIG},"a":${BIG}.0}`), { a: 2 ** 53 });
  assert.deepEqual(deserialize(`{"a":[${BIG}],"b":1,"\\u0061":null}`), {
    a: null,
    b: 1,
  });
  assert.deepEqual(deserialize(`{"z":${BIG},"2":1,"1":[${BIG}]}`), {
    z: BIG,
    2: 1,
    1: [BIG],
  });
});

test("a big integer is found under an empty name", () => {
  assert.deepEqual(deserialize(`{"":${BIG},"a":${BIG}}`), { "": BIG, a: BIG });
});

test("an escaped name is not taken for a key that was read before", () => {
  for (const numbers of ["auto", "float"] as const) {
    assert.deepEqual(
      deserialize(
        String.raw`[{"x":1,"\\":2}, {"x":1,"\n":2}, [{"x":1,"\u0061":2}]]`,
        { numbers },
      ),
      [{ x: 1, "\\": 2 }, { x: 1, "\n": 2 }, [{ x: 1, a: 2 }]],
    );
  }
});

test("short input is read as long input is", () => {
  assert.deepEqual(deserialize(utf8(`\ufeff["\ufffd", ${BIG}]`)), [
    "\ufffd",
    BIG,
  ]);
  assert.equal(
    faultOf(() => deserialize(Uint8Array.of(0x22, 0xe9, 0x22))).code,
    "encoding",
  );
  for (const input of [null, [0x31], 1]) {
    assert.throws(() => deserialize(input as never), /"input"/);
  }
});

test("__proto__ is an ordinary own key", () => {
  for (const options of [undefined, { duplicates: "first" } as const]) {
    const value = deserialize(
      `{"__proto__":{"id":${BIG}},"toString":1}`,
      options,
    ) as object;
    assert.equal(Object.getPrototypeOf(value), Object.prototype);
    assert.deepEqual(Object.entries(value), [["__proto__", { id: BIG }], [
      "toString",
      1,
    ]]);
  }
});

test("numbers, duplicates and nonFinite are honoured", () => {
  assert.deepEqual(deserialize("[1.50, -0]", { numbers: "exact" }), [
    new JsonNumber("1.50"),
    new JsonNumber("-0"),
  ]);
  assert.deepEqual(
    deserialize("[NaN, -Infinity]", { nonFinite: "bare", numbers: "exact" }),
    [NaN, -Infinity],
  );
  const text = '[{"a": {"a": 1}, "b": 2, "\\u0061": [3]}]';
  assert.deepEqual(deserialize(text), [{ a: [3], b: 2 }]);
  assert.deepEqual(deserialize(text, { duplicates: "first" }), [{
    a: { a: 1 },
    b: 2,
  }]);
  const { code, offset, pointer } = faultOf(() =>
    deserialize(text, { duplicates: "reject" })
  );
  assert.deepEqual([code, offset, pointer], ["duplicate", 25, "/0/a"]);
});

test("comments around a string input are passed over", () => {
  assert.deepEqual(deserialize("/* a */ [1] // b", { comments: "skip" }), [1]);
});

test("at builds one part, and says where the way ends", () => {
  const text = `{"a/b": [0, {"~": ${BIG}}], "n": null}`;
  assert.equal(deserialize(text, { at: "/a~1b/1/~0" }), BIG);
  assert.equal(deserialize(text, { at: "/n" }), null);
  for (
    const [at, offset] of [["/x/y", 0], ["/a~1b/01", 8], ["/a~1b/2", 8], [
      "/n/0",
      43,
    ]] as const
  ) {
    const fault = faultOf(() => deserialize(text, { at }));
    assert.deepEqual([fault.code, fault.pointer, fault.offset], [
      "missing",
      at,
      offset,
    ]);
  }
  assert.throws(() => deserialize(text, { at: "n" }), /"at" is "n"/);
  assert.throws(() => deserialize(text, 5 as never), /"options"/);
});

test("an overlong integer is a limit error in its place", () => {
  const text = `{"a": [${"7".repeat(10_001)}]}`;
  const { code, offset, pointer } = faultOf(() => deserialize(text));
  assert.deepEqual([code, offset, pointer], ["limit", 7, "/a/0"]);
  assert.deepEqual(deserialize(text, { numbers: "float" }), { a: [Infinity] });
});

test("raising maxDepth never overflows the call stack", () => {
  const depth = 200_000;
  for (const numbers of ["auto", "exact"] as const) {
    let value = deserialize(`${"[".repeat(depth)}${BIG}${"]".repeat(depth)}`, {
      maxDepth: Infinity,
      numbers,
    });
    let levels = 0;
    for (; Array.isArray(value); levels++) value = value[0];
    assert.deepEqual([levels, String(value)], [depth, String(BIG)]);
  }
  assert.deepEqual(deserialize("[[]]", { maxDepth: 2 }), [[]]);
  assert.equal(
    faultOf(() => deserialize("[[]]", { maxDepth: 1 })).code,
    "limit",
  );
});

test("text that is too long for a string is a limit error with its place", () => {
  // The true limit differs by engine and is costly to reach, so a lower one stands in.
  const most = 2 ** 27;
  const input = new Uint8Array(most + 16).fill(0x61);
  input.set(utf8('{"log":"'));
  input.set(utf8('"}'), input.length - 2);
  const { decode } = TextDecoder.prototype;
  TextDecoder.prototype.decode = function (bytes, options) {
    if (bytes!.byteLength > most) throw new RangeError("Invalid string length");
    return decode.call(this, bytes, options);
  };
  try {
    const reader = new JsonReader(input);
    while (reader.read() && reader.token !== "string");
    const element = JsonDocument.parse(input).root.require("log");
    for (
      const action of [
        () => element.toValue(),
        () => element.rawText(),
        () => reader.getString(),
      ]
    ) {
      const { code, pointer, offset } = faultOf(action);
      assert.deepEqual([code, pointer, offset], ["limit", "/log", 7]);
    }
    assert.equal(reader.takeString()!.length, most);
    assert.equal(reader.takeString(), "aaaaaa");
  } finally {
    TextDecoder.prototype.decode = decode;
  }
});
