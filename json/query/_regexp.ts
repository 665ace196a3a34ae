// The patterns of `match()` and `search()`, which are I-Regexps (RFC 9485). A
// pattern may come from the data, so it is never given to the engine's
// `RegExp`, which can take exponential time. All the work here is paid for from
// the query's budget.
//
// `Compiler` turns a pattern into a program for a machine that follows all ways
// through it at once (Thompson, 1968). Jumps are relative, so a piece of
// program can be copied for a repetition, and one pass with no recursion is
// enough.
//
// `Machine` runs a program without backtracking. All the threads that are alive
// after some text form a state, and each character takes one state to the next.
// Working that out costs at most the size of the program, so time is linear in
// the text. It is then remembered, and the next time it costs one lookup.

import { CARRIAGE_RETURN, LINE_FEED } from "../_core/ascii.ts";
import { isSurrogate } from "../_core/utf8.ts";
import type { Budget } from "./_budget.ts";

/** Patterns and states are forgotten once they take about this many words, so memory stays flat. */
const MAX_WORDS = 1_000_000;
/** About how many words an entry takes, beside its pattern and its machine. */
const ENTRY_WORDS = 64;

/** The patterns that one query has given to `match()`, or to `search()`. */
export class Patterns {
  readonly #whole: boolean;
  readonly #budget: Budget;
  readonly #machines = new Map<string, Machine | undefined>();
  /** About how much memory they take. */
  #words = 0;

  constructor(whole: boolean, budget: Budget) {
    this.#whole = whole;
    this.#budget = budget;
  }

  /** Whether `text` matches. As RFC 9535 says, none does if `pattern` is not an I-Regexp. */
  test(pattern: string, text: string): boolean {
    const machines = this.#machines;
    // Patterns can come from the data, so there is no end to them.
    if (this.#words > MAX_WORDS) {
      machines.clear();
      this.#words = 0;
    }
    let machine = machines.get(pattern);
    if (machine === undefined && !machines.has(pattern)) {
      this.#budget.spend(pattern.length);
      const program = new Compiler(pattern, this.#budget).program();
      machine = program && new Machine(program, this.#whole, this.#budget);
      machines.set(pattern, machine);
      this.#words += ENTRY_WORDS + pattern.length + (machine?.words ?? 0);
    }
    if (machine === undefined) return false;
    const before = machine.words;
    const matches = machine.test(text);
    this.#words += machine.words - before;
    return matches;
  }
}

/** A thread that runs off the end of a program has matched. */
type Instruction =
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
/** The categories that RFC 9485 names. Only these reach the engine's own `RegExp`. */
const CATEGORY =
  /\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}/y;
/** What cannot stand for itself outside brackets, and what cannot inside them. */
const SPECIAL = "()*+.?[]{|}";
const SPECIAL_IN_CLASS = "-[]";
const ESCAPABLE = "()*+-.?[\\]^{|}nrt";
const ESCAPED_AS = "()*+-.?[\\]^{|}\n\r\t";

class Compiler {
  readonly #pattern: string;
  readonly #budget: Budget;
  #at = 0;

  constructor(pattern: string, budget: Budget) {
    this.#pattern = pattern;
    this.#budget = budget;
  }

  /** The program, or `undefined` if the pattern is not an I-Regexp. */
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
      } else {
        const closes = outer.length > 0 && this.#take(")");
        const piece = closes ? this.#alternatives(group) : this.#atom();
        if (closes) group = outer.pop()!;
        if (!piece || !this.#appendRepeated(group.current, piece)) {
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
    const found = this.#match(QUANTIFIER);
    if (!found) return [1, 1];
    const [text, least, most = least] = found;
    if (text === "?") return [0, 1];
    if (least === undefined) return [text === "+" ? 1 : 0, Infinity];
    return [Number(least), most === "" ? Infinity : Number(most)];
  }

  #atom(): Piece | undefined {
    // RFC 9485 has these two stand for themselves, but its own mapping to
    // ECMAScript makes them anchors, and the JSONPath compliance suite agrees.
    if (this.#take("^")) return [{ op: "^" }];
    if (this.#take("$")) return [{ op: "$" }];
    const set = this.#take("[") ? this.#class() : this.#single();
    return set && [{ op: "read", set }];
  }

  /** A dot, a category or a character. */
  #single(): CharacterSet | undefined {
    if (this.#take(".")) return ANY_BUT_LINE_END;
    const item = this.#category() ?? this.#range(SPECIAL, false);
    return item && { negated: false, items: [item] };
  }

  /** What follows `[`, up to and with its `]`. */
  #class(): CharacterSet | undefined {
    const negated = this.#take("^");
    const items: SetItem[] = [];
    do {
      // A hyphen stands for itself in the first place and in the last.
      const hyphen = this.#sees(items.length === 0 ? "-" : "-]");
      const item = this.#category() ??
        this.#range(hyphen ? "" : SPECIAL_IN_CLASS, !hyphen);
      if (item === undefined) return undefined;
      items.push(item);
    } while (!this.#take("]"));
    return { negated, items };
  }

  /** One character that is not `special`, or if it `maySpan`, a range such as `a-z`. */
  #range(special: string, maySpan: boolean): SetItem | undefined {
    const first = this.#character(special);
    const last = maySpan && !this.#sees("-]") && this.#take("-")
      ? this.#character(special)
      : first;
    if (first === undefined || last === undefined) return undefined;
    return first <= last ? [first, last] : undefined;
  }

  /** The test for a `\p{…}` or `\P{…}`, if one comes next. */
  #category(): RegExp | undefined {
    const found = this.#sees("\\") && this.#match(CATEGORY);
    return found ? new RegExp(found[0], "u") : undefined;
  }

  /** The code point of an escape, or of a character that is not one of `special`. */
  #character(special: string): number | undefined {
    const escaped = this.#take("\\");
    const code = this.#pattern.codePointAt(this.#at);
    if (code === undefined || isSurrogate(code)) return undefined;
    const character = String.fromCodePoint(code);
    this.#at += character.length;
    if (escaped) return ESCAPED_AS.codePointAt(ESCAPABLE.indexOf(character));
    return special.includes(character) ? undefined : code;
  }

  /** Moves past what a sticky pattern matches here. */
  #match(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.#at;
    const found = syntax.exec(this.#pattern);
    if (found) this.#at += found[0].length;
    return found;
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

/** A set of code points, such as `a`, `.`, `[^0-9]` or `\p{Lu}`. */
interface CharacterSet {
  /** The set is everything but what is listed. */
  readonly negated: boolean;
  readonly items: readonly SetItem[];
}

/** A range of code points, or a test of one character for one of Unicode's general categories. */
type SetItem = readonly [first: number, last: number] | RegExp;

const ANY_BUT_LINE_END: CharacterSet = {
  negated: true,
  items: [[LINE_FEED, LINE_FEED], [CARRIAGE_RETURN, CARRIAGE_RETURN]],
};

/** Whether a set has the code point `code`. */
function includes({ negated, items }: CharacterSet, code: number): boolean {
  return negated !==
    items.some((item) =>
      item instanceof RegExp
        ? item.test(String.fromCodePoint(code))
        : code >= item[0] && code <= item[1]
    );
}

interface State {
  /** The `read` instructions at which threads wait for a character. */
  readonly threads: readonly number[];
  /** Whether the text matches if it ends here. */
  readonly accepts: boolean;
  /** No further text can change `accepts`. */
  readonly settled: boolean;
  /** The states that characters are known to lead to. */
  readonly afterAscii: (State | undefined)[];
  readonly afterOther: Map<number, State>;
}

const ASCII_SIZE = 128;
/** Making a state takes about as long as this many steps elsewhere. */
const STEPS_PER_STATE = 16;

/** Tests texts against one pattern: each as a `whole`, or else any part of it. */
class Machine {
  readonly #program: Piece;
  readonly #whole: boolean;
  readonly #budget: Budget;
  /** By a hash of their threads. Of two with one hash, the later is kept. */
  readonly #states = new Map<number, State>();
  #first: State | undefined;
  #remembered = 0;
  /** For each instruction, the last call of `#follow` that reached it. */
  readonly #reached: Float64Array;
  #visit = 0;

  constructor(program: Piece, whole: boolean, budget: Budget) {
    this.#program = program;
    this.#whole = whole;
    this.#budget = budget;
    this.#reached = new Float64Array(program.length + 1);
  }

  /** About how much memory the program and the remembered states take. */
  get words(): number {
    return this.#program.length + this.#remembered;
  }

  test(text: string): boolean {
    let state = this.#first ??= this.#stateFrom([0], true);
    for (let at = 0; at < text.length && !state.settled; at++) {
      let code = text.charCodeAt(at);
      if (code < ASCII_SIZE) {
        state = state.afterAscii[code] ??= this.#after(state, code);
        continue;
      }
      code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      let next = state.afterOther.get(code);
      if (next === undefined) {
        state.afterOther.set(code, next = this.#after(state, code));
      }
      state = next;
    }
    return state.accepts;
  }

  #after({ threads }: State, code: number): State {
    // A search starts a new thread at every character.
    const starts = this.#whole ? [] : [0];
    for (const at of threads) {
      const { set } = this.#program[at] as Instruction & { op: "read" };
      this.#budget.spend(set.items.length);
      if (includes(set, code)) starts.push(at + 1);
    }
    if (++this.#remembered > MAX_WORDS) {
      this.#states.clear();
      this.#first = undefined;
      this.#remembered = 0;
    }
    return this.#stateFrom(starts, false);
  }

  /** The state of the threads that go on from the instructions `starts`. */
  #stateFrom(starts: number[], atStart: boolean): State {
    const program = this.#program;
    const stops = this.#follow(starts, atStart, false);
    const threads: number[] = [];
    const others: number[] = [];
    let hash = 0;
    for (const at of stops) {
      if (program[at]?.op === "read") threads.push(at);
      else others.push(at);
      hash = hash + scramble(at) | 0;
    }
    // A state with this hash is the same one only if it has the same threads.
    let state = this.#states.get(hash);
    if (
      state?.threads.length !== threads.length ||
      !state.threads.every((at) => this.#reached[at] === this.#visit)
    ) state = undefined;

    const found = !this.#whole && others.includes(program.length);
    const accepts = this.#follow(others, atStart, true).includes(
      program.length,
    );
    const settled = found || (this.#whole && !accepts && threads.length === 0);
    this.#budget.spend(STEPS_PER_STATE);
    if (state?.accepts !== accepts || state.settled !== settled) {
      state = {
        threads,
        accepts,
        settled,
        afterAscii: new Array(ASCII_SIZE),
        afterOther: new Map(),
      };
      this.#states.set(hash, state);
      this.#remembered += ASCII_SIZE + threads.length;
    }
    return state;
  }

  /** Where threads come to a stop without reading: at a `read`, at a `$`, or past the last instruction. */
  #follow(starts: number[], atStart: boolean, atEnd: boolean): number[] {
    const reached = this.#reached;
    const visit = ++this.#visit;
    const pending = starts.slice();
    const stops: number[] = [];
    for (let at; (at = pending.pop()) !== undefined;) {
      if (reached[at] === visit) continue;
      reached[at] = visit;
      this.#budget.spend(1);
      const instruction = this.#program[at];
      if (instruction?.op === "fork") pending.push(at + instruction.by, at + 1);
      else if (instruction?.op === "jump") pending.push(at + instruction.by);
      else if (instruction?.op === "^") {
        if (atStart) pending.push(at + 1);
      } else if (instruction?.op === "$" && atEnd) pending.push(at + 1);
      else stops.push(at);
    }
    return stops;
  }
}

/** Spreads the bits of a number, so that sums of different ones seldom agree. */
function scramble(value: number): number {
  const mixed = Math.imul(value + 1, 0x9e3779b1);
  return Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b);
}
