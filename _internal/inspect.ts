/** The readable form of spans and collections in `console.log`. */

/** The host cannot see a cycle here, since each preview is a new object. */
const beingShown: object[] = [];

/** Shows `owner` as `name(count)` and then the content that `preview` gives. */
export function show(
  owner: object,
  name: string,
  preview: () => ArrayLike<unknown> | { size: number },
  [depth, options, inspect]: InspectArguments,
): string {
  if (depth !== null && depth < 0) return `[${name}]`;
  if (beingShown.includes(owner)) return "[Circular]";
  const content = preview();
  const { length, size = length } = Object(content);
  beingShown.push(owner);
  try {
    const text = inspect(content, { ...options, depth });
    return `${name}(${size}) ${text.replace(/^\w+\(\d+\) /, "")}`;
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
