// Fitting a value to the place where it is put: to its layout, and to its tree's options.

import { utf8Encoder } from "../../../_internal/text_codecs.ts";
import type { Settings } from "../../_core/settings.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { indexedText, print, reindex } from "../_print.ts";
import { editedText } from "../_roots.ts";
import type { OnIndent, Transaction } from "../_transaction.ts";
import {
  Entry,
  NO_SURROUNDINGS,
  rebind,
  type TreeText,
  type Value,
} from "../_tree.ts";
import { format } from "./_format.ts";
import { triviaBefore } from "./_gap.ts";
import { agree, type Style } from "./_habits.ts";
import { printInStyle } from "./_print_in_style.ts";
import { eolIn, hasComment, reindent } from "./_trivia.ts";

/** The options that decide what text is valid, or what it means. Text that was indexed under others is indexed again. */
const SHARED_OPTIONS = [
  "comments",
  "trailingCommas",
  "duplicates",
  "numbers",
  "quotedNumbers",
  "nonFinite",
] as const;

/** Makes the root `value` fit to stand in the document of `host`. `styleHere` is called only for a container. */
export function fit(
  transaction: Transaction,
  value: Value,
  host: TreeText,
  styleHere: () => Style,
): void {
  const own = value.tape.settings;
  const { settings } = host.tape;
  const foreign = SHARED_OPTIONS.some((name) => own[name] !== settings[name]);
  const style = value.isContainer ? styleHere() : undefined;
  const bytes = style && restyled(transaction, value, style);
  if (bytes === undefined && !foreign) return;
  const text = editedText(
    host,
    indexUnder(bytes ?? print(value), settings, own),
  );
  // What is later put into the value follows the habits of this place.
  const habits = style && { ...style, eol: style.eol || host.habits().eol };
  moveOnto(
    transaction,
    value,
    habits ? { ...text, habits: () => habits } : text,
  );
}

function indexUnder(text: Uint8Array, settings: Settings, old: Settings): Tape {
  // Under another `duplicates` option, a repeated name would silently mean another value.
  if (settings.duplicates !== old.duplicates) {
    reindex(text, { ...settings, duplicates: "reject" });
  }
  return reindex(text, settings);
}

/** The text of a root container in `style`, or `undefined` if it can stay as it is. */
function restyled(
  { onIndent }: Transaction,
  value: Value,
  style: Style,
): Uint8Array | undefined {
  const old = value.surroundings.style;
  if (old && agree(old, style)) return undefined;
  const [tape, token] = indexedText(value);
  const commented = holdsComments(tape, token);
  const { eol, unit } = value.text.habits();

  if (value.text.from === "plain value") {
    if (!commented) return printInStyle(tape, token, style, onIndent);
    if (!style.eol) return undefined;
    return shift(
      format(value, NO_SURROUNDINGS, { indent: unit }),
      "",
      unit,
      style,
      onIndent,
    );
  }
  const text = tape.text(token);
  if (eolIn(text) === undefined) return undefined;
  if (!style.eol && !commented) {
    return printInStyle(tape, token, style, onIndent);
  }
  const lines = { ...style, eol: style.eol || eol };
  return shift(text, old?.margin ?? "", old?.unit ?? unit, lines, onIndent);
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
  onIndent: OnIndent,
): Uint8Array {
  return utf8Encoder().encode(reindent(text, style.eol, (old) => {
    let levels = 0;
    let at = margin.length;
    for (; unit !== "" && old.startsWith(unit, at); at += unit.length) levels++;
    const indent = style.margin + style.unit.repeat(levels) + old.slice(at);
    onIndent?.(indent.length - old.length, indent.length);
    return indent;
  }));
}

/** Rebinds a value to a new text of the same shape, with each descendant that a user may hold a node for. */
function moveOnto(transaction: Transaction, root: Value, text: TreeText): void {
  const pending: [Value, number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [value, token] = next;
    const old = value.visited || value.listing
      ? value.listed().list.toArray()
      : [];
    rebind(transaction, value, text, token);
    if (old.length === 0) continue;
    const tokens = text.tape.children(token);
    const visited = value.visited = new Map<number, Entry>();
    old.forEach(({ name, value: child }, i) => {
      if (child === undefined) return;
      const entry = new Entry(value, tokens[i]!);
      entry.name = name;
      entry.value = child;
      visited.set(entry.token, entry);
      transaction.set(child, "entry", entry);
      pending.push([child, entry.token]);
    });
  }
}
