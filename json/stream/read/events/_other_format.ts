// What to say when a response is not the event stream that was expected. The
// standard ignores lines that it does not know, so an API's error reply would
// otherwise read as a stream with no events.

import {
  OPEN_BRACE,
  OPEN_BRACKET,
  RECORD_SEPARATOR,
} from "../../../_core/ascii.ts";
import { DEFAULT_SETTINGS } from "../../../_core/settings.ts";
import { decodeUtf8 } from "../../../_core/utf8.ts";
import { type Fault, faultIn, JsonError } from "../../../json_error.ts";
import { Tokenizer } from "../../../reader/_tokenizer.ts";

/** How much of the input a message quotes. */
const QUOTED_BYTES = 400;
const LESS_THAN = 0x3c;
const GZIP_START = 0x1f;

export function startsJson(byte: number): boolean {
  return byte === OPEN_BRACE || byte === OPEN_BRACKET;
}

/** Whether input that starts with `byte` is JSON, HTML or gzip. */
export function startsOtherFormat(byte: number): boolean {
  return startsJson(byte) || byte === RECORD_SEPARATOR || byte === LESS_THAN ||
    byte === GZIP_START;
}

/**
 * The fault for `input`, or `undefined` if more of it should come first, so that
 * the message does not depend on how it was cut.
 */
export function otherFormat(
  input: Uint8Array,
  ended: boolean,
): Fault | undefined {
  const head = input.subarray(0, QUOTED_BYTES);
  const tokenizer = new Tokenizer(DEFAULT_SETTINGS);
  tokenizer.push(head);
  let whole = false;
  let advice: string | undefined;
  try {
    whole = tokenizer.next() && tokenizer.skipTo(0);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    advice = faultIn(error).remedy;
  }
  if (!startsJson(input[0]!)) {
    const detail = "the input is not server-sent events";
    // The tokenizer knows the other formats by their first byte.
    return startsOtherFormat(input[0]!)
      ? { code: "syntax", detail, remedy: advice }
      : {
        code: "syntax",
        detail: `${detail}: ${quote(head, input)}`,
        remedy: "check the URL and the response's status",
      };
  }
  if (!whole && !ended && input.length <= QUOTED_BYTES) return undefined;
  const text = whole
    ? quote(head.subarray(0, tokenizer.at))
    : quote(head, input);
  return {
    code: "syntax",
    detail: `the input is plain JSON, not server-sent events: ${text}`,
    remedy: "check the response's status, and read it with deserialize, " +
      "or several values with readLines or readValues",
  };
}

function quote(head: Uint8Array, input = head): string {
  const text = decodeUtf8(head, 0, head.length).replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return head.length < input.length ? `${text}…` : text;
}
