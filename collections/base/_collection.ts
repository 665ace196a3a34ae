/**
 * What all the collections share: their root class, iteration that notices a
 * change, and the checks of their options.
 *
 * A public class is a thin layer over storage that does the work: `array/` for
 * lists and stacks, `table/` for hashing, `tree/` for sorted keys and `heap/`
 * for priorities. The methods of `Array`, `Map`, `Set` and the queues are each
 * written once, in an abstract class of this folder. No public class extends
 * another, since each has a `Symbol.toStringTag` of its own literal type.
 *
 * Every kind of storage keeps three rules:
 *
 * - It has a `version`, which differs after any change that iteration does not
 *   survive. Iterators check it, and so does whatever calls a comparer.
 * - A change makes all its comparisons before it moves anything, so a callback
 *   that throws loses nothing.
 * - A place that is vacated is overwritten, to let go of what it held.
 */

import {
  type InspectArguments,
  IterableBase,
  show,
  Unproxied,
} from "../../_internal/base_classes.ts";
import {
  checkOptions,
  optionsError,
  typeError,
} from "../../_internal/argument.ts";

/**
 * What every collection has.
 *
 * @internal
 */
export interface CollectionMembers<T> {
  /** The name of the class, which a minifier leaves alone. */
  readonly [Symbol.toStringTag]: string;
  /** Iterates over the items, in order. */
  [Symbol.iterator](): IteratorObject<T, undefined>;
  /** A new array of the items, in the order of iteration. */
  toArray(): T[];
  /** The items as an array, which the class's `from` turns back. */
  toJSON(): T[];
}

/**
 * The root of the collections. A subclass supplies `createIterator()` and the
 * getter `toStringTag`, and may replace `preview()`. They have plain names, and
 * this class is made in a call, for the reason that `IterableBase` gives.
 */
export const /** @internal */ Collection: new <T>() => CollectionMembers<T> =
  /* @__PURE__ */ (() => {
    abstract class Collection<T> extends IterableBase<Iterator<T>> {
      protected abstract get toStringTag(): string;

      get [Symbol.toStringTag]() {
        return this.toStringTag;
      }

      toArray() {
        return [...this];
      }

      toJSON() {
        return this.toArray();
      }

      /** The built-in collection that shows this one's content in a log. */
      protected preview(): unknown[] | Map<unknown, unknown> | Set<unknown> {
        return this.toArray();
      }

      protected inspected(host: InspectArguments) {
        return show(this, this.toStringTag, () => this.preview(), host);
      }
    }
    return Collection as never;
  })();

/** What a {@linkcode NextItem} returns after the last item. */
export const DONE: unique symbol = /* @__PURE__ */ Symbol("end");

/** Gives the next item at each call. It checks nothing. */
type NextItem<T> = () => T | typeof DONE;

/** The error for a change of structure in the middle of `action`. */
export function changedError(action: string): TypeError {
  return new TypeError(
    `Cannot ${action}: the collection was changed in the middle of it; ` +
      "work on a copy from toArray(), or make the change afterwards",
  );
}

/**
 * The base of an iterator that is iterable too. It extends `Iterator` where there
 * is one, which brings `map`, `take` and the rest.
 */
export const IteratorBase: new <T>() => IteratorObject<T, undefined> =
  /* @__PURE__ */ (() => {
    if (typeof Iterator === "function") return Iterator as never;
    return class extends Unproxied {
      [Symbol.iterator]() {
        return this;
      }
    } as never;
  })();

/**
 * An iterator that throws once `version` no longer gives what it gave at the
 * start. A generator would be slower, and would miss a change made before its
 * first step.
 */
export class CheckedIterator<T> extends IteratorBase<T> {
  #nextItem: NextItem<T> | undefined;
  readonly #version: () => number;
  readonly #expected: number;

  constructor(version: () => number, nextItem: NextItem<T>) {
    super();
    this.#nextItem = nextItem;
    this.#version = version;
    this.#expected = version();
  }

  override next(): IteratorResult<T, undefined> {
    let value: T | undefined;
    let done = true;
    if (this.#nextItem !== undefined) {
      if (this.#version() !== this.#expected) {
        throw changedError("continue iteration");
      }
      const item = this.#nextItem();
      done = item === DONE;
      if (done) this.#nextItem = undefined;
      else value = item as T;
    }
    // One literal for both outcomes lets the engine drop the allocation.
    return { value, done } as IteratorResult<T, undefined>;
  }
}

/**
 * `visit` with `thisArg` as its `this`. V8 inlines a plain call of the result,
 * but not one through `visit.call`.
 */
export function withThis<Args extends unknown[]>(
  visit: (...args: Args) => void,
  thisArg: unknown,
): (...args: Args) => void {
  return thisArg === undefined ? visit : visit.bind(thisArg);
}

/**
 * Throws if a constructor was given items, as `new Set(items)` is, or a comparer
 * by itself. Either would pass for an options object, and be ignored.
 */
export function checkCollectionOptions(options: object): void {
  const example =
    "{ comparer }, { compare } or { capacity }; pass items to from()";
  checkOptions("create collection", options, example);
  if ("hash" in options) {
    throw optionsError("create collection", options, example);
  }
}

/** The order that `options` asks for, if any. */
export function compareOf<Compare>(
  action: string,
  options: { compare?: Compare },
): Compare | undefined {
  checkCollectionOptions(options);
  const { compare } = options;
  if (compare === undefined || typeof compare === "function") return compare;
  throw typeError(action, "compare", compare, "a function");
}
