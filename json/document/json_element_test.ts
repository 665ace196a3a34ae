import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { expectedValue, faultOf, jsonText } from "../_testing.ts";
import type { ParseOptions } from "../options.ts";
import { JsonDocument } from "./json_document.ts";
import type { JsonElement } from "./json_element.ts";

const parse = (text: string, options?: ParseOptions) =>
  JsonDocument.parse(text, options).root;

function* descendants(element: JsonElement): Generator<JsonElement> {
  yield element;
  if (element.kind === "array") {
    for (const item of element) yield* descendants(item);
  }
  if (element.kind === "object") {
    for (const [, value] of element.entries()) yield* descendants(value);
  }
}

test("null is an element and absent is undefined", () => {
  const root = parse('{"a": [null, 1, "s", false, {}], "0": 1, "": 2}');
  assert.deepEqual([...root.require("a")].map((item) => item.kind), [
    "null",
    "number",
    "string",
    "boolean",
    "object",
  ]);
  assert.deepEqual([
    root.length,
    root.require("a").length,
    root.at("/")?.getNumber(),
    root.at("")?.kind,
  ], [3, 5, 2, "object"]);
  for (
    const absent of [
      root.get("b"),
      root.get(0),
      root.at("/a")?.get("0"),
      root.at("/a/5"),
      root.at("/a/-"),
      root.at("/a/1/x/y"),
    ]
  ) {
    assert.equal(absent, undefined);
  }
  assert.throws(() => root.get(-1), /"key" is -1/);
  assert.throws(() => root.at("/~2"), /"pointer"/);
});

test("the throwing twins and getters give the pointer and the location", () => {
  const root = parse('{"a": [\n  1, "x"]}');
  const place = (action: () => unknown) => {
    const { code, pointer, line, column } = faultOf(action);
    return [code, pointer, line, column].join(" ");
  };
  assert.equal(place(() => root.require("a").require(2)), "missing /a/2 1 7");
  assert.equal(
    place(() => root.require("a").requireAt("/0/b/c")),
    "missing /a/0/b/c 2 3",
  );
  assert.equal(
    place(() => root.requireAt("/a/1").getNumber()),
    "type /a/1 2 6",
  );
  assert.equal(
    place(() => root.requireAt("/a/1").clone().length),
    "type /a/1 2 6",
  );
  assert.equal(place(() => [...root]), "type  1 1");
  assert.equal(place(() => [...root.require("a").entries()]), "type /a 1 7");
});

test("every element is found again by its pointer, and its text is its value", () => {
  fc.assert(
    fc.property(jsonText(), (text) => {
      const root = parse(text);
      for (const element of descendants(root)) {
        assert.deepEqual(root.at(element.pointer)?.location, element.location);
        assert.deepEqual(element.toValue(), expectedValue(element.rawText()));
        assert.ok(element.clone().equals(element));
      }
    }),
    SEEDED,
  );
});

test("repeated names are settled the same way by get, entries and length", () => {
  for (const width of [0, 200]) {
    const filler = Array.from({ length: width }, (_, i) => `"k${i}":0,`).join(
      "",
    );
    for (const [duplicates, expected] of [["last", 2], ["first", 1]] as const) {
      const root = parse(`{${filler}"a":1,"\\u0061":2}`, { duplicates });
      assert.deepEqual([root.get("a")?.toValue(), root.get("a")?.toValue()], [
        expected,
        expected,
      ]);
      assert.deepEqual(
        [root.length, [...root.entries()].at(-1)![1].toValue()],
        [width + 1, expected],
      );
    }
  }
});

test("every index and name of a wide container is found, with its line", () => {
  const numbers = Array.from({ length: 100_000 }, (_, i) => i);
  const array = parse(`[${numbers.join(",\r\n")}]`);
  const object = parse(`{${numbers.map((i) => `"k${i}":${i}`)}}`);
  for (let i = 0; i < array.length; i++) {
    assert.equal(array.get(i)?.getInt32(), i);
    assert.equal(object.get(`k${i}`)?.getInt32(), i);
    if (i % 97 === 0) {
      assert.deepEqual([
        array.require(i).location.line,
        array.require(i).pointer,
      ], [i + 1, `/${i}`]);
    }
  }
  assert.equal(array.get(100_000), undefined);
});

test("equality ignores order and spelling, and compares numbers exactly", () => {
  const equal = (a: string, b: string) =>
    parse(a, { nonFinite: "bare" }).equals(parse(b, { nonFinite: "bare" }));
  for (
    const [a, b] of [
      ['{"a":1,"b":["é"]}', '{"b":["\\u00e9"],"a":1.0}'],
      ["100", "1e2"],
      ["0.10", "1E-1"],
      ["-0", "0e5"],
      ["10e99999999999999999998", "1e99999999999999999999"],
      ["NaN", "NaN"],
      ['{"a":1,"a":2}', '{"a":2}'],
    ]
  ) assert.ok(equal(a, b) && equal(b, a), a);
  for (
    const [a, b] of [
      ["9007199254740993", "9007199254740992"],
      ["0.1", "0.10000000000000001"],
      ["1", "-1"],
      ["1", '"1"'],
      ["[1,2]", "[2,1]"],
      ["[1]", "[1,1]"],
      ['{"a":1}', '{"b":1}'],
      ['{"a":1}', "{}"],
      ["true", "false"],
      ['"a"', '"ab"'],
      ["1e99999999999999999999", "1e99999999999999999998"],
      ["Infinity", "1e999"],
    ]
  ) assert.ok(!equal(a, b) && !equal(b, a), a);
  const deep = () =>
    parse("[".repeat(50_000) + "]".repeat(50_000), { maxDepth: 50_000 });
  assert.ok(deep().equals(deep()));
  assert.throws(() => parse("1").equals(1 as never), /"other"/);
});

test("a clone owns only its own bytes", () => {
  const clone = parse(`["${"x".repeat(9999)}", {"a": [1]}]`).require(1).clone();
  assert.deepEqual([
    clone.rawBytes().buffer.byteLength,
    clone.at("/a/0")?.pointer,
  ], [10, "/1/a/0"]);
});

test("an element prints as its JSON", () => {
  const root = parse('{"a": 1.0}');
  assert.deepEqual([`${root}`, JSON.stringify([root]), inspect(root)], [
    '{"a": 1.0}',
    '[{"a":1}]',
    'JsonElement({"a": 1.0})',
  ]);
});

test("an exponent of any length is exact", () => {
  const zeros = "0".repeat(400_000);
  const nines = "9".repeat(zeros.length);
  const power = parse(`1e1${zeros}`);
  assert.equal(power.equals(parse(`10e+0${nines}`)), true);
  assert.equal(power.equals(parse(`100e${nines}`)), false);
  assert.equal(power.equals(parse(`1e-1${zeros}`)), false);
  assert.equal(parse(`1e-1${zeros}`).equals(parse(`0.1e-${nines}`)), true);
  assert.equal(faultOf(() => power.getBigInt()).code, "limit");
  assert.equal(parse(`1e-${nines}`).tryGetInt32(), undefined);
  assert.equal(parse(`0e${nines}`).getInt32(), 0);
  assert.equal(parse(`1e${zeros}2`).getBigInt(), 100n);
});
