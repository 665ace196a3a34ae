import assert from "node:assert/strict";
import { test } from "node:test";
import { utf8 } from "../_testing.ts";
import { parseByBuiltIn } from "../kernel/_built_in.ts";

test("JSON.parse takes a tiny message that it is sure to get right", () => {
  assert.deepEqual(
    parseByBuiltIn(
      utf8('{"a\u00e9":["x\\n",0.30000000000000004,999999999999999]}'),
    ),
    {
      "aé": ["x\n", 0.30000000000000004, 999999999999999],
    },
  );
});

test("it leaves big integers, escaped names, bad bytes and faults", () => {
  for (
    const text of [
      "9007199254740993",
      "[-9007199254740993]",
      '{"a\\n":1}',
      '{"\\\\" :1}',
      '{"\\"\\u0041b"\n:1}',
      "[1,]",
    ]
  ) {
    assert.equal(parseByBuiltIn(text), undefined, text);
  }
  assert.equal(parseByBuiltIn(Uint8Array.of(0x22, 0xff, 0x22)), undefined);
});

test("it leaves what nests too deep, and all longer input after the first", () => {
  assert.equal(parseByBuiltIn("[".repeat(1001) + "]".repeat(1001)), undefined);
  const text = `"${"x".repeat(0x20000)}"`;
  parseByBuiltIn(text);
  parseByBuiltIn(text);
  assert.equal(parseByBuiltIn(text.slice(0, 300) + '"'), undefined);
  assert.equal(parseByBuiltIn("7"), 7);
});
