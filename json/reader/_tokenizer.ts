// JSON's grammar as a state machine, in three classes: `InputBuffer` has the
// bytes, `Cursor` the current token and the ways to stop, and `Tokenizer` the
// moves from one token to the next.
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
import { Cursor } from "./_cursor.ts";
import * as states from "./_syntax.ts";
import * as faults from "./_syntax.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ASTERISK = ascii.ASTERISK;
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
const RECORD_SEPARATOR = ascii.RECORD_SEPARATOR;
const SLASH = ascii.SLASH;
const SPACE = ascii.SPACE;
const TO_CLOSER = ascii.TO_CLOSER;
const TO_LOWER = ascii.TO_LOWER;
const UPPER_I = ascii.UPPER_I;
const UPPER_N = ascii.UPPER_N;
const ARRAY = tags.ARRAY;
const END = tags.END;
const ESCAPED = tags.ESCAPED;
const FALSE = tags.FALSE;
const NON_ASCII = tags.NON_ASCII;
const NON_FINITE = tags.NON_FINITE;
const NULL = tags.NULL;
const OBJECT = tags.OBJECT;
const STRING = tags.STRING;
const TRUE = tags.TRUE;
const BETWEEN_TOKENS = states.BETWEEN_TOKENS;
const IN_BLOCK_COMMENT = states.IN_BLOCK_COMMENT;
const IN_LINE_COMMENT = states.IN_LINE_COMMENT;
const IN_NUMBER = states.IN_NUMBER;
const IN_STRING = states.IN_STRING;
const FIRST_ITEM = states.FIRST_ITEM;
const FIRST_NAME = states.FIRST_NAME;
const MEMBER_VALUE = states.MEMBER_VALUE;
const NAME_COLON = states.NAME_COLON;
const NEXT_ITEM = states.NEXT_ITEM;
const NEXT_NAME = states.NEXT_NAME;
const NOTHING = states.NOTHING;
const ROOT = states.ROOT;
const SEPARATOR = states.SEPARATOR;

/**
 * JSON's grammar: the one authority on what is accepted and on every syntax
 * error. `JsonReader` is its public face. It can stop after any byte and go on
 * from there.
 */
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
          // Most strings are plain to their end, and need no more than this.
          const end = skipPlain(this.view, at + 1, length);
          return end < length && bytes[end] === QUOTE
            ? this.#endString(at, end + 1, STRING)
            : this.#string(at, end, STRING);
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
      if (this.#otherByte(at)) return this.tag !== NO_TOKEN;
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
    return states.atEntry(this.expect) ||
      this.expect === ROOT && this.settings.multipleValues;
  }

  /** Passes over the container just opened, which the kernel has validated up to `end`. */
  passContainer(end: number): void {
    this.path.leave();
    this.#value(end - 1, end, END);
  }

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
      return this.fail(faults.tooDeep(maxDepth), at, at);
    }
    this.path.enter(byte + TO_CLOSER);
    return byte === OPEN_BRACE
      ? this.emit(at, at + 1, OBJECT, FIRST_NAME)
      : this.emit(at, at + 1, ARRAY, FIRST_ITEM);
  }

  #string(start: number, at: number, tag: number): boolean {
    const { bytes, length } = this;
    for (;;) {
      at = skipPlain(this.view, at, length);
      if (at < length && bytes[at] === QUOTE) break;
      let step = CUT;
      while (at < length && bytes[at]! >= 0x80) {
        tag |= NON_ASCII;
        step = characterLength(bytes, at, length);
        if (step <= CUT) break;
        at += step;
      }
      if (step > CUT) continue;
      if (at < length && bytes[at]! < 0x80) {
        tag |= ESCAPED;
        step = bytes[at] === BACKSLASH
          ? escapeLength(bytes, at, length)
          : INVALID;
      }
      if (step <= CUT) return this.#stopInString(start, at, tag, step);
      at += step;
    }
    return this.#endString(start, at + 1, tag);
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
      return this.runOut(start, IN_STRING, at, "a string");
    }
    const fault = byte < 0x80
      ? faults.badStringByte(byte)
      : faults.badEncoding(byte, this.encoding);
    return this.fail(fault, start, at, IN_STRING);
  }

  #number(start: number): boolean {
    const { bytes, length } = this;
    const end = scanNumber(bytes, start, length, this);
    const whole = isDigit(bytes[end - 1]!);
    if (end === length) {
      // In a container or a record, the last digits of a download may be part of a longer number.
      if (!(this.ended && whole && this.path.depth === 0) || this.inSequence) {
        // A lone minus may be the start of `-Infinity`, and so is not accepted yet.
        return end === start + 1 && !whole
          ? this.runOut(start, BETWEEN_TOKENS, start, "a number")
          : this.runOut(start, IN_NUMBER, end, "a number");
      }
    } else if (
      !whole || continuesNumber(bytes[end]!) ||
      bytes[end] === RECORD_SEPARATOR && this.settings.records
    ) {
      if (end === start + 1 && !whole && bytes[end] === UPPER_I) {
        return this.#literal(start, "-Infinity", NON_FINITE);
      }
      return this.fail(
        faults.badNumber(bytes[end - 1]!, bytes[end]!),
        start,
        end,
      );
    }
    if (end - start > this.maxBytes) this.failTooLarge(start);
    return this.#value(start, end, this.tag);
  }

  #literal(start: number, word: string, tag: number): boolean {
    const end = start + matchLength(this.bytes, start, this.length, word);
    if (end - start < word.length) {
      if (end === this.length) {
        return this.runOut(start, BETWEEN_TOKENS, start, `"${word}"`);
      }
      const fault = faults.unexpected(
        this.bytes[start]!,
        this.expect,
        this.path.closer,
      );
      // A zero byte is a sign of UTF-16, and a separator of a cut record. Each is blamed where it stands.
      const byte = this.bytes[end];
      const sign = byte === 0 ||
        byte === RECORD_SEPARATOR && this.settings.records;
      return this.fail(fault, start, sign ? end : start);
    }
    if (tag === NON_FINITE) {
      if (this.settings.nonFinite !== "bare") {
        return this.fail(faults.bareNonFinite(word), start, start);
      }
      this.sawExtension = true;
    }
    return this.#value(start, end, tag);
  }

  /**
   * Handles a byte that strict JSON has no use for here. False means that it was
   * passed over and `next` goes on. True means that `next` returns: with a
   * token if `tag` has one, and otherwise for more input.
   */
  #otherByte(at: number): boolean {
    const { bytes, length, expect } = this;
    const byte = bytes[at]!;
    if (byte === SLASH && this.settings.comments !== "reject") {
      if (at + 1 === length) {
        return !this.runOut(at, BETWEEN_TOKENS, at, "a comment");
      }
      const second = bytes[at + 1];
      if (second !== SLASH && second !== ASTERISK) {
        return !this.fail(faults.badComment(), at, at);
      }
      return this.#comment(
        at,
        at + 2,
        second === SLASH ? IN_LINE_COMMENT : IN_BLOCK_COMMENT,
      );
    }
    if (expect >= MEMBER_VALUE && (byte === UPPER_N || byte === UPPER_I)) {
      this.#literal(at, byte === UPPER_N ? "NaN" : "Infinity", NON_FINITE);
      return true;
    }
    if (expect === ROOT) {
      if (byte === RECORD_SEPARATOR && this.settings.records) {
        this.inSequence = true;
        this.at = at + 1;
        return false;
      }
      if (this.refuseEvents(at)) return true;
    }
    const step = byte < 0x80 ? 1 : characterLength(bytes, at, length);
    if (step === BOM_LENGTH && this.base + at === 0 && startsWithBom(bytes)) {
      this.at = BOM_LENGTH;
      return false;
    }
    if (
      step === CUT && !(this.ended && expect === NOTHING)
    ) {
      return !this.runOut(at, BETWEEN_TOKENS, at, "a character");
    }
    const fault = step > CUT
      ? faults.unexpected(codePointAt(bytes, at), expect, this.path.closer)
      : faults.badEncoding(byte, this.encoding);
    return !this.fail(fault, at, at);
  }

  /** Scans a comment from `at` on. Its result is that of `#otherByte`. */
  #comment(start: number, at: number, kind: number): boolean {
    const { bytes, length } = this;
    const emit = this.settings.comments === "emit";
    this.sawExtension = true;
    for (;;) {
      const byte = at < length ? bytes[at]! : undefined;
      if (
        kind === IN_LINE_COMMENT &&
        (byte === undefined ? this.ended : isLineEnd(byte))
      ) break;
      let step = byte === undefined
        ? CUT
        : byte < 0x80
        ? 1
        : characterLength(bytes, at, length);
      if (kind === IN_BLOCK_COMMENT && byte === ASTERISK) {
        if (at + 1 === length) {
          step = CUT;
        } else if (bytes[at + 1] === SLASH) {
          at += 2;
          break;
        }
      }
      // A comment that nobody will see is not kept.
      if (step === CUT) {
        return !this.runOut(emit ? start : at, kind, at, "a comment");
      }
      if (step === INVALID) {
        return !this.fail(
          faults.badEncoding(byte!, this.encoding),
          emit ? start : at,
          at,
          kind,
        );
      }
      at += step;
    }
    this.at = at;
    if (!emit) return false;
    if (at - start > this.maxBytes) this.failTooLarge(start);
    return this.emit(start, at, COMMENT, this.expect);
  }

  #resume(): boolean {
    const { start, at, inside } = this;
    this.inside = BETWEEN_TOKENS;
    if (inside === IN_STRING) return this.#string(start, at, this.partialTag);
    if (inside !== IN_NUMBER) {
      return this.#comment(start, at, inside)
        ? this.tag !== NO_TOKEN
        : this.next();
    }
    // A number is scanned again only when something but digits has come, or a leading zero may matter.
    const long = at - start > 2 && !this.ended;
    return long && skipDigits(this.bytes, at, this.length) === this.length
      ? this.runOut(start, IN_NUMBER, this.length)
      : this.#number(start);
  }
}

/** Whether a byte after a number shows that it is no number, as in `01`, `1.2.3` or `2026-01`. */
function continuesNumber(byte: number): boolean {
  if (byte === COMMA) return false;
  const letter = (byte | TO_LOWER) - LOWER_A;
  return isDigit(byte) || byte === DOT || byte === MINUS ||
    letter >= 0 && letter < 26;
}
