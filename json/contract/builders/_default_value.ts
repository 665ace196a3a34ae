// The value of `t.default`, where that is not given as a function. Each absent
// member gets a copy of its own.

import { isDate, isOmitted } from "../../values/_to_json.ts";
import type { Absence } from "../_codec.ts";
import { copyValue } from "../_copy_value.ts";
import { isPlain } from "../_kinds.ts";
import { partsOf } from "../_shapes.ts";
import type { Contract } from "../contract.ts";

/** Options under which any number can be written and read back. */
const LOSSLESS = { nonFinite: "quoted" } as const;

/**
 * Whether `a` has all that `b` has, as far as that can be seen from outside. Where
 * `b` has a plain object, `a` may have more properties, or an instance of a class.
 */
function covers(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) {
    // JSON is written without the sign of a zero, which a copy keeps.
    return a === b || Object.is(a, b);
  }
  if (!isPlain(b)) {
    if (a.constructor?.name !== b.constructor?.name) return false;
    if (isDate(b)) return +a === +b;
    if (Symbol.iterator in b) {
      const [left, right] = [a, b].map((
        each,
      ) => [...each as Iterable<unknown>]);
      return left!.length === right!.length &&
        left!.every((item, index) => covers(item, right![index]));
    }
  }
  return Object.entries(b).every(([key, part]) =>
    isOmitted(part) || covers(Reflect.get(a, key), part)
  );
}

function looksAlike(a: unknown, b: unknown): boolean {
  return ifPossible(() => covers(a, b) && covers(b, a)) === true;
}

/** `action()`, or `undefined` if that throws: not every contract can write, or write every value. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The kinds that run a user's code, whose values may hold more than their JSON does, or that cannot be seen into yet. */
const OPAQUE_KINDS = [
  "mapped",
  "refined",
  "custom",
  "unknown",
  "collection",
  "lazy",
];

/** Whether writing and reading keep all that a contract declares of a value. */
function isTransparent({ shape }: Contract): boolean {
  return !OPAQUE_KINDS.includes(shape.kind) &&
    partsOf(shape).every(isTransparent);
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

  /** What writing and reading do to the value. To complete it is to add its fields' own defaults, and drop what is no field. */
  let fate: "keeps" | "completes" | "changes" | undefined;
  function roundTrip(): typeof fate {
    if (fate !== undefined) return fate;
    const back = ifPossible(readBack);
    if (looksAlike(back, value)) return fate = "keeps";
    if (isTransparent(inner)) {
      // If it does not fit, this says where.
      inner.stringify(value, LOSSLESS);
      if (back !== undefined) return fate = "completes";
    }
    return fate = ifPossible(() => covers(back, value))
      ? "completes"
      : "changes";
  }

  // If its text stands for something else, so may that of another value.
  const isDefault = (other: unknown): boolean =>
    text() !== undefined && spell(other) === text() &&
    (roundTrip() !== "changes" || looksAlike(other, value));

  // Like its text, the value is fixed at first use.
  let fixed: T | undefined;
  return {
    value: () =>
      roundTrip() === "completes"
        ? readBack()!
        : copyValue(fixed ??= copyValue(value), readBack),
    omits: (other, omitDefaults) =>
      other === undefined || omitDefaults && isDefault(other),
  };
}
