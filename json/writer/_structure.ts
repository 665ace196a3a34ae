// All that stands between tokens: commas, line breaks, indentation and comments.
// A `Structure` follows the open containers, and from them knows what to put
// before the next token, and the JSON Pointer for an error. It knows tokens and
// nothing of values, and its subclass `Emitter` spells the tokens themselves.
//
// - Its state is private. It moves on by a token, or back to a `Mark`.
// - The bytes are an `Output`, which callers fill directly once `beginValue` or
//   `beginName` has put what goes before.
// - It trusts its caller to keep the order of JSON. `JsonWriter` checks that.

import * as ascii from "../_core/ascii.ts";
import { appendPointer } from "../_core/place.ts";
import { errorAt, type Fault, type JsonError } from "../json_error.ts";
import { tooDeep } from "../reader/_syntax.ts";
import { type PackedName, putPackedName } from "./_names.ts";
import { Output } from "./_output.ts";
import type { WriteSettings } from "./_settings.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const CLOSE_BRACKET = ascii.CLOSE_BRACKET;
const COMMA = ascii.COMMA;
const OPEN_BRACE = ascii.OPEN_BRACE;
const SPACE = ascii.SPACE;

// What is expected next. The order matters: a value may come in the states up to `ROOT`.
const MEMBER_VALUE = 0;
const ITEM = 1;
const ROOT = 2;
const NAME = 3;
const NOTHING = 4;
/** More of a string that is written in pieces. */
const PIECE = 5;

// V8 folds a module's private constants into machine code, but loads an exported
// one at each use, which costs a `JsonWriter` 8% of its time. So these are copies.
export const EXPECTS_MEMBER_VALUE = MEMBER_VALUE;
export const EXPECTS_ITEM = ITEM;
export const EXPECTS_ROOT = ROOT;
export const EXPECTS_NAME = NAME;
export const EXPECTS_NOTHING = NOTHING;
export const EXPECTS_PIECE = PIECE;

/** No more than this much of comments waits for the next token. */
const MAX_WAITING_LENGTH = 65_536;

/** A name as it was given. It is made a string only for an error. */
export type Name = string | { toString(): string };

/**
 * A comment that waits for the next token, so that the comma can go first. The
 * list is never changed, only added to, so a mark can keep it by reference.
 */
export interface WaitingComment {
  readonly text: string;
  /** Whether it stays on the line of what came before it. */
  readonly trailing: boolean;
  readonly previous: WaitingComment | undefined;
  /** The length of this one and all before it. */
  readonly total: number;
}

/**
 * Appends a value with no white space. It declines, by returning false, if that
 * takes more than `levels` of containers, or if it finds the output past `limit`.
 */
export type Put = (
  output: Output,
  value: unknown,
  levels: number,
  limit: number,
) => boolean;

/** A place in the output. It is good while the containers around it stay open. */
export interface Mark {
  readonly length: number;
  readonly depth: number;
  readonly expects: number;
  readonly count: number;
  readonly name: Name | undefined;
  readonly waiting: WaitingComment | undefined;
}

/** The part of an `Emitter` that knows where in the JSON it is. */
export class Structure {
  /** The bytes so far. Whoever delivers them may take them out. */
  readonly output: Output;
  #settings: WriteSettings;
  #expects = ROOT;
  #depth = 0;
  #count = 0;
  /** The latest name in the innermost container, or `undefined` if that is no object. */
  #name: Name | undefined = undefined;
  /** `#count` and `#name` of each level above, from the top level down. */
  #counts: number[] = [];
  #names: (Name | undefined)[] = [];
  #waiting: WaitingComment | undefined = undefined;
  #indented: boolean;
  /** Whether more than commas may stand between tokens: the output is indented, or has had a comment. */
  #spaced: boolean;
  #line = 0;

  constructor(settings: WriteSettings, output: Output = new Output()) {
    this.output = output;
    this.#settings = settings;
    this.#spaced = this.#indented = settings.indent !== "";
  }

  get settings(): WriteSettings {
    return this.#settings;
  }

  /** What comes next, as one of the states from `MEMBER_VALUE` to `PIECE`. */
  get expects(): number {
    return this.#expects;
  }

  /** How many containers are open. */
  get depth(): number {
    return this.#depth;
  }

  /** How many entries of the innermost container have begun. */
  get count(): number {
    return this.#count;
  }

  /** In JSON Lines, the line being written, from 1. Otherwise 0. */
  get line(): number {
    return this.#line;
  }

  /** Starts again from empty, and keeps the buffer. */
  reset(settings: WriteSettings = this.#settings): void {
    this.#settings = settings;
    this.#spaced = this.#indented = settings.indent !== "";
    this.output.at = this.#depth = this.#count = 0;
    this.#expects = ROOT;
    this.#name = this.#waiting = undefined;
  }

  /** Calls `write(a, b)` under other settings, which must have the same indent. */
  withSettings<A, B>(
    settings: WriteSettings,
    write: (a: A, b: B) => void,
    a: A,
    b: B,
  ): void {
    const outer = this.#settings;
    this.#settings = settings;
    try {
      write(a, b);
    } finally {
      this.#settings = outer;
    }
  }

  /** Begins the first line of JSON Lines, or ends a line and begins the next. */
  nextLine(): void {
    if (this.#line > 0) this.#breakLine(0);
    this.#line++;
    this.#expects = ROOT;
  }

  /** Writes what goes before a value. The caller must put exactly one whole value into the result. */
  beginValue(): Output {
    if (this.#expects === MEMBER_VALUE) this.#expects = NAME;
    else this.#beginEntry();
    return this.output;
  }

  /** As `beginValue`, for `count` whole entries of the open container, with what goes between them. */
  beginEntries(count: number): Output {
    this.#beginEntry();
    this.#count += count - 1;
    return this.output;
  }

  /** Follows a caller that has put entries into the bytes, so that `count` have begun in all. `name` is the latest in an object. */
  passEntries(count: number, name: string | undefined): void {
    this.#count = count;
    this.#name = name;
  }

  /** As `beginValue`, for a string that is put in pieces. Until `endValue`, no token is in order. */
  beginPieces(): Output {
    this.beginValue();
    this.#expects = PIECE;
    return this.output;
  }

  /** Writes what goes before a name. The caller must put the name and its colon, and call `endName`. */
  beginName(): Output {
    this.#beginEntry();
    return this.output;
  }

  endName(name: Name): void {
    if (this.#indented) this.output.putByte(SPACE);
    this.expectValueOf(name);
  }

  /** Takes the next value for that of the member `name`, and writes nothing before it. */
  protected expectValueOf(name: Name): void {
    this.#name = name;
    this.#expects = MEMBER_VALUE;
  }

  /** Writes a name from its `spelling`, which has the quotes and the colon. */
  packedName(spelling: PackedName, name: Name): void {
    if (this.#spaced) return this.#spacedName(spelling, name);
    // The comma is always stored, and overwritten where it is not wanted.
    const { output } = this;
    const { length } = spelling;
    if (output.at + length + 16 > output.capacity) output.grow(length + 16);
    const { view } = output;
    let { at } = output;
    view.setUint8(at, COMMA);
    if (this.#count++ > 0) at++;
    view.setFloat64(at, spelling.first, true);
    view.setFloat64(at + 8, spelling.second, true);
    for (let i = 16; i < length; i += 8) {
      view.setFloat64(at + i, spelling.words[i >> 3]!, true);
    }
    output.at = at + length;
    this.#name = name;
    this.#expects = MEMBER_VALUE;
  }

  #spacedName(spelling: PackedName, name: Name): void {
    putPackedName(this.beginName(), spelling);
    this.endName(name);
  }

  /**
   * Lets a contract's generated code append the next value straight to the bytes,
   * and takes that back if it declines. The code may open at most `levels` of
   * containers, and write about `room` bytes. It is asked only while tokens are
   * written in their shortest form, with nothing between them but commas.
   */
  tryCompact(put: Put, value: unknown, levels: number, room: number): boolean {
    const { escape, maxDepth, quotedNumbers, sortKeys } = this.#settings;
    if (this.#spaced || escape !== 0 || quotedNumbers || sortKeys) return false;
    levels = Math.min(levels, maxDepth - this.#depth);
    const { at } = this.output;
    const count = this.#count;
    const expects = this.#expects;
    if (put(this.beginValue(), value, levels, at + room)) return true;
    this.output.at = at;
    this.#count = count;
    this.#expects = expects;
    return false;
  }

  #beginEntry(): void {
    if (this.#spaced || this.#depth === 0) this.#beginSpacedEntry();
    else if (this.#count++ > 0) this.output.putByte(COMMA);
  }

  #beginSpacedEntry(): void {
    if (this.#depth === 0) {
      // Only a writer with no checks has more than one value here, or members.
      if (this.#expects === NOTHING) this.#breakLine(0);
      else if (this.#expects === NAME) this.output.putByte(COMMA);
      this.#expects = NOTHING;
      return;
    }
    if (this.#count++ > 0) this.output.putByte(COMMA);
    this.#putWaiting();
    if (this.#indented) this.#breakLine(this.#depth);
  }

  /** Begins a value that is a container, with `[` or `{`. */
  open(bracket: number): void {
    if (this.#depth >= this.#settings.maxDepth) {
      throw this.errorAtNext(tooDeep(this.#settings.maxDepth));
    }
    this.beginValue().putByte(bracket);
    this.enter(bracket === OPEN_BRACE);
  }

  /** Follows a caller that has begun a container, and has put its opening bracket into the bytes. */
  enter(isObject: boolean): void {
    const depth = this.#depth;
    this.#counts[depth] = this.#count;
    this.#names[depth] = this.#name;
    this.#depth = depth + 1;
    this.#count = 0;
    this.#name = isObject ? "" : undefined;
    this.#expects = isObject ? NAME : ITEM;
  }

  /** Ends the innermost container, with `]` or `}`. */
  close(
    bracket: number = this.#name === undefined ? CLOSE_BRACKET : CLOSE_BRACE,
  ): void {
    const depth = Math.max(this.#depth - 1, 0);
    if (this.#spaced) this.#beforeCloser(depth);
    this.output.putByte(bracket);
    this.#depth = depth;
    this.#count = this.#counts[depth] ?? 0;
    this.#name = this.#names[depth];
    // A name may hold on to a whole document, and an emitter may be kept for long.
    this.#names[depth] = undefined;
    this.endValue();
  }

  /** Expects what follows a container, or a string that was put in pieces. */
  endValue(): void {
    this.#expects = this.#name !== undefined
      ? NAME
      : this.#depth > 0
      ? ITEM
      : NOTHING;
  }

  #beforeCloser(depth: number): void {
    const empty = this.#count === 0 && this.#waiting === undefined;
    this.#putWaiting();
    if (this.#indented && !empty) this.#breakLine(depth);
  }

  #breakLine(depth: number): void {
    putLineBreak(this.output, this.#settings, depth);
  }

  /**
   * Places a whole comment, delimiters and all. A `trailing` one stays on the
   * line of what came before it.
   */
  protected placeComment(text: string, trailing: boolean): void {
    const expects = this.#expects;
    if (expects === MEMBER_VALUE || expects === ROOT) {
      this.output.putText(text);
      if (isLineComment(text) || this.#indented && expects === ROOT) {
        this.#breakLine(expects === ROOT ? 0 : this.#depth + 1);
      } else if (this.#indented) this.output.putByte(SPACE);
      return;
    }
    this.#spaced = true;
    const previous = this.#waiting;
    const total = text.length + (previous?.total ?? 0);
    if (total > MAX_WAITING_LENGTH && previous !== undefined) {
      // These go ahead of the comma, which a line comment must not swallow.
      this.#putWaiting();
      if (this.#indented && isLineComment(previous.text)) {
        this.#breakLine(this.#depth);
      }
      return this.placeComment(text, false);
    }
    this.#waiting = { text, trailing, previous, total };
    if (this.#depth === 0) this.#putWaiting();
  }

  /** Appends the comments that wait. In indented output, a line break must follow. */
  #putWaiting(): void {
    if (this.#waiting !== undefined) this.#putComments(this.#waiting);
  }

  #putComments(last: WaitingComment): void {
    const comments = [last];
    while (last.previous !== undefined) comments.push(last = last.previous);
    this.#waiting = undefined;
    let inLineComment = false;
    for (const { text, trailing } of comments.reverse()) {
      if (this.#indented) {
        if (trailing && !inLineComment) this.output.putByte(SPACE);
        else this.#breakLine(this.#depth);
      }
      this.output.putText(text);
      inLineComment = isLineComment(text);
      if (inLineComment && !this.#indented) this.#breakLine(0);
    }
  }

  mark(): Mark {
    return {
      length: this.output.at,
      depth: this.#depth,
      expects: this.#expects,
      count: this.#count,
      name: this.#name,
      waiting: this.#waiting,
    };
  }

  /** Takes back all that was written since `mark`. */
  rewind(mark: Mark): void {
    this.output.at = mark.length;
    this.#depth = mark.depth;
    this.#expects = mark.expects;
    this.#count = mark.count;
    this.#name = mark.name;
    this.#waiting = mark.waiting;
  }

  /** Goes on as if it stood where `other` does, or did at `mark`. Its own bytes and settings stay. */
  continueFrom(other: Structure, mark: Mark = other.mark()): void {
    this.#counts = other.#counts.slice(0, mark.depth);
    this.#names = other.#names.slice(0, mark.depth);
    this.#spaced = other.#spaced;
    this.#line = other.#line;
    this.rewind({ ...mark, length: this.output.at });
  }

  /** Whether exactly one whole value has been written since `mark`. */
  hasOneValueSince({ depth, expects, count }: Mark): boolean {
    if (this.#depth !== depth || this.#expects === PIECE) return false;
    return expects === ITEM
      ? this.#count === count + 1
      : this.#count === count && this.#expects !== expects;
  }

  /** The name or index of the value that comes next, or `""` at the top level. */
  get nextKey(): string | number {
    return this.#depth === 0 ? "" : this.#name?.toString() ?? this.#count;
  }

  /** The pointer of the open container that has `depth` others around it. */
  pointerAt(depth: number): string {
    let pointer = "";
    for (let level = 1; level <= depth; level++) {
      const key = this.#names[level]?.toString() ?? this.#counts[level]! - 1;
      pointer = appendPointer(pointer, key);
    }
    return pointer;
  }

  /** The pointer of the value that comes next, or did at `mark`. */
  nextPointer({ depth, name, count }: Mark = this.mark()): string {
    return depth === 0
      ? ""
      : appendPointer(this.pointerAt(depth - 1), name?.toString() ?? count);
  }

  /** The error for a fault in the value that comes next, or did at `mark`. */
  errorAtNext(fault: Fault, mark?: Mark): JsonError {
    return this.error(fault, this.nextPointer(mark));
  }

  /** The error for a fault in the value at `pointer`. */
  error(fault: Fault, pointer: string): JsonError {
    const action = this.#line > 0 ? `write line ${this.#line}` : "write JSON";
    return errorAt(fault, { pointer }, action);
  }
}

export function isLineComment(text: string): boolean {
  return text.startsWith("//");
}

/** Starts a new line, indented `depth` times. */
export function putLineBreak(
  output: Output,
  { newline, indent }: WriteSettings,
  depth: number,
): void {
  const width = indent.length;
  output.reserve(newline.length + depth * width);
  const { bytes } = output;
  let { at } = output;
  for (let i = 0; i < newline.length; i++) bytes[at++] = newline.charCodeAt(i);
  for (let level = 0; level < depth; level++) {
    for (let i = 0; i < width; i++) bytes[at++] = indent.charCodeAt(i);
  }
  output.at = at;
}
