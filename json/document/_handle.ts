import { JsonGetters } from "../reader/json_getters.ts";

/**
 * What elements and nodes share.
 *
 * @internal
 */
export interface HandleMembers<Item> extends JsonGetters {
  /**
   * An array's items as they stand now, whatever the loop then changes. Any other
   * kind is a `type` error.
   */
  [Symbol.iterator](): IterableIterator<Item>;
}

/**
 * The base of `JsonElement` and `JsonNode`, by which layers below nodes know one.
 * A subclass supplies `createIterator()`, `inspected()` for logs, and
 * `currentElement()`. They have plain names, and this class is made in a call,
 * for the reason that `IterableBase` gives.
 */
export const /** @internal */ Handle: abstract new <Item>() => HandleMembers<
  Item
> = /* @__PURE__ */ (() => {
  abstract class Handle extends JsonGetters {
    protected abstract createIterator(): unknown;
    protected abstract inspected(): string;

    [Symbol.iterator]() {
      return this.createIterator();
    }

    [Symbol.for("nodejs.util.inspect.custom")]() {
      return this.inspected();
    }
  }
  return Handle as never;
})();
