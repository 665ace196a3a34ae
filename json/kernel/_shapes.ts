// Script's side of the kernel's table of shapes: the names of each shape, and
// a function that makes its objects. Both are worked out when first needed.

import {
  Constants,
  MAX_COMPILED_FIELDS,
  spellName,
  tiering,
} from "../_core/compile.ts";
import { isInherited, mayBeIndex } from "../_core/set_own.ts";
import { decodeStringAt } from "../_core/strings.ts";
import { SHAPES } from "./_addresses.ts";
import type { Kernel } from "./_kernel.ts";
import { objectOf } from "./_objects.ts";
import type { PreparedValues } from "./_prepared_values.ts";
import { SHAPES_FULL } from "./_protocol.ts";
import {
  ASCII_STRING,
  BIG_INTEGER,
  DOUBLE,
  EMPTY_SHAPE,
  KIND_BITS,
  KIND_MASK,
  LITERAL,
  MEMBER_COUNT,
  NAME,
  NAME_ADDRESS,
  PARENT,
  SHAPE_BYTES,
  SHAPED_OBJECT,
  SHORT_STRING,
  SMALL_INTEGER,
  WHOLE_ARRAY,
  WIDE_STRING,
} from "./_words.ts";

/** Makes the object whose values are the words from `at` on. */
export type Maker = (at: number) => Record<string, unknown>;

/** A full table is emptied after this much input, so that new shapes get their turn and learning them costs little beside reading. */
const BYTES_BETWEEN_RESETS = 0x400000;
/** The most generated functions that are kept. */
const MAX_GENERATED = 1024;

/** The method of `PreparedValues` that is fastest for a kind of word. */
const READERS: Record<number, keyof PreparedValues> = {
  [SMALL_INTEGER]: "likelyInteger",
  [DOUBLE]: "likelyDouble",
  [LITERAL]: "likelyLiteral",
  [BIG_INTEGER]: "value",
  [SHORT_STRING]: "likelyShort",
  [ASCII_STRING]: "likelyAscii",
  [WIDE_STRING]: "value",
  [WHOLE_ARRAY]: "value",
  [SHAPED_OBJECT]: "value",
};

export class Shapes {
  /** The maker of each shape that has been used. */
  makers: (Maker | undefined)[] = [];
  readonly #engine: Kernel;
  readonly #prepared: PreparedValues;
  /** The name of each shape that has only one. */
  #names: (string | undefined)[] = [];
  /** Generated makers by their names. They outlast the table, and so stay optimized. */
  readonly #generated = new Map<string, Maker>();
  #bytesSinceReset = 0;

  constructor(engine: Kernel, prepared: PreparedValues) {
    this.#engine = engine;
    this.#prepared = prepared;
  }

  /** How many generated functions are kept. */
  get generatedCount(): number {
    return this.#generated.size;
  }

  /** Empties the table if that is due. No shape's number lasts from one window to the next. */
  beforeWindow(length: number): void {
    this.#bytesSinceReset += length;
    if (
      this.#engine.report[SHAPES_FULL] === 1 &&
      this.#bytesSinceReset >= BYTES_BETWEEN_RESETS
    ) this.reset();
  }

  reset(): void {
    this.#engine.exports.forgetShapes();
    this.makers = [];
    this.#names = [];
    this.#bytesSinceReset = 0;
    if (this.#generated.size === MAX_GENERATED) this.#generated.clear();
  }

  /** The name of a shape that has only one. */
  nameOf(shape: number): string {
    return this.#names[shape] ?? put(
      this.#names,
      shape,
      decodeStringAt(
        this.#engine.bytes,
        this.#field(shape, NAME_ADDRESS),
      ),
    );
  }

  namesOf(shape: number): string[] {
    const names = new Array<string>(this.#field(shape, MEMBER_COUNT));
    for (
      let i = names.length;
      shape !== EMPTY_SHAPE;
      shape = this.#field(shape, PARENT)
    ) {
      names[--i] = this.nameOf(this.#field(shape, NAME));
    }
    return names;
  }

  /** Gives a shape its first maker: a loop, which replaces itself once the shape is hot. */
  learn(shape: number): Maker {
    const prepared = this.#prepared;
    const { words } = this.#engine;
    const names = this.namesOf(shape);
    const loop: Maker =
      names.some((name) => isInherited(name) || mayBeIndex(name))
        ? (at) => objectOf(names, prepared.list(at, names.length))
        : (at) => {
          const object: Record<string, unknown> = {};
          for (let i = 0; i < names.length; i++) {
            object[names[i]!] = prepared.value(words[at + i]!);
          }
          return object;
        };
    let uses = 0;
    return put(this.makers, shape, (at: number) => {
      if (uses++ === tiering.hotAfter) {
        this.makers[shape] = this.#generate(names, at) ?? loop;
      }
      return loop(at);
    });
  }

  #field(shape: number, field: number): number {
    return this.#engine.words[(SHAPES + shape * SHAPE_BYTES + field) >> 2]!;
  }

  /** A maker that is one object literal, and expects the kinds of value that the words at `sample` have. */
  #generate(names: readonly string[], sample: number): Maker | undefined {
    const literals = names.map((name) =>
      mayBeIndex(name) ? undefined : spellName(name)
    );
    if (names.length > MAX_COMPILED_FIELDS || literals.includes(undefined)) {
      return undefined;
    }
    const key = literals.join();
    let maker = this.#generated.get(key);
    if (maker !== undefined || this.#generated.size === MAX_GENERATED) {
      return maker;
    }

    const { words } = this.#engine;
    const constants = new Constants();
    const members = literals.map((literal, i) => {
      const reader = READERS[words[sample + i]! & KIND_MASK] ?? "value";
      return `${literal}: ${constants.of(this.#prepared)}.${reader}(${
        constants.of(words)
      }[at + ${i}])`;
    });
    maker = constants.compile<Maker>(`(at) => ({ ${members.join(", ")} })`);
    if (maker !== undefined) this.#generated.set(key, maker);
    return maker;
  }
}

/** Stores an item without leaving holes, which would turn the array into a hash table. */
function put<T>(array: (T | undefined)[], index: number, item: T): T {
  while (array.length < index) array.push(undefined);
  return array[index] = item;
}
