import { foldCase } from "../../../_internal/fold_case.ts";
import { utf8Encoder } from "../../../_internal/host.ts";
import * as tags from "../../_core/tag.ts";
import { type Fault, shorten } from "../../json_error.ts";
import type { Reading } from "../codec/_reading.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const ARRAY = tags.ARRAY;
const ESCAPED = tags.ESCAPED;
const TAG_BITS = tags.TAG_BITS;
const TAG_MASK = tags.TAG_MASK;

const NONE = -1;
/** Names are looked up by their size and first byte, in a table of this many chains. */
const CHAINS = 256;

function chainOf(size: number, firstByte: number): number {
  return (size * 31 + firstByte) & (CHAINS - 1);
}

/** Matches an object's members to a fixed list of names, without decoding them. */
export class MemberFinder {
  readonly #found: Int32Array;
  readonly #names: readonly string[];
  readonly #ignoreCase: boolean;
  readonly #rejectUnknown: boolean;
  readonly #indexes = new Map<string, number>();
  /** All the names in UTF-8, one after another, and where each starts. */
  readonly #spellings: Uint8Array;
  readonly #starts: number[] = [0];
  readonly #heads: number[] = new Array(CHAINS).fill(NONE);
  readonly #links: number[] = [];

  constructor(
    names: readonly string[],
    ignoreCase: boolean,
    rejectUnknown: boolean,
  ) {
    this.#found = new Int32Array(names.length);
    this.#names = names;
    this.#ignoreCase = ignoreCase;
    this.#rejectUnknown = rejectUnknown;
    const spellings: number[] = [];
    for (const [index, name] of names.entries()) {
      this.#indexes.set(ignoreCase ? foldCase(name) : name, index);
      // The closing quote gives the empty name a first byte.
      const spelling = utf8Encoder().encode(JSON.stringify(name).slice(1));
      const chain = chainOf(spelling.length + 1, spelling[0]!);
      this.#links.push(this.#heads[chain]!);
      this.#heads[chain] = index;
      for (const byte of spelling) spellings.push(byte);
      this.#starts.push(spellings.length);
    }
    this.#spellings = Uint8Array.from(spellings);
  }

  /** The index of a name, or `undefined` if it is not on the list. */
  indexOf(name: string): number | undefined {
    return this.#indexes.get(this.#ignoreCase ? foldCase(name) : name);
  }

  /** The value token of each name, or 0 if it is absent. It is good until the next call. */
  find(from: Reading, object: number): Int32Array {
    const { words, bytes } = from.tape;
    const found = this.#found;
    for (let i = 0; i < found.length; i++) found[i] = 0;
    const closer = object + (words[object + 1]! >>> TAG_BITS) - 2;

    for (let name = object + 2; name < closer;) {
      const word = words[name + 1]!;
      let index = this.#match(bytes, words[name]! + 1, word >>> TAG_BITS);
      if (index === NONE && (word & ESCAPED || this.#ignoreCase)) {
        index = this.indexOf(from.tape.string(name)) ?? NONE;
      }
      const value = name + 2;
      if (index === NONE) {
        if (this.#rejectUnknown) this.#reject(from, name);
      } else if (found[index] === 0 || from.replaces(name)) {
        found[index] = value;
      }
      const next = words[value + 1]!;
      name = value + ((next & TAG_MASK) >= ARRAY ? next >>> TAG_BITS : 2);
    }
    return found;
  }

  /** The index of the name whose token has `size` bytes, and its content at `start`. */
  #match(bytes: Uint8Array, start: number, size: number): number {
    const spellings = this.#spellings;
    const starts = this.#starts;
    let index = this.#heads[chainOf(size, bytes[start]!)]!;
    for (; index !== NONE; index = this.#links[index]!) {
      const first = starts[index]!;
      if (starts[index + 1]! - first !== size - 1) continue;
      let at = size - 3;
      while (at >= 0 && bytes[start + at] === spellings[first + at]) at--;
      if (at < 0) break;
    }
    return index;
  }

  #reject(from: Reading, name: number): void {
    const fault = (): Fault => ({
      code: "type",
      rule: "unknownMember",
      reason: "is not allowed",
      detail: `the member ${
        shorten(JSON.stringify(from.tape.string(name)))
      } is unknown; expected ${
        this.#names.length === 0 ? "none" : `only ${
          shorten(
            this.#names.map((known) => JSON.stringify(known)).join(", "),
            200,
          )
        }`
      }`,
    });
    from.raise({ token: name, fault });
  }
}
