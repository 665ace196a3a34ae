import * as ascii from "../_core/ascii.ts";
import { decodeStringAt } from "../_core/strings.ts";
import { INTEGER, NON_FINITE, STRING } from "../_core/tag.ts";
import { decodeAscii } from "../_core/utf8.ts";
import { isLineEnd } from "../_core/scanners.ts";
import * as faults from "./_faults.ts";
import { putNumber } from "./_numbers.ts";
import { putBase64, putBoolean, putDate, putNull } from "./_scalars.ts";
import {
  escapeText,
  putEncoded,
  putQuoted,
  putString,
  unicodeEscape,
} from "./_strings.ts";
import { type Name, Structure } from "./_structure.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const CLOSE_BRACKET = ascii.CLOSE_BRACKET;
const COLON = ascii.COLON;
const OPEN_BRACE = ascii.OPEN_BRACE;
const OPEN_BRACKET = ascii.OPEN_BRACKET;
const QUOTE = ascii.QUOTE;

/**
 * Writes tokens under the settings. `JsonWriter` is its public face, and adds
 * the checks on arguments and on order. A value that JSON cannot hold is a
 * `JsonError`, thrown before any of it is written.
 */
export class Emitter extends Structure {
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
    const output = this.beginName();
    putString(output, name, this.settings.escape);
    output.putByte(COLON);
    this.endName(name);
  }

  /**
   * Makes a name of the value that `write` writes, and returns it. An error in
   * that value has `label` in its pointer. If it is no string, the result is
   * `undefined`, and the caller must fail.
   */
  nameFromValue(label: string, write: () => void): string | undefined {
    const output = this.beginName();
    const start = output.at;
    this.expectValueOf(label);
    write();
    if (output.bytes[start] !== QUOTE) return undefined;
    const name = decodeStringAt(output.bytes, start);
    output.putByte(COLON);
    this.endName(name);
    return name;
  }

  string(text: string): void {
    putString(this.beginValue(), text, this.settings.escape);
  }

  /** Writes a string from what stands between its quotes, which has the escapes of `met` already. */
  encodedString(content: Uint8Array, met: number): void {
    putQuoted(this.beginValue(), content, this.settings.escape & ~met);
  }

  number(value: number, quoted: boolean = this.settings.quotedNumbers): void {
    if (quoted || !Number.isFinite(value)) return this.#unusualNumber(value);
    putNumber(this.beginValue(), value);
  }

  #unusualNumber(value: number): void {
    if (Number.isFinite(value)) this.decimal(`${value}`, true);
    else this.#nonFinite(`${value}`);
  }

  /** Writes a number from text that is known to spell one. */
  decimal(text: string, quoted: boolean = this.settings.quotedNumbers): void {
    const output = this.beginValue();
    if (quoted) output.putByte(QUOTE);
    output.putAscii(text);
    if (quoted) output.putByte(QUOTE);
  }

  #nonFinite(word: string): void {
    const { nonFinite } = this.settings;
    if (nonFinite === "reject") throw this.errorAtNext(faults.nonFinite(word));
    this.decimal(word, nonFinite === "quoted");
  }

  boolean(value: boolean): void {
    putBoolean(this.beginValue(), value);
  }

  null(): void {
    putNull(this.beginValue());
  }

  date(date: Date): void {
    if (Number.isNaN(date.getTime())) {
      throw this.errorAtNext(faults.invalidDate());
    }
    putDate(this.beginValue(), date);
  }

  base64(source: Uint8Array): void {
    putBase64(this.beginValue(), source);
  }

  /** Writes one whole value, untouched. */
  raw(json: Uint8Array): void {
    if (this.line > 0 && json.some(isLineEnd)) {
      throw this.errorAtNext(faults.rawLineBreak());
    }
    this.beginValue().putBytes(json);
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
    const output = this.beginName();
    putEncoded(output, source, start, end, this.settings.escape);
    output.putByte(COLON);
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
    const output = this.beginValue();
    if (quoted) output.putByte(QUOTE);
    putEncoded(output, source, start, end, escape);
    if (quoted) output.putByte(QUOTE);
  }
}
