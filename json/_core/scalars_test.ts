import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { NEEDS_FAST_PATHS, SEEDED } from "../../_tools/testing.ts";
import { utf8 } from "../_testing.ts";
import { parseCommonDate, parseDate, whyNotDate } from "./scalars.ts";

const dates = fc.date({
  min: new Date("0001-01-01"),
  max: new Date("9999-12-31"),
  noInvalidDate: true,
});

function common(text: string): Date | undefined {
  return parseCommonDate(utf8(text), 0, text.length);
}

test(
  "the common forms of a date give what Date gives",
  NEEDS_FAST_PATHS,
  () => {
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
  },
);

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

test("the dates that exports hold are read", () => {
  const forms = {
    "2024-03-05 10:20:30 UTC": "2024-03-05T10:20:30Z",
    "2024-03-05 10:20:30.123456 UTC": "2024-03-05T10:20:30.123Z",
    "2024-03-05 10:20 GMT": "2024-03-05T10:20:00Z",
    "2024-03-05 10:20:30 +0100": "2024-03-05T09:20:30Z",
    "2024-03-05 10:20:30.1234567 -05:30": "2024-03-05T15:50:30.123Z",
    "2024-03-05 10:20:30 +0100 CET": "2024-03-05T09:20:30Z",
    "20260403T093000Z": "2026-04-03T09:30:00Z",
    "20260403T093000": "2026-04-03T09:30:00Z",
    "20260403T0930+02": "2026-04-03T07:30:00Z",
    "20260403T093000.25-0100": "2026-04-03T10:30:00.250Z",
  };
  for (const [text, instant] of Object.entries(forms)) {
    assert.deepEqual(parseDate(text), new Date(instant), text);
  }
});

test("a form that is not read is told why", () => {
  const forms = {
    "2024-02-30": /no such day/,
    "20260403T250000Z": /no such day or time/,
    "03/04/2026": /either way round/,
    "2024-03-05 10:20:30 CST": /only UTC and GMT/,
    "2024-03-05 10:20:30 PM": /24-hour/,
    "2024-03-05 10:20:30 Europe/Paris": /only UTC and GMT/,
    "20260403": /bare digits/,
    "1712136600": /since 1970/,
    "/Date(1712136600000)/": /since 1970/,
    "Tue, 05 Mar 2024 10:20:30 GMT": /names of months/,
    "March 5, 2024": /names of months/,
    "2026-W14-5": /week dates/,
    "2026-04": /without a day/,
  };
  for (const [text, reason] of Object.entries(forms)) {
    assert.equal(parseDate(text), undefined, text);
    assert.match(whyNotDate(text)!, reason);
  }
  assert.equal(parseDate("2024-03-05 10:20:30 GMT+1"), undefined);
  assert.equal(whyNotDate("soon"), undefined);
});
