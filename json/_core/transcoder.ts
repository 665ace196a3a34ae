import {
  isHighSurrogate,
  isLowSurrogate,
  joinSurrogates,
  putCodePoint,
  startsWithBom,
  utf8Encoder,
} from "./utf8.ts";

// What does not decode becomes bytes that are not UTF-8. The reader then finds
// the fault in its turn, with its place, after all that came before it.
const NEVER_UTF8 = 0xff;
const UNFINISHED_UTF8 = 0xc2;

/** An encoding is told by this many bytes. */
export const HEAD_LENGTH = 4;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/**
 * The Unicode encoding that the first four bytes show, if they show one. JSON
 * starts with an ASCII character, so zero bytes give the wide ones away.
 */
export function detectEncoding(bytes: Uint8Array): string | undefined {
  const first = bytes[0];
  const second = bytes[1];
  if (second === undefined) return undefined;
  if (first === 0) return second === 0 ? "utf-32" : "utf-16be";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (second === 0 || first === 0xff && second === 0xfe) {
    return bytes[2] === 0 && bytes[3] === 0 ? "utf-32" : "utf-16le";
  }
  return startsWithBom(bytes) ? "utf-8" : undefined;
}

/** The encoding to read by. UTF-32 is left as it is, for the reader to refuse by name. */
export function chooseEncoding(
  head: Uint8Array,
  label: string | undefined,
): string {
  const encoding = detectEncoding(head) ?? label ?? "utf-8";
  return encoding === "utf-32" ? "utf-8" : encoding;
}

/** Turns chunks in any encoding into chunks of UTF-8. */
export class Transcoder {
  /** The source's encoding, once enough of it has come to tell. */
  encoding: string | undefined;
  readonly #label: string | undefined;
  /** Bytes that wait for more: the head of the input, or part of a UTF-16 character. */
  #held: Uint8Array = NO_BYTES;
  #started = false;
  #decoder: TextDecoder | undefined;

  constructor(label: string | undefined) {
    this.#label = label;
  }

  /** The UTF-8 that `chunk` completes. UTF-8 input is returned as it is, not copied. */
  convert(chunk: Uint8Array, last: boolean): Uint8Array {
    if (this.#held.length > 0) {
      const joined = new Uint8Array(this.#held.length + chunk.length);
      joined.set(this.#held);
      joined.set(chunk, this.#held.length);
      this.#held = NO_BYTES;
      chunk = joined;
    }
    if (this.encoding === undefined) {
      const plain = chunk.length >= 2 && chunk[0]! < 0x80 && chunk[0] !== 0 &&
        chunk[1] !== 0;
      if (!plain && !last && chunk.length < HEAD_LENGTH) {
        this.#held = new Uint8Array(chunk);
        return NO_BYTES;
      }
      this.encoding = chooseEncoding(chunk, this.#label);
    }
    if (this.encoding === "utf-8") return chunk;
    return this.encoding.startsWith("utf-16")
      ? this.#fromUtf16(chunk, last)
      : this.#fromCodePage(chunk, last);
  }

  // TextDecoder cannot say where UTF-16 went wrong, and U+FFFD may be in the text.
  #fromUtf16(chunk: Uint8Array, last: boolean): Uint8Array {
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    const littleEndian = this.encoding === "utf-16le";
    const output = new Uint8Array((chunk.length >>> 1) * 3 + 1);
    let length = 0;
    let at = 0;
    if (
      !this.#started && chunk.length >= 2 &&
      view.getUint16(0, littleEndian) === 0xfeff
    ) at = 2;
    this.#started = true;
    for (; at + 2 <= chunk.length; at += 2) {
      let code = view.getUint16(at, littleEndian);
      if (isHighSurrogate(code)) {
        if (at + 4 > chunk.length) break;
        const low = view.getUint16(at + 2, littleEndian);
        if (isLowSurrogate(low)) {
          code = joinSurrogates(code, low);
          at += 2;
        }
      }
      if (isHighSurrogate(code) || isLowSurrogate(code)) {
        output[length++] = NEVER_UTF8;
      } else length = putCodePoint(output, length, code);
    }
    if (!last) this.#held = new Uint8Array(chunk.subarray(at));
    else if (at < chunk.length) output[length++] = UNFINISHED_UTF8;
    return output.subarray(0, length);
  }

  #fromCodePage(chunk: Uint8Array, last: boolean): Uint8Array {
    this.#decoder ??= new TextDecoder(this.encoding);
    // Always as a stream: otherwise some versions of Node read windows-1252 as Latin-1.
    const text = this.#decoder.decode(chunk, { stream: true }) +
      (last ? this.#decoder.decode() : "");
    const output = utf8Encoder().encode(text);
    if (!text.includes("\ufffd")) return output;
    let length = 0;
    for (let at = 0; at < output.length; at++) {
      const replaced = output[at] === 0xef && output[at + 1] === 0xbf &&
        output[at + 2] === 0xbd;
      output[length++] = replaced ? NEVER_UTF8 : output[at]!;
      if (replaced) at += 2;
    }
    return output.subarray(0, length);
  }
}
