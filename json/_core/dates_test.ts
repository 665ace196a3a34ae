import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { utf8 } from "../_testing.ts";
import { parseCommonDate, parseDate } from "./dates.ts";

const dates = fc.date({
  min: new Date("0001-01-01"),
  max: new Date("9999-12-31"),
  noInvalidDate: true,
});

function common(text: string): Date | undefined {
  return parseCommonDate(utf8(text), 0, text.length);
}

test("the common forms of a date give what Date gives", () => {
  fc.assert(
    fc.property(dates, (date) => {
      const text = date.toISOString();
      assert.deepEqual(common(text), date);
      assert.deepEqual(
        common(`${text.slice(0, 19)}Z`),
        new Date(`${text.slice(0, 19)}Z`),
      );
    }),
    SEEDED,
  );
  for (
    const day of [
      "2000-02-29",
      "1900-03-01",
      "2024-02-29",
      "2024-03-01",
      "2100-02-28",
    ]
  ) {
    assert.deepEqual(common(`${day}T00:00:00Z`), new Date(day));
  }
});

test("the fast way takes no date that the full one refuses", () => {
  for (const text of ["2023-02-28T23:59:59.999Z", "2024-11-30T10:00:00Z"]) {
    for (let at = 0; at < text.length; at++) {
      for (const character of "0123456789/:-.TZx ") {
        const changed = text.slice(0, at) + character + text.slice(at + 1);
        assert.deepEqual(
          common(changed) ?? parseDate(changed),
          parseDate(changed),
          changed,
        );
      }
    }
  }
});
