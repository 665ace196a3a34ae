/** Checked iteration, which every collection shares. */

/** What a {@linkcode Step} returns after the last item. */
export const END: unique symbol = /* @__PURE__ */ Symbol("end");

/** Gives the next item at each call. It checks nothing. */
export type Step<T> = () => T | typeof END;

/** The error for a change of structure in the middle of `action`. */
export function changedError(action: string): TypeError {
  return new TypeError(
    `Cannot ${action}: the collection was changed in the middle of it; ` +
      "work on a copy from toArray(), or make the change afterwards",
  );
}

// Extending Iterator, where there is one, brings map, take and the rest.
const Base =
  (typeof Iterator === "function" ? Iterator : Object) as unknown as {
    new <T>(): IteratorObject<T, undefined>;
  };

/**
 * An iterator that throws once `version` no longer gives what it gave at the
 * start. A generator would be slower, and blind until its first step.
 */
export class Cursor<T> extends Base<T> {
  #step: Step<T> | undefined;
  readonly #version: () => number;
  readonly #expected: number;

  constructor(version: () => number, step: Step<T>) {
    super();
    this.#step = step;
    this.#version = version;
    this.#expected = version();
  }

  override next(): IteratorResult<T, undefined> {
    let value: T | undefined;
    let done = true;
    if (this.#step !== undefined) {
      if (this.#version() !== this.#expected) {
        throw changedError("continue iteration");
      }
      const item = this.#step();
      done = item === END;
      if (done) this.#step = undefined;
      else value = item as T;
    }
    // One literal for both outcomes lets the engine drop the allocation.
    return { value, done } as IteratorResult<T, undefined>;
  }

  override [Symbol.iterator](): this {
    return this;
  }
}
