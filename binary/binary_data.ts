import {
  checkCount,
  checkOptions,
  checkWindow,
  constructorError,
  tagOf,
  typeError,
} from "../_internal/argument.ts";
import { encodeBase64 } from "../_internal/base64.ts";
import { Inspectable } from "../_internal/base_classes.ts";
import {
  type BytesLike,
  checkBytes,
  isBytes,
  lostMemoryError,
  type MemoryLike,
  memoryOf,
  sameBytes,
  segmentsOf,
  unshared,
} from "../_internal/bytes.ts";
import { ChunkReader, readAll } from "../_internal/chunk_reader.ts";
import { utf8Encoder } from "../_internal/host.ts";
import type { ByteSource } from "../memory/byte_source.ts";
import type { StringSpan } from "../memory/string_span.ts";
import { decodeDigits, encodeHex } from "./_digits.ts";
import {
  checkWellFormed,
  decodeLossily,
  decodeStrictly,
  textOf,
  withoutBom,
} from "./_text.ts";
import { type ChunkOptions, streamFromBytes } from "./stream_from_bytes.ts";

/** How many bytes a console shows, as text or as hex. */
const TEXT_PREVIEW_BYTES = 64;
const HEX_PREVIEW_BYTES = 24;

/** Turns values into JSON bytes and back: a contract, or the `json` module itself. */
export interface Serializer<T = unknown> {
  /** Writes `value` as bytes that the caller may keep. */
  serialize(value: T): Uint8Array;
  /** Reads a value from `bytes`. */
  deserialize(bytes: Uint8Array): T;
}

/** Options for creating {@linkcode BinaryData}. */
export interface BinaryDataOptions {
  /** What the bytes are, such as `"image/png"`. */
  mediaType?: string;
}

/** Options for reading {@linkcode BinaryData} from a source. */
export interface FromStreamOptions extends BinaryDataOptions {
  /** The most bytes to accept. By default there is no limit. */
  maxBytes?: number;
  /** Stops the reading, and cancels the source. */
  signal?: AbortSignal;
}

/**
 * Some bytes, perhaps with a media type, and their conversions.
 *
 * It never changes its bytes, but shares them with whoever gave or took a view.
 * If they shrink or are detached, using them throws a `TypeError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { BinaryData } from "@ferrule/core/binary";
 *
 * const data = BinaryData.fromJson({ id: 7 });
 * assert.equal(data.toString(), '{"id":7}');
 * assert.deepEqual(BinaryData.fromBase64(data.toBase64()).toObject(), { id: 7 });
 * ```
 */
export class BinaryData extends Inspectable {
  // Not `#private`: a deep comparison would then find any two of these equal.
  /** @ignore */
  private readonly bytes: Uint8Array<ArrayBuffer>;
  /** How many bytes there are. */
  readonly length: number;
  /** What the bytes are, if that is known. */
  readonly mediaType: string | undefined;

  /** @ignore */
  private constructor(bytes: Uint8Array, mediaType: string | undefined) {
    super();
    if (!isBytes(bytes)) {
      throw constructorError(
        "BinaryData",
        "BinaryData.fromJson(value), fromString(text) or fromBytes(bytes)",
      );
    }
    if (mediaType !== undefined && typeof mediaType !== "string") {
      throw typeError("create data", "mediaType", mediaType, "a string");
    }
    this.bytes = bytes as Uint8Array<ArrayBuffer>;
    this.length = bytes.length;
    this.mediaType = mediaType;
  }

  /**
   * Wraps a buffer, or just the part that a view or span covers, with no copy.
   * A sequence of several segments is joined into a copy.
   */
  static fromBytes(
    bytes: MemoryLike,
    options?: BinaryDataOptions,
  ): BinaryData {
    const view = memoryOf("create data", "bytes", bytes);
    return new BinaryData(view, mediaTypeOf(options));
  }

  /** Encodes `text` as UTF-8. Half a surrogate pair is a `RangeError`. */
  static fromString(
    text: string | StringSpan,
    options?: BinaryDataOptions,
  ): BinaryData {
    text = textOf("create data", text);
    checkWellFormed(text, 0);
    return new BinaryData(utf8Encoder().encode(text), mediaTypeOf(options));
  }

  /**
   * Writes `value` with `serializer`, or else with the built-in `JSON`. The
   * media type is `application/json` by default.
   */
  static fromJson<T>(
    value: T,
    serializer?: Pick<Serializer<T>, "serialize">,
    options?: BinaryDataOptions,
  ): BinaryData {
    const mediaType = mediaTypeOf(options) ?? "application/json";
    if (serializer !== undefined) {
      checkSerializer(serializer, "serialize");
      const bytes = serializer.serialize(value);
      checkBytes("create data", "serializer.serialize(value)", bytes);
      return BinaryData.fromBytes(bytes, { mediaType });
    }
    const text: string | undefined = JSON.stringify(value);
    if (text === undefined) {
      throw typeError("create data", "value", value, "a JSON value");
    }
    return new BinaryData(utf8Encoder().encode(text), mediaType);
  }

  /** Decodes base64, padded or not. A `SyntaxError` gives the position of a fault. */
  static fromBase64(
    text: string | StringSpan,
    options?: BinaryDataOptions,
  ): BinaryData {
    return new BinaryData(decodeDigits(text, "base64"), mediaTypeOf(options));
  }

  /** Decodes base64url, padded or not. A `SyntaxError` gives the position of a fault. */
  static fromBase64Url(
    text: string | StringSpan,
    options?: BinaryDataOptions,
  ): BinaryData {
    const bytes = decodeDigits(text, "base64url");
    return new BinaryData(bytes, mediaTypeOf(options));
  }

  /** Decodes hex of either case. A `SyntaxError` gives the position of a fault. */
  static fromHex(
    text: string | StringSpan,
    options?: BinaryDataOptions,
  ): BinaryData {
    return new BinaryData(decodeDigits(text, "hex"), mediaTypeOf(options));
  }

  /**
   * Reads a copy of all of `source`. Past `maxBytes`, it cancels the source and
   * rejects with a `RangeError`.
   */
  static async fromStream(
    source: ByteSource,
    options: FromStreamOptions = {},
  ): Promise<BinaryData> {
    const mediaType = mediaTypeOf(options);
    const { maxBytes = Infinity, signal } = options;
    if (maxBytes !== Infinity) checkCount("read bytes", "maxBytes", maxBytes);
    const bytes = await readAll(new ChunkReader(source, signal), (length) => {
      if (length <= maxBytes) return;
      throw new RangeError(
        `Cannot read bytes: "source" exceeds the "maxBytes" limit of ${maxBytes}, and was cancelled`,
      );
    });
    // The result may live long, so it should not hold the buffer's spare room.
    const isFull = bytes.length === bytes.buffer.byteLength;
    return new BinaryData(isFull ? bytes : bytes.slice(), mediaType);
  }

  /** Like `fromStream`, with the blob's type as the default media type. */
  static async fromBlob(
    blob: Blob,
    options: FromStreamOptions = {},
  ): Promise<BinaryData> {
    // jsdom's blobs have no `stream`.
    const tagged = tagOf(blob) === "Blob" || tagOf(blob) === "File";
    if (!tagged && typeof blob?.stream !== "function") {
      throw typeError("read bytes", "blob", blob, "a Blob");
    }
    const mediaType = mediaTypeOf(options) ?? (blob.type || undefined);
    return await BinaryData.fromStream(blob, { ...options, mediaType });
  }

  /**
   * Like `fromStream`, with the `Content-Type` as the default media type. The
   * status is not looked at.
   */
  static async fromResponse(
    response: Response | Request,
    options: FromStreamOptions = {},
  ): Promise<BinaryData> {
    if (typeof response?.headers?.get !== "function") {
      throw typeError("read bytes", "response", response, "a Response");
    }
    const mediaType = mediaTypeOf(options) ??
      (response.headers.get("content-type") || undefined);
    return await BinaryData.fromStream(response, { ...options, mediaType });
  }

  /** @ignore The bytes, once they are seen to be all there. */
  private get intact(): Uint8Array<ArrayBuffer> {
    const { bytes, length } = this;
    if (bytes.length === length) return bytes;
    if (bytes.length < length) throw lostMemoryError("data");
    // A view of a resizable buffer grows with it.
    return bytes.subarray(0, length);
  }

  /** The same bytes, with no copy, under another media type. */
  withMediaType(mediaType: string | undefined): BinaryData {
    return new BinaryData(this.intact, mediaType);
  }

  /**
   * The `length` bytes from `start`, by default the rest, with no copy. As with
   * a `Blob`, a part has no media type.
   */
  slice(start: number = 0, length?: number): BinaryData {
    length = checkWindow("slice data", start, length, this.length);
    const bytes = this.intact.subarray(start, start + length);
    return new BinaryData(bytes, undefined);
  }

  /** Whether `other` holds the same bytes, whatever its media type. Not constant-time. */
  equals(other: BytesLike): boolean {
    const segments = segmentsOf("compare data", "other", other);
    const ours = this.intact;
    if (other.length !== ours.length) return false;
    let offset = 0;
    for (const segment of segments) {
      if (!sameBytes(ours, offset, segment, 0, segment.length)) return false;
      offset += segment.length;
    }
    return true;
  }

  /** A view of the bytes or, with `copy`, a copy in a buffer of its own. */
  toBytes(options?: { copy?: boolean }): Uint8Array<ArrayBuffer> {
    checkOptions("get bytes", options, "{ copy }");
    return options?.copy ? this.intact.slice() : this.intact;
  }

  /**
   * Decodes UTF-8, keeping any BOM. Invalid bytes are a `TypeError` with their
   * offset or, with `lossy`, become U+FFFD.
   */
  override toString(options?: { lossy?: boolean }): string {
    const example = "{ lossy }; for digits, use toBase64 or toHex";
    checkOptions("decode text", options, example);
    return options?.lossy
      ? decodeLossily(this.intact)
      : decodeStrictly(this.intact, "pass { lossy: true } to replace them");
  }

  /**
   * Reads JSON with `serializer`, or else with the built-in `JSON`. A BOM is
   * dropped first, and the UTF-16 that one announces is converted.
   */
  toObject<T = unknown>(serializer?: Pick<Serializer<T>, "deserialize">): T {
    const bytes = withoutBom(this.intact);
    if (serializer === undefined) {
      return JSON.parse(decodeStrictly(bytes, "save the JSON as UTF-8"));
    }
    checkSerializer(serializer, "deserialize");
    return serializer.deserialize(bytes);
  }

  /** A new stream of the bytes, as from {@linkcode streamFromBytes}. */
  toStream(options?: ChunkOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    return streamFromBytes(this.intact, options);
  }

  /** A copy of the bytes in a `Blob` of the same media type. */
  toBlob(): Blob {
    return new Blob([unshared(this.intact)], { type: this.mediaType ?? "" });
  }

  /** Encodes as base64, with padding. */
  toBase64(): string {
    return encodeBase64(this.intact);
  }

  /** Encodes as base64url, without padding. */
  toBase64Url(): string {
    return encodeBase64(this.intact, "base64url");
  }

  /** Encodes as hex, in lower case. */
  toHex(): string {
    return encodeHex(this.intact);
  }

  /** Inside JSON, the bytes are a base64 string. */
  toJSON(): string {
    return this.toBase64();
  }

  /** @ignore What `console.log` shows: the size, the media type and the first bytes. */
  protected inspected(): string {
    const size = this.length === 1 ? "1 byte" : `${this.length} bytes`;
    const type = this.mediaType ? `, ${this.mediaType}` : "";
    const lost = this.bytes.length < this.length;
    const content = lost ? "(detached)" : preview(this.intact);
    return `BinaryData(${size}${type}) ${content}`;
  }
}

function mediaTypeOf(
  options: BinaryDataOptions | undefined,
): string | undefined {
  checkOptions("create data", options, "{ mediaType }");
  return options?.mediaType;
}

function checkSerializer(
  serializer: Partial<Serializer<never>> | Partial<Serializer>,
  method: keyof Serializer,
): void {
  if (typeof serializer?.[method] !== "function") {
    const expected = `an object with a ${method} method`;
    throw typeError(`${method} data`, "serializer", serializer, expected);
  }
}

/** The start of `bytes` for a console: quoted if it reads as text, or else in hex. */
function preview(bytes: Uint8Array): string {
  let text = decodeLossily(bytes.subarray(0, TEXT_PREVIEW_BYTES));
  const cut = bytes.length > TEXT_PREVIEW_BYTES;
  // The cut may fall inside a character.
  if (cut) text = text.replace(/\ufffd$/, "");
  if (!/\ufffd|(?![\t\n\r])\p{Control}/u.test(text)) {
    return JSON.stringify(text) + (cut ? "…" : "");
  }
  const pairs = encodeHex(bytes.subarray(0, HEX_PREVIEW_BYTES)).match(/../g)!;
  if (bytes.length > HEX_PREVIEW_BYTES) pairs.push("…");
  return `<${pairs.join(" ")}>`;
}
