// The order of `sortKeys`: by UTF-16 code units, which is how `<` compares strings.

/** Up to this many names, inserting each in turn beats calling the engine's sort. */
const FEW_NAMES = 24;

/** Sorts `names` in place. */
export function sortNames(names: string[]): string[] {
  if (names.length > FEW_NAMES) return names.sort();
  for (let i = 1; i < names.length; i++) {
    const name = names[i]!;
    let at = i;
    for (; at > 0 && names[at - 1]! > name; at--) names[at] = names[at - 1]!;
    names[at] = name;
  }
  return names;
}

/** Sorts `entries` in place. Those of one name keep their order. */
export function sortByName<T>(entries: T[], nameOf: (entry: T) => string): T[] {
  return entries.sort((first, second) => {
    const a = nameOf(first);
    const b = nameOf(second);
    return a < b ? -1 : a > b ? 1 : 0;
  });
}
