// The index of a JSON text, and the `Tape`, which holds the text with its index.
// Documents, contracts, nodes, queries and streams all read from a tape.
//
// The index is an `Int32Array` with two words for each token. A token is known by
// the index of its first word. Commas and colons have none.
//
//     Word  Bits  Meaning
//     0     0-30  The offset of the token's first byte
//     1     0-3   Its tag, from `_core/tag.ts`
//     1     4-31  Its size: a scalar's length in bytes, or a container's length
//                 in words, the closing bracket included
//
// For example, `{"a":[1,"é"]}` is:
//
//     Token  Text  Offset  Tag                 Size
//     0      {     0       OBJECT              14 words
//     2      "a"   1       STRING              3 bytes
//     4      [     5       ARRAY               8 words
//     6      1     6       INTEGER             1 byte
//     8      "é"   8       STRING + NON_ASCII  4 bytes
//     10     ]     12      END                 1 byte
//     12     }     13      END                 1 byte
//
// So skipping a value is one addition, and a member's value is the token after its
// name. A size of 0 marks a token that the kernel has not finished. A scalar too
// long for the field has its end in a side table. Tables of a wide container's
// entries, and of positions, are built when first needed; they keep repeated use
// linear in the size of the text.
//
// The kernel writes most indexes, and `indexTokens` writes the same from a
// tokenizer. Nothing here calls the kernel, so a bundle can have a tape without it.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { utf8Encoder } from "../../_internal/host.ts";
import {
  advance,
  appendPointer,
  type Key,
  parseIndex,
  parsePointer,
  type Position,
  START,
  toLocation,
} from "../_core/place.ts";
import type { Token } from "../_core/scalars.ts";
import type { Settings } from "../_core/settings.ts";
import {
  decodeName,
  decodeString,
  equalsText,
  escapeControls,
  startsWithAscii,
} from "../_core/strings.ts";
import * as tags from "../_core/tag.ts";
import { COMMENT, END } from "../_core/tag.ts";
import { decodeUtf8, SAFE_TEXT_LENGTH, withPlace } from "../_core/utf8.ts";
import {
  duplicateName,
  errorAt,
  type Fault,
  type JsonError,
  missingKey,
  type Place,
} from "../json_error.ts";
import { IndexBuffer } from "../kernel/_kernel.ts";
import type { Tokenizer } from "../reader/_tokenizer.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ARRAY = tags.ARRAY;
const MAX_SIZE = tags.MAX_SIZE;
const OBJECT = tags.OBJECT;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

/** The kinds of JSON value. */
export type JsonKind =
  | "object"
  | "array"
  | "string"
  | "number"
  | "boolean"
  | "null";

/** Each token is two words, and is known by the index of its first. */
export const TOKEN_WORDS = 2;
/** The same for hot loops: V8 does not fold an exported constant either. */
const WORDS = TOKEN_WORDS;

/** Kinds by tag. No value has the tag `END`. */
// deno-fmt-ignore
const KINDS: readonly JsonKind[] = [
  "null", "boolean", "boolean", "number", "number", "number", "number", "null",
  "string", "string", "string", "string", "array", "object",
];

export function kindOfTag(tag: number): JsonKind {
  return KINDS[tag]!;
}

/** A container with more entries than this gets a table, so that using it stays linear. */
const FEW_ENTRIES = 48;
/** A position is remembered every so many bytes, once any is asked for. */
const MILESTONE_BYTES = 1024;

/** Where a tape's bytes lie in the input that they came from. */
export interface Origin {
  /** The position of the first byte. */
  readonly position: Position;
  /** The tape's top-level values. A batch of a stream's items has several. */
  readonly roots: readonly number[];
  /** The pointer of `roots[ordinal]`. */
  pointerOf(ordinal: number): string;
}

/** The origin of a tape that holds one value. */
export function singleOrigin(position: Position, pointer: string): Origin {
  return { position, roots: [0], pointerOf: () => pointer };
}

const WHOLE_INPUT = /* @__PURE__ */ singleOrigin(START, "");

/** Bytes and their index, with the ways to get about in it. */
export class Tape extends IndexBuffer {
  bytes: Uint8Array;
  settings: Settings;
  origin: Origin = WHOLE_INPUT;
  /** The text holds no comment, trailing comma, raw control character or bare `NaN`, so the kernel would take it. */
  strict = true;
  /** The ends of tokens too long for the size field. */
  oversized: Map<number, number> | undefined;
  /** `keep` has been called. */
  kept = false;
  /** Counts lines and columns. A stream replaces this with the kernel's counter. */
  advance: typeof advance = advance;
  #children: Map<number, number[]> | undefined;
  /** `null` marks a wide object that has been searched once, and has no table yet. */
  #members: Map<number, Map<string, number> | null> | undefined;
  #milestones: (Position | undefined)[] | undefined;

  constructor(bytes: Uint8Array, settings: Settings) {
    super();
    this.bytes = bytes;
    this.settings = settings;
  }

  /** Copies the bytes and the index, which belong to a stream that will reuse them. */
  keep(): void {
    if (this.kept) return;
    this.kept = true;
    const end = this.end(this.origin.roots.at(-1)!);
    // Unlike `slice`, this does not first clear what it is about to fill.
    this.bytes = new Uint8Array(this.bytes.subarray(0, end));
    this.detach();
  }

  tag(token: number): number {
    return this.words[token + 1]! & TAG_MASK;
  }

  kind(token: number): JsonKind {
    return kindOfTag(this.tag(token));
  }

  isObject(token: number): boolean {
    return this.tag(token) === OBJECT;
  }

  isArray(token: number): boolean {
    return this.tag(token) === ARRAY;
  }

  /** The token after a whole value. A container's closing bracket is the one before that. */
  next(token: number): number {
    return nextIn(this.words, token);
  }

  /** A container's closing bracket. */
  closer(token: number): number {
    return token + (this.words[token + 1]! >>> TAG_BITS) - TOKEN_WORDS;
  }

  /** Where a value's bytes start. */
  start(token: number): number {
    return this.words[token]!;
  }

  /** Where a whole value's bytes end. */
  end(token: number): number {
    const { words } = this;
    const word = words[token + 1]!;
    const size = word >>> TAG_BITS;
    if ((word & TAG_MASK) >= ARRAY) {
      return words[token + size - TOKEN_WORDS]! + 1;
    }
    return size === MAX_SIZE
      ? this.oversized!.get(token)!
      : words[token]! + size;
  }

  /** How many bytes a whole value is written in. */
  byteLength(token: number): number {
    return this.end(token) - this.start(token);
  }

  /** A whole value as it was written: a view of the tape's bytes. */
  rawBytes(token: number): Uint8Array {
    return this.bytes.subarray(this.start(token), this.end(token));
  }

  /** A value, as the scalar getters take it. */
  token(token: number): Token {
    return {
      bytes: this.bytes,
      start: this.start(token),
      end: this.end(token),
      tag: this.tag(token),
    };
  }

  /** The text of a string or name. */
  string(token: number): string {
    try {
      return this.#decode(token);
    } catch (error) {
      throw withPlace(error, this.placeOf(token));
    }
  }

  #decode(token: number): string {
    return decodeString(
      this.bytes,
      this.start(token),
      this.end(token),
      this.tag(token),
    );
  }

  /** As `string`, for a name that is to be a key of an object. */
  name(token: number): string {
    const start = this.start(token);
    const end = this.end(token);
    return end - start > SAFE_TEXT_LENGTH
      ? this.string(token)
      : decodeName(this.bytes, start, end, this.tag(token));
  }

  /** A whole value as it was written. */
  text(token: number): string {
    try {
      return decodeUtf8(this.bytes, this.start(token), this.end(token));
    } catch (error) {
      throw withPlace(error, this.placeOf(token));
    }
  }

  /** Whether a string or name spells `text`. */
  spells(token: number, text: string): boolean {
    const word = this.words[token + 1]!;
    // Fast path: nearly every name is plain ASCII, and then its size rules most others out.
    if (
      fastPaths && (word & TAG_MASK) === STRING && text.length < MAX_SIZE - 2
    ) {
      return word >>> TAG_BITS === text.length + 2 &&
        startsWithAscii(this.bytes, this.words[token]! + 1, text);
    }
    const start = this.start(token) + 1;
    return equalsText(this.bytes, start, this.end(token) - 1, text);
  }

  /** A container's values in order, repeated names included. Each name is the token before its value. */
  children(container: number): readonly number[] {
    let children = this.#children?.get(container);
    if (children !== undefined) return children;
    children = [];
    const name = this.isObject(container) ? TOKEN_WORDS : 0;
    const closer = this.closer(container);
    for (let value = container + TOKEN_WORDS + name; value < closer;) {
      children.push(value);
      value = this.next(value) + name;
    }
    if (children.length > FEW_ENTRIES) {
      (this.#children ??= new Map()).set(container, children);
    }
    return children;
  }

  /** An object's values by name, with repeated names settled as `duplicates` says. */
  members(object: number): ReadonlyMap<string, number> {
    let members = this.#members?.get(object);
    if (members) return members;
    members = new Map();
    const first = this.settings.duplicates === "first";
    const values = this.children(object);
    for (const value of values) {
      const name = this.string(value - TOKEN_WORDS);
      if (!(first && members.has(name))) members.set(name, value);
    }
    if (values.length > FEW_ENTRIES) {
      (this.#members ??= new Map()).set(object, members);
    }
    return members;
  }

  /** An object's value for `name`. */
  member(object: number, name: string): number | undefined {
    // The first look into a wide object only notes it, since one scan is cheaper than a table.
    if (this.#members?.has(object)) return this.members(object).get(name);
    const first = this.settings.duplicates === "first";
    const { words } = this;
    const closer = this.closer(object);
    let found: number | undefined;
    let count = 0;
    for (let entry = object + TOKEN_WORDS; entry < closer; count++) {
      const value = entry + WORDS;
      if (this.spells(entry, name)) {
        found = value;
        if (first) break;
      }
      entry = nextIn(words, value);
    }
    if (count > FEW_ENTRIES) (this.#members ??= new Map()).set(object, null);
    return found;
  }

  /** An object's member by name, or an array's item by an index that may count from the end. */
  child(token: number, key: Key): number | undefined {
    if (typeof key === "string") {
      return this.isObject(token) ? this.member(token, key) : undefined;
    }
    if (!this.isArray(token)) return undefined;
    if (key < 0 || key > FEW_ENTRIES) return this.children(token).at(key);
    const closer = this.closer(token);
    let item = token + TOKEN_WORDS;
    for (; key > 0 && item < closer; key--) item = this.next(item);
    return item < closer ? item : undefined;
  }

  /** What one key of a JSON Pointer leads to. */
  step(token: number, key: string): number | undefined {
    const index = this.isArray(token) ? parseIndex(key) : undefined;
    return this.child(token, index ?? key);
  }

  /** The JSON Pointer of a value or name, in the input that the tape came from. */
  pointerOf(token: number): string {
    const ordinal = lastAtMost(this.origin.roots, token);
    let pointer = this.origin.pointerOf(ordinal);
    for (let value = this.origin.roots[ordinal]!; value < token;) {
      const children = this.children(value);
      const named = this.isObject(value);
      // A name has the pointer of its value.
      const index = lastAtMost(children, named ? token + TOKEN_WORDS : token);
      value = children[index]!;
      pointer = appendPointer(
        pointer,
        named ? this.#decode(value - TOKEN_WORDS) : index,
      );
    }
    return pointer;
  }

  /** The position of a token, counted on from the last milestone before it. */
  positionOf(token: number): Position {
    const wanted = Math.floor(this.start(token) / MILESTONE_BYTES);
    const milestones = this.#milestones ??= [this.origin.position];
    let from = Math.min(wanted, milestones.length - 1);
    while (milestones[from] === undefined) from--;
    const countOn = (end: number): Position =>
      this.advance(milestones[from]!, this.bytes, from * MILESTONE_BYTES, end);
    // New ground is crossed in one step. Going back fills in the milestones between, so that no byte is counted often.
    while (from < wanted) {
      const next = wanted < milestones.length ? from + 1 : wanted;
      milestones[next] = countOn(next * MILESTONE_BYTES);
      from = next;
    }
    return countOn(this.start(token));
  }

  placeOf(token: number): Place {
    return {
      pointer: this.pointerOf(token),
      location: toLocation(this.positionOf(token)),
    };
  }

  /** The error for a fault in a value or name. */
  error(fault: Fault, token: number): JsonError {
    return this.settings.makeError(fault, this.placeOf(token));
  }

  /** A tape of one value, which shares nothing with this one but knows where it stood. */
  extract(token: number): Tape {
    const start = this.start(token);
    const copy = new Tape(new Uint8Array(this.rawBytes(token)), this.settings);
    copy.origin = singleOrigin(this.positionOf(token), this.pointerOf(token));
    copy.strict = this.strict;
    copy.words = this.words.slice(token, this.next(token));
    copy.size = copy.words.length;
    for (let i = 0; i < copy.size; i += TOKEN_WORDS) copy.words[i]! -= start;
    for (const [long, end] of this.oversized ?? []) {
      (copy.oversized ??= new Map()).set(long - token, end - start);
    }
    return copy;
  }
}

/** As `Tape.next`. The `| 0` tells an engine that the sum is a small integer. */
function nextIn(words: Int32Array, token: number): number {
  const word = words[token + 1]!;
  return token + ((word & TAG_MASK) >= ARRAY ? word >>> TAG_BITS : WORDS) | 0;
}

/** The index of the last of the ascending `values` that is at most `value`, or 0. */
export function lastAtMost(values: readonly number[], value: number): number {
  let low = 0;
  for (let high = values.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (values[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Builds the index that the kernel would for the value that starts with the
 * current token, all of which has arrived. Offsets count from `base`.
 */
export function indexTokens(
  tape: Tape,
  tokenizer: Tokenizer,
  base: number,
): void {
  const open: number[] = [];
  tape.size = 0;
  tokenizer.sawExtension = false;
  do {
    const { tag, start, at } = tokenizer;
    if (tag === COMMENT) continue;
    const token = tape.size;
    if (token + TOKEN_WORDS > tape.words.length) growIndex(tape, tokenizer);
    const { words } = tape;
    tape.size += TOKEN_WORDS;
    words[token] = start - base;
    if (tag >= ARRAY) {
      words[token + 1] = tag;
      open.push(token);
      continue;
    }
    words[token + 1] = Math.min(at - start, MAX_SIZE) << TAG_BITS | tag;
    if (at - start >= MAX_SIZE) {
      (tape.oversized ??= new Map()).set(token, at - base);
    }
    if (tag === END) {
      const opener = open.pop()!;
      words[opener + 1]! |= (tape.size - opener) << TAG_BITS;
    }
  } while (open.length > 0 && tokenizer.next());
  tape.strict = !tokenizer.sawExtension;
}

function growIndex(tape: Tape, tokenizer: Tokenizer): void {
  const most = MAX_SIZE - 1;
  if (tape.size >= most) {
    const detail =
      "the value has over 134 million tokens; stream it with readItems or select";
    throw errorAt(
      { code: "limit", detail },
      tokenizer.placeAt(tokenizer.start),
    );
  }
  tape.grow(Math.min(most, 4 * tape.size + TOKEN_WORDS));
}

/** A copy of a value's bytes as they were written, but with the raw line breaks and tabs in its strings escaped. */
export function copyBytes(tape: Tape, value: number): Uint8Array<ArrayBuffer> {
  if (tape.settings.controlCharacters === "reject") {
    // `slice` would not copy a Node `Buffer`.
    return new Uint8Array(tape.rawBytes(value));
  }
  let text = "";
  let from = tape.start(value);
  for (let token = value; token < tape.next(value); token += TOKEN_WORDS) {
    if ((tape.tag(token) & ~tags.NON_ASCII) !== (STRING | tags.ESCAPED)) {
      continue;
    }
    text += decodeUtf8(tape.bytes, from, tape.start(token)) +
      escapeControls(tape.text(token));
    from = tape.end(token);
  }
  text += decodeUtf8(tape.bytes, from, tape.end(value));
  return utf8Encoder().encode(text);
}

/** Under `duplicates: "reject"`, throws for the first name that is repeated within a value. */
export function checkNames(tape: Tape, value: number): void {
  if (tape.settings.duplicates !== "reject") return;
  const open: (Set<string> | undefined)[] = [];
  const end = tape.next(value);
  for (let token = value; token < end; token += TOKEN_WORDS) {
    if (tape.tag(token) === END) {
      open.pop();
      continue;
    }
    const names = open.at(-1);
    if (names !== undefined) {
      const name = tape.string(token);
      if (names.has(name)) throw tape.error(duplicateName(name), token);
      names.add(name);
      token += TOKEN_WORDS;
    }
    if (tape.tag(token) >= ARRAY) {
      open.push(tape.isObject(token) ? new Set() : undefined);
    }
  }
}

/** The value at `pointer` from `token`, or a `missing` error. A bad pointer is blamed on `argument`. */
export function requireAt(
  tape: Tape,
  token: number,
  pointer: string,
  argument: string,
): number {
  const keys = parsePointer(pointer, argument);
  for (const [index, key] of keys.entries()) {
    const child = tape.step(token, key);
    if (child === undefined) throw missingError(tape, token, keys.slice(index));
    token = child;
  }
  return token;
}

/** The error for `keys` that lead nowhere from `token`. It has their pointer and its location. */
export function missingError(
  tape: Tape,
  token: number,
  keys: readonly Key[],
): JsonError {
  const { pointer, location } = tape.placeOf(token);
  return errorAt(missingKey(tape.kind(token), keys[0]!), {
    pointer: keys.reduce<string>(appendPointer, pointer),
    location,
  });
}
