// The names of members: how they are encoded once and then copied, and how they
// are sorted.
//
// Objects repeat their names, and mostly in the same order. An object's *shape* is
// the sequence of its names. All writing shares one cache of shapes, which is a
// tree with a step for each name. A step is mostly the one that was taken last
// time, and then costs one comparison of strings. The cache holds only names and
// what follows from them, never values, so no result depends on what is in it.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { utf8Encoder } from "../../_internal/host.ts";
import type { Output } from "./_output.ts";
import { optionalEscapes } from "./_strings.ts";

/** A name with its quotes and colon, packed so that it is copied eight bytes at a time. */
export class PackedName {
  readonly length: number;
  /** The bytes as doubles, the last one padded. UTF-8 never spells a NaN, whose bits may change. */
  readonly words: number[] = [];
  /** The first two again, where they are faster to load. */
  readonly first: number;
  readonly second: number;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    const padded = new Uint8Array(bytes.length + 16);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    for (let at = 0; at < bytes.length; at += 8) {
      this.words.push(view.getFloat64(at, true));
    }
    this.first = view.getFloat64(0, true);
    this.second = view.getFloat64(8, true);
  }
}

/** Packs a name with no more escapes than JSON needs, after the text `before`. */
export function packName(name: string, before = ""): PackedName {
  return new PackedName(
    utf8Encoder().encode(`${before}${JSON.stringify(name)}:`),
  );
}

/** Appends a packed name. */
export function putPackedName(output: Output, name: PackedName): void {
  const { length } = name;
  if (output.at + length + 16 > output.capacity) output.grow(length + 16);
  const { view, at } = output;
  view.setFloat64(at, name.first, true);
  view.setFloat64(at + 8, name.second, true);
  for (let i = 16; i < length; i += 8) {
    view.setFloat64(at + i, name.words[i >> 3]!, true);
  }
  output.at = at + length;
}

/**
 * For generated code: statements that append `before`, a name and its colon to
 * `output`, as a few stores of constants. They use the variables `at` and `view`.
 */
export function putNameSource(name: string, before: string): string {
  const { words, length } = packName(name, before);
  const stores = words.map((word, i) =>
    `view.setFloat64(at + ${8 * i}, ${word}, true);`
  );
  const room = 8 * words.length;
  return `at = output.at;
    if (at + ${room} > output.capacity) output.grow(${room});
    view = output.view;
    ${stores.join(" ")}
    output.at = at + ${length};`;
}

/** These three bound the memory of the cache. An object with more names is most likely a dictionary, whose names do not come again. */
const MAX_SHAPES = 4096;
const MAX_NAMES = 96;
const MAX_NAME_LENGTH = 64;
/**
 * A full cache takes no more shapes, and is emptied once it has turned this many
 * away. That lets it follow a program whose names change, and is seldom enough
 * that filling it again costs little.
 */
const MAX_MISSES = 200_000;

/** The root of the tree, how many shapes it has, and how many it has turned away. */
let root: Shape | undefined;
let size = 0;
let misses = 0;

/** A sequence of names, with what is worth making only once for it. */
export class Shape {
  /** The last of the names. */
  readonly name: string;
  /** The bits of `WriteSettings.escape` that would change the spelling of any of the names. */
  readonly escapedBy: number;
  /** For `DirectWriter`: how many objects of this shape it has met, and the function that it has generated for them. */
  uses = 0;
  compiled: unknown = undefined;
  readonly #parent: Shape | undefined;
  readonly #length: number;
  #children: Map<string, Shape> | undefined = undefined;
  /** The child that was last asked for. */
  #latest: Shape | undefined = undefined;
  #spelling: PackedName | undefined = undefined;
  #path: readonly Shape[] | undefined = undefined;
  #sortedNames: readonly string[] | undefined = undefined;

  constructor(name: string, parent?: Shape) {
    this.name = name;
    this.escapedBy = optionalEscapes(name) | (parent?.escapedBy ?? 0);
    this.#parent = parent;
    this.#length = parent === undefined ? 0 : parent.#length + 1;
  }

  /** The shape with one more name, unless the cache does not keep that. */
  with(name: string): Shape | undefined {
    const latest = this.#latest;
    return latest !== undefined && latest.name === name
      ? latest
      : this.#find(name);
  }

  #find(name: string): Shape | undefined {
    if (name.length > MAX_NAME_LENGTH || this.#length >= MAX_NAMES) return;
    const known = this.#children?.get(name);
    if (known !== undefined) return this.#latest = known;
    if (size >= MAX_SHAPES) {
      if (++misses >= MAX_MISSES) root = undefined;
      return;
    }
    size++;
    // A substring keeps the string that it was cut from alive. A property's key does not.
    const key = Object.keys({ [name]: 0 })[0]!;
    const shape = new Shape(key, this);
    (this.#children ??= new Map()).set(key, shape);
    return this.#latest = shape;
  }

  /** The last name, with its quotes and colon. */
  get spelling(): PackedName {
    return this.#spelling ??= packName(this.name);
  }

  /** The shapes on the way here: one for each name, in order. */
  get path(): readonly Shape[] {
    return this.#path ??= this.#parent === undefined
      ? []
      : [...this.#parent.path, this];
  }

  /** The names in the order of `sortKeys`. */
  get sortedNames(): readonly string[] {
    return this.#sortedNames ??= sortNames(this.path.map(({ name }) => name));
  }
}

/** The shape of `{}`, from which all others are reached. There is none while the fast paths are off. */
export function emptyShape(): Shape | undefined {
  if (!fastPaths) return undefined;
  if (root !== undefined) return root;
  size = misses = 0;
  return root = new Shape("");
}

/** The shape that has these names, unless the cache does not keep it. */
export function shapeOf(names: readonly string[]): Shape | undefined {
  let shape = names.length > MAX_NAMES ? undefined : emptyShape();
  for (let i = 0; i < names.length && shape !== undefined; i++) {
    shape = shape.with(names[i]!);
  }
  return shape;
}

/** Sorts `names` in place, as `sortKeys` does: by UTF-16 code units, which is how `<` compares strings. */
export function sortNames(names: string[]): string[] {
  return names.sort();
}

/** Sorts `entries` in place. Those of one name keep their order. */
export function sortByName<T>(entries: T[], nameOf: (entry: T) => string): T[] {
  return entries.sort((first, second) => {
    const a = nameOf(first);
    const b = nameOf(second);
    return a < b ? -1 : a > b ? 1 : 0;
  });
}
