// Where a tokenizer stands in its input, and how it stops there. The moves from
// one token to the next are in `_tokenizer.ts`.
//
// - An `InputBuffer` has the bytes that are still needed. To make room for a chunk
//   it drops earlier bytes and moves the rest down, so an index into it is valid
//   only until then. Lines and columns are counted for bytes as they are dropped,
//   and otherwise only when a position is asked for.
// - A `Cursor` adds the current token and the state of the grammar. When it stops,
//   for want of input or with an error, it leaves a state to go on from.
// - Its `Path` has the open containers, which give an error its JSON Pointer.

import { dataViewOf } from "../../_internal/bytes.ts";
import { CLOSE_BRACE, RECORD_SEPARATOR } from "../_core/ascii.ts";
import { detectEncoding, HEAD_LENGTH, tellsEncoding } from "../_core/input.ts";
import {
  advance,
  appendPointer,
  type Position,
  START,
  toLocation,
} from "../_core/place.ts";
import { isSpace } from "../_core/scanners.ts";
import { MAX_BYTES, type Settings } from "../_core/settings.ts";
import { decodeStringAt } from "../_core/strings.ts";
import { ARRAY, NO_TOKEN, STRING } from "../_core/tag.ts";
import { BOM_LENGTH, startsWithBom } from "../_core/utf8.ts";
import type { Fault, Place } from "../json_error.ts";
import * as syntax from "./_syntax.ts";
import {
  BETWEEN_TOKENS,
  IN_STRING,
  MEMBER_VALUE,
  NAME_COLON,
  NOTHING,
  ROOT,
  SEPARATOR,
} from "./_syntax.ts";

const MIN_CAPACITY = 4096;
/** Capacity above this is given back once a large token or item has passed. */
const IDLE_CAPACITY = 1_048_576;
/**
 * Once this many bytes are spent and few follow them, they are dropped even if
 * there is room. Waiting would mean moving most of the next large item.
 */
const MANY_SPENT_BYTES = 262_144;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_VIEW = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(0),
);

/** The part of the input that is still needed, and where in the input it lies. */
export class InputBuffer {
  bytes: Uint8Array;
  view: DataView;
  /** How much of `bytes` is input. */
  length: number;
  /** No more input will come. */
  ended: boolean;
  /** `bytes` is the caller's whole input, and is never overwritten. */
  readonly whole: boolean;
  /** Counts lines and columns. A stream counts every byte, and so replaces this with the kernel's counter. */
  advance: typeof advance = advance;
  /** The position of `bytes[0]`. */
  #origin: Position;
  /** The position last asked for. Counting goes on from it, so a pass over the input is linear. */
  #latest: Position;

  /** Wraps whole input, or without it starts empty and takes copies of chunks. */
  constructor(whole?: Uint8Array, origin: Position = START) {
    this.bytes = whole ?? NO_BYTES;
    this.view = whole ? dataViewOf(whole) : NO_VIEW;
    this.length = this.bytes.length;
    this.ended = this.whole = whole !== undefined;
    this.#latest = this.#origin = origin;
  }

  /** The offset of `bytes[0]` in the input. */
  get base(): number {
    return this.#origin.offset;
  }

  /** The position of `bytes[index]`. */
  positionAt(index: number): Position {
    const from = this.#latest.offset <= this.base + index
      ? this.#latest
      : this.#origin;
    const start = from.offset - this.base;
    return this.#latest = this.advance(from, this.bytes, start, index);
  }

  /**
   * Copies `chunk` in. To make room it may drop what lies before `keep`; it
   * returns how far the rest then moved down.
   */
  append(chunk: Uint8Array, keep: number): number {
    const shift = this.reserve(chunk.length, keep);
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
    return shift;
  }

  /** Makes room for `count` more bytes, as `append` does. */
  reserve(count: number, keep: number): number {
    if (!this.mayMove(count, keep)) return 0;
    // The first bytes stay until reading is past them: they may show a wrong encoding.
    const shift = keep < HEAD_LENGTH ? 0 : keep;
    this.#origin = this.positionAt(shift);
    const kept = this.length - shift;
    // Room for the kept bytes twice over keeps all the moving linear.
    const wanted = 2 * kept + count;
    const capacity = this.bytes.length;
    const ample = Math.max(IDLE_CAPACITY, 8 * wanted, 4 * this.length);
    if (wanted > capacity || capacity > ample) {
      const bytes = new Uint8Array(
        Math.max(wanted + (wanted >>> 2), MIN_CAPACITY),
      );
      bytes.set(this.bytes.subarray(shift, this.length));
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
    } else {
      this.bytes.copyWithin(0, shift, this.length);
    }
    this.length = kept;
    return shift;
  }

  /** Reads from another's buffer, in place of chunks. Each call gives all the input so far. */
  share(bytes: Uint8Array, ended: boolean): void {
    this.bytes = bytes;
    this.view = dataViewOf(bytes);
    this.length = bytes.length;
    this.ended = ended;
  }

  /** Whether making room for `count` more bytes may drop those before `keep`, and move the rest. */
  protected mayMove(count: number, keep: number): boolean {
    return this.length + count > this.bytes.length ||
      keep > Math.max(MANY_SPENT_BYTES, 4 * (this.length - keep));
  }
}

/** A place to come back to, for as long as no input is pushed. */
export type SavedCursor = Readonly<
  Pick<
    Cursor,
    "at" | "start" | "tag" | "expect" | "inside" | "partialTag" | "path"
  >
>;

/**
 * Where a tokenizer stands in its input: the current token, the bytes that must
 * be kept, and how to stop there, for want of input or with an error.
 */
export class Cursor extends InputBuffer {
  /** The current token is `bytes[start..at]`, until the next call of `next`. */
  tag: number = NO_TOKEN;
  start = 0;
  at = 0;
  /** What the grammar lets come next: a state of `_syntax.ts`. */
  expect: number = ROOT;
  path: Path = new Path();
  /** The kind of token that the input ran out in, if any. */
  inside: number = BETWEEN_TOKENS;
  /** The tag so far of a string that the input ran out in. */
  partialTag: number = STRING;
  /** Set when something that strict JSON lacks has been accepted. */
  sawExtension = false;
  /** The encoding that the input was converted from, for messages. */
  encoding = "utf-8";
  /** Gives the pointer of the current top-level value, where errors are to count those as items. */
  rootPointer: (() => string) | undefined;
  readonly settings: Settings;
  /** The most bytes in a token or a held value. */
  readonly maxBytes: number;
  /** The start and depth of a value whose bytes must all stay, or -1. */
  #heldFrom = -1;
  #heldDepth = 0;

  constructor(settings: Settings, whole?: Uint8Array, origin?: Position) {
    super(whole, origin);
    this.settings = settings;
    this.maxBytes = whole ? MAX_BYTES : settings.maxValueBytes;
    if (settings.extract) this.inside = syntax.IN_PREAMBLE;
  }

  /** Copies a chunk in. The current token and a held value stay readable. */
  push(chunk: Uint8Array): void {
    const keep = this.#heldFrom < 0 ? this.start : this.#heldFrom;
    if (this.mayMove(chunk.length, keep)) this.path.decodeNames(this.bytes);
    const shift = this.append(chunk, keep);
    this.start -= shift;
    this.at -= shift;
    if (this.#heldFrom >= 0) this.#heldFrom -= shift;
  }

  /** Keeps the value that starts with the current token, and holds it to `maxValueBytes`. */
  hold(): void {
    this.#heldFrom = this.start;
    this.#heldDepth = this.depth;
  }

  /** Where the held value starts. */
  get heldFrom(): number {
    return this.#heldFrom;
  }

  /** Ends a `hold`. It throws if the value has passed the limit. */
  release(): void {
    this.#checkSize(this.at);
    this.#heldFrom = -1;
  }

  /** Passes over `count` entries that the kernel has validated, which end at `end`. */
  passEntries(end: number, count: number): void {
    const { path } = this;
    // The index of the first is counted already, unless its comma is among them.
    if (path.closer !== CLOSE_BRACE) {
      path.key += this.expect === SEPARATOR ? count : count - 1;
    }
    this.start = this.at = end;
    this.expect = path.depth > 0 ? SEPARATOR : ROOT;
  }

  /** Passes over more of the string that the input ran out in, which the kernel has validated. */
  passString(end: number, tag: number): void {
    this.at = end;
    this.partialTag |= tag;
  }

  /** A copy of the state, for {@linkcode restore}. */
  save(): SavedCursor {
    const { at, start, tag, expect, inside, partialTag } = this;
    const path = this.path.clone();
    return { at, start, tag, expect, inside, partialTag, path };
  }

  restore(saved: SavedCursor): void {
    Object.assign(this, saved, { path: saved.path.clone() });
    this.#heldFrom = -1;
  }

  /** How many containers enclose the current token. */
  get depth(): number {
    return this.tag >= ARRAY ? this.path.depth - 1 : this.path.depth;
  }

  get atName(): boolean {
    return this.tag >= STRING && this.expect === NAME_COLON;
  }

  /** Whether the input ran out in a string or a name. */
  get inString(): boolean {
    return this.inside === IN_STRING;
  }

  /** Whether the input ran out in a string that is a value. */
  get inStringValue(): boolean {
    return this.inside === IN_STRING && this.expect >= MEMBER_VALUE;
  }

  /** Whether all of the input is kept, and is nothing but white space. */
  get blank(): boolean {
    return this.base === 0 && this.blankBefore(this.length) === 0;
  }

  /** Where the white space that ends at `end` starts. A byte-order mark counts as such. */
  protected blankBefore(end: number): number {
    while (end > 0 && isSpace(this.bytes[end - 1]!)) end--;
    return end === BOM_LENGTH && startsWithBom(this.bytes) ? 0 : end;
  }

  /** The pointer of the current token, or without one, of what is being read. */
  get pointer(): string {
    const inEntry = this.tag >= 0
      ? this.tag < ARRAY
      : this.expect >= NAME_COLON;
    return this.path.pointer(this.path.depth - (inEntry ? 0 : 1), this.bytes);
  }

  /** The place of `bytes[index]`, for an error. */
  placeAt(index: number, pointer = this.pointer): Place {
    return {
      pointer: (this.rootPointer?.() ?? "") + pointer,
      location: toLocation(this.positionAt(index)),
    };
  }

  /** Makes `bytes[start..end]` the current token, after which `expect` may come. */
  protected emit(
    start: number,
    end: number,
    tag: number,
    expect: number,
  ): true {
    this.start = start;
    this.at = end;
    this.tag = tag;
    this.expect = expect;
    return true;
  }

  /** Stops so that the next call goes on at `at`, inside the token that began at `start`. */
  #suspend(start: number, inside: number, at: number): void {
    const end = inside === BETWEEN_TOKENS ? start : at;
    this.emit(start, end, NO_TOKEN, this.expect);
    this.inside = inside;
  }

  /**
   * Stops at the end of the bytes, inside what `token` names if it is given. If
   * no more input will come, it throws unless JSON may end here.
   */
  protected runOut(
    start: number,
    inside: number,
    at = start,
    token?: string,
  ): false {
    this.#suspend(start, inside, at);
    // Bytes past `at` may turn out to be a syntax error, which then comes first.
    this.#checkSize(at);
    if (!this.ended) return false;
    const { expect } = this;
    const mayEnd = expect === NOTHING ||
      expect === ROOT && this.settings.multipleValues;
    if (mayEnd && !token) return false;
    throw this.settings.makeError(
      inside === syntax.IN_PREAMBLE && !this.blank
        ? syntax.nothingToExtract()
        : token === undefined && expect === ROOT
        ? syntax.noValue(this.sawExtension)
        : syntax.truncated(token, expect, this.path.closer),
      this.placeAt(this.length),
    );
  }

  /**
   * Throws for a fault at `at`, which the next call meets again. It returns only
   * at the very start, to wait for the few bytes that tell the encoding.
   */
  protected fail(
    fault: Fault,
    start: number,
    at: number,
    inside = BETWEEN_TOKENS,
  ): false {
    this.#suspend(start, inside, at);
    const byte = this.bytes[at]!;
    if (this.mayBeWide(at)) {
      const head = this.bytes.subarray(0, this.length);
      if (!this.ended && !tellsEncoding(head)) return false;
      const encoding = detectEncoding(head);
      if (encoding !== undefined) fault = syntax.wideEncoding(encoding);
    }
    if (byte === RECORD_SEPARATOR && this.settings.records) {
      fault = syntax.cutRecord();
    }
    // Smaller chunks would have met the limit first, and the error must not depend on them.
    this.#checkSize(at);
    throw this.settings.makeError(fault, this.placeAt(at));
  }

  /** Whether the byte at `at` is one by which UTF-16 and UTF-32 show at the start of the input. */
  protected mayBeWide(at: number): boolean {
    const byte = this.bytes[at]!;
    return this.base + at < 2 && (byte === 0 || byte >= 0xfe) &&
      this.encoding === "utf-8";
  }

  /** Throws if the current token, or the held value, would pass the limit by reaching `end`. */
  #checkSize(end: number): void {
    const start = this.#heldFrom < 0 ? this.start : this.#heldFrom;
    if (end - start > this.maxBytes) throw this.#tooLarge();
  }

  /** Throws for a whole token that is too large, which the next call meets again. */
  protected failTooLarge(start: number): never {
    this.#suspend(start, BETWEEN_TOKENS, start);
    throw this.#tooLarge();
  }

  #tooLarge(): Error {
    const place = this.#heldFrom < 0 ? this.placeAt(this.start) : this.placeAt(
      this.#heldFrom,
      this.path.pointer(this.#heldDepth, this.bytes),
    );
    const fault = syntax.tooLarge("value", this.maxBytes);
    return this.settings.makeError(fault, place);
  }
}

/** In place of a name's index when its bytes have gone, and only its text is left. */
const DECODED = -1;

/** The open containers, and where in each the tokenizer is. No name is decoded until it must be. */
export class Path {
  depth = 0;
  /** The byte that closes the innermost container. */
  closer = 0;
  /** In an array, the current item's index. In an object, where its current name starts. */
  key = 0;
  /** `closer` and `key` of each level above, from the top level down. */
  #outer: number[] = [];
  /** The text of decoded names, by level. */
  #names: string[] = [];
  /** The least depth since names were last decoded. No name above it has changed. */
  #shallowest = 0;

  /** Opens a container that the byte `closer` will close. */
  enter(closer: number): void {
    this.#outer[2 * this.depth] = this.closer;
    this.#outer[2 * this.depth + 1] = this.key;
    this.depth++;
    this.closer = closer;
    this.key = closer === CLOSE_BRACE ? DECODED : 0;
  }

  leave(): void {
    if (--this.depth < this.#shallowest) this.#shallowest = this.depth;
    this.closer = this.#outer[2 * this.depth]!;
    this.key = this.#outer[2 * this.depth + 1]!;
  }

  /** The current index or name in the container at `level`, counted from 1. */
  keyAt(level: number, bytes: Uint8Array): string | number {
    const key = this.#keyAt(level);
    if (!this.#isObject(level)) return key;
    return key === DECODED ? this.#names[level]! : decodeStringAt(bytes, key);
  }

  /** The pointer through the first `levels` containers. */
  pointer(levels: number, bytes: Uint8Array): string {
    let pointer = "";
    for (let level = 1; level <= levels; level++) {
      pointer = appendPointer(pointer, this.keyAt(level, bytes));
    }
    return pointer;
  }

  /** Decodes the current names, because `bytes` are about to move. */
  decodeNames(bytes: Uint8Array): void {
    for (let level = this.#shallowest; level <= this.depth; level++) {
      if (!this.#isObject(level) || this.#keyAt(level) === DECODED) continue;
      this.#names[level] = decodeStringAt(bytes, this.#keyAt(level));
      if (level === this.depth) this.key = DECODED;
      else this.#outer[2 * level + 1] = DECODED;
    }
    this.#shallowest = this.depth;
  }

  clone(): Path {
    const copy = new Path();
    copy.depth = this.depth;
    copy.closer = this.closer;
    copy.key = this.key;
    copy.#outer = this.#outer.slice(0, 2 * this.depth);
    copy.#names = this.#names.slice(0, this.depth + 1);
    return copy;
  }

  #keyAt(level: number): number {
    return level === this.depth ? this.key : this.#outer[2 * level + 1]!;
  }

  #isObject(level: number): boolean {
    return (level === this.depth ? this.closer : this.#outer[2 * level]) ===
      CLOSE_BRACE;
  }
}
