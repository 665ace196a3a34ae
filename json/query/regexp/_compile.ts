// From an I-Regexp (RFC 9485) to a program for a machine that follows all ways
// through it at once (Thompson, 1968). Jumps are relative, so a piece of program
// can be copied for a repetition, and one pass with no recursion is enough.

import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { isHighSurrogate, isLowSurrogate } from "../../_core/utf8.ts";
import type { Budget } from "../_budget.ts";
import { categoryAt, type CharacterSet } from "./_character_set.ts";

/** A thread that runs off the end of a program has matched. */
export type Instruction =
  /** Reads one character of the set. */
  | { readonly op: "read"; readonly set: CharacterSet }
  /** A jump goes on `by` instructions away. A fork goes on both there and at the next. */
  | { readonly op: "jump" | "fork"; readonly by: number }
  /** Goes on only at the start, or only at the end, of the text. */
  | { readonly op: "^" | "$" };

type Piece = readonly Instruction[];

/** An open pair of parentheses, or the whole pattern. */
interface Group {
  /** The alternatives before the last `|`. */
  readonly finished: Piece[];
  current: Instruction[];
}

const QUANTIFIER = /[*+?]|\{(\d+)(?:,(\d*))?\}/y;
/** What cannot stand for itself outside brackets, and what cannot inside them. */
const SPECIAL = "()*+.?[]{|}";
const SPECIAL_IN_CLASS = "-[]";
const ESCAPABLE = "()*+-.?[\\]^{|}nrt";
const ESCAPED_AS = "()*+-.?[\\]^{|}\n\r\t";

/** The program for `pattern`, or `undefined` if that is not an I-Regexp. */
export function compile(pattern: string, budget: Budget): Piece | undefined {
  budget.spend(pattern.length);
  return new Compiler(pattern, budget).program();
}

class Compiler {
  readonly #pattern: string;
  readonly #budget: Budget;
  #at = 0;

  constructor(pattern: string, budget: Budget) {
    this.#pattern = pattern;
    this.#budget = budget;
  }

  program(): Piece | undefined {
    const outer: Group[] = [];
    let group: Group = { finished: [], current: [] };
    while (this.#at < this.#pattern.length) {
      if (this.#take("(")) {
        outer.push(group);
        group = { finished: [], current: [] };
      } else if (this.#take("|")) {
        group.finished.push(group.current);
        group.current = [];
      } else if (outer.length > 0 && this.#take(")")) {
        const piece = this.#alternatives(group);
        group = outer.pop()!;
        if (!this.#appendRepeated(group.current, piece)) return undefined;
      } else {
        const atom = this.#atom();
        if (!atom || !this.#appendRepeated(group.current, [atom])) {
          return undefined;
        }
      }
    }
    return outer.length === 0 ? this.#alternatives(group) : undefined;
  }

  #alternatives({ finished, current }: Group): Piece {
    if (finished.length === 0) return current;
    const size = finished.reduce(
      (sum, piece) => sum + piece.length + 2,
      current.length,
    );
    this.#budget.spendOnKept(size);
    const program: Instruction[] = [];
    for (const piece of finished) {
      program.push({ op: "fork", by: piece.length + 2 });
      append(program, piece);
      program.push({ op: "jump", by: size - program.length });
    }
    append(program, current);
    return program;
  }

  /** Appends `piece` as often as the quantifier after it says. False if that is malformed. */
  #appendRepeated(program: Instruction[], piece: Piece): boolean {
    const [least, most] = this.#quantifier();
    if (least > most) return false;
    if (piece.length === 0) return true;
    const stride = piece.length + 1;
    // This comes first, since `(a{9999}){9999}` is short to ask for.
    this.#budget.spendOnKept(stride * (most === Infinity ? least + 1 : most));
    for (let i = 0; i < least; i++) append(program, piece);
    if (most < Infinity) {
      // Each optional copy may be the one at which all the rest are skipped.
      for (let left = most - least; left > 0; left--) {
        program.push({ op: "fork", by: left * stride });
        append(program, piece);
      }
    } else {
      if (least === 0) {
        program.push({ op: "jump", by: stride });
        append(program, piece);
      }
      program.push({ op: "fork", by: -piece.length });
    }
    return true;
  }

  #quantifier(): [least: number, most: number] {
    QUANTIFIER.lastIndex = this.#at;
    const found = QUANTIFIER.exec(this.#pattern);
    if (!found) return [1, 1];
    const [text, least, most = least] = found;
    this.#at += text.length;
    if (text === "?") return [0, 1];
    if (least === undefined) return [text === "+" ? 1 : 0, Infinity];
    return [Number(least), most === "" ? Infinity : Number(most)];
  }

  #atom(): Instruction | undefined {
    // RFC 9485 has these two stand for themselves, but its own mapping to
    // ECMAScript makes them anchors, and the JSONPath compliance suite agrees.
    if (this.#take("^")) return { op: "^" };
    if (this.#take("$")) return { op: "$" };
    const set = this.#take("[") ? this.#class() : this.#single();
    return set && { op: "read", set };
  }

  /** A dot, a category or a character. */
  #single(): CharacterSet | undefined {
    if (this.#take(".")) {
      return {
        negated: true,
        ranges: [[LINE_FEED, LINE_FEED], [CARRIAGE_RETURN, CARRIAGE_RETURN]],
        categories: [],
      };
    }
    const category = this.#category();
    if (category) return { negated: false, ranges: [], categories: [category] };
    const code = this.#character(SPECIAL);
    if (code === undefined) return undefined;
    return { negated: false, ranges: [[code, code]], categories: [] };
  }

  /** What follows `[`, up to and with its `]`. */
  #class(): CharacterSet | undefined {
    const negated = this.#take("^");
    const ranges: [number, number][] = [];
    const categories: RegExp[] = [];
    const start = this.#at;
    do {
      const category = this.#category();
      if (category) {
        categories.push(category);
        continue;
      }
      // A hyphen stands for itself in the first place and in the last.
      const hyphen = this.#sees(this.#at === start ? "-" : "-]");
      const first = this.#character(hyphen ? "" : SPECIAL_IN_CLASS);
      const last = !hyphen && !this.#sees("-]") && this.#take("-")
        ? this.#character(SPECIAL_IN_CLASS)
        : first;
      if (first === undefined || last === undefined || first > last) {
        return undefined;
      }
      ranges.push([first, last]);
    } while (!this.#take("]"));
    return { negated, ranges, categories };
  }

  #category(): RegExp | undefined {
    const category = categoryAt(this.#pattern, this.#at);
    if (category) this.#at += category.source.length;
    return category;
  }

  /** The code point of an escape, or of a character that is not one of `special`. */
  #character(special: string): number | undefined {
    const escaped = this.#take("\\");
    const code = this.#pattern.codePointAt(this.#at);
    if (code === undefined || isHighSurrogate(code) || isLowSurrogate(code)) {
      return undefined;
    }
    const character = String.fromCodePoint(code);
    this.#at += character.length;
    if (escaped) return ESCAPED_AS.codePointAt(ESCAPABLE.indexOf(character));
    return special.includes(character) ? undefined : code;
  }

  #sees(text: string): boolean {
    return this.#pattern.startsWith(text, this.#at);
  }

  #take(character: string): boolean {
    if (!this.#sees(character)) return false;
    this.#at++;
    return true;
  }
}

function append(program: Instruction[], piece: Piece): void {
  for (const instruction of piece) program.push(instruction);
}
