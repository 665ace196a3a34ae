import { typeError } from "../../_internal/argument.ts";
import { foldCase } from "../../_internal/fold_case.ts";
import type { CodeUnits, Comparer } from "../comparer.ts";
import { mixUnit, mixWord, seed } from "./_hash.ts";

const UPPER_A = 0x41;
const UPPER_Z = 0x5a;
const CASE_BIT = 0x20;

/** A cache of the folded form of each code unit, in which zero means not yet known. */
let folded: Uint16Array | undefined;

/** The code unit at `index` of `foldCase(text)`, without making that string. */
function foldedAt(text: CodeUnits, index: number): number {
  const unit = text.charCodeAt(index);
  if (unit >= 0x80) return foldBeyondAscii(text, index, unit);
  return unit >= UPPER_A && unit <= UPPER_Z ? unit | CASE_BIT : unit;
}

function foldBeyondAscii(text: CodeUnits, index: number, unit: number): number {
  // The two cases of a letter that is a surrogate pair share its first half.
  if (unit >= 0xdc00 && unit <= 0xdfff && index > 0) {
    const pair = String.fromCharCode(text.charCodeAt(index - 1), unit);
    return foldCase(pair).charCodeAt(1);
  }
  folded ??= new Uint16Array(0x10000);
  return folded[unit] ||= foldCase(String.fromCharCode(unit)).charCodeAt(0);
}

function equals(a: CodeUnits, b: CodeUnits): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (foldedAt(a, i) !== foldedAt(b, i)) return false;
  }
  return true;
}

function hash(text: CodeUnits): number {
  let sum = seed();
  for (let i = 0; i < text.length; i++) sum = mixUnit(sum, foldedAt(text, i));
  return mixWord(sum, text.length);
}

function checked(key: string): string {
  if (typeof key === "string") return key;
  throw typeError("compare ignoring case", "key", key, "a string");
}

/** Compares strings as `StringSpan` does with `ignoreCase`. */
export const ignoreCaseComparer: Comparer<string> = {
  equals: (a, b) => equals(checked(a), checked(b)),
  hash: (key) => hash(checked(key)),
  text: { equals, hash },
};
