import { isDigit } from "./scanners.ts";

/** V8 would make room for every index up to one in this range: 12 kB for `{"1000": 0}`. */
const COSTLY_INDEXES = { from: 32, to: 8192 };
/** An object that has ever had this index keeps its indexes in a hash table. */
const SPARSE_INDEX = 0x7fffffff;

/** Whether `object[name] = value` would do more than `JSON.parse` does, such as call the setter of `__proto__`. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Whether a name may be an array index, which engines store apart from other names. */
export function mayBeIndex(name: string): boolean {
  return isDigit(name.charCodeAt(0));
}

/** Keeps `object[name] = value`, where the name may be an index, from taking far more memory than the text. */
function prepareIndex(
  object: Record<string, unknown>,
  name: string,
): void {
  const index = Number(name);
  if (
    index >= COSTLY_INDEXES.from && index < COSTLY_INDEXES.to &&
    !(index - 1 in object) && !(SPARSE_INDEX in object)
  ) {
    object[SPARSE_INDEX] = undefined;
    delete object[SPARSE_INDEX];
  }
}

/** Sets an own property as `JSON.parse` does, whatever the name. */
export function setOwn(
  object: Record<string, unknown>,
  name: string,
  value: unknown,
): void {
  if (mayBeIndex(name)) prepareIndex(object, name);
  if (!isInherited(name)) object[name] = value;
  else {
    Object.defineProperty(object, name, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
}
