/**
 * Presents a `StringSpan` or UTF-8 bytes to a comparer as UTF-16 code units, so
 * that the `ByText` methods find a key without making a string. The units are
 * copied into a buffer, and invalid UTF-8 is an error.
 */

import { typeError } from "../../_internal/argument.ts";
import {
  BYTES_LIKE,
  type BytesLike,
  bytesOf,
  isBytesLike,
} from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { isStringSpan, type StringSpan } from "../../memory/string_span.ts";
import type { CodeUnits } from "../comparers.ts";

/**
 * A fast path reuses one buffer for texts of up to this length, since
 * allocating one takes longer than the lookup does.
 */
const REUSED_LENGTH = 1024;

/** The least code point that needs one, two and three continuation bytes. */
const LEAST_CODE_POINT = [0, 0x80, 0x800, 0x10000];

/** Code units in a buffer that can be used again. */
class TextBuffer implements CodeUnits {
  length = 0;
  readonly #units: Uint16Array;

  constructor(capacity: number) {
    this.#units = new Uint16Array(capacity);
  }

  charCodeAt(index: number): number {
    return index < this.length ? this.#units[index]! : NaN;
  }

  load(text: StringSpan | Uint8Array): this {
    this.length = isStringSpan(text) ? this.#copy(text) : this.#decode(text);
    return this;
  }

  #copy(span: StringSpan): number {
    const { length } = span;
    for (let i = 0; i < length; i++) this.#units[i] = span.get(i).charCodeAt(0);
    return length;
  }

  #decode(bytes: Uint8Array): number {
    const units = this.#units;
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      let code = bytes[i]!;
      if (code >= 0x80) {
        // A lead byte starts with as many one bits as its character has bytes.
        const following = Math.clz32(~code << 24) - 1;
        code = readCodePoint(bytes, i, following);
        i += following;
        if (code > 0xffff) {
          units[length++] = 0xd800 | ((code - 0x10000) >> 10);
          code = 0xdc00 | (code & 0x3ff);
        }
      }
      units[length++] = code;
    }
    return length;
  }
}

/** The code point whose lead byte, at `offset`, announces `following` more. */
function readCodePoint(
  bytes: Uint8Array,
  offset: number,
  following: number,
): number {
  let valid = following >= 1 && following <= 3;
  let code = bytes[offset]! & (0x3f >> following);
  for (let i = 1; valid && i <= following; i++) {
    const byte = bytes[offset + i] ?? 0;
    valid = (byte & 0xc0) === 0x80;
    code = code << 6 | (byte & 0x3f);
  }
  const surrogate = code >= 0xd800 && code <= 0xdfff;
  if (
    valid && !surrogate && code >= LEAST_CODE_POINT[following]! &&
    code <= 0x10ffff
  ) return code;
  throw new TypeError(
    `Cannot find key by text: "text" is not valid UTF-8 at offset ${offset}`,
  );
}

/** The buffer to reuse. It is taken while in use, since a comparer may do a lookup of its own. */
let idle: TextBuffer | undefined;

/** Calls `find` with the code units of `text`, which are valid until it returns. */
export function withCodeUnits<R>(
  text: StringSpan | BytesLike,
  find: (units: CodeUnits) => R,
): R {
  if (!(isStringSpan(text) || isBytesLike(text))) {
    const expected = `a StringSpan, or ${BYTES_LIKE}`;
    throw typeError("find key by text", "text", text, expected);
  }
  const source = isStringSpan(text)
    ? text
    : bytesOf("find key by text", "text", text);
  if (!fastPaths || text.length > REUSED_LENGTH) {
    return find(new TextBuffer(text.length).load(source));
  }
  const buffer = idle ?? new TextBuffer(REUSED_LENGTH);
  idle = undefined;
  const found = find(buffer.load(source));
  idle = buffer;
  return found;
}
