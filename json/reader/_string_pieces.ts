import { decodeBase64 } from "../../_internal/base64.ts";
import { errorAt, type Place } from "../_core/fault.ts";
import { SAFE_TEXT_LENGTH } from "../_core/utf8.ts";
import { decodePiece, pieceEnd } from "../_core/strings.ts";
import type { Tokenizer } from "./_tokenizer.ts";

/** Base64 decodes in groups of this many characters. */
const GROUP = 4;

/**
 * One string value that is being taken in pieces. Taking a piece moves the
 * tokenizer's `start` past it, which lets the tokenizer drop those bytes.
 */
export class StringPieces {
  /** Where the string began. */
  readonly place: Place;
  readonly #tokenizer: Tokenizer;
  /** The offset that `start` was last moved to, by which this string is known again. */
  #offset: number | undefined;
  /** Base64 characters that do not fill a group yet, and how many came before them. */
  #rest = "";
  #decoded = 0;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
    this.place = tokenizer.placeAt(tokenizer.start);
  }

  /** Whether a piece has been taken, and the tokenizer is still on this string. */
  get current(): boolean {
    return this.#tokenizer.base + this.#tokenizer.start === this.#offset;
  }

  takeText(most: number): string | undefined {
    const tokenizer = this.#tokenizer;
    const { bytes, inStringValue: open } = tokenizer;
    const start = tokenizer.start + 1;
    const end = pieceEnd(
      bytes,
      start,
      open ? tokenizer.at : tokenizer.at - 1,
      Math.min(most, SAFE_TEXT_LENGTH),
      open,
    );
    if (end === start) return undefined;
    this.#offset = tokenizer.base + (tokenizer.start = end - 1);
    return decodePiece(
      bytes,
      start,
      end,
      open ? tokenizer.partialTag : tokenizer.tag,
    );
  }

  takeBytes(most: number): Uint8Array | undefined {
    for (;;) {
      const piece = this.takeText(most);
      if (
        piece === undefined &&
        (this.#rest === "" || this.#tokenizer.inStringValue)
      ) {
        return undefined;
      }
      const text = this.#rest + (piece ?? "");
      let length = text.length;
      if (piece !== undefined) {
        length -= length % GROUP;
        // Padding is right only at the very end, so its group waits to be the last.
        if (length > 0 && text[length - 1] === "=") length -= GROUP;
      }
      const bytes = decodeBase64(text.slice(0, length));
      if (typeof bytes === "number") this.#refuse(bytes);
      if (length > 0 && piece !== undefined && text[length - 1] === "=") {
        this.#refuse(length - 1);
      }
      this.#rest = text.slice(length);
      this.#decoded += length;
      if (bytes.length > 0) return bytes;
    }
  }

  #refuse(index: number): never {
    const detail = `expected a base64 string, but it goes wrong at index ${
      this.#decoded + index
    }`;
    throw errorAt({ code: "type", detail }, this.place);
  }
}
