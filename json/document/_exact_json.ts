// What `toJSON` gives for indexed JSON. `JSON.stringify` prints every number as
// a double, so one that a double would change goes to it as a `JsonNumber`,
// which is written exactly or refused.

import {
  decimalsEqual,
  parseDecimal,
  printsExactly,
} from "../_core/numbers.ts";
import { DECIMAL, LONG_INTEGER, NON_FINITE } from "../_core/tag.ts";
import { JsonNumber } from "../json_number.ts";
import { parseTape } from "./_parse.ts";
import { type Tape, TOKEN_WORDS } from "./_tape.ts";
import { toValue } from "./_values.ts";

/** Enough digits to tell any two doubles apart. */
const DOUBLE_DIGITS = 17;

/**
 * Whether a number of a document is as good in its plain value: a bigint, which
 * `JSON.stringify` refuses; rounded as `numbers: "float"` asked; or only a longer
 * spelling of a double, as C prints 0.1 as 0.10000000000000001.
 */
function isPlainEnough(text: string, tape: Tape, tag: number): boolean {
  const value = Number(text);
  if (tape.settings.numbers === "float") return Number.isFinite(value);
  if (tag === LONG_INTEGER || printsExactly(text)) return true;
  const { length } = parseDecimal(text).digits;
  return Number.isFinite(value) && length <= DOUBLE_DIGITS &&
    decimalsEqual(text, value.toPrecision(length));
}

/** The plain value at `token` if `isKept` holds for its long numbers, and otherwise one with exact numbers. */
export function toExactJson(
  tape: Tape,
  token: number,
  isKept: (text: string, tape: Tape, tag: number) => boolean = isPlainEnough,
): unknown {
  let plain = true;
  for (let at = token, end = tape.next(token); at < end; at += TOKEN_WORDS) {
    const tag = tape.tag(at);
    if (tag === NON_FINITE) {
      throw new TypeError(
        `Cannot convert ${
          tape.text(at)
        } for JSON.stringify, which would write null; use stringify with "nonFinite"`,
      );
    }
    if (tag === LONG_INTEGER || tag === DECIMAL) {
      plain &&= isKept(tape.text(at), tape, tag);
    }
  }
  const value = plain ? toValue(tape, token) : withExactNumbers(tape, token);
  // `JSON.stringify` does not call `toJSON` on the result of one.
  return value instanceof JsonNumber ? value.toJSON() : value;
}

function withExactNumbers(tape: Tape, token: number): unknown {
  const exact = parseTape(
    tape.bytes.subarray(tape.start(token), tape.end(token)),
    { ...tape.settings, encoding: "utf-8", numbers: "exact" },
  );
  try {
    return toValue(exact, 0);
  } finally {
    exact.release();
  }
}
