// Gives a whole value another layout. Its tokens stay as they were spelled.
//
// `fit` does so for a value that is put into a tree, and changes as little as
// it can. A value that suits its place already keeps its text. One that has
// lines or comments of its own is only indented anew (`shift`). One that has no
// layout worth keeping is printed in the document's style (`printInStyle`).
//
// `format` does so for `JsonNode.format`. It leaves the layout to the writer,
// and only sees to it that each comment stays with its owner.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { utf8Encoder } from "../../../_internal/host.ts";
import { COMMA } from "../../_core/ascii.ts";
import { choice, MAX_BYTES, type Settings } from "../../_core/settings.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { copyBytes, type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import {
  copyTokens,
  sortedValues,
  writeTape,
} from "../../writer/_copy_tokens.ts";
import { collectBytes, type Emitter, emitText } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { editedText, indexedText, print, putValue, reindex } from "../_text.ts";
import {
  Entry,
  NO_SURROUNDINGS,
  type OnIndent,
  rebind,
  type Surroundings,
  type Transaction,
  type TreeText,
  type Value,
} from "../_tree.ts";
import type { JsonNodeFormatOptions } from "../node_options.ts";
import {
  commentsIn,
  eolIn,
  type Gap,
  hasComment,
  linesOf,
  NO_GAP,
  readGap,
  reindent,
  triviaBefore,
} from "./_gap.ts";
import { agree, type Style } from "./_habits.ts";

/** The options that decide what text is valid, or what it means. Text that was indexed under others is indexed again. */
const SHARED_OPTIONS = [
  "comments",
  "trailingCommas",
  "controlCharacters",
  "duplicates",
  "numbers",
  "quotedNumbers",
  "nonFinite",
] as const;

/** Where arrays of scalars are kept on one line, that holds up to this many bytes of items. */
const FLAT_ARRAY_BYTES = 60;

const COMMENT_CHOICES = ["keep", "skip"] as const;

/** Makes the root `value` fit to stand in the document of `host`. `styleHere` is called only for a container. */
export function fit(
  transaction: Transaction,
  value: Value,
  host: TreeText,
  styleHere: () => Style,
): void {
  const own = value.tape.settings;
  const { settings } = host.tape;
  if (own.controlCharacters === "allow") {
    // The host may not take a raw line break in a string, and indenting would add to it.
    const escaped = reindex(copyBytes(...indexedText(value)), own);
    moveOnto(transaction, value, editedText(value.text, escaped));
  }
  const foreign = SHARED_OPTIONS.some((name) => own[name] !== settings[name]);
  const style = value.isContainer ? styleHere() : undefined;
  const bytes = style && restyled(transaction, value, style);
  if (bytes === undefined && !foreign) return;
  const tape = indexUnder(bytes ?? print(value), settings, own);
  // What is later put into the value follows the habits of this place.
  const here = style && { ...style, eol: style.eol || host.habits().eol };
  const habits = here ? () => here : host.habits;
  moveOnto(transaction, value, { ...editedText(host, tape), habits });
}

/** Indexes under `settings` a text that was read under the `old` ones. */
function indexUnder(text: Uint8Array, settings: Settings, old: Settings): Tape {
  // Under another `duplicates` option, a repeated name would silently mean another value.
  if (settings.duplicates !== old.duplicates) {
    reindex(text, { ...settings, duplicates: "reject" });
  }
  return reindex(text, settings);
}

/** Rebinds a value to a new text with the same tokens, and with it each descendant that a user may hold a node for. */
function moveOnto(transaction: Transaction, root: Value, text: TreeText): void {
  const pending: [Value, number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [value, token] = next;
    const old = value.visited || value.listing ? value.list.toArray() : [];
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
    const text = format(value, NO_SURROUNDINGS, { indent: unit });
    return shift(text, "", unit, style, onIndent);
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
  // As a fast path, text that is known to be strict JSON is not searched.
  if (fastPaths && tape.strict) return false;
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

/** A container that is being printed, with the white space that goes into it. */
interface OpenContainer {
  readonly named: boolean;
  /** What goes before the first entry, between entries, and after the last. */
  readonly opening: string;
  readonly separator: string;
  readonly closing: string;
  /** The indentation of its entries. */
  readonly indent: string;
}

/**
 * A value's tokens, as they were spelled, in a document's own style. The writer
 * can only be compact or indented; this also follows a document's padding,
 * spacing and trailing commas. `onIndent` is told the size of each line's indentation.
 */
function printInStyle(
  tape: Tape,
  value: number,
  style: Style,
  onIndent: OnIndent,
): Uint8Array {
  return collectBytes((out) => {
    const open: OpenContainer[] = [];
    const end = tape.next(value);
    for (let token = value; token < end; token += TOKEN_WORDS) {
      const parent = open.at(-1);
      const closes = tape.tag(token) === END;
      const first = parent && tape.tag(token - TOKEN_WORDS) >= ARRAY;
      if (parent && !(closes && first)) {
        const space = closes ? parent.closing : parent.separator;
        onIndent?.(space.length, space.length);
        if (!closes && !first) out.putByte(COMMA);
        out.putAscii(first ? parent.opening : space);
      }
      if (closes) open.pop();
      else if (parent?.named) {
        putValue(out, tape, token);
        out.putAscii(style.colon);
        token += TOKEN_WORDS;
      }
      if (tape.tag(token) < ARRAY) putValue(out, tape, token);
      else {
        const margin = parent?.indent ?? style.margin;
        open.push(openContainer(tape, token, margin, style));
        out.putByte(tape.bytes[tape.start(token)]!);
      }
    }
  });
}

function openContainer(
  tape: Tape,
  token: number,
  margin: string,
  style: Style,
): OpenContainer {
  const named = tape.isObject(token);
  if (!style.eol || !named && style.flatArrays && isShortList(tape, token)) {
    const opening = named ? style.objectPadding : style.arrayPadding;
    const separator = style.afterComma;
    return { named, opening, separator, closing: opening, indent: margin };
  }
  const indent = margin + style.unit;
  const opening = style.eol + indent;
  const closing = (style.trailingComma ? "," : "") + style.eol + margin;
  return { named, opening, separator: opening, closing, indent };
}

function isShortList(tape: Tape, array: number): boolean {
  return tape.byteLength(array) <= FLAT_ARRAY_BYTES &&
    tape.children(array).every((item) => tape.tag(item) < ARRAY);
}

/** A value, and the comments in `surroundings`, laid out afresh by the writer. */
export function format(
  value: Value,
  surroundings: Surroundings,
  options: JsonNodeFormatOptions,
): string {
  const [tape, token] = indexedText(value);
  const { unit, eol } = value.text.habits();
  const settings = {
    ...toWriteSettings(options),
    ...options.indent === undefined && { indent: unit || "  " },
    newline: options.newline ?? eol,
    nonFinite: options.nonFinite ?? tape.settings.nonFinite,
    maxDepth: options.maxDepth ?? MAX_BYTES,
  };
  const keep = choice("comments", options.comments, COMMENT_CHOICES) === "keep";
  return emitText(settings, (out) => {
    if (!keep) return writeTape(out, tape, token);
    copyComments(out, surroundings.head, false);
    // As a fast path, strict JSON is copied with no search for comments.
    if (fastPaths && tape.strict) writeTape(out, tape, token);
    else writeCommented(out, tape, token);
    linesOf(surroundings.tail).forEach((line, i) =>
      copyComments(out, line.join(""), i === 0)
    );
  }, undefined);
}

/**
 * Writes a value entry by entry, each with its own comments, so that those move
 * with it under `sortKeys`. The container's own comments stay at its start or
 * its end, and any between two entries stay above the second.
 */
function writeCommented(out: Emitter, tape: Tape, top: number): void {
  /** The open containers, each with the values that are left, the next one last. */
  const open: [container: number, values: number[]][] = [];

  const copyToken = (token: number): void =>
    void copyTokens(out, tape, token, token + TOKEN_WORDS, Infinity);
  // Unless members are sorted, each gap is asked for twice in a row, so as a
  // fast path the latest is kept.
  let gapToken = top;
  let gap = NO_GAP;
  const gapBefore = (token: number): Gap => {
    if (fastPaths && token === gapToken) return gap;
    gapToken = token;
    return gap = hasComment(triviaBefore(tape, token))
      ? readGap(tape, token)
      : NO_GAP;
  };
  const copyWithCommentsAbove = (container: number, token: number): void => {
    const { loose, above, lead } = gapBefore(token);
    const isFirst = token === container + TOKEN_WORDS;
    copyComments(out, (isFirst ? "" : loose) + above + lead, false);
    copyToken(token);
  };
  /** Writes the comments that follow a value's first token, and opens it if it is a container. */
  const enter = (value: number): void => {
    if (tape.tag(value) < ARRAY) return leave(value);
    const { behind, loose } = gapBefore(value + TOKEN_WORDS);
    copyComments(out, behind, true);
    copyComments(out, loose, false);
    const values = out.settings.sortKeys && tape.isObject(value)
      ? sortedValues(tape, value)
      : [...tape.children(value)];
    open.push([value, values.reverse()]);
  };
  /** Writes the comments that follow a value's last token. */
  const leave = (value: number): void => {
    if (value !== top) {
      copyComments(out, gapBefore(tape.next(value)).behind, true);
    }
  };

  copyToken(top);
  enter(top);
  while (open.length > 0) {
    const [container, values] = open.at(-1)!;
    const value = values.pop();
    if (value === undefined) {
      copyWithCommentsAbove(container, tape.closer(container));
      open.pop();
      leave(container);
      continue;
    }
    if (tape.isObject(container)) {
      copyWithCommentsAbove(container, value - TOKEN_WORDS);
      copyComments(out, triviaBefore(tape, value), false);
      copyToken(value);
    } else copyWithCommentsAbove(container, value);
    enter(value);
  }
}

function copyComments(out: Emitter, trivia: string, trailing: boolean): void {
  for (const comment of commentsIn(trivia)) out.copyComment(comment, trailing);
}
