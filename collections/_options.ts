import { type InspectArguments, show } from "../_internal/inspect.ts";
import { checkOptions, optionsError } from "../_internal/options.ts";

/** Refuses items, or a bare comparer, where options belong: both would be ignored. */
export function checkCollectionOptions(options: object): void {
  const example = "{ comparer } or { capacity }; pass items to from()";
  checkOptions("create collection", options, example);
  if ("hash" in options) {
    throw optionsError("create collection", options, example);
  }
}

/**
 * What every collection has: iteration, JSON and a readable form in logs.
 *
 * @internal
 */
export abstract class Collection<T> implements Iterable<T> {
  /** Iterates over the items. */
  abstract [Symbol.iterator](): IteratorObject<T, undefined>;

  /** The name of the class, which a minifier leaves alone. */
  abstract get [Symbol.toStringTag](): string;

  /** A new array of the items, in the order of iteration. */
  toArray(): T[] {
    return [...this];
  }

  /** The items as an array, which the class's `from` turns back. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** The built-in collection that shows this one's content in a log. */
  protected preview(): unknown[] | Map<unknown, unknown> | Set<unknown> {
    return this.toArray();
  }

  /** The form that `console.log` shows on Deno, Bun and Node. */
  [Symbol.for("nodejs.util.inspect.custom")](
    ...host: InspectArguments
  ): string {
    return show(this, this[Symbol.toStringTag], () => this.preview(), host);
  }
}
