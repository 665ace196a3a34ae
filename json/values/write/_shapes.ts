// Objects repeat their names, and mostly in the same order. An object's *shape*
// is the sequence of its names. Shapes form a tree, with a step for each name,
// and keep what is worth making only once: a name's UTF-8, and generated code.

import { type Constants, tiering } from "../../_core/engine.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import type { Output } from "../../writer/_output.ts";
import { type PackedName, packName } from "../../writer/_packed_name.ts";
import { sortNames } from "../../writer/_sort.ts";
import { ONLY_MEMBERS } from "./_plain.ts";

const MAX_SHAPES = 4096;
const MAX_NAME_LENGTH = 64;
/** An object with more names is most likely a dictionary, whose names do not come again. */
export const MAX_NAMES = 96;
/** A full tree starts afresh after this many misses, which make the cost of refilling it small. */
const MAX_MISSES = 200_000;
/** New code is slow until the engine has optimized it, so a shape must be this many times as hot as a contract. */
const SHAPE_HEAT = 8;
/** A wrong guess is dear, so a shape is usual only after this many votes, and each other shape takes several away. */
const ENOUGH_VOTES = 32;
const CHANGE_COST = 4;
/** How many objects are let pass when the usual shape has been voted out. */
const IGNORED_OBJECTS = 31;

let empty: Shape | undefined;
let count = 0;
let misses = 0;

/** Generated code for the objects of one shape. It gives `undefined` for any other object. */
export type ShapeCode<To> = (
  to: To,
  object: object,
  levels: number,
  limit: number,
) => boolean | undefined;

/** What the code of a survey adds to. */
export interface Tally {
  size: number;
  gain: number;
  add(value: unknown, levels: number, limit: number, place: Shape): boolean;
}

const noCode = (): undefined => undefined;

/** The generated code of one pass, the survey or the writing, that belongs to one shape. */
export class CodeCache<To> {
  /** For objects of this shape, once there have been enough `#uses` without it. */
  #own: ShapeCode<To> | undefined = undefined;
  #uses = 0;
  /** For the usual shape of the objects that stand under this shape's last name. It is tried first. */
  inside: ShapeCode<To> = noCode;
  #usual: CodeCache<To> | undefined = undefined;
  /** How sure it is that `#usual` is still that. */
  #votes = 0;
  #ignored = 0;

  /** Where shapes keep changing, most objects are not worth learning from. Each call counts one. */
  ignores(): boolean {
    return this.#ignored > 0 && this.#ignored-- > 0;
  }

  /** Notes an object of `shape` that `inside` did not take, and gives the code for it if the shape is hot. */
  learn(
    shape: Shape,
    found: CodeCache<To>,
    compile: (shape: Shape, example: object) => ShapeCode<To> | undefined,
    object: object,
  ): ShapeCode<To> {
    if (
      found.#own === undefined && found.#uses++ >= SHAPE_HEAT * tiering.hotAfter
    ) {
      found.#own = compile(shape, object) ?? noCode;
    }
    if (found === this.#usual) {
      this.#votes = Math.min(this.#votes + 1, ENOUGH_VOTES);
    } else if ((this.#votes -= CHANGE_COST) < 0) {
      this.#votes = 0;
      if (this.#usual !== undefined) this.#ignored = IGNORED_OBJECTS;
      this.#usual = found;
      this.inside = noCode;
    }
    const code = found.#own ?? noCode;
    if (this.#votes === ENOUGH_VOTES) this.inside = code;
    return code;
  }
}

export class Shape {
  /** The last of the names. It is kept, so it must be a property's key, not a cut of a longer string. */
  readonly name: string;
  readonly surveying = new CodeCache<Tally>();
  readonly writing = new CodeCache<Output>();
  readonly #parent: Shape | undefined;
  readonly #length: number;
  #path: readonly Shape[] | undefined = undefined;
  #sortedNames: readonly string[] | undefined = undefined;
  #topLevel: Shape | undefined = undefined;
  /** The step that was last taken from here, which is mostly the next too. */
  #latest: Shape | undefined = undefined;
  #steps: Map<string, Shape> | undefined = undefined;
  /** `null` once the name has been written, until it comes a second time. */
  #packed: PackedName | null | undefined = undefined;

  constructor(name: string, parent?: Shape) {
    this.name = name;
    this.#parent = parent;
    this.#length = parent === undefined ? 0 : parent.#length + 1;
  }

  /** The shape with one more name, unless that is not worth keeping. */
  with(name: string): Shape | undefined {
    const latest = this.#latest;
    return latest !== undefined && latest.name === name
      ? latest
      : this.#find(name);
  }

  #find(name: string): Shape | undefined {
    const known = this.#steps?.get(name);
    if (known !== undefined) return this.#latest = known;
    if (name.length > MAX_NAME_LENGTH || this.#length >= MAX_NAMES) return;
    if (count >= MAX_SHAPES) {
      if (++misses >= MAX_MISSES) empty = undefined;
      return;
    }
    count++;
    const shape = new Shape(name, this);
    (this.#steps ??= new Map()).set(name, shape);
    return this.#latest = shape;
  }

  /** The shapes on the way here: one for each name, in order. */
  path(): readonly Shape[] {
    if (this.#path !== undefined) return this.#path;
    const path: Shape[] = [this];
    while (path[0]!.#parent !== undefined) path.unshift(path[0]!.#parent);
    return this.#path = path.slice(1);
  }

  /** The names in the order of `sortKeys`. */
  get sortedNames(): readonly string[] {
    return this.#sortedNames ??= sortNames(this.path().map(({ name }) => name));
  }

  /**
   * What a top-level value that starts with this shape counts as standing under.
   * With one for each shape, many kinds of message can be hot at once.
   */
  get topLevel(): Shape {
    return this.#topLevel ??= new Shape("");
  }

  /** The last name with its quotes and colon. */
  get packed(): PackedName {
    return this.#packed ??= packName(this.name);
  }

  /** Writes the last name. */
  writeName(out: Emitter): void {
    if (this.#packed === undefined || out.settings.escape !== 0) {
      this.#packed ??= null;
      out.name(this.name);
    } else out.packedName(this.packed, this.name);
  }

  /**
   * Statements that return `undefined` unless `object` is plain and has this shape.
   * Engines are fast in `for…in`, and drop its test of ownership, only in a loop
   * that has met no dictionary, so each shape has a loop of its own.
   */
  guard(constants: Constants): string {
    const names = constants.of(this.path().map(({ name }) => name));
    return `if (!(${ONLY_MEMBERS})) return;
      let count = 0;
      for (const name in object) {
        if (count === ${this.#length} || name !== ${names}[count++] ||
          !Object.prototype.hasOwnProperty.call(object, name)) return;
      }
      if (count !== ${this.#length}) return;`;
  }
}

/** The shape of `{}`, from which all others are reached. */
export function emptyShape(): Shape {
  if (empty !== undefined) return empty;
  count = misses = 0;
  return empty = new Shape("");
}

/** The shape that has these names, unless it is not worth keeping. */
export function shapeOf(names: readonly string[]): Shape | undefined {
  if (names.length > MAX_NAMES) return undefined;
  let shape: Shape | undefined = emptyShape();
  for (let i = 0; i < names.length && shape !== undefined; i++) {
    shape = shape.with(names[i]!);
  }
  return shape;
}
