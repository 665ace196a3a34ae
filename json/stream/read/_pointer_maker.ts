import { appendPointer } from "../../_core/place.ts";

/** `"00"` to `"99"`. */
let digitPairs: string[] | undefined;

/**
 * `appendPointer` for one stream. A pointer costs as much as the small value
 * that it comes with, unless it reuses the parts of the one before: the same
 * name, or all but the last two digits of the index.
 */
export class PointerMaker {
  #name = "";
  #nameSuffix = "/";
  #array = "";
  #hundreds = 0;
  #hundredsPointer = "";

  append(pointer: string, key: string | number): string {
    if (typeof key === "string") {
      if (key !== this.#name) {
        this.#name = key;
        this.#nameSuffix = appendPointer("", key);
      }
      return pointer + this.#nameSuffix;
    }
    const hundreds = Math.floor(key / 100);
    if (hundreds === 0) return appendPointer(pointer, key);
    if (hundreds !== this.#hundreds || pointer !== this.#array) {
      this.#array = pointer;
      this.#hundreds = hundreds;
      this.#hundredsPointer = `${pointer}/${digitsOf(hundreds)}`;
    }
    return this.#hundredsPointer + pairOf(key - 100 * hundreds);
  }
}

/**
 * `String(index)`, but V8 keeps the results of that in a cache. There they
 * outlive collections, and over gigabytes make it enlarge its young generation.
 */
function digitsOf(index: number): string {
  return index < 100
    ? String(index)
    : digitsOf(Math.floor(index / 100)) + pairOf(index % 100);
}

function pairOf(value: number): string {
  digitPairs ??= Array.from({ length: 100 }, (_, i) => `${100 + i}`.slice(1));
  return digitPairs[value]!;
}
