import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { faultOf } from "../_testing.ts";
import type { ParseOptions } from "../options.ts";
import { JsonReader } from "./json_reader.ts";

function on(text: string, options?: ParseOptions) {
  const reader = new JsonReader(text, options);
  reader.read();
  return reader;
}

const QUOTED = { quotedNumbers: true };

test("no getter converts between kinds", () => {
  const getters = [
    "String",
    "Boolean",
    "Number",
    "Int32",
    "BigInt",
    "Decimal",
    "Date",
    "Bytes",
  ] as const;
  const accepted = {
    '"a b"': ["String"],
    false: ["Boolean"],
    0: ["Number", "Int32", "BigInt", "Decimal"],
    null: [],
    "[]": [],
    "{}": [],
  };
  for (const [text, names] of Object.entries<string[]>(accepted)) {
    for (const name of getters) {
      const value = on(text)[`tryGet${name}`]();
      assert.equal(
        value !== undefined,
        names.includes(name),
        `${name} of ${text}`,
      );
      if (value === undefined) {
        assert.equal(faultOf(() => on(text)[`get${name}`]()).code, "type");
      } else assert.equal(on(text)[`get${name}`](), value);
    }
  }
});

test("strings equal JSON.parse's", () => {
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string({ maxLength: 80, size: "max" }),
        fc.string({ unit: "binary" }),
      ),
      (text) => {
        assert.equal(on(JSON.stringify(text)).getString(), text);
      },
    ),
    SEEDED,
  );
  assert.equal(on('"\ufeffa"').getString(), "\ufeffa");
});

test("numbers equal JSON.parse's, at any length and near every halfway point", () => {
  const digits = fc.stringMatching(
    /^-?(0|[1-9]\d{0,20})(\.\d{1,24})?([eE][+-]?\d{1,2})?$/,
  );
  const printed = fc.tuple(
    fc.double({ min: 1e-6, max: 1e19, noNaN: true }),
    fc.integer({ min: 15, max: 21 }),
  )
    .map(([value, precision]) => value.toPrecision(precision));
  const halfway = fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n }).chain((whole) =>
    fc.constantFrom(
      `${whole}.5`,
      `${whole}.5001`,
      `${whole}.4999`,
      `${2n * whole + 1n}`,
      `${2n * whole + 1n}.0`,
    )
  );
  fc.assert(
    fc.property(fc.oneof(digits, printed, halfway), (text) => {
      assert.equal(on(text).getNumber(), JSON.parse(text));
    }),
    { ...SEEDED, numRuns: 5000 },
  );
  for (
    const text of [
      "-0",
      "-0.0",
      "1e999",
      "1e-999",
      `1e${"9".repeat(400)}`,
      `0.${"0".repeat(30)}1e31`,
    ]
  ) {
    assert.equal(on(text).getNumber(), JSON.parse(text));
  }
});

test("integer getters take exact integers and never round", () => {
  for (
    const [text, value] of Object.entries({
      "12.0": 12,
      "1e2": 100,
      "1200e-2": 12,
      "-0": 0,
      "0e999999999": 0,
      "-2147483648": -(2 ** 31),
    })
  ) {
    assert.equal(on(text).getInt32(), value);
    assert.equal(on(text).getBigInt(), BigInt(value));
  }
  for (
    const text of [
      "1.5",
      "1e-1",
      "1.0000000000000000001",
      "1e-99999999999999999999",
    ]
  ) {
    assert.deepEqual([on(text).tryGetInt32(), on(text).tryGetBigInt()], [
      undefined,
      undefined,
    ]);
  }
  for (
    const text of ["2147483648", "-2147483649", "1e10", "9007199254740993"]
  ) {
    assert.equal(faultOf(() => on(text).getInt32()).code, "type");
  }
  fc.assert(
    fc.property(
      fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }),
      fc.nat(69),
      (value, shift) => {
        assert.equal(
          on(String(value >> BigInt(shift))).getBigInt(),
          value >> BigInt(shift),
        );
      },
    ),
    { ...SEEDED, numRuns: 2000 },
  );
  assert.equal(on("9999999999999999999").getBigInt(), 9999999999999999999n);
});

test("an integer of over 10,000 digits is a limit error", () => {
  assert.equal(on("1e9999").getBigInt(), 10n ** 9999n);
  assert.equal(on("-" + "9".repeat(10_000)).getBigInt(), 1n - 10n ** 10_000n);
  for (
    const text of [
      "1e10000",
      "1e999999999",
      "1e99999999999999999999",
      "1".repeat(10_001),
    ]
  ) {
    assert.equal(faultOf(() => on(text).getBigInt()).code, "limit");
    assert.equal(on(text).getDecimal(), text);
  }
});

test("quoted numbers follow JSON's grammar after unescaping", () => {
  assert.equal(on('"12.5"', QUOTED).getNumber(), 12.5);
  assert.equal(on('"1\\u0032"', QUOTED).getInt32(), 12);
  assert.equal(on('"9007199254740993"', QUOTED).getBigInt(), 9007199254740993n);
  assert.equal(on('"1.50"', QUOTED).getDecimal(), "1.50");
  for (
    const text of [
      " 12",
      "12 ",
      "1,200",
      "0x10",
      "",
      "+1",
      "01",
      "1.",
      "-",
      "NaN",
      "\\ud800",
    ]
  ) {
    assert.equal(on(`"${text}"`, QUOTED).tryGetNumber(), undefined, text);
  }
  assert.match(
    faultOf(() => on('"12"').getNumber()).message,
    /the string "12"; pass quotedNumbers: true/,
  );
});

test("NaN and the infinities follow nonFinite", () => {
  for (const value of [NaN, Infinity, -Infinity]) {
    assert.equal(on(`${value}`, { nonFinite: "bare" }).getNumber(), value);
    assert.equal(
      on(`${value}`, { nonFinite: "bare" }).tryGetDecimal(),
      undefined,
    );
    assert.equal(on(`"${value}"`, { nonFinite: "quoted" }).getNumber(), value);
    assert.match(
      faultOf(() => on(`"${value}"`).getNumber()).message,
      /nonFinite: "quoted"/,
    );
  }
});

test("dates are ISO 8601, and UTC unless they say otherwise", () => {
  for (
    const [text, iso] of Object.entries({
      "2024-02-29": "2024-02-29T00:00:00.000Z",
      "2026-04-03T09:30": "2026-04-03T09:30:00.000Z",
      "2026-04-03 09:30:01.5+02": "2026-04-03T07:30:01.500Z",
      "2026-04-03T09:30:01.1239999-05:30": "2026-04-03T15:00:01.123Z",
      "0001-01-01T00:00:00z": "0001-01-01T00:00:00.000Z",
    })
  ) assert.equal(on(`"${text}"`).getDate().toISOString(), iso);
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) => {
      assert.deepEqual(on(JSON.stringify(date)).getDate(), date);
    }),
    SEEDED,
  );
  for (
    const text of [
      "2026-02-29",
      "1900-02-29",
      "2026-04-31",
      "2026-13-01",
      "2026-04-03T24:00",
      "2026-04-03T09:30+25:00",
      "2026",
      "April 3, 2026",
      "+275761-01-01",
    ]
  ) {
    assert.equal(on(`"${text}"`).tryGetDate(), undefined, text);
  }
  assert.match(
    faultOf(() => on('"03/04/2026"').getDate()).message,
    /ISO 8601.*"03\/04\/2026".*not guessed/,
  );
});

test("bytes are base64, escaped or not", () => {
  assert.deepEqual(on('"\\/\\/4="').getBytes(), Uint8Array.of(255, 254));
  assert.match(faultOf(() => on('"AA A"').getBytes()).message, /index 2/);
});

test("a message shows a long value in part, cut between characters", () => {
  assert.match(
    faultOf(() => on(`"${"é".repeat(99)}"`).getBoolean()).message,
    /the string "é{23}…$/,
  );
});
