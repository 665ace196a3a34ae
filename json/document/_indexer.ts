// From text to its index: by the kernel if it will, and otherwise from tokens.

import { errorAt } from "../_core/fault.ts";
import { skipSpace } from "../_core/scanners.ts";
import { ARRAY, END, MAX_SIZE, TAG_BITS } from "../_core/tag.ts";
import { BOM_LENGTH, startsWithBom } from "../_core/utf8.ts";
import { IndexScan } from "../kernel/_index_scan.ts";
import { COMPLETE, ONE_VALUE } from "../kernel/_protocol.ts";
import type { Scan } from "../kernel/_scan.ts";
import { COMMENT } from "../reader/_cursor.ts";
import { Tokenizer } from "../reader/_tokenizer.ts";
import { type Tape, TOKEN_WORDS } from "./_tape.ts";

/** Whether a scan for `ONE_VALUE` takes all of a whole input. */
export function scanWhole(scan: Scan, bytes: Uint8Array): boolean {
  if (startsWithBom(bytes)) scan.consumed = BOM_LENGTH;
  return scan.advance(bytes, true) === COMPLETE &&
    skipSpace(bytes, scan.consumed, bytes.length) === bytes.length;
}

/** Validates and indexes all of a tape's bytes, which came in `encoding`. */
export function indexWhole(tape: Tape, encoding = "utf-8"): void {
  const { bytes, settings } = tape;
  if (scanWhole(new IndexScan(ONE_VALUE, settings.maxDepth, tape), bytes)) {
    return;
  }

  const tokenizer = new Tokenizer(settings, bytes);
  tokenizer.encoding = encoding;
  tokenizer.next();
  indexTokens(tape, tokenizer, 0);
  tokenizer.next();
}

/**
 * Builds the index that the kernel would for the value that starts with the
 * current token, all of which has arrived. Offsets count from `base`.
 */
export function indexTokens(
  tape: Tape,
  tokenizer: Tokenizer,
  base: number,
): void {
  const open: number[] = [];
  tape.size = 0;
  tokenizer.sawExtension = false;
  do {
    const { tag, start, at } = tokenizer;
    if (tag === COMMENT) continue;
    const token = tape.size;
    if (token + TOKEN_WORDS > tape.words.length) grow(tape, tokenizer);
    const { words } = tape;
    tape.size += TOKEN_WORDS;
    words[token] = start - base;
    if (tag >= ARRAY) {
      words[token + 1] = tag;
      open.push(token);
      continue;
    }
    words[token + 1] = Math.min(at - start, MAX_SIZE) << TAG_BITS | tag;
    if (at - start >= MAX_SIZE) {
      (tape.oversized ??= new Map()).set(token, at - base);
    }
    if (tag === END) {
      const opener = open.pop()!;
      words[opener + 1]! |= (tape.size - opener) << TAG_BITS;
    }
  } while (open.length > 0 && tokenizer.next());
  tape.strict = !tokenizer.sawExtension;
}

function grow(tape: Tape, tokenizer: Tokenizer): void {
  const most = MAX_SIZE - 1;
  if (tape.size >= most) {
    const detail =
      "the value has over 134 million tokens; stream it with readItems or select";
    throw errorAt(
      { code: "limit", detail },
      tokenizer.placeAt(tokenizer.start),
    );
  }
  tape.grow(Math.min(most, 4 * tape.size + TOKEN_WORDS));
}
