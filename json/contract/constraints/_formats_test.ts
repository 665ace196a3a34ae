import assert from "node:assert/strict";
import { test } from "node:test";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import * as t from "../t.ts";
import { type FormatName, FORMATS } from "./_formats.ts";

const NAMES = Object.keys(FORMATS) as FormatName[];
const testOf = (name: FormatName) => FORMATS[name][1]();

const SAMPLES: Record<FormatName, [good: string[], bad: string[]]> = {
  "email": [
    [
      "a@b.co",
      "first.last+tag@mail.example.com",
      "o'neil@xn--bcher-kva.example",
    ],
    [
      "a@b",
      "a..b@c.de",
      ".a@b.co",
      "a@-b.co",
      "a@b-.co",
      "a b@c.de",
      "a@b.co\n",
      "é@b.co",
      `${"a".repeat(250)}@b.co`,
    ],
  ],
  "uuid": [
    [
      "123e4567-e89b-12d3-a456-426614174000",
      "00000000-0000-0000-0000-00000000000F",
    ],
    [
      "123e4567e89b12d3a456426614174000",
      "{123e4567-e89b-12d3-a456-426614174000}",
      "g23e4567-e89b-12d3-a456-426614174000",
    ],
  ],
  "url": [
    [
      "https://example.com",
      "http://u:p@[::1]:8080/a%20b?q=1/2#top",
      "mailto:a@b.co",
      "file:///etc/hosts",
      "urn:isbn:1",
    ],
    [
      "example.com",
      "/a",
      "http://",
      "http:a",
      "a:",
      "https://a b.com",
      "https://a.com/%zz",
      "http://a:x",
      "http://a:70000",
      "http://[:::]",
      " https://a.com",
      "https://a.com/#a#b",
    ],
  ],
  "date-time": [
    [
      "2023-08-02T16:01:20.9025406+02:00",
      "2024-02-29t00:00:00z",
      "1998-12-31T15:59:60-08:00",
    ],
    [
      "2023-08-02T16:01:20",
      "2023-08-02",
      "2023-02-29T00:00:00Z",
      "2023-08-02T24:00:00Z",
      "1998-12-31T23:58:60Z",
      "2023-08-02T16:01Z",
      "2023-08-02T16:01:20+24:00",
    ],
  ],
  "date": [
    ["2000-02-29", "0001-12-31"],
    [
      "1900-02-29",
      "2023-04-31",
      "2023-13-01",
      "2023-00-10",
      "2023-1-1",
      "20230101",
      "２023-01-01",
    ],
  ],
  "time": [
    ["09:30:00Z", "23:59:60Z", "00:29:60.5+00:30"],
    ["09:30:00", "9:30:00Z", "22:59:60Z", "09:60:00Z", "09:30:00.Z"],
  ],
  "duration": [
    ["P1Y2M3DT4H5M6S", "PT36H", "P2W", "P0D"],
    ["P", "PT", "P1DT", "P1S", "P1W1D", "P2M1Y", "1D", "PT0.5S"],
  ],
};

test("each format takes its own strings, and keeps their text", () => {
  for (const format of NAMES) {
    const contract = t.string({ format });
    const [good, bad] = SAMPLES[format];
    for (const text of good) {
      const json = JSON.stringify(text);
      assert.equal(contract.stringify(contract.deserialize(json)), json);
    }
    for (const text of bad) {
      assert.throws(() => contract.deserialize(JSON.stringify(text)), {
        rule: "format",
      }, text);
    }
  }
});

/** ajv's test for one of its formats. */
function ajvAccepts(format: string, text: string): boolean {
  const known = Reflect.get(fullFormats, format === "url" ? "uri" : format);
  const test = known.validate ?? known;
  return typeof test === "function" ? test(text) : test.test(text);
}

test("no format takes a string that ajv's refuses", () => {
  const edit = fc.tuple(
    fc.nat(40),
    fc.nat(2),
    fc.constantFrom("", ..."0369:-+.@/%[]#?TZPDWa_ "),
  );
  for (const format of NAMES) {
    fc.assert(
      fc.property(
        fc.constantFrom(...SAMPLES[format][0]),
        fc.array(edit, { maxLength: 2 }),
        (text, edits) => {
          for (const [at, cut, put] of edits) {
            const index = at % (text.length + 1);
            text = text.slice(0, index) + put + text.slice(index + cut);
          }
          assert.ok(
            !testOf(format)(text) || ajvAccepts(format, text),
            `${format} ${text}`,
          );
        },
      ),
      { ...SEEDED, numRuns: 400 },
    );
  }
});

// With quadratic time, each of these would take hours.
test("a format ends on long input that almost matches", () => {
  const long = (unit: string): string => unit.repeat(300_000);
  const texts = [
    long("a"),
    long("a."),
    `a@${long("a-")}`,
    `a://${long("a:")}`,
    `a://${long("a@")}`,
    `a://a${long("/?")}`,
    `a://[${long(":")}`,
    `a://a:${long("1")}`,
    `P${long("1")}`,
    `PT${long("1")}`,
    `09:30:00.${long("1")}`,
    `2026-04-03T09:30:00.${long("1")}`,
  ];
  for (const format of NAMES) {
    for (const text of texts) {
      assert.equal(testOf(format)(`${text}\n`), false);
    }
  }
});

test("a UUID takes only hex digits and hyphens, each in its place", () => {
  const isUuid = testOf("uuid");
  const uuid = "0123abcd-ABCD-4ef0-89EF-456789abcdef";
  for (let at = 0; at < uuid.length; at++) {
    for (let code = 0; code < 0x180; code++) {
      const char = String.fromCharCode(code);
      const fits = (uuid[at] === "-" ? /-/ : /[\dA-Fa-f]/).test(char);
      assert.equal(isUuid(uuid.slice(0, at) + char + uuid.slice(at + 1)), fits);
    }
  }
});
