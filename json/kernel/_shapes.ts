// Makes the objects of the kernel's values.
//
// An object's shape is the sequence of its names. The kernel keeps a table of up
// to 16,384 shapes (`assembly/shapes.ts`), and describes an object by the number
// of its shape and a word for each value. This file keeps, for each shape in use,
// a maker: the function that makes its objects.
//
// A shape's first maker is a loop that sets one name after another. Once the
// shape is hot, it gets generated code, which allocates an object with all its
// properties at once. At most 1,024 such functions are kept.
//
// An object is loose if it has names that are in no shape: it has over 256
// members or a very long name, found the table full, or spans windows. Those
// names come as values do, and are set one by one.
//
// Once the table or the store of generated makers is full, it is emptied after
// another 8 MiB of input. So no shape's number may be kept from one window to
// the next.

import {
  builtIn,
  Constants,
  isJavaScriptCore,
  MAX_COMPILED_FIELDS,
  spellName,
  tiering,
} from "../_core/engine.ts";
import { mayBeIndex, setOwn } from "../_core/plain_values.ts";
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

/** Waiting this long gives new shapes their turn, while learning them costs little beside the reading. */
export const BYTES_BETWEEN_RESETS = 0x800000;
export const MAX_GENERATED = 1024;

/** Gives the value of the word at an address. */
export type WordReader = (at: number) => unknown;

/** How makers get at values. */
interface WordReaders {
  readonly value: WordReader;
  /** As `value`, but fastest for the kind of word that is at the address `sample`. */
  readerLike(sample: number): WordReader;
}

/** Makes the object whose values are the words from `at` on. */
type Maker = (at: number) => Record<string, unknown>;

/** The names and makers of the kernel's shapes. Both are worked out when first needed. */
export class Shapes {
  /** The maker of each shape that has been used. */
  makers: (Maker | undefined)[] = [];
  /** Generated makers by the JSON of their names. They outlast the table, and so stay optimized. */
  readonly generated: Map<string, Maker> = new Map();
  readonly #wasm: Kernel;
  readonly #readers: WordReaders;
  /** The name of each shape that has only one. Longer shapes refer to these. */
  #names: (string | undefined)[] = [];
  #bytesSinceFull = 0;
  /** A hot shape found no room among the generated makers. */
  #generatedFull = false;

  constructor(wasm: Kernel, readers: WordReaders) {
    this.#wasm = wasm;
    this.#readers = readers;
  }

  /** Counts a window of `length` bytes, and empties the table if that is due. */
  beforeWindow(length: number): void {
    if (!this.#generatedFull && this.#wasm.report[SHAPES_FULL] === 0) return;
    this.#bytesSinceFull += length;
    if (this.#bytesSinceFull >= BYTES_BETWEEN_RESETS) this.reset();
  }

  /** Empties the table, and the store of generated makers too if that is full. */
  reset(): void {
    this.#wasm.exports.forgetShapes();
    if (this.#generatedFull) this.generated.clear();
    this.makers = [];
    this.#names = [];
    this.#bytesSinceFull = 0;
    this.#generatedFull = false;
  }

  namesOf(shape: number): string[] {
    const names = new Array<string>(this.#field(shape, MEMBER_COUNT));
    for (
      let i = names.length;
      shape !== EMPTY_SHAPE;
      shape = this.#field(shape, PARENT)
    ) {
      names[--i] = this.#onlyName(this.#field(shape, NAME));
    }
    return names;
  }

  /** Gives a shape its first maker: a loop, which replaces itself once the shape is hot. */
  learn(shape: number): Maker {
    const names = this.namesOf(shape);
    const read = this.#readers.value;
    let uses = 0;
    return put(this.makers, shape, (at: number) => {
      if (uses++ === tiering.hotAfter) {
        this.makers[shape] = this.generatedMaker(names, at) ??
          this.makers[shape];
      }
      const object: Record<string, unknown> = {};
      for (let i = 0; i < names.length; i++) {
        setOwn(object, names[i]!, read(at + i));
      }
      return object;
    });
  }

  /** The generated maker for these names, if they can have one. It expects values like the words from `sample` on. */
  generatedMaker(names: readonly string[], sample?: number): Maker | undefined {
    const key = JSON.stringify(names);
    let maker = this.generated.get(key);
    if (maker === undefined && this.generated.size === MAX_GENERATED) {
      this.#generatedFull = true;
      return undefined;
    }
    const { value, readerLike } = this.#readers;
    maker ??= generateMaker(
      names,
      names.map((_, i) =>
        sample === undefined ? value : readerLike(sample + i)
      ),
    );
    if (maker !== undefined) this.generated.set(key, maker);
    return maker;
  }

  #onlyName(shape: number): string {
    return this.#names[shape] ??
      put(
        this.#names,
        shape,
        decodeStringAt(this.#wasm.bytes, this.#field(shape, NAME_ADDRESS)),
      );
  }

  /** A field of a shape's record in the kernel's table. */
  #field(shape: number, field: number): number {
    return this.#wasm.words[(SHAPES + shape * SHAPE_BYTES + field) >> 2]!;
  }
}

/** Stores an item without leaving holes, which would turn the array into a hash table. */
function put<T>(array: (T | undefined)[], index: number, item: T): T {
  while (array.length < index) array.push(undefined);
  return array[index] = item;
}

/** A fast path for a hot shape: a maker of generated code, with a reader for each name, or `undefined` where there can be none. */
function generateMaker(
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

  // Some name, such as "First Name", is not safe to put in source text, so the
  // names are passed in. The code copies a template that has them and overwrites
  // its values, which on V8 is several times as fast as a literal with computed
  // keys. But V8 is slow to copy an object that has indexes.
  if (names.some(mayBeIndex)) return undefined;
  const template = builtIn.parse(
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

/** With more values than this, an object is a hash table to V8, however it is made. */
const MANY_VALUES = 512;

/**
 * Makes a loose object. `names` are those of the first of `values`, and after
 * those, `values` has a name and a value for each further member.
 */
export function makeLoose(
  names: readonly string[],
  values: readonly unknown[],
): Record<string, unknown> {
  // Fast path: V8 fills a large map faster while it has no prototype to search.
  const bare = values.length > MANY_VALUES && !isJavaScriptCore();
  const object: Record<string, unknown> = bare ? Object.create(null) : {};
  let at = 0;
  for (; at < names.length; at++) setOwn(object, names[at]!, values[at]);
  for (; at < values.length; at += 2) {
    const name = values[at] as string | number;
    if (bare && typeof name === "string" && !mayBeIndex(name)) {
      object[name] = values[at + 1];
    } else setOwn(object, name, values[at + 1]);
  }
  return bare ? Object.setPrototypeOf(object, Object.prototype) : object;
}
