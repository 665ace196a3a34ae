// The limit on a query's work. A short path can ask for exponentially many
// results, so everything that a path can make repeat is counted in steps: about
// one for each value that is looked at.

import { checkCount } from "../../_internal/argument.ts";
import { errorAt, type Place } from "../json_error.ts";
import type { Tape } from "../document/_tape.ts";

const BASE_STEPS = 32_000_000;
/** The default grows with the value, so that no size of input is too large for an ordinary path. */
const STEPS_PER_BYTE = 16;
/**
 * A list may have one entry for this many steps of the limit, which bounds
 * memory too. By default that is a million more than the input can have values.
 */
const STEPS_PER_ENTRY = 32;
/** Reading this many bytes or characters of a string is one step. */
const TEXT_PER_STEP = 4;

/** Counts the steps of a query, and throws a `limit` error when there are too many. */
export class Budget {
  readonly #maxSteps: number | undefined;
  #limit = 0;
  #left = BASE_STEPS;
  #tape: Tape | undefined;
  #token = 0;
  #place: Place | undefined;

  constructor(maxSteps: number | undefined) {
    if (maxSteps !== undefined && maxSteps !== Infinity) {
      checkCount("use options", "maxSteps", maxSteps);
    }
    this.#maxSteps = maxSteps;
  }

  /**
   * Starts on a value. A stream does so for each candidate of a filter, and by
   * default they share the base, so that its time stays linear in its length.
   */
  begin(tape: Tape, token: number, place?: Place): void {
    this.#place = place;
    this.#tape = tape;
    this.#token = token;
    const share = STEPS_PER_BYTE * tape.byteLength(token);
    this.#limit = this.#maxSteps ?? BASE_STEPS + share;
    this.#left = this.#maxSteps ?? Math.min(this.#left, BASE_STEPS) + share;
  }

  spend(steps: number): void {
    if ((this.#left -= steps) < 0) this.#exceed();
  }

  /** Pays for reading text of this length. */
  spendOnText(length: number): void {
    this.spend(length / TEXT_PER_STEP | 0);
  }

  /** Pays for entries that may be kept until the query ends. */
  spendOnKept(count: number): void {
    this.spend(count * STEPS_PER_ENTRY);
  }

  /** Checks that a list of this length may be held. */
  checkRoom(length: number): void {
    if (length * STEPS_PER_ENTRY > this.#limit) this.#exceed();
  }

  #exceed(): never {
    throw errorAt(
      {
        code: "limit",
        detail: `the path needs more than ${this.#limit} steps of work`,
        remedy: "make it narrower, or raise maxSteps",
      },
      this.#place ?? this.#tape!.placeOf(this.#token),
      "query JSON",
    );
  }
}
