import * as ascii from "../_core/ascii.ts";
import { appendPointer } from "../_core/place.ts";
import { errorAt, type Fault, type JsonError } from "../json_error.ts";
import { tooDeep } from "../reader/_syntax.ts";
import * as expect from "./_expect.ts";
import { Output } from "./_output.ts";
import { type PackedName, putPackedName } from "./_packed_name.ts";
import type { WriteSettings } from "./_settings.ts";
import {
  isLineComment,
  putComments,
  putLineBreak,
  type WaitingComment,
} from "./_spacing.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const CLOSE_BRACKET = ascii.CLOSE_BRACKET;
const COMMA = ascii.COMMA;
const OPEN_BRACE = ascii.OPEN_BRACE;
const SPACE = ascii.SPACE;
const MEMBER_VALUE = expect.MEMBER_VALUE;
const ITEM = expect.ITEM;
const ROOT = expect.ROOT;
const NAME = expect.NAME;
const NOTHING = expect.NOTHING;
const PIECE = expect.PIECE;

/** No more than this much of comments waits for the next token. */
const MAX_WAITING_LENGTH = 65_536;

/** A name as it was given. It is made a string only for an error. */
export type Name = string | { toString(): string };

/** A place in the output. It is good while the containers around it stay open. */
export interface Mark {
  readonly length: number;
  readonly depth: number;
  readonly expects: number;
  readonly count: number;
  readonly name: Name | undefined;
  readonly waiting: WaitingComment | undefined;
}

/**
 * The half of the `Emitter` that knows where it is: which containers are open,
 * and so which commas, line breaks and comments go between the tokens, and what
 * the pointer of an error is. It trusts its caller to keep the order of JSON.
 */
export class Structure {
  /** The bytes so far. Whoever delivers them may take them out. */
  readonly output: Output;
  #settings: WriteSettings;
  #expects = ROOT;
  #depth = 0;
  /** How many entries of the innermost container have begun. */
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

  /** What comes next, as one of the states in _expect.ts. */
  get expects(): number {
    return this.#expects;
  }

  /** How many containers are open. */
  get depth(): number {
    return this.#depth;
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

  /** Begins the first line of JSON Lines, or ends the last of `count` that have been written. */
  nextLine(count = 1): void {
    if (this.#line > 0) this.output.putAscii(this.#settings.newline);
    this.#line += count;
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

  /** As `beginValue`, for a string that is put in pieces. Until `endPieces`, no token is in order. */
  beginPieces(): Output {
    this.beginValue();
    this.#expects = PIECE;
    return this.output;
  }

  endPieces(): void {
    this.#afterValue();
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

  /** Whether tokens are written in their shortest form, with nothing between them but commas. */
  get isCompact(): boolean {
    const { escape, quotedNumbers, sortKeys } = this.#settings;
    return !this.#spaced && escape === 0 && !quotedNumbers && !sortKeys;
  }

  /**
   * Lets `put` append the next value straight to the bytes, and takes that back
   * if it returns false. It is told how many levels of containers it may open,
   * where `room` more bytes end, and `hint`. Only for use while `isCompact`.
   */
  tryCompact<Hint>(
    put: (
      output: Output,
      value: unknown,
      levels: number,
      limit: number,
      hint: Hint,
    ) => boolean,
    value: unknown,
    levels: number,
    room: number,
    hint: Hint,
  ): boolean {
    levels = Math.min(levels, this.#settings.maxDepth - this.#depth);
    const { at } = this.output;
    const count = this.#count;
    const expects = this.#expects;
    if (put(this.beginValue(), value, levels, at + room, hint)) return true;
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
    const depth = this.#depth;
    if (depth >= this.#settings.maxDepth) {
      throw this.errorAtNext(tooDeep(this.#settings.maxDepth));
    }
    this.beginValue().putByte(bracket);
    this.#counts[depth] = this.#count;
    this.#names[depth] = this.#name;
    this.#depth = depth + 1;
    this.#count = 0;
    this.#name = bracket === OPEN_BRACE ? "" : undefined;
    this.#expects = bracket === OPEN_BRACE ? NAME : ITEM;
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
    this.#afterValue();
  }

  #afterValue(): void {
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

  #putWaiting(): void {
    if (this.#waiting === undefined) return;
    putComments(this.output, this.#settings, this.#depth, this.#waiting);
    this.#waiting = undefined;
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
    this.#moveTo(mark);
  }

  #moveTo(mark: Mark): void {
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
    this.#moveTo(mark);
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
      pointer = appendPointer(
        pointer,
        this.#names[level]?.toString() ?? this.#counts[level]! - 1,
      );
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
