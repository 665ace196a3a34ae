import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  NEEDS_FAST_PATHS,
  SEEDED,
  seededRandom,
} from "../../_tools/testing.ts";
import { Output } from "./_output.ts";
import { putBigInt, putDate, putNumber } from "./_scalars.ts";
import { countCalls, finiteNumber } from "./_testing.ts";

const out = new Output();

function spelled<T>(put: (out: Output, value: T) => void, value: T): string {
  out.at = 0;
  put(out, value);
  return out.text();
}

function checkNumber(value: number): void {
  assert.equal(spelled(putNumber, value), JSON.stringify(value));
}

test("numbers are spelled as JSON.stringify spells them", () => {
  fc.assert(fc.property(finiteNumber(), checkNumber), {
    ...SEEDED,
    numRuns: 5000,
  });
  for (let value = 0; value <= 10_000; value++) checkNumber(value);
  for (let exponent = -9; exponent <= 22; exponent++) {
    const power = Number(`1e${exponent}`);
    for (
      const value of [
        power,
        power - 1,
        power + 1,
        power - 1e-6,
        power * (1 - 2 ** -53),
      ]
    ) {
      checkNumber(value);
      checkNumber(-value);
    }
  }
  [-0, 2 ** 31, 2 ** 31 - 1, -(2 ** 31), 0.1 + 0.2, 5e-324, 5e-7].forEach(
    checkNumber,
  );
});

test("a bigint keeps every digit", () => {
  assert.equal(spelled(putBigInt, -(10n ** 90n)), `-1${"0".repeat(90)}`);
});

test("dates are spelled as toISOString spells them", () => {
  const random = seededRandom(1);
  const times = [
    -1,
    0,
    253_402_300_799_999,
    253_402_300_800_000,
    8.64e15,
    -8.64e15,
  ];
  for (const year of [1970, 1999, 2000, 2024, 2100, 2400, 9999]) {
    for (let day = 0; day <= 366; day++) times.push(Date.UTC(year, 0, day));
  }
  for (let i = 0; i < 5000; i++) times.push(Math.floor(random() * 2.6e14));
  for (const time of times) {
    assert.equal(
      spelled(putDate, new Date(time)),
      JSON.stringify(new Date(time)),
    );
  }
});

test(
  "long decimals and integers are converted in place, with the engine's digits",
  NEEDS_FAST_PATHS,
  async () => {
    const random = seededRandom(5);
    const output = new Output();
    const values = Array.from({ length: 30_000 }, (_, i) => {
      const value = (1 + random()) * 10 ** (i % 17 - 6);
      return [
        value,
        -Math.fround(value),
        Number(value.toPrecision(i % 16 + 1)),
        Math.floor(value * 1e4),
      ][i % 4]!;
    });
    const check = (value: number): void => {
      output.at = 0;
      putNumber(output, value);
      assert.equal(output.text(), `${value}`);
    };
    const { asText } = await countCalls(
      { asText: [output, "putAscii"] },
      () => values.forEach(check),
    );
    assert.ok(asText < values.length / 20, `${asText} went through a string`);
    // The gap between doubles changes at a power of two, and the count of digits at one of ten.
    for (let power = -22; power < 56; power++) {
      for (const edge of [2 ** power, Number(`1e${power % 18}`)]) {
        for (let steps = -4; steps <= 4; steps++) {
          check(edge * (1 + steps * Number.EPSILON / 2));
        }
      }
    }
  },
);
