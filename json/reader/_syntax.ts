// The states of JSON's grammar, and what to say when the input breaks it.
//
// A message depends only on the state, the bytes up to the fault and the character
// there, so it is the same however the input is cut into chunks.

import {
  BACKSLASH,
  CLOSE_BRACE,
  RECORD_SEPARATOR,
  ZERO,
} from "../_core/ascii.ts";
import { isDigit, isLineEnd, isSpace } from "../_core/scanners.ts";
import type { Fault } from "../json_error.ts";

// The tokenizer's state is two numbers. The first, `expect`, is what the grammar
// lets come next. The order matters, since ranges are tested with one comparison.

/** After a value in a container: a comma or the closing bracket. */
export const SEPARATOR = 0;
/** After the top-level value. */
export const NOTHING = 1;
/** After `{`. */
export const FIRST_NAME = 2;
/** After a comma in an object. */
export const NEXT_NAME = 3;
/** After a name. From here on, the path's innermost key is that of the value to come. */
export const NAME_COLON = 4;
/** After a colon. From here on, a value may start. */
export const MEMBER_VALUE = 5;
/** After `[`. */
export const FIRST_ITEM = 6;
/** After a comma in an array. */
export const NEXT_ITEM = 7;
/** At the top level, before a value. */
export const ROOT = 8;

/** Whether an item or a member may start next. */
export function atEntry(expect: number): boolean {
  return expect === NEXT_ITEM || expect === FIRST_ITEM ||
    expect === NEXT_NAME || expect === FIRST_NAME;
}

// The second, `inside`, is the kind of token that the input ran out in, if any.
export const BETWEEN_TOKENS = 0;
export const IN_STRING = 1;
export const IN_NUMBER = 2;
export const IN_LINE_COMMENT = 3;
export const IN_BLOCK_COMMENT = 4;
/** The text before the value, under `extract`. */
export const IN_PREAMBLE = 5;

/** The characters that a value can start with. */
const VALUE_STARTS = '{["-0123456789tfn';

function syntax(detail: string, remedy?: string): Fault {
  return { code: "syntax", detail, remedy };
}

function cutOff(detail: string): Fault {
  return { code: "truncated", detail, remedy: "it may have been cut off" };
}

function hex(code: number, digits: number): string {
  return code.toString(16).toUpperCase().padStart(digits, "0");
}

/** A character as a message names it. */
function show(code: number): string {
  if (code > 0x20 && code < 0x7f) {
    return code === 0x22 ? `'"'` : `"${String.fromCharCode(code)}"`;
  }
  return isLineEnd(code)
    ? "a line break"
    : code === 0x20
    ? "a space"
    : `U+${hex(code, 4)}`;
}

/** What may come next in a state, as a message names it. */
function expectation(expect: number, closer: number): string {
  switch (expect) {
    case SEPARATOR:
      return `"," or ${show(closer)}`;
    case NOTHING:
      return "the end of the input";
    case FIRST_NAME:
      return 'a name in double quotes or "}"';
    case NEXT_NAME:
      return "a name in double quotes";
    case NAME_COLON:
      return '":"';
    case FIRST_ITEM:
      return 'a value or "]"';
    default:
      return "a value";
  }
}

/** The likely story behind a character that does not belong, and the way out. */
function advice(
  code: number,
  expect: number,
  closer: number,
): string | undefined {
  const character = String.fromCodePoint(code);
  if (code === closer && (expect === NEXT_ITEM || expect === NEXT_NAME)) {
    return "remove the trailing comma, or pass trailingCommas: true";
  }
  if ("/#".includes(character)) {
    return character === "#"
      ? 'JSON has no "#" comments; remove it'
      : 'JSON has no comments; remove the comment, or pass comments: "skip"';
  }
  if (character === "'") return "JSON has no single quotes; use double quotes";
  if ("“”„‘’".includes(character)) {
    return "replace curly quotes with straight double quotes";
  }
  if (character === "`") {
    return expect === ROOT || expect === NOTHING
      ? "this looks like a Markdown code fence; remove the ``` lines"
      : "a code fence may close before the JSON is complete";
  }
  if (code === 0xfeff) {
    return "a byte-order mark belongs only at the very start; remove it";
  }
  if (code === 0) {
    return "NUL bytes are left by a crash, or by truncating a log that is still " +
      "being written; remove them";
  }
  if (code === 0xa0) return "replace the no-break space with a plain one";
  if (expect === ROOT && character === "<") {
    return "this looks like an HTML page or XML, not JSON; check the URL and the response's status";
  }
  if (expect === ROOT && code === 0x1f) {
    return 'this looks like gzip data; pipe it through new DecompressionStream("gzip") first';
  }
  if (VALUE_STARTS.includes(character) && expect === NOTHING) {
    return "the input holds several top-level values; read them with readValues, " +
      "or JSON Lines with readLines, or give queryStream or JsonReader multipleValues: true";
  }
  if (code === RECORD_SEPARATOR && (expect === ROOT || expect === NOTHING)) {
    return "this looks like a JSON text sequence (RFC 7464); read it with readValues";
  }
  if (VALUE_STARTS.includes(character) && expect === SEPARATOR) {
    return "a comma may be missing";
  }
  if (!/\p{L}/u.test(character) || expect <= NOTHING || expect === NAME_COLON) {
    return undefined;
  }
  if (closer === CLOSE_BRACE && expect < NAME_COLON) {
    return "put the name in double quotes";
  }
  return "put text in double quotes; the only bare words are true, false and null, in lower case";
}

/** A character that the grammar has no place for. */
export function unexpected(
  code: number,
  expect: number,
  closer: number,
): Fault {
  return syntax(
    `expected ${expectation(expect, closer)} but found ${show(code)}`,
    advice(code, expect, closer),
  );
}

/** A fault outside any array or object, where text may stand under `extract`. */
export function strayText({ detail, remedy }: Fault): Fault {
  const extract =
    "to ignore text around the JSON, give deserialize, a contract or PartialJson extract: true";
  return syntax(detail, remedy ? `${remedy}; or ${extract}` : extract);
}

/** Under `extract`, the input ended with text but no value. */
export function nothingToExtract(): Fault {
  return {
    code: "truncated",
    detail: 'the input has no "{", and no "[" that opens a line',
    remedy: "extract finds only an object or an array",
  };
}

/** A line that starts with `field`, such as `data:`, where the top-level value should. */
export function eventStream(field: string): Fault {
  return syntax(
    `expected a value but found "${field}"`,
    "this looks like a stream of server-sent events; read it with readEvents",
  );
}

/** A record of a JSON text sequence ends in its value, or after a number that might have gone on. */
export function cutRecord(): Fault {
  return cutOff("the record ends before its value and line break do");
}

/** The input ended before any value, with or without comments. */
export function noValue(hasComments: boolean): Fault {
  return {
    code: "truncated",
    detail: hasComments
      ? "the input has comments but no value"
      : "the input is empty",
    remedy: hasComments
      ? "add a value, such as {}, or check that it was not commented out"
      : "check that the file or response has content",
  };
}

/** The input ended inside `token`, or between tokens. */
export function truncated(
  token: string | undefined,
  expect: number,
  closer: number,
): Fault {
  return token !== undefined
    ? cutOff(`the input ends inside ${token}`)
    : cutOff(
      `the input ends where ${expectation(expect, closer)} should follow`,
    );
}

/** A byte inside a string that is a control character or starts a bad escape. */
export function badStringByte(byte: number): Fault {
  if (byte === BACKSLASH) {
    return syntax(
      "found an invalid escape",
      'JSON has \\" \\\\ \\/ \\b \\f \\n \\r \\t and \\u with four ' +
        "hex digits, so write a plain backslash as \\\\",
    );
  }
  const allow = isSpace(byte) ? ', or pass controlCharacters: "allow"' : "";
  return isLineEnd(byte)
    ? syntax(
      "found a line break inside a string",
      `close the string, or write the break as \\n${allow}`,
    )
    : syntax(
      `found the control character ${show(byte)} inside a string`,
      `write it as \\u${hex(byte, 4)}${allow}`,
    );
}

/** A number in which `next` follows `last`. */
export function badNumber(last: number, next: number): Fault {
  if (last === ZERO && isDigit(next)) {
    return syntax(
      "found a number with a leading zero",
      "remove the zero, or quote the value",
    );
  }
  const found = next < 0x80 ? show(next) : "a non-ASCII character";
  return isDigit(last)
    ? syntax(
      `found ${found} in a number`,
      "put a value that is not a plain number in double quotes",
    )
    : syntax(`expected a digit after ${show(last)} but found ${found}`);
}

export function bareNonFinite(word: string): Fault {
  return syntax(
    `found a bare ${word}, which is not JSON`,
    'pass nonFinite: "bare" to read it',
  );
}

export function badComment(): Fault {
  return syntax(
    'found a "/" that starts no comment',
    'a comment starts with "//" or "/*"',
  );
}

/** Bytes that are not valid in the source's encoding. */
export function badEncoding(byte: number, encoding: string): Fault {
  if (encoding !== "utf-8") {
    return {
      code: "encoding",
      detail: `found bytes that are not valid ${encoding}`,
      remedy: "the file is damaged or in another encoding",
    };
  }
  return {
    code: "encoding",
    detail: `found byte 0x${hex(byte, 2)}, which is not valid UTF-8 here`,
    remedy:
      "if the file is in a legacy code page, save it as UTF-8 or name it, " +
      'as in encoding: "windows-1252" or "shift_jis"',
  };
}

/** Input in `"utf-16le"`, `"utf-16be"` or `"utf-32"`, where only UTF-8 will do. */
export function wideEncoding(encoding: string): Fault {
  return {
    code: "encoding",
    detail: `the input is ${encoding.toUpperCase()}`,
    remedy: encoding === "utf-32"
      ? "save it as UTF-8"
      : "JsonReader reads UTF-8 only, so decode it first, or use JsonDocument or readItems",
  };
}

export function tooDeep(maxDepth: number): Fault {
  return {
    code: "limit",
    detail: `nesting is deeper than ${maxDepth}`,
    remedy: "raise maxDepth to allow it",
  };
}

export function tooLarge(what: string, maxValueBytes: number): Fault {
  return {
    code: "limit",
    detail: `the ${what} is longer than ${maxValueBytes} bytes`,
    remedy: "raise maxValueBytes to allow it",
  };
}
