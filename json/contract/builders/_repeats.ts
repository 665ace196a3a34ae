/**
 * The indexes of the `keys` that a set or dictionary took for repeats of an earlier
 * one. Its own comparer decides, so each key in turn is deleted from a second
 * collection, which `remake` fills in the same way.
 */
export function repeatedKeys(
  collection: unknown,
  keys: readonly unknown[],
  remake: () => unknown,
): number[] {
  const { size, delete: remove } = Object(collection);
  if (!(size < keys.length) || typeof remove !== "function") return [];
  const scratch = remake() as { delete(key: unknown): boolean };
  return [...keys.keys()].filter((index) => !scratch.delete(keys[index]));
}
