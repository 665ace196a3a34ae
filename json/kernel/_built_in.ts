// The two cases in which `JSON.parse` is quicker than the kernel and a search of
// the text shows that it gives the same: a tiny message, and the first input of
// a process, for which the kernel would have to be loaded and its script warmed up.

import { isBytes } from "../../_internal/bytes.ts";
import { COMMA } from "../_core/ascii.ts";
import { hasEscapedName, isJavaScriptCore } from "../_core/engine.ts";
import { skipSpace } from "../_core/scanners.ts";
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
  ITEMS,
  LINES,
  NEW_NAMES,
  ONE_VALUE,
  WORDS,
} from "./_protocol.ts";
import { ValueScan } from "./_value_scan.ts";

const TINY_INPUT = 256;

/** What `JSON.parse` would get wrong: a big integer, or bytes that were not UTF-8. */
const NEEDS_CARE = /(?<![\d.])\d{16}|\ufffd/;

/** How much more input counts as the first. `JSON.parse` reads this in the time that the kernel takes to start. */
let firstInputLeft = 0x40000;

/** The value of `input` under the default options, or `undefined` if the kernel is to read it. */
export function parseByBuiltIn(input: JsonInput): unknown {
  if (typeof input !== "string" && !isBytes(input)) return undefined;
  const { length } = input;
  if (length > TINY_INPUT && (firstInputLeft -= length) < 0) return undefined;
  const text = typeof input === "string" ? input : decodeUtf8(input, 0, length);
  if (NEEDS_CARE.test(text) || hasEscapedName(text) || mayNestTooDeep(text)) {
    return undefined;
  }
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

// Script makes objects of known shapes faster than `JSON.parse` does. But it
// takes twice as long to store a name that is new: on V8 if the name is an
// integer, and on JavaScriptCore if it is not. So input that is dense with such
// names, as maps are, is only validated by the kernel, and `JSON.parse` builds it.

/** With more words than this for each slow name, script gains more on the values than it loses on the names. */
const MAX_WORDS_A_NAME = 4;

/** The word of the kernel's report that counts the names at which this engine is slow. */
let slowNames: number | undefined;

/** A scan for plain values, which leaves maps to `JSON.parse`. */
export class PlainScan extends ValueScan {
  /** Whether `JSON.parse` can be given the entries of a mode. */
  static serves(mode: number): boolean {
    return mode === ONE_VALUE || mode === ITEMS || mode === LINES;
  }

  #input: Uint8Array | undefined;
  /** Since entries were last taken: `MAX_WORDS_A_NAME` for each slow name, less the number of words. */
  #balance = 0;
  #hasBigInteger = false;
  /** Some windows' values have not been built. */
  #skipping = false;

  override take(): unknown[] {
    const suitsBuiltIn = this.#suitsBuiltIn();
    const { entriesEnd } = this;
    const built = super.take();
    this.#balance = 0;
    if (!this.#skipping) return built;

    const input = this.#input!;
    const first = startsWithBom(input) ? BOM_LENGTH : 0;
    const start = skipSpace(input, first, entriesEnd);
    const entries = input.subarray(
      input[start] === COMMA ? start + 1 : start,
      entriesEnd,
    );
    const values = suitsBuiltIn ? this.#parse(entries) : undefined;
    if (values !== undefined) return values;
    // The maps have ended, or `JSON.parse` would get something among them wrong.
    const again = new ValueScan(this.mode, this.maxDepth, this.rounds);
    again.advance(entries, true);
    return again.take();
  }

  protected override takeOutput(engine: Kernel, bytes: Uint8Array): boolean {
    const { report } = engine;
    slowNames ??= isJavaScriptCore() ? NEW_NAMES : INDEX_NAMES;
    this.#balance += MAX_WORDS_A_NAME * report[slowNames]! -
      report[WORDS]! - report[BLOCK_WORDS]!;
    this.#hasBigInteger ||= report[HAS_BIG_INTEGER] === 1;
    this.#skipping ||= this.#suitsBuiltIn();
    if (!this.#skipping) return super.takeOutput(engine, bytes);
    this.#input = bytes;
    return true;
  }

  #suitsBuiltIn(): boolean {
    return this.#balance > 0 && !this.#hasBigInteger &&
      this.consumed < SAFE_TEXT_LENGTH;
  }

  #parse(entries: Uint8Array): unknown[] | undefined {
    const text = decodeUtf8(entries, 0, entries.length);
    if (hasEscapedName(text)) return undefined;
    if (this.mode === ONE_VALUE) return [JSON.parse(text)];
    const items = this.mode === LINES
      ? text.trim().replace(/[\r\n]\s*/g, ",")
      : text;
    return JSON.parse(`[${items}]`);
  }
}
