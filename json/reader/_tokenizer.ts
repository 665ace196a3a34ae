// JSON's grammar as a state machine. The tokenizer is the one authority on what is
// JSON and on every syntax error: the kernel only accepts input or declines it,
// and what it declines comes here. `JsonReader` is the tokenizer's public face.
//
// This file has the moves from one token to the next. The current token and the
// ways to stop are in `_cursor.ts`, and the states and messages in `_syntax.ts`.
//
// - Nesting lives in `path`, never on the call stack.
// - When the bytes run out, `next` returns false, and after a `push` goes on
//   where it stopped. A long string or comment is not scanned a second time.
// - A fault leaves the state before it, so the next call throws it again. Which
//   fault is thrown never depends on how the input was cut.

import * as ascii from "../_core/ascii.ts";
import {
  escapeLength,
  isDigit,
  isLineEnd,
  isSpace,
  matchLength,
  scanNumber,
  skipDigits,
  skipIndent,
  skipPlain,
  skipSpace,
} from "../_core/scanners.ts";
import * as tags from "../_core/tag.ts";
import { COMMENT, NO_TOKEN } from "../_core/tag.ts";
import {
  BOM_LENGTH,
  characterLength,
  codePointAt,
  CUT,
  INVALID,
  startsWithBom,
} from "../_core/utf8.ts";
import type { Fault } from "../json_error.ts";
import { Cursor } from "./_cursor.ts";
import * as syntax from "./_syntax.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at
// each use. Copying those of the hot loop makes it a quarter faster there.
const BACKSLASH = ascii.BACKSLASH;
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const COLON = ascii.COLON;
const COMMA = ascii.COMMA;
const DOT = ascii.DOT;
const LOWER_A = ascii.LOWER_A;
const LOWER_F = ascii.LOWER_F;
const LOWER_N = ascii.LOWER_N;
const LOWER_T = ascii.LOWER_T;
const MINUS = ascii.MINUS;
const OPEN_BRACE = ascii.OPEN_BRACE;
const QUOTE = ascii.QUOTE;
const SPACE = ascii.SPACE;
const TO_CLOSER = ascii.TO_CLOSER;
const TO_LOWER = ascii.TO_LOWER;
const ARRAY = tags.ARRAY;
const END = tags.END;
const ESCAPED = tags.ESCAPED;
const FALSE = tags.FALSE;
const NON_ASCII = tags.NON_ASCII;
const NULL = tags.NULL;
const OBJECT = tags.OBJECT;
const STRING = tags.STRING;
const TRUE = tags.TRUE;
const BETWEEN_TOKENS = syntax.BETWEEN_TOKENS;
const FIRST_ITEM = syntax.FIRST_ITEM;
const FIRST_NAME = syntax.FIRST_NAME;
const MEMBER_VALUE = syntax.MEMBER_VALUE;
const NAME_COLON = syntax.NAME_COLON;
const NEXT_ITEM = syntax.NEXT_ITEM;
const NEXT_NAME = syntax.NEXT_NAME;
const NOTHING = syntax.NOTHING;
const ROOT = syntax.ROOT;
const SEPARATOR = syntax.SEPARATOR;

/** How the lines of server-sent events start. The last is a comment. */
const EVENT_FIELDS = ["data:", "event:", "id:", "retry:", ":"];

/**
 * What `next` is to return: true with a token, or false for more input. It is
 * `undefined` if bytes were passed over with no token, so that `next` goes on.
 */
type Outcome = boolean | undefined;

/** Reads JSON a token at a time. It can stop after any byte and go on from there. */
export class Tokenizer extends Cursor {
  /** A record separator has been passed, so each value should be followed by a line break. */
  inSequence = false;

  /** Moves to the next token. False means that the input is done, or that more is needed. */
  next(): boolean {
    if (this.inside !== BETWEEN_TOKENS) return this.#resume();
    const { bytes, length, path } = this;
    let { at, expect } = this;
    while (at < length) {
      const byte = bytes[at]!;
      if (byte <= SPACE) {
        if (byte === SPACE) {
          at++;
          continue;
        }
        if (isSpace(byte)) {
          at = skipIndent(this.view, at + 1, length);
          continue;
        }
      }
      if (expect === SEPARATOR) {
        if (byte === COMMA) {
          expect = this.#afterComma();
          at++;
          continue;
        }
      } else if (expect === NAME_COLON) {
        if (byte === COLON) {
          expect = MEMBER_VALUE;
          at++;
          continue;
        }
      } else if (byte === QUOTE) {
        if (expect !== NOTHING) {
          this.expect = expect;
          return this.#string(at, at + 1, STRING);
        }
      } else if (expect >= MEMBER_VALUE) {
        this.expect = expect;
        if (isDigit(byte) || byte === MINUS) return this.#number(at);
        if ((byte | TO_LOWER) === OPEN_BRACE) return this.#open(at, byte);
        if (byte === LOWER_N) return this.#literal(at, "null", NULL);
        if (byte === LOWER_T) return this.#literal(at, "true", TRUE);
        if (byte === LOWER_F) return this.#literal(at, "false", FALSE);
      }
      if (byte === path.closer && this.#mayClose(expect)) {
        path.leave();
        return this.#value(at, at + 1, END);
      }
      this.at = at;
      this.expect = expect;
      const outcome = this.#otherByte(at);
      if (outcome !== undefined) return outcome;
      at = this.at;
    }
    this.expect = expect;
    return this.runOut(at, BETWEEN_TOKENS);
  }

  /** Reads on until only `depth` containers are open. False means that more input is needed. */
  skipTo(depth: number): boolean {
    while (this.path.depth > depth) if (!this.next()) return false;
    return true;
  }

  /** Moves past a comma, if one is next, and tells whether an item, a member or one of several top-level values may start here. */
  seekEntry(): boolean {
    if (this.inside !== BETWEEN_TOKENS) return false;
    const { bytes, length } = this;
    let at = skipSpace(bytes, this.at, length);
    if (this.expect === SEPARATOR && at < length && bytes[at] === COMMA) {
      this.expect = this.#afterComma();
      at = skipSpace(bytes, at + 1, length);
    }
    this.start = this.at = at;
    this.tag = NO_TOKEN;
    return syntax.atEntry(this.expect) ||
      this.expect === ROOT && this.settings.multipleValues;
  }

  /** Passes over the container just opened, which the kernel has validated up to `end`. */
  passContainer(end: number): void {
    this.path.leave();
    this.#value(end - 1, end, END);
  }

  /** Counts the entry that a comma starts, and returns the state for it. */
  #afterComma(): number {
    if (this.path.closer === CLOSE_BRACE) return NEXT_NAME;
    this.path.key++;
    return NEXT_ITEM;
  }

  #mayClose(expect: number): boolean {
    if (
      expect === SEPARATOR || expect === FIRST_ITEM || expect === FIRST_NAME
    ) return true;
    if (
      !this.settings.trailingCommas ||
      expect !== NEXT_ITEM && expect !== NEXT_NAME
    ) return false;
    return this.sawExtension = true;
  }

  /** Emits the last token of a value. */
  #value(start: number, end: number, tag: number): true {
    const next = this.path.depth > 0
      ? SEPARATOR
      : this.settings.multipleValues
      ? ROOT
      : NOTHING;
    return this.emit(start, end, tag, next);
  }

  #open(at: number, byte: number): boolean {
    const { maxDepth } = this.settings;
    if (this.path.depth >= maxDepth) {
      return this.fail(syntax.tooDeep(maxDepth), at, at);
    }
    this.path.enter(byte + TO_CLOSER);
    return byte === OPEN_BRACE
      ? this.emit(at, at + 1, OBJECT, FIRST_NAME)
      : this.emit(at, at + 1, ARRAY, FIRST_ITEM);
  }

  /** Scans a string from `at` on, given the tag of what lies before that. */
  #string(start: number, at: number, tag: number): boolean {
    at = skipPlain(this.view, at, this.length);
    return at < this.length && this.bytes[at] === QUOTE
      ? this.#endString(start, at + 1, tag)
      : this.#mixedString(start, at, tag);
  }

  /** Goes on with a string from a byte that is neither plain ASCII nor the closing quote. */
  #mixedString(start: number, at: number, tag: number): boolean {
    const { bytes, length } = this;
    while (at < length) {
      const byte = bytes[at]!;
      let step;
      if (byte >= 0x80) {
        tag |= NON_ASCII;
        step = characterLength(bytes, at, length);
      } else if (byte === BACKSLASH) {
        tag |= ESCAPED;
        step = escapeLength(bytes, at, length);
      } else if (byte === QUOTE) {
        return this.#endString(start, at + 1, tag);
      } else if (byte >= SPACE) {
        step = skipPlain(this.view, at, length) - at;
      } else if (isSpace(byte) && this.settings.controlCharacters === "allow") {
        this.sawExtension = true;
        tag |= ESCAPED;
        step = 1;
      } else step = INVALID;
      if (step <= CUT) return this.#stopInString(start, at, tag, step);
      at += step;
    }
    return this.#stopInString(start, at, tag, CUT);
  }

  #endString(start: number, end: number, tag: number): true {
    if (end - start > this.maxBytes) this.failTooLarge(start);
    if (this.expect >= MEMBER_VALUE) return this.#value(start, end, tag);
    this.path.key = start;
    return this.emit(start, end, tag, NAME_COLON);
  }

  #stopInString(start: number, at: number, tag: number, step: number): false {
    this.partialTag = tag;
    const byte = this.bytes[at]!;
    if (step === CUT) {
      return this.runOut(start, syntax.IN_STRING, at, "a string");
    }
    const fault = byte < 0x80
      ? syntax.badStringByte(byte)
      : syntax.badEncoding(byte, this.encoding);
    return this.fail(fault, start, at, syntax.IN_STRING);
  }

  #number(start: number): boolean {
    const { bytes, length } = this;
    const end = scanNumber(bytes, start, length, this);
    const complete = isDigit(bytes[end - 1]!) &&
      (end < length ? this.#endsNumber(bytes[end]!) : this.#mayEndInNumber());
    if (!complete) return this.#stopInNumber(start, end);
    if (end - start > this.maxBytes) this.failTooLarge(start);
    return this.#value(start, end, this.tag);
  }

  /** Whether `byte` may follow a number. Some show that it is none, as in `01`, `1.2.3` or `2026-01`. */
  #endsNumber(byte: number): boolean {
    if (byte === COMMA) return true;
    const letter = (byte | TO_LOWER) - LOWER_A;
    return !(isDigit(byte) || byte === DOT || byte === MINUS ||
      letter >= 0 && letter < 26 || this.#startsRecord(byte));
  }

  /** In a container or a record, the last digits of a download may be part of a longer number. */
  #mayEndInNumber(): boolean {
    return this.ended && this.path.depth === 0 && !this.inSequence;
  }

  /** Handles a number that is cut off or wrong at `end`, or that turns out to be `-Infinity`. */
  #stopInNumber(start: number, end: number): boolean {
    const { bytes } = this;
    const loneMinus = end === start + 1 && bytes[start] === MINUS;
    if (end === this.length) {
      // A lone minus may be the start of `-Infinity`, and so is not accepted yet.
      return loneMinus
        ? this.runOut(start, BETWEEN_TOKENS, start, "a number")
        : this.runOut(start, syntax.IN_NUMBER, end, "a number");
    }
    if (loneMinus && bytes[end] === ascii.UPPER_I) {
      return this.#literal(start, "-Infinity", tags.NON_FINITE);
    }
    const fault = syntax.badNumber(bytes[end - 1]!, bytes[end]!);
    return this.fail(this.#mayBeText(fault), start, end);
  }

  /** Names `extract` for a fault that may be the text around a single value. */
  #mayBeText(fault: Fault): Fault {
    return this.path.depth > 0 || this.settings.multipleValues
      ? fault
      : syntax.strayText(fault);
  }

  /** Whether `byte` starts the next record of a JSON text sequence. */
  #startsRecord(byte: number): boolean {
    return byte === ascii.RECORD_SEPARATOR && this.settings.records;
  }

  /** Reads `word`, whose first letter is at `start`. */
  #literal(start: number, word: string, tag: number): boolean {
    const end = start + matchLength(this.bytes, start, this.length, word);
    if (end - start < word.length) {
      if (end === this.length) {
        return this.runOut(start, BETWEEN_TOKENS, start, `"${word}"`);
      }
      const fault = syntax.unexpected(
        this.bytes[start]!,
        this.expect,
        this.path.closer,
      );
      // A zero byte is a sign of UTF-16, and a separator of a cut record. Each is blamed where it stands.
      const byte = this.bytes[end]!;
      const sign = byte === 0 || this.#startsRecord(byte);
      return this.fail(this.#mayBeText(fault), start, sign ? end : start);
    }
    if (tag === tags.NON_FINITE) {
      if (this.settings.nonFinite !== "bare") {
        return this.fail(syntax.bareNonFinite(word), start, start);
      }
      this.sawExtension = true;
    }
    return this.#value(start, end, tag);
  }

  /** Handles a byte that strict JSON has no use for here: an extension, or a fault. */
  #otherByte(at: number): Outcome {
    const { bytes, expect } = this;
    const byte = bytes[at]!;
    if (expect === NOTHING && this.settings.extract) {
      this.at = this.length;
      return undefined;
    }
    if (byte === ascii.SLASH && this.settings.comments !== "reject") {
      return this.#openComment(at);
    }
    if (
      expect >= MEMBER_VALUE &&
      (byte === ascii.UPPER_N || byte === ascii.UPPER_I)
    ) {
      const word = byte === ascii.UPPER_N ? "NaN" : "Infinity";
      return this.#literal(at, word, tags.NON_FINITE);
    }
    if (expect === ROOT && this.#startsRecord(byte)) {
      this.inSequence = true;
      this.at = at + 1;
      return undefined;
    }
    if (
      this.base + at === 0 && this.length >= BOM_LENGTH && startsWithBom(bytes)
    ) {
      this.at = BOM_LENGTH;
      return undefined;
    }
    return this.#refuseEvents(at) ?? this.#refuseCharacter(at);
  }

  /** Throws if a line of server-sent events starts at `at`, or waits for the input that will tell. */
  #refuseEvents(at: number): false | undefined {
    if (this.expect !== ROOT) return undefined;
    const { bytes, length } = this;
    const field = EVENT_FIELDS.find((field) =>
      field.charCodeAt(0) === bytes[at]
    );
    if (field === undefined || this.positionAt(at).column !== 1) {
      return undefined;
    }
    const end = at + matchLength(bytes, at, length, field);
    if (end === at + field.length) {
      return this.fail(syntax.eventStream(field), at, at);
    }
    return end === length && !this.ended
      ? this.runOut(at, BETWEEN_TOKENS)
      : undefined;
  }

  /** Throws for the character at `at`, or waits for the rest of it. */
  #refuseCharacter(at: number): false {
    const { bytes, expect } = this;
    const byte = bytes[at]!;
    const step = byte < 0x80 ? 1 : characterLength(bytes, at, this.length);
    if (step === CUT && !(this.ended && expect === NOTHING)) {
      return this.runOut(at, BETWEEN_TOKENS, at, "a character");
    }
    if (step <= CUT) {
      return this.fail(syntax.badEncoding(byte, this.encoding), at, at);
    }
    const code = codePointAt(bytes, at);
    const fault = syntax.unexpected(code, expect, this.path.closer);
    // A control character is a sign of another format or of damage, not of text.
    return this.fail(byte < SPACE ? fault : this.#mayBeText(fault), at, at);
  }

  /** Passes over the text before the value, from `at` on. */
  #preamble(at: number): boolean {
    const { bytes, length } = this;
    for (; at < length; at++) {
      const byte = bytes[at];
      if (
        byte === OPEN_BRACE || this.mayBeWide(at) ||
        byte === ascii.OPEN_BRACKET && this.#opensLine(at)
      ) {
        this.at = at;
        return this.next();
      }
    }
    return this.runOut(at, syntax.IN_PREAMBLE);
  }

  #opensLine(at: number): boolean {
    const start = this.blankBefore(at);
    return start === 0 || this.bytes.subarray(start, at).some(isLineEnd);
  }

  #openComment(at: number): Outcome {
    if (at + 1 === this.length) {
      return this.runOut(at, BETWEEN_TOKENS, at, "a comment");
    }
    switch (this.bytes[at + 1]) {
      case ascii.SLASH:
        return this.#comment(at, at + 2, syntax.IN_LINE_COMMENT);
      case ascii.ASTERISK:
        return this.#comment(at, at + 2, syntax.IN_BLOCK_COMMENT);
      default:
        return this.fail(syntax.badComment(), at, at);
    }
  }

  /** Scans a comment from `at` on. Its `kind` is the state to stop in. */
  #comment(start: number, at: number, kind: number): Outcome {
    const { bytes, length } = this;
    const isBlock = kind === syntax.IN_BLOCK_COMMENT;
    this.sawExtension = true;
    while (at < length) {
      const byte = bytes[at]!;
      if (!isBlock && isLineEnd(byte)) return this.#endComment(start, at);
      if (isBlock && byte === ascii.ASTERISK) {
        if (at + 1 === length) return this.#stopInComment(start, at, kind, CUT);
        if (bytes[at + 1] === ascii.SLASH) {
          return this.#endComment(start, at + 2);
        }
      }
      const step = byte < 0x80 ? 1 : characterLength(bytes, at, length);
      if (step <= CUT) return this.#stopInComment(start, at, kind, step);
      at += step;
    }
    return !isBlock && this.ended
      ? this.#endComment(start, at)
      : this.#stopInComment(start, at, kind, CUT);
  }

  #endComment(start: number, end: number): Outcome {
    this.at = end;
    if (this.settings.comments !== "emit") return undefined;
    if (end - start > this.maxBytes) this.failTooLarge(start);
    return this.emit(start, end, COMMENT, this.expect);
  }

  #stopInComment(start: number, at: number, kind: number, step: number): false {
    // A comment that nobody will see is not kept.
    if (this.settings.comments !== "emit") start = at;
    if (step === CUT) return this.runOut(start, kind, at, "a comment");
    const fault = syntax.badEncoding(this.bytes[at]!, this.encoding);
    return this.fail(fault, start, at, kind);
  }

  /** Goes on with the token that the input ran out in. */
  #resume(): boolean {
    const { start, at, inside } = this;
    this.inside = BETWEEN_TOKENS;
    if (inside === syntax.IN_STRING) {
      return this.#string(start, at, this.partialTag);
    }
    if (inside === syntax.IN_PREAMBLE) return this.#preamble(at);
    if (inside !== syntax.IN_NUMBER) {
      return this.#comment(start, at, inside) ?? this.next();
    }
    // To keep a long number linear, it is scanned again only when something but
    // digits has come, or a leading zero may matter.
    const long = at - start > 2 && !this.ended;
    return long && skipDigits(this.bytes, at, this.length) === this.length
      ? this.runOut(start, syntax.IN_NUMBER, this.length)
      : this.#number(start);
  }
}
