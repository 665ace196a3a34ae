// Makes a window's strings from the texts of `assembly/emit_string.ts`. None of
// them keeps another alive, as a plain substring would its parent.

import { CLOSE_BRACKET, OPEN_BRACKET } from "../_core/ascii.ts";
import { isJavaScriptCore } from "../_core/engine.ts";
import { decodeAscii, decodeUtf8 } from "../_core/utf8.ts";
import { PACKED_TEXT, SHORT_TEXT, WIDE_TEXT } from "./_addresses.ts";
import type { Kernel } from "./_kernel.ts";
import { PACKED_BYTES, SHORT_COUNT, WIDE_BYTES } from "./_protocol.ts";
import { MAX_SHORT_STRING } from "./_words.ts";

const NONE: readonly string[] = [];

export class WindowStrings {
  /** The short strings and the packed ones, by the last bit of their kinds. */
  readonly lists: (readonly string[])[] = [NONE, NONE];
  /** Nothing reads this. Storing it keeps an optimizer from dropping the call that copies a string. */
  lastLength = 0;
  readonly #engine: Kernel;
  /** JavaScriptCore keeps the parent of even a short substring alive. */
  readonly #copiesShort = !isJavaScriptCore();
  #wideText = "";

  constructor(engine: Kernel) {
    this.#engine = engine;
  }

  /** Decodes the texts of the kernel's last window. */
  open(): void {
    const { bytes, report } = this.#engine;
    const wideBytes = report[WIDE_BYTES]!;
    this.lists[0] = this.#shortStrings(report[SHORT_COUNT]!);
    this.lists[1] = this.#unpack(report[PACKED_BYTES]!);
    if (wideBytes === 0) return;
    this.#wideText = decodeUtf8(bytes, WIDE_TEXT, WIDE_TEXT + wideBytes);
  }

  close(): void {
    this.lists[0] = this.lists[1] = NONE;
    this.#wideText = "";
  }

  /** The non-ASCII string between two indexes of the decoded text. */
  wide(start: number, end: number): string {
    const text = this.#wideText;
    if (this.#copiesShort && end - start <= MAX_SHORT_STRING) {
      return text.substring(start, end);
    }
    if (end - start === 1) return String.fromCharCode(text.charCodeAt(start));
    // To trim a sum of strings, an engine first copies them into one, and lets go of the parts.
    const sum = text[start] + text.substring(start + 1, end);
    this.lastLength = sum.trimEnd().length;
    return sum;
  }

  #shortStrings(count: number): readonly string[] {
    if (count === 0) return NONE;
    const { bytes } = this.#engine;
    const list = new Array<string>(count);
    const text = this.#copiesShort
      ? decodeUtf8(bytes, SHORT_TEXT, SHORT_TEXT + 16 * count)
      : "";
    for (let i = 0; i < count; i++) {
      const start = 16 * i;
      const end = start + bytes[SHORT_TEXT + start + 15]!;
      list[i] = this.#copiesShort
        ? text.substring(start, end)
        : decodeAscii(bytes, SHORT_TEXT + start, SHORT_TEXT + end);
    }
    return list;
  }

  /** The strings of a text that has a comma before each token. */
  #unpack(size: number): readonly string[] {
    if (size === 0) return NONE;
    const { bytes } = this.#engine;
    bytes[PACKED_TEXT] = OPEN_BRACKET;
    bytes[PACKED_TEXT + size] = CLOSE_BRACKET;
    return JSON.parse(decodeUtf8(bytes, PACKED_TEXT, PACKED_TEXT + size + 1));
  }
}
