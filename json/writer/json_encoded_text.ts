import { constructorError, typeError } from "../../_internal/argument.ts";
import { Unproxied } from "../../_internal/base_classes.ts";
import { type BytesLike, bytesOf, plainBytes } from "../../_internal/bytes.ts";
import { BACKSLASH, COLON, QUOTE, SPACE } from "../_core/ascii.ts";
import { advance, START, toLocation } from "../_core/place.ts";
import { escapeLength } from "../_core/scanners.ts";
import { characterLength, CUT, decodeUtf8, INVALID } from "../_core/utf8.ts";
import { type JsonSink, READY_JSON } from "../document/_handle.ts";
import { errorAt, type Fault } from "../json_error.ts";
import { badStringByte } from "../reader/_syntax.ts";
import { collectBytes, type Emitter } from "./_emitter.ts";
import { flag, toWriteSettings } from "./_settings.ts";
import { putContent, putQuoted } from "./_strings.ts";
import type { ValidateOptions, WriteOptions } from "./write_options.ts";

/**
 * A name or string that is escaped and encoded once, to be written many times.
 * A writer whose `escape` asks for more still gets it, at some cost.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonEncodedText, JsonWriter } from "@ferrule/core/json";
 *
 * const SIZE = JsonEncodedText.from('size "Größe"');
 * const again = JsonEncodedText.fromBytes(SIZE.toBytes());
 * const writer = new JsonWriter().startObject().name(again).number(9).endObject();
 * assert.equal(writer.toString(), '{"size \\"Größe\\"":9}');
 * ```
 */
export class JsonEncodedText extends Unproxied {
  // Not `#private`: a deep comparison would then find any two of these equal.
  /** @ignore */
  private readonly bytes: Uint8Array;
  /** The bits of `escape` that the bytes are known to meet. */
  readonly #escape: number;

  /** @ignore */
  private constructor(bytes: Uint8Array, escape: number) {
    super();
    if (typeof escape !== "number") {
      throw constructorError("JsonEncodedText", "JsonEncodedText.from(text)");
    }
    this.bytes = bytes;
    this.#escape = escape;
  }

  /** Escapes and encodes `text`. */
  static from(
    text: string,
    options?: Pick<WriteOptions, "escape">,
  ): JsonEncodedText {
    if (typeof text !== "string") {
      throw typeError("encode text", "text", text, "a string");
    }
    const { escape } = toWriteSettings(options);
    const bytes = collectBytes((output) => putContent(output, text, escape));
    return new JsonEncodedText(bytes, escape);
  }

  /**
   * Copies what stands between the quotes of a JSON string, and throws a
   * `JsonError` if it could not stand there. With `validate: false` the bytes
   * are taken over unchecked, and must not change afterwards.
   */
  static fromBytes(
    bytes: BytesLike,
    options?: ValidateOptions,
  ): JsonEncodedText {
    bytes = bytesOf("use encoded text", "bytes", bytes);
    const validate = flag(options, "validate", true);
    const own = validate ? new Uint8Array(bytes) : plainBytes(bytes);
    if (validate) checkContent(own);
    return new JsonEncodedText(own, 0);
  }

  /** A copy of the escaped UTF-8, with no quotes. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice();
  }

  /** The text that it stands for, with its escapes undone. */
  override toString(): string {
    return JSON.parse(`"${decodeUtf8(this.bytes, 0, this.bytes.length)}"`);
  }

  /** For `JSON.stringify`: the text. */
  toJSON(): string {
    return this.toString();
  }

  /** @ignore */
  protected get ferruleBrand(): symbol {
    return READY_JSON;
  }

  /** @ignore */
  protected writeSelf(sink: Pick<JsonSink, "encodedString">): void {
    sink.encodedString(this.bytes, this.#escape);
  }

  /** @ignore */
  protected isCustomToJson(toJSON: unknown): boolean {
    return toJSON !== JsonEncodedText.prototype.toJSON;
  }

  /** @ignore */
  private writeName(out: Emitter): void {
    putQuoted(out.beginName(), this.bytes, out.settings.escape & ~this.#escape);
    out.output.putByte(COLON);
    out.endName(this);
  }
}

function checkContent(bytes: Uint8Array): void {
  for (let at = 0, step; at < bytes.length; at += step) {
    const byte = bytes[at]!;
    if (byte >= 0x80) step = characterLength(bytes, at, bytes.length);
    else if (byte === BACKSLASH) step = escapeLength(bytes, at, bytes.length);
    else step = byte < SPACE || byte === QUOTE ? INVALID : 1;
    if (step > CUT) continue;
    const location = toLocation(advance(START, bytes, 0, at));
    throw errorAt(faultAt(byte), { pointer: "", location }, "use encoded text");
  }
}

function faultAt(byte: number): Fault {
  if (byte >= 0x80) {
    return { code: "encoding", detail: "the bytes are not valid UTF-8" };
  }
  return byte !== QUOTE ? badStringByte(byte) : {
    code: "syntax",
    detail:
      'found a bare quote; give what stands between the quotes, with " as \\"',
  };
}
