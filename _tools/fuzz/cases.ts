/** Makes the fuzzer's input: generated JSON, mutated, and often laid across a window's edge. */
import fc from "fast-check";
import { jsonText, utf16, utf8 } from "../../json/_testing.ts";
import { WINDOW_BYTES } from "../../json/kernel/_protocol.ts";
import { FIRST_WINDOW, WINDOW_GROWTH } from "../../json/kernel/_kernel.ts";
import type { ParseOptions } from "../../json/mod.ts";
import { seededRandom } from "../testing.ts";

/** One input, and the source of every further choice about it. */
export interface Case {
  bytes: Uint8Array;
  options: ParseOptions;
  below(limit: number): number;
  pick<T>(items: readonly T[]): T;
}

const TEXT = jsonText();

const FRAGMENTS = [
  ...'{}[]",:\\/-+.0 1eE\n\r\t\0é😀\ufeff',
  ...[
    "true",
    "null",
    "fals",
    "NaN",
    "-Infinity",
    "//c\n",
    "/*c*/",
    "/*",
    ",]",
    ",}",
    "\\u",
    "\\ud83d",
  ],
  ...[
    "1e400",
    "18446744073709551616",
    '"a":1,',
    '"__proto__":[],',
    "[[[[",
    "]]]]",
    '"12"',
  ],
].map(utf8);

/** Where the kernel's windows end in a stream, where a stream slices a long chunk, and where the first window of whole input ends. */
const EDGES = [
  FIRST_WINDOW,
  FIRST_WINDOW * (1 + WINDOW_GROWTH),
  FIRST_WINDOW * (1 + WINDOW_GROWTH + WINDOW_GROWTH ** 2),
  65_536,
  WINDOW_BYTES,
];

/** Input that has little else is left to `JSON.parse`. */
const MAP = `{${Array.from({ length: 900 }, (_, i) => `"${7 * i}":0`)}},`;

/** Filler of exactly `length` bytes that opens an array. */
function filler(length: number, unit: string): string {
  const items = unit.repeat(Math.floor((length - 4) / utf8(unit).length));
  const padding = "x".repeat(length - 4 - utf8(items).length);
  return unit.trimEnd().endsWith(",")
    ? `[${items}"${padding}",`
    : `["${padding}${items}",`;
}

export function makeCase(seed: number): Case {
  const random = seededRandom(Math.imul(seed, 0x2545f491));
  const below = (limit: number): number => Math.floor(random() * limit);
  const pick = <T>(items: readonly T[]): T => items[below(items.length)]!;

  const texts = fc.sample(TEXT, { seed, numRuns: 1 + below(4) });
  // Long strings have a way of their own through the kernel.
  if (below(8) === 0) {
    const unit = pick([
      "ab",
      "é",
      "a\\n",
      "\\u20ac",
      "\\ud83d\\ude00",
      "😀\\t ",
    ]);
    texts.push(`"${unit.repeat(below(pick([20, 1200])))}"`);
  }
  // Digits are taken sixteen at a time, wherever the point is among them.
  if (below(4) === 0) {
    const digits = (): string =>
      Array.from({ length: 1 + below(24) }, () => pick([0, 9, below(10)])).join(
        "",
      );
    const whole = pick(["0", `1${digits()}`, digits().replace(/^0+\B/, "")]);
    texts.unshift(
      `${pick(["", "-"])}${whole}${pick(["", `.${digits()}`])}` +
        pick(["", "", `e${below(660) - 330}`]),
    );
  }
  const members = texts.map((text, index) =>
    `"${pick(["a", "b", "kind", index])}": ${text}`
  );
  const lines = texts.map((text) => text.replace(/[\r\n]/g, "")).join(
    pick(["\n", "\r\n"]),
  );
  let text = pick([
    texts[0]!,
    `[${texts}]`,
    `[${texts}]`,
    `{${members.join(",\n")}}`,
    lines,
  ]);
  let from = 0;
  if (below(8) === 0) {
    const unit = pick([
      "x",
      "é",
      "\\n",
      `"${"x".repeat(99)}",12,`,
      `{"a":[],"b":"${"é".repeat(99)}"},\n`,
      MAP,
    ]);
    from = pick(EDGES) - below(utf8(text).length + 8);
    from = Math.max(from, 32);
    text = `${filler(from, unit)}${text}]`;
    from -= 16;
  }

  if (below(20) === 0) text = `\ufeff${text}`;
  const wide = from === 0 && below(20) === 0;
  const bytes = [...wide ? utf16(text, below(2) === 0) : utf8(text)];
  for (let edits = pick([0, 0, 1, 1, 1, 2, 4]); edits > 0; edits--) {
    const at = from + below(bytes.length - from + 1);
    pick([
      () => bytes.splice(at, below(2), ...pick(FRAGMENTS)),
      () => bytes.splice(at, 0, ...pick(FRAGMENTS)),
      () => bytes.splice(at, 1, below(256)),
      () => bytes.splice(at, 1 + below(4)),
      () => bytes.splice(at, 0, ...bytes.slice(at - below(20), at)),
      () => bytes.splice(at),
    ])();
  }

  const options: ParseOptions = below(2) === 0 ? {} : {
    comments: pick(["reject", "skip", "skip"]),
    trailingCommas: below(3) > 0,
    nonFinite: pick(["reject", "bare"]),
    quotedNumbers: below(2) === 0,
    duplicates: pick(["last", "first"]),
    numbers: pick(["auto", "float", "exact"]),
    maxDepth: pick([1000, 1000, 1 + below(4)]),
  };
  return { bytes: Uint8Array.from(bytes), options, below, pick };
}
