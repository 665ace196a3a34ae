import { fastPaths } from "./fast_paths.ts";

const DOTLESS_I = "ı";

/**
 * Text in a form where case no longer matters, in any locale.
 *
 * Each character maps to one of the same length, as in Unicode's simple case
 * folding: "ς" matches "Σ", but "ß" does not match "SS", nor "ı" match "I".
 */
export function foldCase(text: string): string {
  // Fast path: ASCII needs no look at each character.
  if (fastPaths && !/[\u0080-\uffff]/.test(text)) return text.toLowerCase();
  let folded = "";
  for (const character of text) folded += foldCharacter(character);
  return folded;
}

function foldCharacter(character: string): string {
  if (character === DOTLESS_I) return character;
  const upper = character.toUpperCase();
  const lower = (canStandFor(upper, character) ? upper : character)
    .toLowerCase();
  return canStandFor(lower, character) ? lower : character;
}

/** Whether `mapped` is one character, and as long as `character`. */
function canStandFor(mapped: string, character: string): boolean {
  return mapped.length === character.length &&
    (mapped.length === 1 || mapped.codePointAt(0)! > 0xffff);
}
