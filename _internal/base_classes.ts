// The base classes that hold what the language and tools look for on an object:
// the members for `console.log`, `for…of`, `using`, Vue and deep comparisons.
//
// JSR's build moves each computed key of a class into a top-level statement, and
// a bundler then keeps that class even if it is unused. So only these classes
// have such keys, and the base of the collections. Each is made inside a call
// that a bundler may drop, and forwards to a method with a plain name.

/**
 * The root of every class with `#private` fields whose instances reach a program.
 *
 * Vue's `reactive()` and `ref()` wrap an object in a Proxy, through which such
 * fields throw, unless it has the flag that `markRaw` sets. A `Symbol.toStringTag`
 * would do as well, but contracts and the checks of options take an object with a
 * tag for a built-in, and so would treat these classes differently.
 *
 * @internal
 */
export const Unproxied: new () => object = class {
  get __v_skip(): boolean {
    return true;
  }
};

/**
 * The base of every class with a form of its own in logs, which it gives from a
 * method `inspected(host)`.
 *
 * Deno, Bun and Node look for a method whose key comes from `Symbol.for`.
 *
 * @internal
 */
export const Inspectable: new () => object = /* @__PURE__ */ (() => {
  abstract class Inspectable extends Unproxied {
    protected abstract inspected(host: InspectArguments): string;

    [Symbol.for("nodejs.util.inspect.custom")](...host: InspectArguments) {
      return this.inspected(host);
    }
  }
  return Inspectable as unknown as new () => object;
})();

/**
 * The objects whose previews are being shown. The host cannot see a cycle, since
 * each preview is a new object, and it carries no state of ours to a nested call.
 */
const beingShown: object[] = [];

/** Shows `owner` as `name(count)` and then the content that `preview` gives, whose size is the default count. */
export function show(
  owner: object,
  name: string,
  preview: () => ArrayLike<unknown> | { size: number },
  [depth, options, inspect = options.inspect]: InspectArguments,
  count?: number,
): string {
  if (depth !== null && depth < 0) return `[${name}]`;
  if (beingShown.includes(owner)) return "[Circular]";
  const content = preview();
  const { length, size = length } = Object(content);
  beingShown.push(owner);
  try {
    const text = inspect(content, { ...options, depth });
    return `${name}(${count ?? size}) ${text.replace(/^\w+\(\d+\) /, "")}`;
  } finally {
    beingShown.pop();
  }
}

/**
 * What Deno, Bun and Node pass to the method that shows an object. Chai, and so
 * Vitest, passes no third argument, and has that function among the options.
 *
 * @internal
 */
export type InspectArguments = [
  depth: number | null,
  options: { inspect: (value: unknown, options: object) => string },
  inspect?: (value: unknown, options: object) => string,
];

/**
 * The base of an iterable class, which gives its iterator from a method
 * `createIterator()`.
 *
 * `deno doc` sees the tag of a generic constant only next to its name.
 */
export const /** @internal */ IterableBase: new <Items>() => {
  /** Iterates over the items, in order. */
  [Symbol.iterator](): Items;
} = /* @__PURE__ */ (() => {
  abstract class IterableBase extends Inspectable {
    protected abstract createIterator(): Iterator<unknown>;

    /** `@std/assert` does not iterate, but it compares what every getter gives. */
    get ferruleItems() {
      return [...this];
    }

    [Symbol.iterator]() {
      return this.createIterator();
    }
  }
  return IterableBase as never;
})();

/**
 * The method that `using` calls, in programs whose `lib` knows it, and nothing in
 * the others. Writing `[Symbol.dispose]` would be an error there, and JSR forbids
 * the `reference lib` that would prevent it.
 *
 * @internal
 */
export type DisposeMethod = {
  [
    Key in SymbolConstructor extends { dispose: infer Key extends symbol } ? Key
      : never
  ]: () => void;
};

/**
 * The base of a class for `using`, which calls its `dispose()`.
 *
 * @internal
 */
export const DisposableBase: new () => DisposeMethod = /* @__PURE__ */ (() => {
  abstract class DisposableBase extends Unproxied {
    abstract dispose(): void;

    [Symbol.dispose](): void {
      this.dispose();
    }
  }
  return DisposableBase as never;
})();
