/** Iteration that notices a change to its collection. */

/** What a {@linkcode NextItem} returns after the last item. */
export const DONE: unique symbol = /* @__PURE__ */ Symbol("end");

/** Gives the next item at each call. It checks nothing. */
export type NextItem<T> = () => T | typeof DONE;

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
    return class {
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

/** `visit` with `thisArg` as its `this`. V8 inlines a plain call, but not one through `call`. */
export function withThis<Args extends unknown[]>(
  visit: (...args: Args) => void,
  thisArg: unknown,
): (...args: Args) => void {
  return thisArg === undefined ? visit : visit.bind(thisArg);
}
