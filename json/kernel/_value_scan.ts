import { OUTPUT } from "./_addresses.ts";
import type { Kernel } from "./_kernel.ts";
import { preparedValues, type Words } from "./_prepared_values.ts";
import {
  BRACKETS,
  CONSUMED,
  MEMBERS,
  ROUNDED_TO_INTEGER,
  WORDS,
} from "./_protocol.ts";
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
  /** How many names and values have been added to those. */
  size: number;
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
  protected readonly rounds: boolean;
  readonly #open: OpenContainer[] = [
    { names: undefined, stretches: [], size: 0 },
  ];

  /** With `rounds`, an integer past 2 ** 53 is a number and not a bigint. */
  constructor(mode: number, maxDepth: number, rounds: boolean) {
    super(mode, maxDepth);
    this.rounds = rounds;
  }

  /**
   * Hands over the whole entries; a member is its name, or the integer that
   * this spells, and then its value.
   * From now on, the input starts where they ended.
   */
  take(): unknown[] {
    const outermost = this.#open[0]!;
    const values = join(outermost.stretches);
    const count = this.mode === MEMBERS ? 2 * this.entries : this.entries;
    outermost.stretches = count < values.length ? [values.splice(count)] : [];
    this.consumed -= this.entriesEnd;
    this.entries = this.entriesEnd = 0;
    return values;
  }

  protected scanWindow(engine: Kernel, length: number, last: number): number {
    preparedValues(engine).shapes.beforeWindow(length);
    const rounds = this.rounds ? 1 : 0;
    const status = engine.exports.scanValues(
      length,
      this.consumed,
      last,
      rounds,
    );
    engine.scanned.values += engine.report[CONSUMED]!;
    return status;
  }

  protected takeOutput(engine: Kernel, bytes: Uint8Array): boolean {
    if (engine.report[WORDS] === 0) return true;
    const prepared = preparedValues(engine);
    try {
      prepared.open(bytes, this.rounds);
      this.#takeWords(engine, prepared);
    } finally {
      prepared.close();
    }
    this.roundedToInteger ||= engine.report[ROUNDED_TO_INTEGER] === 1;
    return true;
  }

  #takeWords({ words, report }: Kernel, prepared: Words): void {
    let start = OUTPUT / 4;
    for (let left = report[BRACKETS]!; left > 0; left--) {
      let at = start;
      while ((words[at]! & KIND_MASK) < OPEN) at++;
      this.#addWords(prepared, start, at);
      if (words[at] === CLOSE) this.#close(prepared);
      else this.#begin(prepared, words[at]! >> KIND_BITS);
      start = at + 1;
    }
    this.#addWords(prepared, start, OUTPUT / 4 + report[WORDS]!);
  }

  #addWords(prepared: Words, start: number, end: number): void {
    if (start === end) return;
    this.#add(
prepared.list(start, end - start),
    );
  }

  #add(stretch: unknown[]): void {
    const innermost = this.#open[this.#open.length - 1]!;
    innermost.stretches.push(stretch);
    innermost.size += stretch.length;
  }

  /** Takes the payload of an `OPEN`. */
  #begin({ shapes }: Words, payload: number): void {
    const names = payload === 0 ? undefined : shapes.namesOf(payload - 1);
    this.#open.push({ names, stretches: [], size: 0 });
  }

  #close({ shapes }: Words): void {
    const { names, stretches } = this.#open.pop()!;
    const values = join(stretches);
    const container = names ? shapes.objectOf(names, values) : values;
    this.#add([container]);
  }
}
