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
// `parseIfSame` applies that rule. It is worth trying in two cases:
//
// - The kernel would cost more to start than it saves. That is so for a tiny
//   message, and for the first input of a process, for which the kernel would
//   have to be loaded and the JavaScript around it optimized.
// - The input is mostly maps from integers. V8 adds a new integer key to an
//   object about twice as fast in `JSON.parse` as it does for JavaScript.

import { isBytes } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { isJavaScriptCore } from "../_core/engine.ts";
import { DEFAULT_SETTINGS } from "../_core/settings.ts";
import {
  BOM_LENGTH,
  decodeUtf8,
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

const BIG_INTEGER_OR_BAD_BYTE = /(?<![\d.])\d{16}|\ufffd/;
const ESCAPED_NAME = /\\.[^"\\]*"\s*:/;

/**
 * What `JSON.parse` makes of `text`, or `undefined` if that may not be Ferrule's
 * value. `scanned` says that the kernel has ruled out the first three exceptions.
 * Otherwise the text is searched for them, which errs on the side of declining.
 */
function parseIfSame(text: string, scanned: boolean): unknown {
  if (
    !scanned && (BIG_INTEGER_OR_BAD_BYTE.test(text) || mayNestTooDeep(text))
  ) return undefined;
  if (text.includes("\\") && ESCAPED_NAME.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    // The tokenizer tells what is wrong, or reads past a byte-order mark.
    return undefined;
  }
}

function mayNestTooDeep(text: string): boolean {
  const { maxDepth } = DEFAULT_SETTINGS;
  return text.length > 2 * maxDepth &&
    (text.match(/[[{]/g)?.length ?? 0) > maxDepth;
}

const TINY_INPUT = 256;

/** How much more input counts as the first. `JSON.parse` reads this in the time that the kernel takes to start. */
let firstInputLeft = 0x40000;

/** The value of a tiny or first input under the default options, or `undefined` if the kernel is to read it. */
export function parseWithoutKernel(input: JsonInput): unknown {
  if (!fastPaths || typeof input !== "string" && !isBytes(input)) {
    return undefined;
  }
  const { length } = input;
  if (length > TINY_INPUT && (firstInputLeft -= length) < 0) return undefined;
  const text = typeof input === "string" ? input : decodeUtf8(input, 0, length);
  return parseIfSame(text, false);
}

/** With more words than this for each new integer key, the kernel gains more on the values than it loses on the keys. */
const MAX_WORDS_A_KEY = 4;

/** Whether this engine is faster at integer keys in `JSON.parse`. JavaScriptCore is not. */
let prefersBuiltIn: boolean | undefined;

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
      ? parseIfSame(decodeUtf8(bytes, 0, bytes.length), true)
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
      length < SAFE_TEXT_LENGTH && (prefersBuiltIn ??= !isJavaScriptCore());
  }
}
