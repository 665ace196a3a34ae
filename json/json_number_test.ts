import assert from "node:assert/strict";
import { test } from "node:test";
import { JsonNumber } from "./json_number.ts";

test("a JsonNumber keeps its text and converts to the nearest double", () => {
  const number = new JsonNumber("-1.50E3");
  assert.deepEqual([number.text, `${number}`, Number(number)], [
    "-1.50E3",
    "-1.50E3",
    -1500,
  ]);
  assert.equal(JSON.parse(JSON.stringify(number)), -1500);
});

test("a JsonNumber refuses what is not a JSON number", () => {
  for (const text of ["", " 1", "1,2", "01", "NaN", "1e", 5]) {
    assert.throws(() => new JsonNumber(text as string), /"text" is/);
  }
});
