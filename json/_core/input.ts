import { typeError } from "../../_internal/argument.ts";
import { isBuffer, isBytes } from "../../_internal/bytes.ts";
import { bytesOf, isBytesLike } from "../../_internal/bytes_like.ts";
import { errorAt } from "./fault.ts";
import { MAX_BYTES } from "./settings.ts";
import { chooseEncoding, Transcoder } from "./transcoder.ts";
import { utf8Encoder } from "./utf8.ts";
import type { JsonInput } from "../options.ts";

/** Whole input as UTF-8, and the encoding that it came in. */
export interface Utf8Input {
  readonly bytes: Uint8Array;
  readonly encoding: string;
}

/** How messages name a {@linkcode JsonInput}. */
export const JSON_INPUT =
  "a string, Uint8Array, ArrayBuffer, ByteSequence, BinaryData or span of bytes";

/** Whether `value` is text or bytes, which {@linkcode toBytes} takes. */
export function isJsonInput(value: unknown): value is JsonInput {
  return typeof value === "string" || isBytesLike(value) || isBuffer(value);
}

/** The bytes of `input`, copied only if it is a string or has several segments. */
export function toBytes(input: JsonInput, argument = "input"): Uint8Array {
  if (isBytes(input)) return input;
  if (typeof input === "string") {
    return utf8Encoder().encode(escapeLoneSurrogates(input));
  }
  if (isBuffer(input)) return new Uint8Array(input);
  if (isBytesLike(input)) return bytesOf("read JSON", argument, input);
  throw typeError("read JSON", argument, input, JSON_INPUT);
}

/** Whole input as UTF-8, copied only if it is a string or in another encoding. */
export function toUtf8(input: JsonInput, label: string | undefined): Utf8Input {
  const source = toBytes(input);
  const encoding = typeof input === "string"
    ? "utf-8"
    : chooseEncoding(source, label);
  const bytes = encoding === "utf-8"
    ? source
    : new Transcoder(label).convert(source, true);
  checkInputLength(bytes.length);
  return { bytes, encoding };
}

/** Refuses whole input that is too long to index. */
export function checkInputLength(length: number): void {
  if (length <= MAX_BYTES) return;
  const detail =
    "whole input is limited to 2 GiB; stream it with readItems, select or readLines";
  throw errorAt({ code: "limit", detail }, { pointer: "" });
}

/**
 * `JSON.parse` takes a lone surrogate in a string, but UTF-8 cannot hold one.
 * Its escape means the same.
 */
function escapeLoneSurrogates(text: string): string {
  if (text.isWellFormed?.()) return text;
  return text.replace(
    /\\[^]|(\p{Surrogate})/gu,
    (match: string, lone?: string) =>
      lone ? `\\u${lone.charCodeAt(0).toString(16)}` : match,
  );
}
