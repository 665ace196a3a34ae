import { QUOTE } from "../_core/ascii.ts";
import { isHighSurrogate } from "../_core/utf8.ts";
import type { Emitter } from "./_emitter.ts";
import { putBase64Content } from "./_scalars.ts";
import { putContent } from "./_strings.ts";

/** A string that is written in pieces. Making one begins the value. */
abstract class Pieces<Piece> {
  protected readonly out: Emitter;

  constructor(out: Emitter) {
    this.out = out;
    out.beginPieces().putByte(QUOTE);
  }

  put(piece: Piece, last: boolean): void {
    this.putPiece(piece, last);
    if (!last) return;
    this.out.output.putByte(QUOTE);
    this.out.endPieces();
  }

  protected abstract putPiece(piece: Piece, last: boolean): void;
}

/** Text, whose pieces may split a surrogate pair. */
export class TextPieces extends Pieces<string> {
  #carry = "";

  protected putPiece(piece: string, last: boolean): void {
    const { output, settings } = this.out;
    const text = this.#carry + piece;
    const split = !last && isHighSurrogate(text.charCodeAt(text.length - 1));
    this.#carry = split ? text.slice(-1) : "";
    putContent(output, split ? text.slice(0, -1) : text, settings.escape);
  }
}

/** Base64, whose pieces may have any length. */
export class Base64Pieces extends Pieces<Uint8Array> {
  /** The bytes of a group of three that is not yet whole. */
  #carry: number[] = [];

  protected putPiece(piece: Uint8Array, last: boolean): void {
    const start = Math.min((3 - this.#carry.length) % 3, piece.length);
    const head = this.#carry = [...this.#carry, ...piece.subarray(0, start)];
    if (!last && head.length % 3 !== 0) return;
    const end = piece.length - (last ? 0 : (piece.length - start) % 3);
    putBase64Content(this.out.output, Uint8Array.from(head));
    putBase64Content(this.out.output, piece.subarray(start, end));
    this.#carry = [...piece.subarray(end)];
  }
}
