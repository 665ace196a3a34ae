// From whole input to its tape. The kernel indexes strict, valid JSON. Where it
// declines, or WebAssembly is missing, the tokenizer starts again from the first
// byte, and builds the same index or throws the error.
//
// Importing from here puts the kernel in a bundle, which `_tape.ts` does not.

import { toUtf8, type Utf8Input } from "../_core/input.ts";
import { skipSpace } from "../_core/scanners.ts";
import type { Settings } from "../_core/settings.ts";
import { BOM_LENGTH, startsWithBom } from "../_core/utf8.ts";
import { IndexScan, type Scan } from "../kernel/_kernel.ts";
import { COMPLETE, ONE_VALUE } from "../kernel/_protocol.ts";
import type { JsonInput } from "../options.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { checkNames, indexTokens, Tape } from "./_tape.ts";

/** Validates and indexes whole input. Its value is token 0. */
export function parseTape(input: JsonInput, settings: Settings): Tape {
  return indexUtf8(toUtf8(input, settings.encoding), settings);
}

/** As {@linkcode parseTape}, for input that is UTF-8 by now. */
export function indexUtf8(
  { bytes, encoding }: Utf8Input,
  settings: Settings,
): Tape {
  const tape = new Tape(bytes, settings);
  indexWhole(tape, encoding);
  checkNames(tape, 0);
  return tape;
}

/** Validates and indexes all of a tape's bytes, which came in `encoding`. */
export function indexWhole(tape: Tape, encoding = "utf-8"): void {
  const { bytes, settings } = tape;
  const scan = new IndexScan(ONE_VALUE, settings.maxDepth, tape);
  if (!settings.extract && scanWhole(scan, bytes)) return;

  const tokenizer = new Tokenizer(settings, bytes);
  tokenizer.encoding = encoding;
  tokenizer.next();
  if (settings.extract) {
    // The tokenizer has found the value's start, and what follows its end does not matter.
    scan.consumed = tokenizer.start;
    if (scan.advance(bytes, true) === COMPLETE) return;
  }
  indexTokens(tape, tokenizer, 0);
  tokenizer.next();
}

/** Whether a scan for `ONE_VALUE` takes all of a whole input. */
export function scanWhole(scan: Scan, bytes: Uint8Array): boolean {
  if (startsWithBom(bytes)) scan.consumed = BOM_LENGTH;
  return scan.advance(bytes, true) === COMPLETE &&
    skipSpace(bytes, scan.consumed, bytes.length) === bytes.length;
}
