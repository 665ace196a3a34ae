// Script's side of the kernel's table of shapes: the names of each shape, and
// the function that makes its objects. Both are worked out when first needed.

import {
  Constants,
  isJavaScriptCore,
  MAX_COMPILED_FIELDS,
  spellName,
  tiering,
} from "../_core/engine.ts";
import { isInherited, mayBeIndex, setOwn } from "../_core/plain_values.ts";
import { decodeStringAt } from "../_core/strings.ts";
import type { Kernel } from "./_kernel.ts";
import {
  EMPTY_SHAPE,
  MEMBER_COUNT,
  NAME,
  NAME_ADDRESS,
  PARENT,
  SHAPE_BYTES,
  SHAPES,
  SHAPES_FULL,
} from "./_protocol.ts";

/**
 * Once the table or the store of generated makers is full, it is emptied after
 * this much input. So new shapes get their turn, and learning them costs little
 * beside the reading.
 */
export const BYTES_BETWEEN_RESETS = 0x800000;
export const MAX_GENERATED = 1024;
/** A shape of more names than this is hot after fewer uses, in proportion. */
const NARROW = 4;

/** How makers get at values. */
export interface WordReaders {
  readonly value: WordReader;
  /** As `value`, but fastest for the kind of word that is at `sample` now, and small enough to be inlined. */
  readerLike(sample: number): WordReader;
  /** Makes words for values that are built already, and returns their address. */
  carry(values: readonly unknown[]): number;
}

export class Shapes {
  /** The maker of each shape that has been used. */
  makers: (Maker | undefined)[] = [];
  /** Generated makers by the JSON of their names. They outlast the table, and so stay optimized. */
  readonly generated: Map<string, Maker> = new Map();
  /** How often the table has been emptied, which gives the numbers of shapes new meanings. */
  resets = 0;
  readonly #engine: Kernel;
  readonly #readers: WordReaders;
  /** The name of each shape that has only one. */
  #names: (string | undefined)[] = [];
  readonly #window = { number: 0 };
  #bytesSinceFull = 0;
  /** A hot shape found no room among the generated makers. */
  #turnedAway = false;

  constructor(engine: Kernel, readers: WordReaders) {
    this.#engine = engine;
    this.#readers = readers;
  }

  /** Empties the table if that is due. No shape's number lasts from one window to the next. */
  beforeWindow(length: number): void {
    this.#window.number++;
    if (!this.#turnedAway && this.#engine.report[SHAPES_FULL] === 0) return;
    this.#bytesSinceFull += length;
    if (this.#bytesSinceFull >= BYTES_BETWEEN_RESETS) this.reset();
  }

  reset(): void {
    this.#engine.exports.forgetShapes();
    this.resets++;
    if (this.#turnedAway) this.generated.clear();
    this.makers = [];
    this.#names = [];
    this.#bytesSinceFull = 0;
    this.#turnedAway = false;
  }

  /** The name of a shape that has only one. */
  nameOf(shape: number): string {
    return this.#names[shape] ??
      put(
        this.#names,
        shape,
        decodeStringAt(this.#engine.bytes, this.#field(shape, NAME_ADDRESS)),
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
    const names = this.namesOf(shape);
    const loop = loopMaker(names, this.#readers.value, this.#window);
    // Generating pays sooner for a wide object.
    let usesLeft = Math.ceil(
      tiering.hotAfter * Math.min(1, NARROW / names.length),
    );
    return put(this.makers, shape, (at: number) => {
      if (usesLeft-- === 0) {
        this.makers[shape] = this.#generate(names, at) ?? loop;
      }
      return loop(at);
    });
  }

  /**
   * Makes an object that spanned windows, from the arguments of `makeLoose`. If
   * its shape is hot it gets the layout of its like, so that the code which
   * receives them all meets only one.
   */
  objectOf(
    names: readonly string[],
    values: readonly unknown[],
  ): Record<string, unknown> {
    if (values.length > 2 * MAX_COMPILED_FIELDS || this.generated.size === 0) {
      return makeLoose(names, values);
    }
    const allNames = names.slice();
    const allValues = values.slice(0, names.length);
    for (let at = names.length; at < values.length; at += 2) {
      allNames.push(`${values[at]}`);
      allValues.push(values[at + 1]);
    }
    const maker = this.generated.get(JSON.stringify(allNames));
    return maker
      ? maker(this.#readers.carry(allValues))
      : makeLoose(names, values);
  }

  #field(shape: number, field: number): number {
    return this.#engine.words[(SHAPES + shape * SHAPE_BYTES + field) >> 2]!;
  }

  /** A maker that expects the kinds of value that the words at `sample` have. */
  #generate(names: readonly string[], sample: number): Maker | undefined {
    const key = JSON.stringify(names);
    let maker = this.generated.get(key);
    if (maker !== undefined) return maker;
    if (this.generated.size === MAX_GENERATED) {
      return void (this.#turnedAway = true);
    }
    maker = generatedMaker(
      names,
      names.map((_, i) => this.#readers.readerLike(sample + i)),
    );
    if (maker !== undefined) this.generated.set(key, maker);
    return maker;
  }
}

/** Stores an item without leaving holes, which would turn the array into a hash table. */
function put<T>(array: (T | undefined)[], index: number, item: T): T {
  while (array.length < index) array.push(undefined);
  return array[index] = item;
}

// The ways to make an object from its names and values.

/** Gives the value of the word at an address. */
export type WordReader = (at: number) => unknown;

/** Makes the object whose values are the words from `at` on. */
export type Maker = (at: number) => Record<string, unknown>;

/** A maker that sets one name after another. `window.number` changes whenever other code may have run. */
export function loopMaker(
  names: readonly string[],
  read: WordReader,
  window: { readonly number: number },
): Maker {
  let checkedIn: number | undefined;
  let ordinary = false;
  return (at) => {
    // `Object.prototype` can gain a setter at any time.
    if (checkedIn !== window.number) {
      checkedIn = window.number;
      ordinary = !names.some((name) => mayBeIndex(name) || isInherited(name));
    }
    const object: Record<string, unknown> = {};
    for (let i = 0; i < names.length; i++) {
      if (ordinary) object[names[i]!] = read(at + i);
      else setOwn(object, names[i]!, read(at + i));
    }
    return object;
  };
}

/**
 * A maker of generated code, with a reader for each name, or `undefined` where
 * there can be none. It allocates an object in its final layout at once.
 */
export function generatedMaker(
  names: readonly string[],
  readers: readonly WordReader[],
): Maker | undefined {
  if (names.length > MAX_COMPILED_FIELDS) return undefined;
  const constants = new Constants();
  const values = readers.map((read, i) => `${constants.of(read)}(at + ${i})`);
  const literals = names.map(spellName);
  if (!literals.includes(undefined)) {
    const members = literals.map((literal, i) => `${literal}: ${values[i]}`);
    return constants.compile(`(at) => ({ ${members.join(", ")} })`);
  }

  // V8 is slow to copy an object that has indexes.
  if (names.some(mayBeIndex)) return undefined;
  // Names that may not be spelled are passed in. Overwriting a copy of an
  // object that has them is several times as fast as computed keys.
  const template = JSON.parse(
    `{${names.map((name) => `${JSON.stringify(name)}:null`)}}`,
  );
  // Some versions of V8 can misread an escaped name (nodejs/node#63785).
  if (!names.every((name) => Object.hasOwn(template, name))) return undefined;
  const stores = names.map((name, i) =>
    `object[${constants.of(name)}] = ${values[i]};`
  );
  return constants.compile(`(at) => {
    const object = { ...${constants.of(template)} };
    ${stores.join("\n")}
    return object;
  }`);
}

let startsBare: boolean | undefined;

/**
 * Makes an object that may be a map: `names` are those of its first values, and
 * a name and a value follow for each further member.
 */
export function makeLoose(
  names: readonly string[],
  values: readonly unknown[],
): Record<string, unknown> {
  // With no prototype V8 makes a hash table from the start, and no hidden
  // classes, and no name can meet a setter. Indexes, and JavaScriptCore, only
  // lose by it.
  const bare = (startsBare ??= !isJavaScriptCore()) &&
    typeof values[names.length] !== "number";
  const object: Record<string, unknown> = bare ? Object.create(null) : {};
  for (let at = 0; at < values.length; at++) {
    const name = at < names.length
      ? names[at]!
      : values[at++] as string | number;
    if (bare && typeof name === "string" && !mayBeIndex(name)) {
      object[name] = values[at];
    } else setOwn(object, name, values[at]);
  }
  return bare ? Object.setPrototypeOf(object, Object.prototype) : object;
}
