import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED, seededRandom } from "../../_tools/testing.ts";
import { expectedValue, jsonText, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { deserialize } from "../values/deserialize.ts";
import {
  COMPLETE,
  ITEMS,
  LINES,
  MAX_RESCAN,
  ONE_VALUE,
  STARVED,
  WINDOW_BYTES,
} from "./_protocol.ts";
import { BY_KERNEL, bytesScanned, NEEDS_KERNEL } from "./_testing.ts";
import { ValueScan } from "./_value_scan.ts";

/** The value from the kernel alone, which must take the text. */
function scanned(text: string, rounds = false) {
  const scan = new ValueScan(ONE_VALUE, 1000, rounds);
  assert.equal(scan.advance(utf8(text), true), COMPLETE);
  return scan.take()[0];
}

/** `deepEqual` does not look at the order of members. */
function assertSame(actual: unknown, expected: unknown) {
  assert.deepEqual(actual, expected);
  const spell = (value: unknown) =>
    JSON.stringify(
      value,
      (_, part) => typeof part === "bigint" ? `${part}` : part,
    );
  assert.equal(spell(actual), spell(expected));
}

test(
  "values are those of JSON.parse, with big integers exact",
  NEEDS_KERNEL,
  () => {
    fc.assert(
      fc.property(
        jsonText(),
        (text) => assertSame(scanned(text), expectedValue(text)),
      ),
      { ...SEEDED, numRuns: 500 },
    );
  },
);

test("every double is the nearest, bit for bit", NEEDS_KERNEL, () => {
  const random = seededRandom(7);
  const below = (limit: number) => Math.floor(random() * limit);
  const digits = (count: number) =>
    `${1 + below(9)}${
      Array.from({ length: count - 1 }, () => below(10)).join("")
    }`;
  const texts = [
    ...[
      "-0",
      "-0.0",
      "0e999",
      "1e999",
      "-1e-999",
      "5e-324",
      "1e123456789012",
      "0.000000000000000000001",
    ],
    ...[
      "2.2250738585072014e-308",
      "2.2250738585072011e-308",
      "1.7976931348623157e308",
      "1.7976931348623159e308",
    ],
    ...[
      "9007199254740993.0",
      "9007199254740993e0",
      "9007199254740995.0",
      "1e23",
      "8.5e22",
      "99999999",
      "100000000",
    ],
    ...[
      "18446744073709551615",
      "18446744073709551616",
      "18439999999999999999",
      "18440000000000000000",
      "1843.9999999999999999",
      "1844.0000000000000001",
      `0.${"0".repeat(40)}`,
      "18446744073709551615.5",
      "0.0012345678901234567891",
    ],
  ];
  for (let power = -345; power <= 310; power++) {
    for (let count = 1; count <= 28; count += 3) {
      texts.push(`${digits(count)}e${power}`, `-0.${digits(count)}E${power}`);
    }
    texts.push(`${random() * 10 ** power}`.replace("Infinity", "1"));
  }
  // The point at each place among the sixteen digits that are converted at once.
  for (let whole = 1; whole <= 35; whole++) {
    texts.push(digits(whole), `-${digits(whole)}`);
    for (let fraction = 1; fraction <= 35; fraction++) {
      texts.push(
        `${digits(whole)}.${digits(fraction)}`,
        `-${digits(whole)}.${digits(fraction)}e-7`,
        `0.${"0".repeat(whole - 1)}${digits(fraction)}`,
      );
    }
  }
  // Exactly between two doubles, and just to either side.
  for (let i = 0; i < 1000; i++) {
    const middle = (2n ** 53n + 2n * BigInt(below(2 ** 40)) + 1n) <<
      BigInt(below(40));
    texts.push(`${middle - 1n}e0`, `${middle}e0`, `${middle + 1n}e0`);
    texts.push(`${middle}.000001`, `${middle - 1n}.999999`);
  }
  // The kernel declines a number of this length unless it can convert it.
  texts.push(`0.00${"12".repeat(600)}`, `${"12".repeat(600)}.5e-1000`);
  const values = scanned(`[${texts}]`, true) as number[];
  texts.forEach((text, i) => assert.equal(values[i], Number(text), text));
});

test(
  "an integer is a bigint from 2 ** 53 on, at any size",
  NEEDS_KERNEL,
  () => {
    for (const bits of [27n, 31n, 53n, 63n, 64n, 200n]) {
      for (const offset of [-7n, -1n, 0n, 1n]) {
        const integer = 2n ** bits + offset;
        const expected = integer < 2n ** 53n ? Number(integer) : integer;
        assert.deepEqual(scanned(`[${integer},-${integer}]`), [
          expected,
          -expected,
        ]);
      }
    }
  },
);

test(
  "the scan says when a fraction may have become an integer",
  NEEDS_KERNEL,
  () => {
    const rounded = (text: string) => {
      const scan = new ValueScan(ONE_VALUE, 1, false);
      scan.advance(utf8(`[${text}]`), true);
      return scan.roundedToInteger;
    };
    for (
      const text of [
        "8.0000000000000001",
        "1.00000000000000000001",
        "1e-400",
        "1e400",
      ]
    ) {
      assert.equal(rounded(text), true, text);
    }
    for (
      const text of ["1.0", "12e3", "0.30000000000000004", "9007199254740993"]
    ) {
      assert.equal(rounded(text), false, text);
    }
  },
);

test("strings of every size and kind", NEEDS_KERNEL, () => {
  const units = [
    "a",
    "é",
    "😀",
    "é\\u20AC\\ud83d\\ude00 ",
    "\u3000",
    "\\n",
    '\\"',
    "\\\\u",
    "\\u0000",
    "\\u00e9",
    "\\u20AC",
    "\\ud83d\\ude00",
    "\\/\\b\\f\\r\\t",
  ];
  const endings = ["", "\\ud83d", "\\ude00", "\\ud83d\\n", "\\ud83d\\u0041"];
  const texts = units.flatMap((unit) =>
    [0, 1, 6, 7, 11, 12, 13, 60, 317, 318, 637, 638, 1022, 1023].flatMap((
      count,
    ) => endings.map((ending) => `"${unit.repeat(count)}${ending}"`))
  );
  texts.push(`"\ufeff${"x".repeat(800)}"`, '"\ufeff"');
  assert.deepEqual(scanned(`[${texts}]`), JSON.parse(`[${texts}]`));
});

test("a window can be full of any one kind of value", NEEDS_KERNEL, () => {
  const short = Array.from({ length: 8000 }, (_, i) => `"${i.toString(36)}"`)
    .join();
  for (
    const item of [
      "0",
      "-0",
      '""',
      short,
      '"é"',
      '"\\n"',
      "[]",
      "[[[[{}]]]]",
      '{"":0}',
      "1e999",
    ]
  ) {
    const text = `[${
      `${item},`.repeat(Math.ceil(1.1 * WINDOW_BYTES / (item.length + 1)))
    }0]`;
    assert.equal(
      JSON.stringify(scanned(text)),
      JSON.stringify(JSON.parse(text)),
    );
  }
});

const RECORD =
  '{"né\\n" : [ ], "k":{ "a" : [-12.5e+3,12345678901234567890 ,true,false,null,"é😀\\u00e9\\\\x€"], "a":{}, "7":1},"z":"s"}';

test("values are the same wherever a window ends", NEEDS_KERNEL, () => {
  const expected = expectedValue(RECORD);
  for (let cut = 0; cut <= utf8(RECORD).length; cut++) {
    const text = `[${" ".repeat(9)}"${
      "x".repeat(WINDOW_BYTES - cut - 13)
    }",${RECORD}]`;
    assertSame((scanned(text) as unknown[])[1], expected);
  }
});

test("each line is counted once, wherever a window ends", NEEDS_KERNEL, () => {
  const line = `${RECORD}  \r\n`;
  for (let pad = 0; pad <= utf8(line).length; pad++) {
    const scan = new ValueScan(LINES, 9, false);
    scan.advance(utf8(`${" ".repeat(pad)}${line.repeat(100)}1 2\n`));
    assert.deepEqual([scan.entries, scan.take().length], [100, 100]);
  }
});

test(
  "a small entry that is cut is built once it is whole",
  NEEDS_KERNEL,
  () => {
    for (const [size, waits] of [[100, true], [MAX_RESCAN, false]] as const) {
      const bytes = utf8(`7,[${"0,".repeat(size)}0],`);
      const scan = new ValueScan(ITEMS, 9, false);
      scan.advance(bytes.subarray(0, -4));
      assert.equal(scan.consumed === 1, waits);
      scan.advance(bytes);
      assert.deepEqual(scan.take(), [7, Array(size + 1).fill(0)]);
    }
  },
);

test("paused scans share the kernel", NEEDS_KERNEL, () => {
  const texts = [RECORD, `[[${RECORD}],"${"é".repeat(40)}"]`].map((text) =>
    `${text},${text},`
  );
  const jobs = texts.map((text) => ({
    bytes: utf8(text),
    scan: new ValueScan(ITEMS, 9, false),
  }));
  for (let length = 0; length < 500; length++) {
    for (const { bytes, scan } of jobs) {
      assert.equal(scan.advance(bytes.subarray(0, length)), STARVED);
    }
  }
  jobs.forEach(({ scan }, i) =>
    assertSame(scan.take(), expectedValue(`[${texts[i]!.slice(0, -1)}]`))
  );
});

test(
  "deserialize and toValue take their values from the kernel",
  NEEDS_KERNEL,
  async () => {
    const bytes = utf8(`[${Array(20).fill(RECORD)}]`);
    const once = { index: 0, values: bytes.length };
    assert.deepEqual(
      await bytesScanned(() => deserialize(bytes, BY_KERNEL)),
      once,
    );
    const { root } = JsonDocument.parse(bytes);
    assert.deepEqual(await bytesScanned(() => root.toValue()), once);
  },
);

test(
  "no values are built for input that is cut off",
  NEEDS_KERNEL,
  async () => {
    for (const text of [` [${RECORD},${RECORD}\n`, `{"rows":[${RECORD}]`]) {
      const { values } = await bytesScanned(() =>
        assert.throws(() => deserialize(text, BY_KERNEL), { code: "truncated" })
      );
      assert.equal(values, 0);
    }
  },
);

test(
  "input that could pass the limit on tokens is indexed first",
  NEEDS_KERNEL,
  async () => {
    const bytes = new Uint8Array(2 ** 27);
    bytes.set(utf8("[1,2,"));
    bytes.set(utf8("]"), bytes.length - 1);
    const { values } = await bytesScanned(() =>
      assert.throws(() => deserialize(bytes, BY_KERNEL), { code: "syntax" })
    );
    assert.equal(values, 0);
  },
);

test(
  "strings that repeat, or nearly do, keep their own text",
  NEEDS_KERNEL,
  () => {
    // These differ only in their start, which the kernel's hash does not look at.
    const tails = [
      "x".repeat(40),
      "é".repeat(40),
      "\\u00e9".repeat(9),
      "\\n".repeat(20),
      "\\ud800".repeat(9),
    ];
    const items = Array.from(
      { length: 6000 },
      (_, i) => `"${(i >> 4) % 7}${tails[i % tails.length]}"`,
    );
    const text = `[${items}]`;
    assertSame(scanned(text), JSON.parse(text));
    // The same places hold other strings in the next scan.
    const other = `[${items.toReversed()}]`;
    assertSame(scanned(other), JSON.parse(other));
  },
);

test(
  "a large map is an ordinary object, whatever its names",
  NEEDS_KERNEL,
  () => {
    const names = [...Array(900).keys()].map((i) => `k${i}`);
    names.push("__proto__", "toString", "1000", "01", "k5");
    const text = `{${names.map((name, i) => `"${name}":{"at":${i}}`)}}`;
    assertSame(scanned(text), JSON.parse(text));
  },
);
