import * as ascii from "../_core/ascii.ts";
import { INTEGER, NON_FINITE, STRING } from "../_core/tag.ts";
import { decodeAscii } from "../_core/utf8.ts";
import { isLineEnd } from "../_core/scanners.ts";
import * as faults from "./_faults.ts";
import { EXPECT, Layout, type Name } from "./_structure.ts";
import { type Literal, putLiteral } from "./_literal.ts";
import {
  putBase64,
  putBoolean,
  putDate,
  putNull,
  putNumber,
} from "./_scalars.ts";
import {
  escapeText,
  putEncoded,
  putString,
  unicodeEscape,
} from "./_strings.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} = ascii;
const { MEMBER_VALUE } = EXPECT;

/**
 * Writes tokens under the settings. `JsonWriter` is its public face, and adds
 * the checks on arguments and on order. A value that JSON cannot hold is a
 * `JsonError`, thrown before any of it is written.
 */
export class Emitter extends Layout {
  /** Whether a stream will come back for what `defer` leaves out. */
  streaming = false;

  startObject(): void {
    this.open(OPEN_BRACE);
  }

  endObject(): void {
    this.close(CLOSE_BRACE);
  }

  startArray(): void {
    this.open(OPEN_BRACKET);
  }

  endArray(): void {
    this.close(CLOSE_BRACKET);
  }

  name(name: string): void {
    this.beginEntry();
    putString(this, name, this.settings.escape);
    this.putByte(COLON);
    this.endName(name);
  }

  /** Writes a name from its `spelling`, which has the quotes and the colon. */
  literalName(spelling: Literal, name: Name): void {
    if (this.spaced) {
      return this.#spacedName(spelling, name);
    }
    // The comma is always stored, and overwritten where it is not wanted.
    const { words, length } = spelling;
    if (this.at + length + 8 > this.capacity) this.grow(length + 8);
    const { view } = this;
    let { at } = this;
    view.setUint8(at, COMMA);
    if (this.count++ > 0) at++;
    view.setFloat64(at, words[0]!, true);
    for (let i = 1; i < words.length; i++) {
      view.setFloat64(at + 8 * i, words[i]!, true);
    }
    this.at = at + length;
    this.key = name;
    this.expect = MEMBER_VALUE;
  }

  #spacedName(spelling: Literal, name: Name): void {
    this.beginEntry();
    putLiteral(this, spelling);
    this.endName(name);
  }

  /** Follows the colon of a name that the caller wrote after `beginEntry`. */
  endName(name: Name): void {
    if (this.indented) this.putByte(SPACE);
    this.key = name;
    this.expect = MEMBER_VALUE;
  }

  string(text: string): void {
    this.beginValue();
    putString(this, text, this.settings.escape);
  }

  number(value: number, quoted: boolean = this.settings.quotedNumbers): void {
    if (quoted || !Number.isFinite(value)) return this.#unusualNumber(value);
    this.beginValue();
    putNumber(this, value);
  }

  #unusualNumber(value: number): void {
    if (Number.isFinite(value)) this.decimal(`${value}`, true);
    else this.#nonFinite(`${value}`);
  }

  /** Writes a number from text that is known to spell one. */
  decimal(text: string, quoted: boolean = this.settings.quotedNumbers): void {
    this.beginValue();
    if (quoted) this.putByte(QUOTE);
    this.putAscii(text);
    if (quoted) this.putByte(QUOTE);
  }

  #nonFinite(word: string): void {
    const { nonFinite } = this.settings;
    if (nonFinite === "reject") throw this.errorAtNext(faults.nonFinite(word));
    this.decimal(word, nonFinite === "quoted");
  }

  boolean(value: boolean): void {
    this.beginValue();
    putBoolean(this, value);
  }

  null(): void {
    this.beginValue();
    putNull(this);
  }

  date(date: Date): void {
    if (Number.isNaN(date.getTime())) {
      throw this.errorAtNext(faults.invalidDate());
    }
    this.beginValue();
    putDate(this, date);
  }

  base64(source: Uint8Array): void {
    this.beginValue();
    putBase64(this, source);
  }

  /**
   * While `streaming`, writes an array whose items, from a sync or async
   * iterable, the stream is to ask for later, as its reader makes room.
   */
  defer(items: object, writeItem: (out: Emitter, item: unknown) => void): void {
    this.startArray();
    this.hole = { items, writeItem, start: this.save(), previous: this.hole };
    this.endArray();
  }

  /** Writes one whole value, untouched. */
  raw(json: Uint8Array): void {
    if (this.line > 0 && json.some(isLineEnd)) {
      throw this.errorAtNext(faults.rawLineBreak());
    }
    this.beginValue();
    this.putBytes(json);
  }

  /** Writes `text` as a block comment, which it cannot end early. */
  comment(text: string): void {
    const safe = text.replaceAll("*/", "* /").replace(
      /\p{Surrogate}/gu,
      unicodeEscape,
    );
    this.copyComment(`/*${safe}*/`, false);
  }

  /** Writes a valid comment, delimiters and all, as it was spelled as far as `escape` allows. */
  copyComment(text: string, trailing: boolean): void {
    // A comment has no escapes, but whoever reads it knows their spelling.
    this.placeComment(escapeText(text, this.settings.escape), trailing);
  }

  /** Writes a valid name token as it was spelled, as far as `escape` allows. */
  copyName(source: Uint8Array, start: number, end: number, name: Name): void {
    this.beginEntry();
    putEncoded(this, source, start, end, this.settings.escape);
    this.putByte(COLON);
    this.endName(name);
  }

  /** Writes a valid scalar token as it was spelled, as far as the settings allow. */
  copyScalar(
    source: Uint8Array,
    start: number,
    end: number,
    tag: number,
  ): void {
    if (tag === NON_FINITE) {
      return this.#nonFinite(decodeAscii(source, start, end));
    }
    const { escape, quotedNumbers } = this.settings;
    const quoted = quotedNumbers && tag >= INTEGER && tag < STRING;
    this.beginValue();
    if (quoted) this.putByte(QUOTE);
    putEncoded(this, source, start, end, escape);
    if (quoted) this.putByte(QUOTE);
  }
}
