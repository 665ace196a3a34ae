import { sameItem } from "../../_internal/items.ts";
import type { CodeUnits, Comparer } from "../comparer.ts";
import { mixCodeUnits, mixValue, seed } from "./_hash.ts";

function spells(key: unknown, text: CodeUnits): boolean {
  if (typeof key !== "string" || key.length !== text.length) return false;
  for (let i = 0; i < key.length; i++) {
    if (key.charCodeAt(i) !== text.charCodeAt(i)) return false;
  }
  return true;
}

/** Finds the string key that has exactly the same code units. */
export const ordinalText: NonNullable<Comparer<unknown>["text"]> = {
  equals: spells,
  hash: (text) => mixCodeUnits(seed(), text),
};

/** Compares as `Map` does. */
export const defaultComparer: Comparer<unknown> = {
  equals: sameItem,
  hash: (key) => mixValue(seed(), key),
  text: ordinalText,
};
