import { typeError } from "../memory/_argument.ts";

/** Refuses items, or a bare comparer, where options belong: both would be ignored. */
export function checkOptions(options: object): void {
  if (
    typeof options !== "object" || options === null ||
    Symbol.iterator in options || "hash" in options
  ) {
    throw typeError(
      "create collection",
      "options",
      options,
      "an object of options, such as { comparer } or { capacity }; " +
        "pass items to from()",
    );
  }
}

/** Formats a value as the host's `console.log` does. */
export type Inspect = (value: unknown, options: object) => string;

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
    depth: number | null,
    options: object,
    inspect: Inspect,
  ): string {
    const name = this[Symbol.toStringTag];
    if (depth !== null && depth < 0) return `[${name}]`;
    if (beingShown.includes(this)) return "[Circular]";
    const preview = this.preview();
    const count = Array.isArray(preview) ? preview.length : preview.size;
    beingShown.push(this);
    try {
      const content = inspect(preview, { ...options, depth });
      return `${name}(${count}) ${content.replace(/^\w+\(\d+\) /, "")}`;
    } finally {
      beingShown.pop();
    }
  }
}

/** The host cannot see a cycle here, since each preview is a new object. */
const beingShown: object[] = [];
