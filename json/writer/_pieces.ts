import { QUOTE } from "../_ascii.ts";
import { isHighSurrogate } from "../_utf8.ts";
import type { Emitter } from "./_emitter.ts";
import { putBase64Content } from "./_scalars.ts";
import { putContent } from "./_strings.ts";

/** A string value that is written in pieces, which may split a surrogate pair. */
export class TextPieces {
  readonly #out: Emitter;
  #carry = "";

  constructor(out: Emitter) {
    this.#out = out;
    out.beginValue();
    out.putByte(QUOTE);
  }

  put(piece: string, last: boolean): void {
    const out = this.#out;
    const text = this.#carry + piece;
    const split = !last && isHighSurrogate(text.charCodeAt(text.length - 1));
    this.#carry = split ? text.slice(-1) : "";
    putContent(out, split ? text.slice(0, -1) : text, out.settings.escape);
    if (last) out.putByte(QUOTE);
  }
}

/** A base64 value that is written in pieces of any length. */
export class Base64Pieces {
  readonly #out: Emitter;
  /** The bytes of a group of three that is not yet whole. */
  #carry: number[] = [];

  constructor(out: Emitter) {
    this.#out = out;
    out.beginValue();
    out.putByte(QUOTE);
  }

  put(piece: Uint8Array, last: boolean): void {
    const out = this.#out;
    const start = Math.min((3 - this.#carry.length) % 3, piece.length);
    const head = [...this.#carry, ...piece.subarray(0, start)];
    this.#carry = head;
    if (!last && head.length % 3 !== 0) return;
    const end = piece.length - (last ? 0 : (piece.length - start) % 3);
    putBase64Content(out, Uint8Array.from(head));
    putBase64Content(out, piece.subarray(start, end));
    this.#carry = [...piece.subarray(end)];
    if (last) out.putByte(QUOTE);
  }
}
