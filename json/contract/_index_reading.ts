// Indexed text as the input of a contract. A reference is a token of a tape, and
// nothing is decoded until a codec asks for it. An issue has the line and the
// column of its token.

import { fastPaths } from "../../_internal/fast_paths.ts";
import {
  parseBigInt,
  parseDouble,
  parseSafeInteger,
} from "../_core/numbers.ts";
import { appendPointer, toLocation } from "../_core/place.ts";
import {
  asBytes,
  asDate,
  describeToken,
  isStringTag,
} from "../_core/scalars.ts";
import * as tags from "../_core/tag.ts";
import { decodeAscii } from "../_core/utf8.ts";
import { lastAtMost, type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import { toValue } from "../document/_values.ts";
import type { Place } from "../json_error.ts";
import type { StackUse } from "./_call_stack.ts";
import type { NameTable } from "./_name_table.ts";
import { type Finding, isIssue, type Issue, Reading } from "./_reading.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const DECIMAL = tags.DECIMAL;
const INTEGER = tags.INTEGER;
const STRING = tags.STRING;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

/** A longer token may be too large for its size field, or for a double or a bigint. */
const SHORT_TOKEN = 64;

/** A value on the way down to an issue. */
interface Ancestor {
  /** Its first token, which for a member is the name. */
  readonly first: number;
  readonly token: number;
  readonly pointer: string;
}

/** A call that reads the value `root` of a tape. */
export class IndexReading extends Reading {
  readonly tape: Tape;
  readonly #root: number;
  /** The way down to the last issue. Its neighbours share the work, and the text, of its pointer. */
  #ancestors: Ancestor[] | undefined;
  #lastPlace: [token: number, place: Place] | undefined;

  constructor(tape: Tape, root: number, stack: StackUse, maxIssues?: number) {
    super(tape.settings, stack, maxIssues, false);
    this.tape = tape;
    this.#root = root;
  }

  tag(token: number): number {
    return this.tape.words[token + 1]! & TAG_MASK;
  }

  string(token: number): string | undefined {
    const { bytes, words } = this.tape;
    const word = words[token + 1]!;
    if ((word & TAG_MASK) === STRING && word >>> TAG_BITS < SHORT_TOKEN) {
      const start = words[token]!;
      return decodeAscii(bytes, start + 1, start + (word >>> TAG_BITS) - 1);
    }
    return isStringTag(word & TAG_MASK) ? this.tape.string(token) : undefined;
  }

  shortInteger(token: number): number {
    const { bytes, words } = this.tape;
    const start = words[token]!;
    const word = words[token + 1]!;
    return (word & TAG_MASK) === INTEGER
      ? parseSafeInteger(bytes, start, start + (word >>> TAG_BITS))
      : NaN;
  }

  shortNumber(token: number): number {
    const { bytes, words } = this.tape;
    const word = words[token + 1]!;
    if ((word & TAG_MASK) !== DECIMAL) return this.shortInteger(token);
    const size = word >>> TAG_BITS;
    const value = size < SHORT_TOKEN
      ? parseDouble(bytes, words[token]!, words[token]! + size)
      : NaN;
    return Number.isFinite(value) ? value : NaN;
  }

  shortBigInt(token: number): bigint | undefined {
    const { tape } = this;
    const tag = this.tag(token);
    return tag === INTEGER || tag === tags.LONG_INTEGER
      ? parseBigInt(tape.bytes, tape.start(token), tape.end(token))
      : undefined;
  }

  spelling(token: number): string | undefined {
    const { tape } = this;
    const tag = this.tag(token);
    return tag >= INTEGER && tag <= tags.NON_FINITE
      ? decodeAscii(tape.bytes, tape.start(token), tape.end(token))
      : undefined;
  }

  date(token: number): Date | undefined {
    return asDate(this.tape.token(token));
  }

  bytes(token: number): Uint8Array | undefined {
    return asBytes(this.tape.token(token));
  }

  value(token: number): unknown {
    return toValue(this.tape, token);
  }

  items(token: number): unknown[] | undefined {
    return this.tape.isArray(token) ? this.#entries(token, 0) : undefined;
  }

  object(token: number): number | undefined {
    return this.tape.isObject(token) ? token : undefined;
  }

  names(object: number): unknown[] {
    return this.#entries(object, TOKEN_WORDS);
  }

  /** The first token of each entry. Its value is `offset` words further on. */
  #entries(container: number, offset: number): unknown[] {
    const { tape } = this;
    const closer = tape.closer(container);
    const first = container + TOKEN_WORDS;
    // An array that grows by `push` starts with room for 17, which the collector then has to move.
    let count = 0;
    for (let at = first; at < closer; at = tape.next(at + offset)) count++;
    const entries = new Array(count);
    for (let i = 0, at = first; i < count; at = tape.next(at + offset)) {
      entries[i++] = at;
    }
    return entries;
  }

  indexOn(table: NameTable, name: number): number | undefined {
    const { tape } = this;
    return fastPaths
      ? table.indexOfToken(tape, name)
      : table.indexOf(tape.string(name));
  }

  valueAfter(_object: number, name: number): number {
    return name + TOKEN_WORDS;
  }

  member(object: number, name: string): number | undefined {
    return this.tape.member(object, name);
  }

  forEachMember(
    object: number,
    visit: (at: unknown, name: string) => void,
  ): void {
    this.tape.members(object).forEach(visit);
  }

  describe(token: number): string {
    return describeToken(this.tape.token(token));
  }

  progress(at: number, findings: readonly Finding[]): number[] {
    const first = findings[0]!;
    return isIssue(first)
      ? [first.at as number]
      : this.progress(at, first.issues);
  }

  /** An absent member has its own pointer, and its object's location. */
  placeOf({ at, member, isAbsent, place }: Issue): Place {
    if (place !== undefined) return place;
    const token = at as number;
    if (token !== this.#lastPlace?.[0]) {
      const location = toLocation(this.tape.positionOf(token));
      this.#lastPlace = [token, { pointer: this.#pointerOf(token), location }];
    }
    const { pointer, location } = this.#lastPlace[1];
    return isAbsent
      ? { pointer: appendPointer(pointer, member!), location }
      : this.#lastPlace[1];
  }

  #pointerOf(token: number): string {
    const { tape } = this;
    const root = this.#root;
    const ancestors = this.#ancestors ??= [
      { first: root, token: root, pointer: tape.pointerOf(root) },
    ];
    let last = ancestors.at(-1)!;
    while (token < last.first || token >= tape.next(last.token)) {
      ancestors.pop();
      last = ancestors.at(-1)!;
    }
    while (last.token < token) {
      const children = tape.children(last.token);
      const name = tape.isObject(last.token) ? TOKEN_WORDS : 0;
      const index = lastAtMost(children, token + name);
      const child = children[index]!;
      const key = name === 0 ? index : tape.string(child - name);
      const pointer = appendPointer(last.pointer, key);
      ancestors.push(last = { first: child - name, token: child, pointer });
    }
    return last.pointer;
  }
}
