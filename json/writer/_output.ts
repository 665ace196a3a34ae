import { grow } from "../../memory/_grow.ts";
import { decodeUtf8, utf8Encoder } from "../_utf8.ts";

/** From this length up, one call into the runtime beats a loop. */
const BULK_BYTES = 32;
const BULK_CHARACTERS = 64;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const NO_VIEW = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(0),
);

/**
 * Growing bytes. Hot code calls `reserve`, writes to `bytes` or `view` from
 * `at` on, and moves `at`. Any `reserve` may replace `bytes` and `view`.
 */
export class Output {
  bytes: Uint8Array<ArrayBuffer> = NO_BYTES;
  view: DataView = NO_VIEW;
  /** `bytes.length`, which is slower to load. */
  capacity = 0;
  /** How much of `bytes` is output. */
  at = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.at + count > this.capacity) this.#grow(count);
  }

  #grow(count: number): void {
    this.bytes = grow(this.bytes, this.at, this.at + count);
    this.view = new DataView(this.bytes.buffer);
    this.capacity = this.bytes.length;
  }

  putByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.at++] = byte;
  }

  /** Appends text that is known to be ASCII. */
  putAscii(text: string): void {
    const { length } = text;
    this.reserve(length);
    const { bytes, at } = this;
    if (length >= BULK_CHARACTERS) this.putText(text, length);
    else {
      for (let i = 0; i < length; i++) bytes[at + i] = text.charCodeAt(i);
      this.at = at + length;
    }
  }

  /** Appends well-formed text, which takes `most` bytes at most. */
  putText(text: string, most = 3 * text.length): void {
    this.reserve(most);
    const free = this.bytes.subarray(this.at, this.at + most);
    this.at += utf8Encoder().encodeInto(text, free).written;
  }

  /** Appends a copy of `source[start..end]`. */
  putBytes(source: Uint8Array, start = 0, end = source.length): void {
    const length = end - start;
    this.reserve(length);
    const { bytes, at } = this;
    if (length < BULK_BYTES) {
      for (let i = 0; i < length; i++) bytes[at + i] = source[start + i]!;
    } else {
      bytes.set(
        length === source.length ? source : source.subarray(start, end),
        at,
      );
    }
    this.at = at + length;
  }

  /** A copy of the output. */
  copy(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(0, this.at);
  }

  /** The output as a string. */
  text(): string {
    return decodeUtf8(this.bytes, 0, this.at);
  }
}
