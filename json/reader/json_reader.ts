// `JsonReader`, the public face of the tokenizer. It adds what a caller needs
// beyond the next token: the getters, a `skip` that can wait for input, bookmarks,
// and a long string in pieces. Other layers reach the tokenizer of a reader through
// `tokenizerOf` alone, and make a reader of their own tokenizer with `readerOver`.

import { checkInteger } from "../../_internal/argument.ts";
import { Unproxied } from "../../_internal/base_classes.ts";
import { decodeBase64 } from "../../_internal/base64.ts";
import {
  type BytesLike,
  type ByteTarget,
  segmentsOf,
  targetOf,
} from "../../_internal/bytes.ts";
import { ASTERISK, CLOSE_BRACE } from "../_core/ascii.ts";
import { checkInputLength, toBytes } from "../_core/input.ts";
import { isStringTag, type Token, wrongType } from "../_core/scalars.ts";
import {
  BOOLEANS,
  choice,
  DEFAULT_SETTINGS,
  type NumberRules,
  type Settings,
  toSettings,
} from "../_core/settings.ts";
import {
  decodePiece,
  equalsBytes,
  equalsText,
  pieceEnd,
  unescapeInto,
} from "../_core/strings.ts";
import { ARRAY, COMMENT, END, NO_TOKEN } from "../_core/tag.ts";
import { decodeUtf8, SAFE_TEXT_LENGTH } from "../_core/utf8.ts";
import { errorAt, type JsonLocation, type Place } from "../json_error.ts";
import type { JsonInput, ParseOptions } from "../options.ts";
import type { SavedCursor } from "./_cursor.ts";
import { NAME_COLON } from "./_syntax.ts";
import { Tokenizer } from "./_tokenizer.ts";
import { JsonGetters } from "./json_getters.ts";

/** The kinds of token that a {@linkcode JsonReader} stops on. */
export type JsonToken =
  | "startObject"
  | "endObject"
  | "startArray"
  | "endArray"
  | "name"
  | "string"
  | "number"
  | "boolean"
  | "null"
  | "comment";

/** Options for a {@linkcode JsonReader}. `duplicates` and `numbers` reach the documents parsed from it. */
export interface JsonReaderOptions
  extends Omit<ParseOptions, "comments" | "encoding"> {
  /**
   * Whether comments are refused, passed over, or given as tokens.
   *
   * @default {"reject"}
   */
  comments?: "reject" | "skip" | "emit";
  /**
   * Whether any number of values may stand at the top level.
   *
   * @default {false}
   */
  multipleValues?: boolean;
}

/** A place that `JsonReader.restore` can go back to. */
export interface JsonReaderBookmark {
  /** How many bytes had been consumed there. */
  readonly bytesConsumed: number;
}

const COMMENT_CHOICES = ["reject", "skip", "emit"] as const;
/** Tokens by tag. Closing brackets and names take a second look. */
// deno-fmt-ignore
const TOKENS: readonly JsonToken[] = [
  "null", "boolean", "boolean", "number", "number", "number", "number", "endArray",
  "string", "string", "string", "string", "startArray", "startObject",
];

function readerSettings(options: JsonReaderOptions | undefined): Settings {
  if (options === undefined) return DEFAULT_SETTINGS;
  return {
    ...toSettings(options, COMMENT_CHOICES),
    multipleValues: choice("multipleValues", options.multipleValues, BOOLEANS),
  };
}

/**
 * A forward-only pull reader over UTF-8 that allocates nothing per token.
 *
 * `read` has three outcomes: true, with a token; false, with `done` or
 * `needsInput` set; or a `JsonError`. A token can be looked at until the next
 * `read`. Names count as strings for the getters.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonReader } from "@ferrule/core/json";
 *
 * const reader = new JsonReader('{"tags": ["a"], "id": 9007199254740993}');
 * while (reader.read()) {
 *   if (reader.token === "name" && reader.textEquals("id")) break;
 * }
 * reader.read();
 * assert.equal(reader.getBigInt(), 9007199254740993n);
 * ```
 */
export class JsonReader extends JsonGetters {
  readonly #tokenizer: Tokenizer;
  #done = false;
  #needsInput = false;
  /** The depth that an unfinished `skip` is heading for, or -1. */
  #skipDepth = -1;
  #pieces: StringPieces | undefined;

  /** Reads whole input. Bytes are not copied, but a sequence of several segments is joined. */
  constructor(input: JsonInput, options?: JsonReaderOptions) {
    super();
    // Only `readerOver` passes this, so the public signature leaves it out.
    if (input instanceof Tokenizer) {
      this.#tokenizer = input;
      return;
    }
    const bytes = toBytes(input);
    checkInputLength(bytes.length);
    this.#tokenizer = new Tokenizer(readerSettings(options), bytes);
  }

  /** A reader that is fed with `push` and `end`. */
  static incremental(options?: JsonReaderOptions): JsonReader {
    return readerOver(new Tokenizer(readerSettings(options)));
  }

  /**
   * Lets the function `tokenizerOf` below reach the private field.
   *
   * @ignore
   */
  private static tokenizerOf(reader: JsonReader): Tokenizer {
    return reader.#tokenizer;
  }

  /** Adds a copy of `chunk`, which may be cut anywhere. */
  push(chunk: BytesLike): void {
    if (this.#tokenizer.ended) {
      throw new TypeError('Cannot push "chunk": the input has ended');
    }
    for (const segment of segmentsOf("push", "chunk", chunk)) {
      this.#tokenizer.push(segment);
    }
    this.#needsInput = false;
  }

  /** Says that no more chunks will come. Read on afterwards, to the last token or the error. */
  end(): void {
    this.#tokenizer.ended = true;
    this.#needsInput = false;
  }

  /** Moves to the next token, and tells whether there is one. */
  read(): boolean {
    if (this.#skipDepth >= 0 && !this.skip()) return false;
    return this.#tokenizer.next() || this.#stop();
  }

  /**
   * Moves to the last token of the current value, or from a name, of its value.
   *
   * It returns false if the input runs out first. Push more and call it again:
   * it goes on from where it was, and keeps none of what it passed.
   */
  skip(): boolean {
    const tokenizer = this.#tokenizer;
    if (this.#skipDepth < 0 && !tokenizer.atName) this.#requireToken();
    if (this.#skipDepth < 0 && (tokenizer.atName || tokenizer.tag >= ARRAY)) {
      this.#skipDepth = tokenizer.depth;
    }
    while (this.#skipDepth >= 0) {
      if (!tokenizer.next()) return this.#stop();
      if (
        tokenizer.path.depth === this.#skipDepth && tokenizer.tag !== COMMENT
      ) this.#skipDepth = -1;
    }
    return true;
  }

  /** The current token, or `undefined` before the first and after `read` returned false. */
  get token(): JsonToken | undefined {
    const tokenizer = this.#tokenizer;
    const { tag } = tokenizer;
    if (tag < 0) return tag === COMMENT ? "comment" : undefined;
    if (tokenizer.expect === NAME_COLON) return "name";
    return tag === END && tokenizer.bytes[tokenizer.start] === CLOSE_BRACE
      ? "endObject"
      : TOKENS[tag];
  }

  /** Whether all the input has been read, and was valid. */
  get done(): boolean {
    return this.#done;
  }

  /** Whether reading stopped for want of a `push` or an `end`. */
  get needsInput(): boolean {
    return this.#needsInput;
  }

  /** How many containers enclose the token. A container's own brackets are outside it. */
  get depth(): number {
    return this.#tokenizer.depth;
  }

  /** The offset of the token's first byte in the input. */
  get offset(): number {
    return this.#taken()?.place.location?.offset ??
      this.#tokenizer.base + this.#tokenizer.start;
  }

  /** How many bytes lie behind the reader, the token included. */
  get bytesConsumed(): number {
    return this.#tokenizer.base + this.#tokenizer.at;
  }

  /** The token's offset, line and column, worked out on demand. */
  get location(): JsonLocation {
    return this.currentPlace().location!;
  }

  /** The JSON Pointer of the token's value. */
  get pointer(): string {
    return this.#tokenizer.pointer;
  }

  /** The token as written, quotes included: a view that is valid until the next `push`. */
  rawBytes(): Uint8Array {
    const { bytes, start, end } = this.currentToken();
    return bytes.subarray(start, end);
  }

  /** The token as written, quotes included. */
  rawText(): string {
    const { bytes, start, end } = this.currentToken();
    return decodeUtf8(bytes, start, end);
  }

  /** As `getString`, or `undefined`. A comment gives the text between its delimiters. */
  override tryGetString(): string | undefined {
    const { bytes, start, at, tag } = this.#tokenizer;
    if (tag !== COMMENT) return super.tryGetString();
    const end = bytes[start + 1] === ASTERISK ? at - 2 : at;
    return decodeUtf8(bytes, start + 2, end);
  }

  /** Whether the token is a name or string that spells `text`, given as a string or as UTF-8. */
  textEquals(text: string | BytesLike): boolean {
    this.#requireToken();
    const { bytes, start, at, tag } = this.#tokenizer;
    if (!isStringTag(tag)) return false;
    return typeof text === "string"
      ? equalsText(bytes, start + 1, at - 1, text)
      : equalsBytes(bytes, start + 1, at - 1, toBytes(text, "text"));
  }

  /**
   * Unescapes a name or string into `target` as UTF-8, and returns its length,
   * which is less than that of `rawBytes`.
   */
  copyString(target: ByteTarget): number {
    target = targetOf("copy string", "target", target);
    const { bytes, start, end, tag } = this.currentToken();
    if (!isStringTag(tag)) this.#refuse("a string");
    const length = unescapeInto(bytes, start + 1, end - 1, target);
    if (length === undefined) {
      const detail =
        "the string holds a lone surrogate, which UTF-8 cannot; use getString";
      throw errorAt({ code: "encoding", detail }, this.currentPlace());
    }
    const room = target.length;
    checkInteger("copy string", "target.length", room, length, Infinity);
    return length;
  }

  /**
   * Takes the next piece of a string value, from about `maxBytes` of input, or
   * `undefined` if there is none now. It also works while `read` waits inside
   * the string, and the reader then lets go of what was taken.
   */
  takeString(maxBytes: number = Infinity): string | undefined {
    return this.#stringPieces(maxBytes)?.takeText(maxBytes);
  }

  /** As `takeString`, for a base64 value. Each piece is a new array of decoded bytes. */
  takeBytes(maxBytes: number = Infinity): Uint8Array | undefined {
    return this.#stringPieces(maxBytes)?.takeBytes(maxBytes);
  }

  /** Marks this place, to look ahead and come back. It is good until the next `push`. */
  save(): JsonReaderBookmark {
    if (this.#skipDepth >= 0 || this.#taken()) {
      throw new TypeError(
        "Cannot save the reader's place: it is partway through a skip or a string",
      );
    }
    return new Bookmark(this.#tokenizer);
  }

  /** Goes back to a place that `save` marked. */
  restore(bookmark: JsonReaderBookmark): void {
    const tokenizer = this.#tokenizer;
    if (!(bookmark instanceof Bookmark) || bookmark.tokenizer !== tokenizer) {
      throw new TypeError(
        'Cannot restore the reader: "bookmark" is not one of its own',
      );
    }
    if (bookmark.received !== tokenizer.base + tokenizer.length) {
      throw new TypeError(
        'Cannot restore the reader: "bookmark" was saved before the last push',
      );
    }
    tokenizer.restore(bookmark.saved);
    this.#done = this.#needsInput = false;
    this.#skipDepth = -1;
    this.#pieces = undefined;
  }

  /** @ignore */
  protected currentToken(): Token {
    this.#requireToken();
    const { bytes, start, at: end, tag } = this.#tokenizer;
    return { bytes, start, end, tag };
  }

  /** @ignore */
  protected currentPlace(): Place {
    return this.#taken()?.place ??
      this.#tokenizer.placeAt(this.#tokenizer.start);
  }

  /** @ignore */
  protected numberRules(): NumberRules {
    return this.#tokenizer.settings;
  }

  /** Notes why the tokenizer gave no token. */
  #stop(): false {
    this.#done = this.#tokenizer.ended;
    this.#needsInput = !this.#done;
    return false;
  }

  #requireToken(): void {
    if (this.#tokenizer.tag === NO_TOKEN) {
      throw new TypeError(
        "Cannot use the reader's token: there is none until read() returns true",
      );
    }
    if (this.#taken()) {
      throw new TypeError(
        "Cannot use the reader's token: pieces of it have been taken",
      );
    }
  }

  #refuse(expected: string): never {
    throw errorAt(
      wrongType(expected, this.currentToken()),
      this.currentPlace(),
    );
  }

  /** The current string, if pieces of it have been taken. */
  #taken(): StringPieces | undefined {
    return this.#pieces?.current ? this.#pieces : undefined;
  }

  #stringPieces(maxBytes: number): StringPieces | undefined {
    if (maxBytes !== Infinity) {
      checkInteger("take a piece", "maxBytes", maxBytes, 1, Infinity);
    }
    const tokenizer = this.#tokenizer;
    if (tokenizer.tag === NO_TOKEN) {
      if (!tokenizer.inStringValue || this.#skipDepth >= 0) return undefined;
    } else if (!isStringTag(tokenizer.tag) || tokenizer.atName) {
      this.#refuse("a string value");
    }
    return this.#pieces = this.#taken() ?? new StringPieces(tokenizer);
  }
}

/** What a bookmark stands for. */
class Bookmark extends Unproxied implements JsonReaderBookmark {
  readonly bytesConsumed: number;
  readonly tokenizer: Tokenizer;
  readonly saved: SavedCursor;
  /** How much input there had been, which tells whether more was pushed since. */
  readonly received: number;

  constructor(tokenizer: Tokenizer) {
    super();
    this.bytesConsumed = tokenizer.base + tokenizer.at;
    this.tokenizer = tokenizer;
    this.saved = tokenizer.save();
    this.received = tokenizer.base + tokenizer.length;
  }
}

/** Base64 decodes in groups of this many characters. */
const GROUP = 4;

/**
 * One string value that is being taken in pieces. Taking a piece moves the
 * tokenizer's `start` past it, which lets the tokenizer drop those bytes.
 */
class StringPieces {
  /** Where the string began. */
  readonly place: Place;
  readonly #tokenizer: Tokenizer;
  /** The offset that `start` was last moved to, by which this string is known again. */
  #offset: number | undefined;
  /** Base64 characters that do not fill a group yet, and how many came before them. */
  #rest = "";
  #decoded = 0;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
    this.place = tokenizer.placeAt(tokenizer.start);
  }

  /** Whether a piece has been taken, and the tokenizer is still on this string. */
  get current(): boolean {
    return this.#tokenizer.base + this.#tokenizer.start === this.#offset;
  }

  takeText(most: number): string | undefined {
    const tokenizer = this.#tokenizer;
    const { bytes, inStringValue: open } = tokenizer;
    const start = tokenizer.start + 1;
    const last = open ? tokenizer.at : tokenizer.at - 1;
    most = Math.min(most, SAFE_TEXT_LENGTH);
    const end = pieceEnd(bytes, start, last, most, open);
    if (end === start) return undefined;
    this.#offset = tokenizer.base + (tokenizer.start = end - 1);
    const tag = open ? tokenizer.partialTag : tokenizer.tag;
    return decodePiece(bytes, start, end, tag);
  }

  takeBytes(most: number): Uint8Array | undefined {
    for (;;) {
      const piece = this.takeText(most);
      if (
        piece === undefined &&
        (this.#rest === "" || this.#tokenizer.inStringValue)
      ) {
        return undefined;
      }
      const text = this.#rest + (piece ?? "");
      let length = text.length;
      if (piece !== undefined) {
        length -= length % GROUP;
        // Padding is right only at the very end, so its group waits to be the last.
        if (length > 0 && text[length - 1] === "=") length -= GROUP;
      }
      const bytes = decodeBase64(text.slice(0, length));
      if (typeof bytes === "number") this.#refuse(bytes);
      if (length > 0 && piece !== undefined && text[length - 1] === "=") {
        this.#refuse(length - 1);
      }
      this.#rest = text.slice(length);
      this.#decoded += length;
      if (bytes.length > 0) return bytes;
    }
  }

  #refuse(index: number): never {
    const detail = `expected a base64 string, but it goes wrong at index ${
      this.#decoded + index
    }`;
    throw errorAt({ code: "type", detail }, this.place);
  }
}

/** A reader's tokenizer, for the layers that go on from where it stands. */
export function tokenizerOf(reader: JsonReader): Tokenizer {
  return JsonReader["tokenizerOf"](reader);
}

/** A reader over a tokenizer that another layer has set up. */
export function readerOver(tokenizer: Tokenizer): JsonReader {
  return new JsonReader(tokenizer as unknown as JsonInput);
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface JsonReader {
  /** The string, unescaped. It keeps none of the input alive. */ getString(): string;
  /** `true` or `false`. */ getBoolean(): boolean;
  /** As `getBoolean`, or `undefined`. */ tryGetBoolean(): boolean | undefined;
  /** The nearest double, as `JSON.parse` gives it. */ getNumber(): number;
  /** As `getNumber`, or `undefined`. */ tryGetNumber(): number | undefined;
  /** A number that is exactly a 32-bit integer, such as `12`, `12.0` or `1e2`. It never rounds. */ getInt32(): number;
  /** As `getInt32`, or `undefined`. */ tryGetInt32(): number | undefined;
  /** A number that is exactly an integer of up to 10,000 digits. It never rounds. */ getBigInt(): bigint;
  /** As `getBigInt`, or `undefined`. */ tryGetBigInt(): bigint | undefined;
  /** A number's exact text, such as `"19.90"`. */ getDecimal(): string;
  /** As `getDecimal`, or `undefined`. */ tryGetDecimal(): string | undefined;
  /** An ISO 8601 date or time, to the millisecond. Without an offset it is UTC. */ getDate(): Date;
  /** As `getDate`, or `undefined`. */ tryGetDate(): Date | undefined;
  /** The bytes of a base64 string, in a new array. */ getBytes(): Uint8Array<ArrayBufferLike>;
  /** As `getBytes`, or `undefined`. */ tryGetBytes(): Uint8Array<ArrayBufferLike> | undefined;
}
