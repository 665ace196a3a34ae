import { OUTPUT } from "./_addresses.ts";
import type { Kernel } from "./_kernel.ts";
import { type PreparedValues, preparedValues } from "./_prepared_values.ts";
import { CONSUMED, MEMBERS, ROUNDED_TO_INTEGER, WORDS } from "./_protocol.ts";
import { Scan } from "./_scan.ts";
import * as kinds from "./_words.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE = kinds.CLOSE;
const KIND_BITS = kinds.KIND_BITS;
const KIND_MASK = kinds.KIND_MASK;
const OPEN = kinds.OPEN;

/** A call takes this many arguments on every engine. */
const MAX_ARGUMENTS = 4096;

/** A container that spans windows, or the level at which the scan began. */
interface OpenContainer {
  /** For an object, the names of its first values. A name and a value follow for each further member. */
  readonly names: readonly string[] | undefined;
  /** What it holds so far, in stretches. Joining them once is faster than growing one array, and keeps doubles unboxed. */
  stretches: unknown[][];
}

function join(stretches: unknown[][]): unknown[] {
  if (stretches.length === 1) return stretches[0]!;
  if (stretches.length <= MAX_ARGUMENTS) {
    return ([] as unknown[]).concat(...stretches);
  }
  const half = stretches.length >>> 1;
  return join(stretches.slice(0, half)).concat(join(stretches.slice(half)));
}

/** Validates input and builds its plain values, with no index. Of repeated names, the last wins. */
export class ValueScan extends Scan {
  /** Some number with a fraction or an exponent may have been rounded to an integer, or to infinity. */
  roundedToInteger = false;
  readonly #valuesPerEntry: number;
  readonly #rounds: boolean;
  readonly #open: OpenContainer[] = [{ names: undefined, stretches: [] }];

  /** With `rounds`, an integer past 2 ** 53 is a number and not a bigint. */
  constructor(mode: number, maxDepth: number, rounds: boolean) {
    super(mode, maxDepth);
    this.#valuesPerEntry = mode === MEMBERS ? 2 : 1;
    this.#rounds = rounds;
  }

  /**
   * Hands over the whole entries; a member is its name, or the integer that
   * this spells, and then its value.
   * From now on, the input starts where they ended.
   */
  take(): unknown[] {
    const outermost = this.#open[0]!;
    const values = join(outermost.stretches);
    const count = this.entries * this.#valuesPerEntry;
    outermost.stretches = count < values.length ? [values.splice(count)] : [];
    this.consumed -= this.entriesEnd;
    this.entries = this.entriesEnd = 0;
    return values;
  }

  protected scanWindow(engine: Kernel, length: number, last: number): number {
    preparedValues(engine).shapes.beforeWindow(length);
    return engine.exports.scanValues(
      length,
      this.consumed,
      last,
      this.#rounds ? 1 : 0,
    );
  }

  protected takeOutput(engine: Kernel, bytes: Uint8Array): boolean {
    engine.scanned.values += engine.report[CONSUMED]!;
    const prepared = preparedValues(engine);
    prepared.open(bytes, this.#rounds);
    const { words } = engine;
    const end = OUTPUT / 4 + engine.report[WORDS]!;
    for (let at = OUTPUT / 4; at < end; at++) {
      const start = at;
      while (at < end && (words[at]! & KIND_MASK) < OPEN) at++;
      if (at > start) this.#add(prepared.list(start, at - start));
      if (at < end) this.#bracket(prepared, words[at]!);
    }
    prepared.close();
    this.roundedToInteger ||= engine.report[ROUNDED_TO_INTEGER] === 1;
    return true;
  }

  #add(stretch: unknown[]): void {
    this.#open[this.#open.length - 1]!.stretches.push(stretch);
  }

  #bracket(prepared: PreparedValues, word: number): void {
    if (word === CLOSE) {
      const { names, stretches } = this.#open.pop()!;
      const values = join(stretches);
      this.#add([names ? prepared.shapes.objectOf(names, values) : values]);
    } else {
      const names = word === OPEN
        ? undefined
        : prepared.shapes.namesOf((word >> KIND_BITS) - 1);
      this.#open.push({ names, stretches: [] });
    }
  }
}
