/** The readable form of spans and collections in `console.log`. */

/**
 * The base of every class with a form of its own in logs, which it gives from a
 * method `inspected(host)`.
 *
 * Deno, Bun and Node look for a method whose key comes from `Symbol.for`. A
 * bundler keeps any class that has such a key, used or not, so only this one
 * has it, inside a call that a bundler may drop.
 *
 * @internal
 */
export const Inspectable: new () => object = /* @__PURE__ */ (() => {
  abstract class Inspectable {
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
  [depth, options, inspect]: InspectArguments,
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
 * What Deno, Bun and Node pass to the method that shows an object.
 *
 * @internal
 */
export type InspectArguments = [
  depth: number | null,
  options: object,
  inspect: (value: unknown, options: object) => string,
];
