// Fitting a value to the place where it is put: to its layout, and to its tree's options.

import type { Settings } from "../../_core/settings.ts";
import { utf8Encoder } from "../../_core/utf8.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { format } from "./_format.ts";
import { triviaBefore } from "./_gap.ts";
import { agree, type Style } from "./_habits.ts";
import { change } from "../_transaction.ts";
import { layOut } from "./_print_in_style.ts";
import { print, reindex, snapshot } from "../_print.ts";
import { derivedSource } from "../_roots.ts";
import { Entry, NO_FRAME, rebind, type Source, type Value } from "../_tree.ts";
import { eolIn, hasComment, reindent } from "./_trivia.ts";

const SHARED_OPTIONS = [
  "comments",
  "trailingCommas",
  "duplicates",
  "numbers",
  "quotedNumbers",
  "nonFinite",
] as const;

/** Makes the root `value` fit to stand in the document of `host`. `styleHere` is called only for a container. */
export function fit(value: Value, host: Source, styleHere: () => Style): void {
  const own = value.tape.settings;
  const { settings } = host.tape;
  const foreign = SHARED_OPTIONS.some((name) => own[name] !== settings[name]);
  const style = value.isContainer ? styleHere() : undefined;
  const text = style && restyled(value, style);
  if (text === undefined && !foreign) return;
  const source = derivedSource(
    host,
    indexUnder(text ?? print(value), settings, own),
  );
  // What is later put into the value follows the habits of this place.
  const habits = style && { ...style, eol: style.eol || host.habits().eol };
  moveOnto(value, habits ? { ...source, habits: () => habits } : source);
}

function indexUnder(text: Uint8Array, settings: Settings, old: Settings): Tape {
  // A repeated name would silently take on its other value.
  if (settings.duplicates !== old.duplicates) {
    reindex(text, { ...settings, duplicates: "reject" });
  }
  return reindex(text, settings);
}

/** The text of a root container in `style`, or `undefined` if it can stay as it is. */
function restyled(value: Value, style: Style): Uint8Array | undefined {
  const old = value.frame.style;
  if (old && agree(old, style)) return undefined;
  const [tape, token] = snapshot(value);
  const commented = holdsComments(tape, token);
  const { eol, unit } = value.source.habits();

  if (value.source.origin === "unplaced") {
    if (!commented) return layOut(tape, token, style);
    if (!style.eol) return undefined;
    return shift(format(value, NO_FRAME, { indent: unit }), "", unit, style);
  }
  const text = tape.text(token);
  if (eolIn(text) === undefined) return undefined;
  if (!style.eol && !commented) return layOut(tape, token, style);
  const lines = { ...style, eol: style.eol || eol };
  return shift(text, old?.margin ?? "", old?.unit ?? unit, lines);
}

function holdsComments(tape: Tape, container: number): boolean {
  if (tape.strict) return false;
  const end = tape.next(container);
  for (let token = container + TOKEN_WORDS; token < end; token += TOKEN_WORDS) {
    if (hasComment(triviaBefore(tape, token))) return true;
  }
  return false;
}

/** Moves lines from one margin and unit of indentation to those of `style`. */
function shift(
  text: string,
  margin: string,
  unit: string,
  style: Style,
): Uint8Array {
  return utf8Encoder().encode(reindent(text, style.eol, (old) => {
    let levels = 0;
    let at = margin.length;
    for (; unit !== "" && old.startsWith(unit, at); at += unit.length) levels++;
    return style.margin + style.unit.repeat(levels) + old.slice(at);
  }));
}

/** Moves a value onto a new text of the same shape, with the descendants that somebody may hold. */
function moveOnto(root: Value, source: Source): void {
  const pending: [Value, number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [value, token] = next;
    const old = value.visited || value.listing
      ? value.listed().list.toArray()
      : [];
    rebind(value, source, token);
    if (old.length === 0) continue;
    const tokens = source.tape.children(token);
    const visited = value.visited = new Map<number, Entry>();
    old.forEach(({ name, value: child }, i) => {
      if (child === undefined) return;
      const entry = new Entry(value, tokens[i]!);
      entry.name = name;
      entry.value = child;
      visited.set(entry.token, entry);
      change(child, "entry", entry);
      pending.push([child, entry.token]);
    });
  }
}
