// A fast path for arrays of long strings or doubles, and for tables of them. The
// engine spells those faster than a loop can, but only many to a call. So a stretch of
// items is copied as it is read, and the copy goes to `JSON.stringify`, which thus
// never touches a user's object.
//
// A `DirectWriter` starts a bulk copy after each item that would have gained from one.
// This file also puts the walker together with both its fast paths.

import { COMMA } from "../_core/ascii.ts";
import type { Emitter } from "../writer/_emitter.ts";
import type { Output } from "../writer/_output.ts";
import {
  BULK_LENGTH,
  DirectWriter,
  itemStop,
  WIDE_SCALAR,
  type WriteBulk,
} from "./_direct_writer.ts";
import { applyToJson } from "./_to_json.ts";
import { Walker } from "./_walker.ts";
import { LONG_VALUE, writeWhole, type Writing } from "./_writing.ts";

/** A walker that has its fast paths. */
export function fastWalker(to: Writing): Walker {
  return new Walker(to, makeDirect);
}

function makeDirect(to: Writing, ancestors: object[]): DirectWriter {
  return new DirectWriter(to, ancestors, writeBulk);
}

/** Writes any value as `serialize` does. */
export function writeValue(to: Writing, value: unknown): void {
  fastWalker(to).root(value);
}

/** As `writeValue`, for `emitBytes` and `emitText`. */
export function emitValue(out: Emitter, value: unknown): void {
  writeWhole(out, writeValue, value);
}

/** Writes scalars and rows of scalars, and stops at anything else. */
const writeBulk: WriteBulk = (
  writer,
  output,
  array,
  index,
  length,
  depth,
) => {
  const copy: unknown[] = [];
  // `JSON.stringify` would call a `toJSON` that the copies inherit.
  if ("toJSON" in copy) return index;
  for (let size = 0; index < length && size < BULK_LENGTH; index++) {
    const value = applyToJson(array[index], index);
    if (Array.isArray(value) && writer.enter(value, depth)) {
      const cells = value.length;
      const row = new Array(Math.min(cells, LONG_VALUE));
      copy.push(row);
      size += 2;
      for (let at = 0; at < cells; at++) {
        const cell = value[at];
        if ((size += sizeOf(cell)) >= LONG_VALUE) {
          row.length = at;
          putItems(output, copy, "]]");
          const stop = itemStop(cells, at, applyToJson(cell, at), "declined");
          return itemStop(length, index, value, stop);
        }
        row[at] = cell;
      }
    } else if ((size += sizeOf(value)) >= LONG_VALUE) {
      putItems(output, copy, "]");
      return itemStop(length, index, value, "declined");
    } else copy.push(value);
  }
  putItems(output, copy, "]");
  return index;
};

/** About how many characters a scalar takes, or `LONG_VALUE` for a value that no bulk copy can hold. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 3;
  return Number.isFinite(value) || value === null || typeof value === "boolean"
    ? WIDE_SCALAR
    : LONG_VALUE;
}

/** Appends a comma and the items of `copy`, less the `closers` that end its text. */
function putItems(output: Output, copy: unknown[], closers: string): void {
  if (copy.length === 0) return;
  const start = output.at;
  output.putText(JSON.stringify(copy));
  output.bytes[start] = COMMA;
  output.at -= closers.length;
}
