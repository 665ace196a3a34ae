// Writes JSON a token at a time. An `Emitter` adds the tokens themselves to what
// `Structure` puts between them, and everything that writes goes through one:
// `JsonWriter`, the walker of `serialize`, contracts, nodes and `reformat`.
//
// After the class come the two ways to write one string in pieces, and then the
// functions that lend an emitter to a call that wants its result at once.

import { fastPaths } from "../../_internal/fast_paths.ts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../_core/ascii.ts";
import { isLineEnd } from "../_core/scanners.ts";
import { decodeStringAt } from "../_core/strings.ts";
import { INTEGER, NON_FINITE, STRING } from "../_core/tag.ts";
import { decodeAscii, isHighSurrogate } from "../_core/utf8.ts";
import { emptyShape, type Shape } from "./_names.ts";
import type { Output } from "./_output.ts";
import {
  putBase64,
  putBase64Content,
  putBoolean,
  putDate,
  putNull,
  putNumber,
} from "./_scalars.ts";
import { toWriteSettings, type WriteSettings } from "./_settings.ts";
import {
  escapeText,
  putContent,
  putEncoded,
  putQuoted,
  putString,
  unicodeEscape,
} from "./_strings.ts";
import { type Name, Structure } from "./_structure.ts";

/**
 * Writes tokens under the settings. `JsonWriter` wraps it for users, and adds
 * the checks on arguments and on order. A value that JSON cannot hold is a
 * `JsonError`, thrown before any of it is written.
 */
export class Emitter extends Structure {
  /** The shape that ends with the latest recurring name. */
  #shape: Shape | undefined = undefined;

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
   * As `name`, for one that is likely to come again. This fast path follows the
   * names of each object through the cache of shapes, and copies their UTF-8 from
   * there. The names after a nested object simply go on from that object's shape.
   */
  recurringName(name: string): void {
    const shape = this.#shape = (this.count === 0 ? emptyShape() : this.#shape)
      ?.with(name);
    if (shape === undefined || (shape.escapedBy & this.settings.escape) !== 0) {
      this.name(name);
    } else this.packedName(shape.spelling, name);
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
    if (nonFinite === "reject") {
      throw this.#unwritable(
        `JSON has no ${word}; pass nonFinite: "quoted" or "bare" to write it`,
      );
    }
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
      throw this.#unwritable(
        "the Date is invalid; replace it with a real date or null",
      );
    }
    putDate(this.beginValue(), date);
  }

  base64(source: Uint8Array): void {
    putBase64(this.beginValue(), source);
  }

  /** Writes one whole value, untouched. */
  raw(json: Uint8Array): void {
    if (this.line > 0 && json.some(isLineEnd)) {
      throw this.#unwritable(
        "the raw JSON holds a line break, which would split the line; " +
          "pass JsonDocument.parse(json) instead, to have it minified",
      );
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
  copyName(
    source: Uint8Array,
    start: number,
    end: number,
    name: Name,
    lenient: boolean,
  ): void {
    const output = this.beginName();
    putEncoded(output, source, start, end, this.settings.escape, lenient);
    output.putByte(COLON);
    this.endName(name);
  }

  /** Writes a valid scalar token as it was spelled, as far as the settings allow. `lenient` is as for `putEncoded`. */
  copyScalar(
    source: Uint8Array,
    start: number,
    end: number,
    tag: number,
    lenient = false,
  ): void {
    if (tag === NON_FINITE) {
      return this.#nonFinite(decodeAscii(source, start, end));
    }
    const { escape, quotedNumbers } = this.settings;
    const quoted = quotedNumbers && tag >= INTEGER && tag < STRING;
    const output = this.beginValue();
    if (quoted) output.putByte(QUOTE);
    putEncoded(output, source, start, end, escape, lenient);
    if (quoted) output.putByte(QUOTE);
  }

  #unwritable(detail: string): Error {
    return this.errorAtNext({ code: "type", detail });
  }
}

/** A string that is written in pieces. Making one begins the value. */
abstract class Pieces<Piece> {
  protected readonly out: Emitter;

  constructor(out: Emitter) {
    this.out = out;
    out.beginPieces().putByte(QUOTE);
  }

  put(piece: Piece, last: boolean): void {
    this.putPiece(piece, last);
    if (!last) return;
    this.out.output.putByte(QUOTE);
    this.out.endValue();
  }

  protected abstract putPiece(piece: Piece, last: boolean): void;
}

/** Text, whose pieces may split a surrogate pair. */
export class TextPieces extends Pieces<string> {
  #carry = "";

  protected putPiece(piece: string, last: boolean): void {
    const { output, settings } = this.out;
    const text = this.#carry + piece;
    const split = !last && isHighSurrogate(text.charCodeAt(text.length - 1));
    this.#carry = split ? text.slice(-1) : "";
    putContent(output, split ? text.slice(0, -1) : text, settings.escape);
  }
}

/** Base64, whose pieces may have any length. */
export class Base64Pieces extends Pieces<Uint8Array> {
  /** The bytes of a group of three that is not yet whole. */
  #carry: number[] = [];

  protected putPiece(piece: Uint8Array, last: boolean): void {
    const start = Math.min((3 - this.#carry.length) % 3, piece.length);
    const head = this.#carry = [...this.#carry, ...piece.subarray(0, start)];
    if (!last && head.length % 3 !== 0) return;
    const end = piece.length - (last ? 0 : (piece.length - start) % 3);
    putBase64Content(this.out.output, Uint8Array.from(head));
    putBase64Content(this.out.output, piece.subarray(start, end));
    this.#carry = [...piece.subarray(end)];
  }
}

// As a fast path, one emitter is kept between calls: a fresh buffer costs more than
// writing a small message, and a large one costs more in page faults than filling
// it. A call takes the emitter away, so that one that starts meanwhile, in a
// `toJSON`, makes its own.

/** A larger buffer is kept only until the garbage collector wants it. */
const KEPT_BYTES = 262_144;

let small: Emitter | undefined;
let large: WeakRef<Emitter> | undefined;

/** Runs `write` on an empty emitter, which it must not keep, and returns `finish` of the bytes. */
function withScratch<T, Result>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
  finish: (output: Output) => Result,
): Result {
  if (!fastPaths) small = large = undefined;
  const reference = large;
  const revived = small === undefined ? reference?.deref() : undefined;
  const out = small ?? revived ?? new Emitter(settings);
  small = large = undefined;
  try {
    out.reset(settings);
    write(out, value);
    return finish(out.output);
  } finally {
    small = out.output.capacity <= KEPT_BYTES ? out : undefined;
    // workerd has no WeakRef under older compatibility dates.
    if (small === undefined && typeof WeakRef !== "undefined") {
      large = revived ? reference : new WeakRef(out);
    }
  }
}

/** What `write` writes for `value`, as bytes that the caller owns. */
export function emitBytes<T>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
): Uint8Array<ArrayBuffer> {
  return withScratch(settings, write, value, (output) => output.copy());
}

/** What `write` writes for `value`, as a string. */
export function emitText<T>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
): string {
  return withScratch(settings, write, value, (output) => output.text());
}

/** What `put` appends, as bytes that the caller owns. */
export function collectBytes(
  put: (output: Output) => void,
): Uint8Array<ArrayBuffer> {
  return emitBytes(toWriteSettings(undefined), (out) => put(out.output), null);
}
