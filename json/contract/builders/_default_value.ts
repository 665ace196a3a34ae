// The value of `t.default`, where that is not given as a function.

import type { Absence } from "../codec/_codec.ts";
import { copyValue } from "../codec/_copy_value.ts";
import type { Contract } from "../contract.ts";

/** Options under which any number can be written and read back. */
const LOSSLESS = { nonFinite: "quoted" } as const;

/** Whether two values have the same classes and the same data, as far as that can be seen from outside. */
function looksAlike(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) {
    return Object.is(a, b);
  }
  if (a.constructor?.name !== b.constructor?.name) return false;
  const partsOf = (value: object): unknown[] =>
    Symbol.iterator in value
      ? [...value as Iterable<unknown>]
      : Object.keys(value).sort().map((key) => Reflect.get(value, key))
        .filter((part) => part !== undefined && typeof part !== "function");
  const [left, right] = [partsOf(a), partsOf(b)];
  return left.length === right.length &&
    left.every((part, index) => looksAlike(part, right[index]));
}

/** `action()`, or `undefined` if that throws: not every contract can write, or write every value. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** An absent member stands for a copy of `value`, so that no two results share one. */
export function fixedDefault<T>(inner: Contract<T>, value: T): Absence<T> {
  if (typeof value !== "object" || value === null) {
    return {
      value: () => value,
      omits: (other, omitDefaults) =>
        other === undefined || omitDefaults && Object.is(other, value),
    };
  }

  const spell = (each: unknown): string | undefined =>
    ifPossible(() => inner.stringify(each as T, LOSSLESS));
  // Not worked out yet, since `inner` may refer to a contract that is still being declared.
  let spelling: [string | undefined] | undefined;
  const text = (): string | undefined => (spelling ??= [spell(value)])[0];

  /** The value, written and read again: the only way to get new instances of its classes. */
  function readBack(): T | undefined {
    if (text() === undefined) return undefined;
    // It may quote numbers in writing only.
    for (const options of [LOSSLESS, { ...LOSSLESS, quotedNumbers: true }]) {
      const result = inner.validate(text()!, options);
      if (result.ok) return result.value;
    }
    return undefined;
  }

  /** Whether reading its text gives the value again. If not, other values may have that text. */
  let survives: boolean | undefined;
  const isDefault = (other: unknown): boolean =>
    text() !== undefined && spell(other) === text() &&
    ((survives ??= ifPossible(() => looksAlike(readBack(), value)) === true) ||
      ifPossible(() => looksAlike(other, value)) === true);

  return {
    value: () => copyValue(value, readBack),
    omits: (other, omitDefaults) =>
      other === undefined || omitDefaults && isDefault(other),
  };
}
