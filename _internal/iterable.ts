import { Inspectable } from "./inspect.ts";

/**
 * The base of an iterable class, which gives its iterator from a method
 * `createIterator()`.
 *
 * JSR compiles a computed key such as `[Symbol.iterator]` to a statement of its
 * own, for which a bundler keeps the class, used or not. So only this class has
 * that key, inside a call that a bundler may drop. `deno doc` sees the tag of a
 * generic constant only next to its name.
 */
export const /** @internal */ IterableBase: new <Items>() => {
  /** Iterates over the items, in order. */
  [Symbol.iterator](): Items;
} = /* @__PURE__ */ (() => {
  abstract class IterableBase extends Inspectable {
    protected abstract createIterator(): unknown;

    [Symbol.iterator]() {
      return this.createIterator();
    }
  }
  return IterableBase as never;
})();
