import {
  type InspectArguments,
  IterableBase,
  show,
} from "../../_internal/base_classes.ts";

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
