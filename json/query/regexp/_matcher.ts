// Runs a compiled I-Regexp without backtracking. All the threads that are alive
// after some text form a state, and each character takes one state to the next.
// Working that out costs at most the size of the program, so time is linear in
// the text. It is then remembered, and the next time it costs one lookup.

import type { Budget } from "../_budget.ts";
import { includes } from "./_character_set.ts";
import { compile, type Instruction } from "./_compile.ts";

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
/** States are forgotten once they take about this many words, so memory stays flat. */
export const MAX_WORDS = 1_000_000;
/** Making a state takes about as long as this many steps elsewhere. */
const STEPS_PER_STATE = 16;

/** Tests texts against one pattern. */
export class Matcher {
  readonly #program: readonly Instruction[];
  readonly #whole: boolean;
  readonly #budget: Budget;
  /** By a hash of their threads. Of two with one hash, the later is kept. */
  readonly #states = new Map<number, State>();
  #first: State | undefined;
  #remembered = 0;
  /** For each instruction, the last call of `#follow` that reached it. */
  readonly #reached: Float64Array;
  #visit = 0;

  private constructor(
    program: readonly Instruction[],
    whole: boolean,
    budget: Budget,
  ) {
    this.#program = program;
    this.#whole = whole;
    this.#budget = budget;
    this.#reached = new Float64Array(program.length + 1);
  }

  /** A matcher of `whole` texts or of any part of one, or `undefined` if `pattern` is not an I-Regexp. */
  static of(
    pattern: string,
    whole: boolean,
    budget: Budget,
  ): Matcher | undefined {
    const program = compile(pattern, budget);
    return program && new Matcher(program, whole, budget);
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
      this.#budget.spend(set.ranges.length + set.categories.length);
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
      switch (instruction?.op) {
        case "fork":
          pending.push(at + instruction.by, at + 1);
          break;
        case "jump":
          pending.push(at + instruction.by);
          break;
        case "^":
          if (atStart) pending.push(at + 1);
          break;
        case "$":
          if (atEnd) pending.push(at + 1);
          else stops.push(at);
          break;
        default:
          stops.push(at);
      }
    }
    return stops;
  }
}

/** Spreads the bits of a number, so that sums of different ones seldom agree. */
function scramble(value: number): number {
  const mixed = Math.imul(value + 1, 0x9e3779b1);
  return Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b);
}
