import { parseIndex } from "./pointer.ts";
import { isDigit } from "./scanners.ts";

/** V8 would make room for every index up to one in this range: 12 kB for `{"1000": 0}`. */
const COSTLY_INDEXES = { from: 32, to: 8192 };
/** An object that has ever had this index keeps its indexes in a hash table. */
const SPARSE_INDEX = 0x3fffffff;
/** An index of up to this many digits is a small integer to every engine. */
const MAX_INDEX_DIGITS = 9;

/** Whether `object[name] = value` would do more than `JSON.parse` does, such as call the setter of `__proto__`. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Whether a name may be an array index, which engines store apart from other names. */
export function mayBeIndex(name: string): boolean {
  return isDigit(name.charCodeAt(0));
}

/** As `object[index] = value`, but it never takes far more memory than the text. */
function setIndex(
  object: Record<string, unknown>,
  index: number,
  value: unknown,
): void {
  if (
    index >= COSTLY_INDEXES.from && index < COSTLY_INDEXES.to &&
    !(index - 1 in object) && !(SPARSE_INDEX in object)
  ) {
    object[SPARSE_INDEX] = undefined;
    delete object[SPARSE_INDEX];
  }
  object[index] = value;
}

/** Sets an own property as `JSON.parse` does, whatever the name. One that is an index may come as a number. */
export function setOwn(
  object: Record<string, unknown>,
  name: string | number,
  value: unknown,
): void {
  // Engines take a slow way from a string to an index.
  const index = typeof name === "number"
    ? name
    : mayBeIndex(name) && name.length <= MAX_INDEX_DIGITS
    ? parseIndex(name)
    : undefined;
  if (index !== undefined && !(index in Object.prototype)) {
    setIndex(object, index, value);
  } else if (!isInherited(`${name}`)) object[name] = value;
  else {
    Object.defineProperty(object, name, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
}
