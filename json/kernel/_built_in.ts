// A fast path that leaves input to the built-in `JSON.parse`.
//
// The rule is that `JSON.parse` gives the same value as Ferrule for any text that
// it accepts, unless the text
//
// 1. has an integer that a double may not hold, which it would round;
// 2. was decoded from bytes that are not UTF-8, which it cannot see;
// 3. nests deeper than `maxDepth`, which it does not check; or
// 4. has a name with an escape, which some versions of V8 misread
//    (nodejs/node#63785).
//
// `parseIfSame` applies that rule, and errs on the side of declining. It is worth
// trying in three cases:
//
// - The kernel would cost more to start than it saves. That is so for a tiny
//   message, and for the first input of a process, for which the kernel would
//   have to be loaded and the JavaScript around it optimized.
// - The input is a string that is largely not ASCII. V8 takes longer to encode
//   that for the kernel than to parse it.
// - The input is mostly maps from integers. V8 adds a new integer key to an
//   object about twice as fast in `JSON.parse` as it does for JavaScript.

import { builtIn, isJavaScriptCore } from "../_core/engine.ts";
import { isBytes } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { isSpace } from "../_core/scanners.ts";
import type { Settings } from "../_core/settings.ts";
import {
  BOM_LENGTH,
  decodeUtf8,
  findInvalidUtf8,
  SAFE_TEXT_LENGTH,
  startsWithBom,
} from "../_core/utf8.ts";
import type { JsonInput } from "../options.ts";
import type { Kernel } from "./_kernel.ts";
import {
  BLOCK_WORDS,
  HAS_BIG_INTEGER,
  INDEX_NAMES,
  ONE_VALUE,
  WORDS,
} from "./_protocol.ts";
import { ValueScan } from "./_value_scan.ts";

/**
 * Sixteen digits where a number can start. They are spelled out and come first,
 * so that an engine passes over most text sixteen characters at a time.
 */
const BIG_INTEGER = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d(?<=(?:^|[\s,:[])-?.{16})/;

/** Whether a string with an escape seems to have a colon after it. */
function mayHaveEscapedName(text: string): boolean {
  for (let at = text.indexOf("\\"); at >= 0;) {
    const quote = text.indexOf('"', at + 2);
    if (quote < 0) break;
    let next = quote + 1;
    while (isSpace(text.charCodeAt(next))) next++;
    if (text[next] === ":" && !isEscaped(text, quote)) return true;
    // That quote may be escaped, and then the string goes on.
    at = text.indexOf("\\", quote - 1);
  }
  return false;
}

/**
 * All up to the next bracket or string that needs a look. It passes short ASCII
 * strings and arrays of numbers, and the count bounds its stack for backtracking.
 */
const FLAT_TEXT =
  /[^"[\]{}]*(?:(?:"[ !#-[\]-~]{0,40}"|\[[^"[\]{}]*\])[^"[\]{}]*){0,999}/y;

function mayNestTooDeep(text: string, maxDepth: number): boolean {
  // Each level takes two brackets.
  if (text.length <= 2 * maxDepth) return false;
  let at = 0;
  // The depth leaves a level for the arrays that are passed.
  for (let depth = 1; at < text.length && depth <= maxDepth; at++) {
    FLAT_TEXT.lastIndex = at;
    if (!FLAT_TEXT.test(text)) break;
    at = FLAT_TEXT.lastIndex;
    const stop = text[at];
    if (stop === '"') {
      do at = text.indexOf('"', at + 1); while (isEscaped(text, at));
      if (at < 0) break;
    } else depth += stop === "[" || stop === "{" ? 1 : -1;
  }
  // An engine keeps the last text that matched alive, for `RegExp.input`.
  /^/.test("");
  return at < text.length;
}

/** Whether an odd number of backslashes comes before `at`. */
function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === "\\") start--;
  return (at - start) % 2 === 1;
}

/**
 * What `JSON.parse` makes of well-decoded text, or `undefined` if that may not be
 * Ferrule's value. With no `maxDepth`, the kernel has checked its depth and integers.
 */
function parseIfSame(text: string, maxDepth?: number): unknown {
  if (!isJavaScriptCore() && mayHaveEscapedName(text)) return undefined;
  if (
    maxDepth !== undefined &&
    (BIG_INTEGER.test(text) || mayNestTooDeep(text, maxDepth))
  ) return undefined;
  try {
    return builtIn.parse(text);
  } catch {
    // The tokenizer tells what is wrong, or reads past a byte-order mark.
    return undefined;
  }
}

const TINY_INPUT = 256;
/** This much of an input is taken to be like the rest. */
const SAMPLE_LENGTH = 0x2000;

/** How much more input counts as the first. `JSON.parse` reads this in the time that the kernel takes to start and warm up. `warmUp` and tests change it. */
export const firstInput = { left: 0x400000 };

/** The value of input that `JSON.parse` reads sooner than the kernel, or `undefined`. The settings must ask for plain values. */
export function parseWithoutKernel(
  input: JsonInput,
  { comments, encoding, maxDepth, trailingCommas }: Settings,
): unknown {
  const isText = typeof input === "string";
  if (!fastPaths || !isText && !isBytes(input)) return undefined;
  // Lenient input is likely to make `JSON.parse` throw, which is slow.
  if (encoding !== undefined || comments !== "reject" || trailingCommas) {
    return undefined;
  }
  const { length } = input;
  const early = length <= TINY_INPUT || (firstInput.left -= length) >= 0;
  if (isText) {
    return early || !isJavaScriptCore() && isLargelyWide(input)
      ? parseIfSame(input, maxDepth)
      : undefined;
  }
  // To decode it all and then find a big integer would add a third to a first call.
  if (
    !early || length > SAMPLE_LENGTH &&
      BIG_INTEGER.test(decodeUtf8(input, 0, SAMPLE_LENGTH))
  ) return undefined;
  const text = decodeUtf8(input, 0, length);
  return text.includes("\ufffd") && findInvalidUtf8(input, 0, length) >= 0
    ? undefined
    : parseIfSame(text, maxDepth);
}

const SAMPLES = 64;
/** A longer string could pass the limit on tokens, which `JSON.parse` does not check. */
const MAX_WIDE_LENGTH = 0x4000000;

/** Whether over a quarter of some evenly spaced characters are not ASCII. */
function isLargelyWide(text: string): boolean {
  let count = 0;
  for (let i = 0; i < SAMPLES; i++) {
    if (text.charCodeAt(i * text.length / SAMPLES | 0) > 0x7f) count++;
  }
  return count > SAMPLES / 4 && text.length <= MAX_WIDE_LENGTH;
}

/** With more words than this for each new integer key, the kernel gains more on the values than it loses on the keys. */
const MAX_WORDS_A_KEY = 4;

/**
 * Builds the one value of a whole input. Once the input so far is dense with new
 * integer keys, the scan only validates the rest, and `take` tries `JSON.parse`.
 */
export class WholeValueScan extends ValueScan {
  /** `MAX_WORDS_A_KEY` for each new integer key, less the number of words. */
  #density = 0;
  #hasBigInteger = false;
  /** The input, once the scan has stopped building its values. */
  #unbuilt: Uint8Array | undefined;

  constructor(maxDepth: number, rounds: boolean) {
    super(ONE_VALUE, maxDepth, rounds);
  }

  /** Hands over the value, as the only item of an array. The scan must be complete. */
  override take(): unknown[] {
    if (this.#unbuilt === undefined) return super.take();
    const start = startsWithBom(this.#unbuilt) ? BOM_LENGTH : 0;
    const bytes = this.#unbuilt.subarray(start);
    const value = this.#suitsBuiltIn(bytes)
      ? parseIfSame(decodeUtf8(bytes, 0, bytes.length))
      : undefined;
    if (value !== undefined) return [value];
    // The maps gave way to other data, or `JSON.parse` would get something wrong.
    const again = new ValueScan(ONE_VALUE, this.maxDepth, this.rounds);
    again.advance(bytes, true);
    return again.take();
  }

  protected override takeOutput(wasm: Kernel, bytes: Uint8Array): boolean {
    const { report } = wasm;
    this.#density += MAX_WORDS_A_KEY * report[INDEX_NAMES]! -
      report[WORDS]! - report[BLOCK_WORDS]!;
    this.#hasBigInteger ||= report[HAS_BIG_INTEGER] === 1;
    if (this.#suitsBuiltIn(bytes)) this.#unbuilt = bytes;
    return this.#unbuilt !== undefined || super.takeOutput(wasm, bytes);
  }

  #suitsBuiltIn({ length }: Uint8Array): boolean {
    return this.#density > 0 && !this.#hasBigInteger &&
      length < SAFE_TEXT_LENGTH && !isJavaScriptCore();
  }
}
