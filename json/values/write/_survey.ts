import { Constants, isJavaScriptCore } from "../../_core/engine.ts";
import { loadMember } from "./_generate.ts";
import {
  hasOnlyMembers,
  isOrdinaryBigInt,
  isOrdinaryDate,
  isPlainArray,
} from "./_plain.ts";
import {
  emptyShape,
  MAX_NAMES,
  type Shape,
  type ShapeCode,
  shapeOf,
  type Tally,
} from "./_shapes.ts";

const SCALAR_SIZE = 8;
/** Quotes, and a comma or colon. */
const TEXT_SIZE = 3;
/** The least that a member of a dictionary is taken to need. */
const MEMBER_SIZE = 32;
/** After this many items, the size of the rest of an array is guessed from them. */
const SAMPLED_ITEMS = 4;
/** What generated code saves on each of these, in the time that it loses on one character of a string. */
const OBJECT_GAIN = 16;
const MEMBER_GAIN = 4;
/** What `putPlain` loses on each member of an object whose shape it cannot guess. */
const MEMBER_LOSS = 10;
/** `JSON.stringify` cannot take a bigint at all, nor a date quickly. */
const INSTANCE_GAIN = 1000;

/** The size and gain once something is refused. */
const NOT_PLAIN = -1;

/**
 * A pass over a value before it is written. It finds out whether the value is
 * plain data, about how long its JSON is, and which shortcut suits it. It reads
 * the members in order, which runs their getters, up to the first that is not plain.
 */
export class Survey implements Tally {
  /** A guess at the length of the JSON. */
  size = 0;
  /** How much faster `putPlain` would be than `JSON.stringify`: it gains on names, and loses on strings. */
  gain = 0;
  /** There is a bigint or a date, which only `putPlain` takes. */
  hasInstances = false;
  /**
   * The last object with too many names to have a shape. Listing those is slow, so it is
   * done once. The walk gets there through plain data alone, which cannot change it.
   */
  #dictionary: object | undefined = undefined;
  #dictionaryNames: string[] | undefined = undefined;

  /** Starts afresh. */
  start(): this {
    this.size = this.gain = 0;
    this.hasInstances = false;
    return this;
  }

  /** Whether the survey ended at what is not plain, and not at its limit. */
  get isRefused(): boolean {
    return this.size === NOT_PLAIN;
  }

  /**
   * Adds a value. False means that it is not plain, has more than `levels`, or takes
   * the size past `limit`. `place` ends with the name that it stands under.
   */
  add(value: unknown, levels: number, limit: number, place: Shape): boolean {
    if (typeof value === "string") {
      const { length } = value;
      this.gain -= length;
      return (this.size += length + TEXT_SIZE) <= limit;
    }
    if (typeof value === "object" && value !== null) {
      if (--levels < 0) return this.#refuse();
      if (Array.isArray(value)) {
        return this.#addArray(value, levels, limit, place);
      }
      const added = value === this.#dictionary
        ? undefined
        : place.surveying.inside(this, value, levels, limit);
      return added ?? this.#addObject(value, levels, limit, place);
    }
    this.size += SCALAR_SIZE;
    return Number.isFinite(value) || typeof value === "boolean" ||
      value === null || value === undefined ||
      this.#addInstance(isOrdinaryBigInt(value));
  }

  /**
   * Adds the items from `start` that `JSON.stringify` can take, until they reach
   * `runSize`, and returns the index after them. None may take the size past twice that.
   */
  addRun(
    array: readonly unknown[],
    start: number,
    end: number,
    levels: number,
    runSize: number,
    place: Shape,
  ): number {
    let { size } = this;
    for (; start < end && size < runSize; start++) {
      const item = array[start];
      if (Number.isFinite(item)) size += SCALAR_SIZE;
      else {
        this.size = size;
        if (!this.add(item, levels, 2 * runSize, place) || this.hasInstances) {
          break;
        }
        size = this.size;
      }
    }
    this.size = size;
    return start;
  }

  #addInstance(isOrdinary: boolean): boolean {
    if (!isOrdinary) return this.#refuse();
    this.size += SCALAR_SIZE;
    this.gain += INSTANCE_GAIN;
    return this.hasInstances = true;
  }

  #refuse(): false {
    this.gain = this.size = NOT_PLAIN;
    return false;
  }

  #addArray(
    array: readonly unknown[],
    levels: number,
    limit: number,
    place: Shape,
  ): boolean {
    if (!isPlainArray(array)) return this.#refuse();
    const { length } = array;
    const start = this.size += 2;
    for (let i = 0; i < length; i++) {
      const item = array[i];
      // A double that is passed to a function must first be copied to the heap.
      if (Number.isFinite(item)) this.size += SCALAR_SIZE;
      else if (!this.add(item, levels, limit, place)) return false;
      const guess = i === SAMPLED_ITEMS - 1
        ? start + (this.size - start) * length / SAMPLED_ITEMS
        : this.size;
      if (guess > limit) return false;
    }
    return true;
  }

  /** For an object that has no code yet, or is not of the usual shape for its place. */
  #addObject(
    object: object,
    levels: number,
    limit: number,
    place: Shape,
  ): boolean {
    if (!hasOnlyMembers(object)) {
      return this.#addInstance(
        object instanceof Date && isOrdinaryDate(object),
      );
    }
    if (object === this.#dictionary || !place.surveying.ignores()) {
      const names = this.namesOf(object);
      const shape = shapeOf(names);
      if (shape !== undefined) {
        place.surveying.learn(shape, shape.surveying, compileSurvey, object);
      } else if (this.size + MEMBER_SIZE * names.length > limit) return false;
    }
    return this.#addMembers(object, levels, limit, place);
  }

  /** The plain twin of `compileSurvey`. */
  #addMembers(
    object: Record<string, unknown>,
    levels: number,
    limit: number,
    place: Shape,
  ): boolean {
    let size = 2;
    let loss = 0;
    for (const name in object) {
      const value = object[name];
      size += name.length + TEXT_SIZE;
      loss += MEMBER_LOSS;
      if (typeof value === "string") {
        size += value.length + TEXT_SIZE;
        loss += value.length;
      } else if (
        Number.isFinite(value) || typeof value === "boolean" || value === null
      ) size += SCALAR_SIZE;
      else if (
        !this.add(value, levels, limit, emptyShape().with(name) ?? place)
      ) {
        this.gain -= loss;
        return false;
      }
      if (this.size + size > limit) break;
    }
    this.gain -= loss;
    return (this.size += size) <= limit;
  }

  namesOf(object: object): string[] {
    if (object === this.#dictionary) return this.#dictionaryNames!;
    const names = Object.keys(object);
    if (names.length > MAX_NAMES) {
      this.#dictionary = object;
      this.#dictionaryNames = names;
    }
    return names;
  }

  /** The keys of an object that is about to be written. From then on user code may change it. */
  takeNames(object: object): string[] {
    if (object !== this.#dictionary) return Object.keys(object);
    this.forgetNames();
    return this.#dictionaryNames!;
  }

  /** For when what was surveyed has been written. */
  forgetNames(): void {
    this.#dictionary = undefined;
  }
}

function compileSurvey(shape: Shape): ShapeCode<Tally> | undefined {
  const constants = new Constants();
  let size = 2;
  const members = shape.path().map((step) => {
    size += step.name.length + 2 * TEXT_SIZE;
    return `${loadMember(constants, step.name)}
      if (typeof value === "string") characters += value.length;
      else if (!Number.isFinite(value) && typeof value !== "boolean" && value !== null &&
        !tally.add(value, levels, limit, ${constants.of(step)})) return false;`;
  });
  // JavaScriptCore's own `JSON.stringify` writes a name as fast as generated code does.
  const memberGain = isJavaScriptCore() ? 0 : MEMBER_GAIN;
  return constants.compile(`function (tally, object, levels, limit) {
    ${shape.guard(constants)}
    tally.gain += ${OBJECT_GAIN + memberGain * members.length};
    let value, characters = 0;
    ${members.join("\n")}
    tally.gain -= characters;
    return (tally.size += ${size} + characters) <= limit;
  }`);
}
