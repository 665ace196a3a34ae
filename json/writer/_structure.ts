import * as ascii from "../_core/ascii.ts";
import { errorAt, type Fault } from "../_core/fault.ts";
import { appendPointer } from "../_core/pointer.ts";
import type { JsonError } from "../json_error.ts";
import { tooDeep } from "../reader/_door.ts";
import { Output } from "./_output.ts";
import type { WriteSettings } from "./_settings.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, SPACE } = ascii;

/** What comes next. The order matters: a value may come in the states up to `ROOT`. */
const MEMBER_VALUE = 0;
const ITEM = 1;
const ROOT = 2;
const NAME = 3;
const NOTHING = 4;
/** More of a string that is written in pieces. */
const PIECE = 5;
export const EXPECT = {
  MEMBER_VALUE,
  ITEM,
  ROOT,
  NAME,
  NOTHING,
  PIECE,
} as const;

/** Comments wait for the next token, so that its comma can go first; but only this much of them. */
const MAX_WAITING_LENGTH = 65_536;

/** A name as it was given. It is made a string only for an error. */
export type Name = string | { toString(): string };

/** A comment that waits for the next token, linked to the one before it. */
interface Comment {
  readonly text: string;
  readonly trailing: boolean;
  readonly previous: Comment | undefined;
  /** The length of this one and all before it. */
  readonly total: number;
}

/** An array that was written empty, for a stream to fill. It is linked to the one before it. */
export interface Hole {
  readonly items: object;
  writeItem(out: Layout, item: unknown): void;
  /** The state just after the opening bracket. */
  readonly start: Snapshot;
  readonly previous: Hole | undefined;
}

/** All of a layout's state, apart from its bytes. */
export interface Snapshot {
  readonly mark: Mark;
  readonly settings: WriteSettings;
  readonly counts: number[];
  readonly keys: (Name | undefined)[];
}

/** A place to go back to when a call fails. */
export type Mark = Readonly<
  Pick<Layout, "at" | "depth" | "expect" | "count" | "key" | "waiting" | "hole">
>;

/**
 * All that stands between the tokens: commas, line breaks, indentation and
 * comments. It follows the open containers, but trusts its caller's order.
 */
export class Layout extends Output {
  settings: WriteSettings;
  expect: number = ROOT;
  depth = 0;
  /** How many entries of the innermost container have begun. */
  count = 0;
  /** The latest name in the innermost container, or `undefined` if that is no object. */
  key: Name | undefined = undefined;
  waiting: Comment | undefined = undefined;
  /** Whether the output is indented. */
  indented = false;
  /** Whether more than commas may stand between tokens: the output is indented, or has had a comment. */
  spaced = false;
  /** The latest array that is left to a stream. */
  hole: Hole | undefined = undefined;
  /** In JSON Lines, the line being written, from 1. Otherwise 0. */
  line = 0;
  /** `count` and `key` of each level above, from the top level down. */
  #counts: number[] = [];
  #keys: (Name | undefined)[] = [];

  constructor(settings: WriteSettings) {
    super();
    this.settings = settings;
    this.spaced = this.indented = settings.indent !== "";
  }

  /** Starts again from empty, and keeps the buffer. */
  reset(settings: WriteSettings = this.settings): void {
    this.settings = settings;
    this.spaced = this.indented = settings.indent !== "";
    this.at = this.depth = this.count = 0;
    this.expect = ROOT;
    this.key = this.waiting = undefined;
  }

  /** Writes what goes before a value. Exactly one whole value must follow. */
  beginValue(): void {
    if (this.expect === MEMBER_VALUE) this.expect = NAME;
    else this.beginEntry();
  }

  /** Writes what goes before an item or a name. */
  beginEntry(): void {
    if (this.spaced || this.depth === 0) {
      this.#beginSpaced();
    } else if (this.count++ > 0) this.putByte(COMMA);
  }

  #beginSpaced(): void {
    if (this.depth === 0) {
      // Only a writer with no checks has more than one value here, or members.
      if (this.expect === NOTHING) this.breakLine(0);
      else if (this.expect === NAME) this.putByte(COMMA);
      this.expect = NOTHING;
      return;
    }
    if (this.count++ > 0) this.putByte(COMMA);
    if (this.waiting !== undefined) this.#putWaiting();
    if (this.indented) this.breakLine(this.depth);
  }

  /** Begins a value that is a container, with `[` or `{`. */
  open(bracket: number): void {
    const { depth } = this;
    if (depth >= this.settings.maxDepth) {
      throw this.errorAtNext(tooDeep(this.settings.maxDepth));
    }
    this.beginValue();
    this.putByte(bracket);
    this.#counts[depth] = this.count;
    this.#keys[depth] = this.key;
    this.depth = depth + 1;
    this.count = 0;
    this.key = bracket === OPEN_BRACE ? "" : undefined;
    this.expect = bracket === OPEN_BRACE ? NAME : ITEM;
  }

  /** Ends the innermost container, with `]` or `}`. */
  close(bracket: number): void {
    const depth = Math.max(this.depth - 1, 0);
    if (this.spaced) this.#beforeCloser(depth);
    this.putByte(bracket);
    this.depth = depth;
    this.count = this.#counts[depth] ?? 0;
    this.key = this.#keys[depth];
    // A name may hold on to a whole document, and an emitter may be kept for long.
    this.#keys[depth] = undefined;
    this.expect = this.key !== undefined ? NAME : depth > 0 ? ITEM : NOTHING;
  }

  /** The bracket that ends the innermost container. */
  get closer(): number {
    return this.key === undefined ? CLOSE_BRACKET : CLOSE_BRACE;
  }

  #beforeCloser(depth: number): void {
    const empty = this.count === 0 && this.waiting === undefined;
    this.#putWaiting();
    if (this.indented && !empty) this.breakLine(depth);
  }

  /** Starts a new line, indented `depth` times. */
  breakLine(depth: number): void {
    const { newline, indent } = this.settings;
    this.putAscii(newline);
    const width = indent.length;
    this.reserve(depth * width);
    const { bytes } = this;
    let { at } = this;
    for (let level = 0; level < depth; level++) {
      for (let i = 0; i < width; i++) bytes[at++] = indent.charCodeAt(i);
    }
    this.at = at;
  }

  /**
   * Places a whole comment, delimiters and all. A `trailing` one stays on the
   * line of what came before it.
   */
  placeComment(text: string, trailing = false): void {
    if (this.expect === MEMBER_VALUE || this.expect === ROOT) {
      this.putText(text);
      if (isLineComment(text) || this.indented && this.expect === ROOT) {
        this.breakLine(this.expect === ROOT ? 0 : this.depth + 1);
      } else if (this.indented) this.putByte(SPACE);
      return;
    }
    this.spaced = true;
    const previous = this.waiting;
    const total = text.length + (previous?.total ?? 0);
    if (total > MAX_WAITING_LENGTH && previous !== undefined) {
      // These go ahead of the comma, which a line comment must not swallow.
      this.#putWaiting();
      if (this.indented && isLineComment(previous.text)) {
        this.breakLine(this.depth);
      }
      return this.placeComment(text);
    }
    this.waiting = { text, trailing, previous, total };
    if (this.depth === 0) this.#putWaiting();
  }

  /** Writes the waiting comments. In indented output, a line break must follow. */
  #putWaiting(): void {
    const comments: Comment[] = [];
    for (let last = this.waiting; last; last = last.previous) {
      comments.push(last);
    }
    this.waiting = undefined;
    let inLineComment = false;
    for (const { text, trailing } of comments.reverse()) {
      if (this.indented) {
        if (trailing && !inLineComment) this.putByte(SPACE);
        else this.breakLine(this.depth);
      }
      this.putText(text);
      inLineComment = isLineComment(text);
      if (inLineComment && !this.indented) this.breakLine(0);
    }
  }

  mark(): Mark {
    const { at, depth, expect, count, key, waiting, hole } = this;
    return { at, depth, expect, count, key, waiting, hole };
  }

  /** Takes back all that was written since `mark`, none of which closed an older container. */
  rewind(mark: Mark): void {
    Object.assign(this, mark);
  }

  save(): Snapshot {
    return {
      mark: { ...this.mark(), hole: undefined },
      settings: this.settings,
      counts: this.#counts.slice(0, this.depth),
      keys: this.#keys.slice(0, this.depth),
    };
  }

  /** Goes on from a saved state, once, at the present end of the output. */
  restore({ mark, settings, counts, keys }: Snapshot): void {
    this.rewind({ ...mark, at: this.at });
    this.settings = settings;
    this.#counts = counts;
    this.#keys = keys;
  }

  /** The pointer of the open container that has `depth` others around it. */
  pointerAt(depth: number): string {
    let pointer = "";
    for (let level = 1; level <= depth; level++) {
      pointer = appendPointer(
        pointer,
        this.#keys[level]?.toString() ?? this.#counts[level]! - 1,
      );
    }
    return pointer;
  }

  /** The pointer of the value that comes next. */
  get nextPointer(): string {
    return this.depth === 0 ? "" : appendPointer(
      this.pointerAt(this.depth - 1),
      this.key?.toString() ?? this.count,
    );
  }

  /** The error for a fault in the value that comes next. */
  errorAtNext(fault: Fault): JsonError {
    return this.error(fault, this.nextPointer);
  }

  /** The error for a fault in the value at `pointer`. */
  error(fault: Fault, pointer: string): JsonError {
    const action = this.line > 0 ? `write line ${this.line}` : "write JSON";
    return errorAt(fault, { pointer }, action);
  }
}

export function isLineComment(text: string): boolean {
  return text.startsWith("//");
}
