// Matches the members of an object to the names of a contract's fields.

import { foldCase } from "../../_internal/fold_case.ts";
import { utf8Encoder } from "../../_internal/host.ts";
import { ESCAPED, TAG_BITS } from "../_core/tag.ts";
import type { Tape } from "../document/_tape.ts";
import { type Fault, shorten } from "../json_error.ts";
import type { ObjectOptions } from "./contract_options.ts";
import type { NameList, Reading } from "./_reading.ts";

const NONE = -1;
/** Names are looked up by their size and first byte, in a table of this many chains. */
const CHAINS = 256;

function chainOf(size: number, firstByte: number): number {
  return (size * 31 + firstByte) & (CHAINS - 1);
}

/** The names in UTF-8, each with its closing quote, in a hash table with chains. */
interface Spellings {
  /** All the names, one after another, and where each starts. */
  readonly bytes: Uint8Array;
  readonly starts: number[];
  readonly heads: number[];
  readonly links: number[];
}

/** A fixed list of names. */
export class NameTable implements NameList {
  readonly names: readonly string[];
  readonly ignoreCase: boolean;
  readonly rejectsOthers: boolean;
  readonly #indexes: Map<string, number>;
  #spellings: Spellings | undefined;

  constructor(names: readonly string[], options: ObjectOptions) {
    this.names = names;
    this.ignoreCase = options.ignoreCase === true;
    this.rejectsOthers = options.unknownMembers === "reject";
    this.#indexes = new Map(
      names.map((name, i) => [this.ignoreCase ? foldCase(name) : name, i]),
    );
  }

  indexOf(name: string): number | undefined {
    return this.#indexes.get(this.ignoreCase ? foldCase(name) : name);
  }

  /** The value of each name in an object, or `undefined` where it is absent. It raises unknown and repeated names. */
  find(from: Reading, object: unknown): unknown[] {
    const found = new Array<unknown>(this.names.length).fill(undefined);
    const names = from.names(object);
    for (let i = 0; i < names.length; i++) {
      const name = names[i];
      const index = from.indexOn(this, name);
      if (index === undefined) {
        if (this.rejectsOthers) this.reject(from, object, name);
        continue;
      }
      const at = from.valueAfter(object, name);
      if (at === undefined) continue;
      if (found[index] === undefined || from.replaces(name)) found[index] = at;
    }
    return found;
  }

  /** How an object spells the name at `index`, which under `ignoreCase` need not be as the list does. */
  spelledIn(from: Reading, object: unknown, index: number): string {
    const matches = this.ignoreCase
      ? from.names(object).filter((name) => from.indexOn(this, name) === index)
      : [];
    const name = matches.at(from.settings.duplicates === "last" ? -1 : 0);
    return name === undefined ? this.names[index]! : from.string(name)!;
  }

  /** Raises a name that is not on the list. */
  reject(from: Reading, object: unknown, name: unknown): void {
    if (from.valueAfter(object, name) === undefined) return;
    const member = from.string(name)!;
    const fault = (): Fault => {
      const known = this.names.map((name) => JSON.stringify(name)).join(", ");
      return {
        code: "type",
        rule: "unknownMember",
        reason: "is not allowed",
        detail: `the member ${
          shorten(JSON.stringify(member))
        } is unknown; expected ${
          known ? `only ${shorten(known, 200)}` : "none"
        }`,
      };
    };
    from.raise({ at: name, member, fault });
  }

  /** Fast path: `indexOf` for a name of a tape, which is decoded only if its bytes cannot tell. */
  indexOfToken(tape: Tape, token: number): number | undefined {
    const { bytes, starts, heads, links } = this.#spellings ??= spell(
      this.names,
    );
    const text = tape.bytes;
    const start = tape.words[token]! + 1;
    const word = tape.words[token + 1]!;
    const size = word >>> TAG_BITS;
    let index = heads[chainOf(size, text[start]!)]!;
    for (; index !== NONE; index = links[index]!) {
      const first = starts[index]!;
      if (starts[index + 1]! - first !== size - 1) continue;
      let at = size - 3;
      while (at >= 0 && text[start + at] === bytes[first + at]) at--;
      if (at < 0) return index;
    }
    return word & ESCAPED || this.ignoreCase
      ? this.indexOf(tape.string(token))
      : undefined;
  }
}

function spell(names: readonly string[]): Spellings {
  const bytes: number[] = [];
  const starts = [0];
  const heads = new Array<number>(CHAINS).fill(NONE);
  const links = names.map((name, index) => {
    // The closing quote gives the empty name a first byte.
    const spelling = utf8Encoder().encode(JSON.stringify(name).slice(1));
    for (const byte of spelling) bytes.push(byte);
    starts.push(bytes.length);
    const chain = chainOf(spelling.length + 1, spelling[0]!);
    const link = heads[chain]!;
    heads[chain] = index;
    return link;
  });
  return { bytes: Uint8Array.from(bytes), starts, heads, links };
}
