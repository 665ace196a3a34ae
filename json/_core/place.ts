// The two ways to say where something is in JSON, both of which an error gives.
//
// A JSON Pointer (RFC 6901) names a value by the keys that lead to it. A position
// is an offset, a line and a column in the text. No reader keeps count of lines
// as it goes: a position is worked out from an earlier one, when it is asked for
// or when the bytes between are about to leave a stream's buffer.

import { checkCount, typeError } from "../../_internal/argument.ts";
import type { JsonLocation } from "../json_error.ts";
import { CARRIAGE_RETURN, LINE_FEED, ZERO } from "./ascii.ts";
import { BOM_LENGTH, startsWithBom } from "./utf8.ts";

/** The name of a member, or the index of an item. */
export type Key = string | number;

/**
 * The JSON Pointer (RFC 6901) for a list of names and indexes, with `~` and `/`
 * escaped. No keys give `""`, the root.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { toPointer } from "@ferrule/core/json";
 *
 * assert.equal(toPointer(["dependencies", "@types/node"]), "/dependencies/@types~1node");
 * assert.equal(toPointer(["rows", 0]), "/rows/0");
 * ```
 */
export function toPointer(keys: readonly (string | number)[]): string {
  if (!Array.isArray(keys)) {
    throw typeError("make JSON Pointer", "keys", keys, "an array");
  }
  let pointer = "";
  for (const [i, key] of keys.entries()) {
    checkKey("make JSON Pointer", key, `keys[${i}]`);
    pointer = appendPointer(pointer, key);
  }
  return pointer;
}

/** Returns `key`, or throws if it is neither a name nor an index. */
export function checkKey(action: string, key: Key, argument = "key"): Key {
  if (typeof key === "number") checkCount(action, argument, key);
  else if (typeof key !== "string") {
    throw typeError(action, argument, key, "a name or an index");
  }
  return key;
}

/** The pointer of `key` inside the value at `pointer`. */
export function appendPointer(pointer: string, key: Key): string {
  if (typeof key === "string" && /[~/]/.test(key)) {
    key = key.replaceAll("~", "~0").replaceAll("/", "~1");
  }
  return `${pointer}/${key}`;
}

/** The keys of a pointer. A malformed one is a `TypeError` that names `argument`. */
export function parsePointer(pointer: string, argument = "pointer"): string[] {
  if (pointer === "") return [];
  if (
    typeof pointer !== "string" || pointer[0] !== "/" ||
    /~(?![01])/.test(pointer)
  ) {
    throw new TypeError(
      `Cannot follow JSON Pointer: "${argument}" is ${
        typeof pointer === "string" ? JSON.stringify(pointer) : typeof pointer
      } but must be "" or start with "/", as in "/rows/0", with "~" written "~0"`,
    );
  }
  const keys = pointer.slice(1).split("/");
  return pointer.includes("~")
    ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"))
    : keys;
}

/** The array index that a pointer's key spells, if it spells one. */
export function parseIndex(key: string): number | undefined {
  if (key === "" || key.length > 1 && key.charCodeAt(0) === ZERO) {
    return undefined;
  }
  let index = 0;
  for (let i = 0; i < key.length; i++) {
    const digit = key.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    index = 10 * index + digit;
  }
  return index;
}

/** A location, and what is needed to count on from it. */
export interface Position extends JsonLocation {
  /** A line feed here would finish a CRLF, not end another line. */
  readonly afterReturn: boolean;
}

/** The position of the first byte of any input. */
export const START: Position = {
  offset: 0,
  line: 1,
  column: 1,
  afterReturn: false,
};

/** The public part of a position. */
export function toLocation({ offset, line, column }: Position): JsonLocation {
  return { offset, line, column };
}

/** The position of `bytes[end]`, given that of `bytes[start]`. */
export function advance(
  from: Position,
  bytes: Uint8Array,
  start: number,
  end: number,
): Position {
  if (start === end) return from;
  let { line, column } = from;
  let at = start;
  if (from.afterReturn && bytes[at] === LINE_FEED) at++;
  if (from.offset === 0 && end - at >= BOM_LENGTH && startsWithBom(bytes, at)) {
    at += BOM_LENGTH;
  }

  while (at < end) {
    const byte = bytes[at++]!;
    if ((byte & 0xc0) !== 0x80) column++;
    if (byte > CARRIAGE_RETURN) continue;
    if (byte === CARRIAGE_RETURN && at < end && bytes[at] === LINE_FEED) at++;
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
      line++;
      column = 1;
    }
  }
  const afterReturn = bytes[end - 1] === CARRIAGE_RETURN;
  return { offset: from.offset + end - start, line, column, afterReturn };
}
