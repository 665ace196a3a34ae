import { COMMA } from "../../_core/ascii.ts";
import { ARRAY, END } from "../../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import type { Output } from "../../writer/_output.ts";
import { collectBytes } from "../../writer/_scratch.ts";
import type { OnIndent } from "../_transaction.ts";
import type { Style } from "./_habits.ts";

/** Where arrays of scalars are kept on one line, that holds up to this many bytes of items. */
const FLAT_ARRAY_BYTES = 60;

/** An open container. */
interface Level {
  readonly named: boolean;
  /** What goes before the first entry, between entries, and after the last. */
  readonly opening: string;
  readonly separator: string;
  readonly closing: string;
  /** The indentation of its entries. */
  readonly indent: string;
  empty: boolean;
}

/**
 * A value's tokens, as they were spelled, in a document's own style. The writer
 * can only be compact or indented; this also follows a document's padding,
 * spacing and trailing commas. `onIndent` is told the size of each line's indentation.
 */
export function printInStyle(
  tape: Tape,
  value: number,
  style: Style,
  onIndent: OnIndent,
): Uint8Array {
  return collectBytes((out) => {
    const open: Level[] = [];
    for (
      let token = value, end = tape.next(value);
      token < end;
      token += TOKEN_WORDS
    ) {
      const level = open.at(-1);
      if (tape.tag(token) === END) {
        if (!open.pop()!.empty) {
          onIndent?.(level!.closing.length, level!.closing.length);
          out.putAscii(level!.closing);
        }
      } else {
        if (level) {
          onIndent?.(level.separator.length, level.separator.length);
          token = beginEntry(out, tape, token, level, style);
        }
        if (tape.tag(token) < ARRAY) {
          putToken(out, tape, token);
          continue;
        }
        open.push(levelFor(tape, token, level?.indent ?? style.margin, style));
      }
      out.putByte(tape.bytes[tape.start(token)]!);
    }
  });
}

function putToken(out: Output, tape: Tape, token: number): void {
  out.putBytes(tape.bytes, tape.start(token), tape.end(token));
}

/** Writes all of an entry that goes before its value, and returns the value's token. */
function beginEntry(
  out: Output,
  tape: Tape,
  token: number,
  level: Level,
  style: Style,
): number {
  if (!level.empty) out.putByte(COMMA);
  out.putAscii(level.empty ? level.opening : level.separator);
  level.empty = false;
  if (!level.named) return token;
  putToken(out, tape, token);
  out.putAscii(style.colon);
  return token + TOKEN_WORDS;
}

function levelFor(
  tape: Tape,
  token: number,
  margin: string,
  style: Style,
): Level {
  const named = tape.isObject(token);
  if (!style.eol || !named && style.flatArrays && isShortList(tape, token)) {
    const padding = named ? style.objectPadding : style.arrayPadding;
    const separator = style.afterComma;
    return {
      named,
      opening: padding,
      separator,
      closing: padding,
      indent: margin,
      empty: true,
    };
  }
  const indent = margin + style.unit;
  const opening = style.eol + indent;
  const closing = (style.trailingComma ? "," : "") + style.eol + margin;
  return { named, opening, separator: opening, closing, indent, empty: true };
}

function isShortList(tape: Tape, array: number): boolean {
  return tape.end(array) - tape.start(array) <= FLAT_ARRAY_BYTES &&
    tape.children(array).every((item) => tape.tag(item) < ARRAY);
}
