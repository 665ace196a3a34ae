// Standard Schema hands a contract a value that something else has parsed. Each
// codec takes such a value directly, and says only "here it is" or "unfit". To
// learn why, the whole value is written out and read as text, so the issues are
// those of reading. A codec does the same with its own part in any rare case.

import type { Fault } from "../../json_error.ts";
import { type NumberRules, toSettings } from "../../_core/settings.ts";
import { DECIMAL } from "../../_core/tag.ts";
import { parseTape } from "../../document/_parse.ts";
import type { Tape } from "../../document/_tape.ts";
import { isIterable } from "../../values/_to_json.ts";
import { writeValue } from "../../values/_walker.ts";
import { writeWhole, type Writing } from "../../values/_writing.ts";
import { emitBytes } from "../../writer/_emitter.ts";
import { toWriteSettings } from "../../writer/_settings.ts";
import { stackUseOf } from "./_call_stack.ts";
import { isPlain, isStruct, type Struct } from "./_kinds.ts";
import { type Read, Reading } from "./_reading.ts";

/** What a codec gives for a parsed value that does not fit. */
export const UNFIT: unique symbol = /* @__PURE__ */ Symbol("unfit");
export type Unfit = typeof UNFIT;

/** Turns a parsed value into a value of the contract, as reading its text would. */
export type Convert<T = unknown> = (
  call: Converting,
  parsed: unknown,
) => T | Unfit;

/** No JSON spells NaN, so it is kept as it is, for the contract to refuse in its place. */
const KEEPING_NAN = { nonFinite: "bare" } as const;

const ROUNDED: Fault = {
  code: "type",
  detail:
    "the number is past 2^53, so it may have been rounded when it was parsed",
  remedy:
    "read the bytes with the contract, or send it as a string under quotedNumbers",
  rule: "rounded",
  reason:
    "is past 2^53, so it may have been rounded when it was parsed; it must be sent as a string, or be read from the bytes",
};

/** The state of one call that takes a parsed value. */
export class Converting {
  /** The number rules of the nearest field, object or call. */
  rules: NumberRules;
  /** How many recursive contracts it is inside. */
  depth = 0;
  /** Whether a union is trying variants on an array or object around this value. */
  trying = false;
  /** The parsed value is the call's own, so its arrays may be changed, and be part of the result. */
  readonly owns: boolean;

  constructor(rules: NumberRules, owns = false) {
    this.rules = rules;
    this.owns = owns;
  }

  /** Whether a parsed value is a JSON object. In one that the call owns, no prototype need be looked up. */
  isObject(parsed: unknown): parsed is Struct {
    return this.owns
      ? typeof parsed === "object" && parsed !== null && !Array.isArray(parsed)
      : isPlain(parsed);
  }

  /** Whether a number may come as a string. */
  get quoting(): boolean {
    return this.rules.quotedNumbers || this.rules.nonFinite === "quoted";
  }

  /** What `read` makes of the value's text. It throws a `JsonError` if there is no such text. */
  asText<T>(read: Read<T>, parsed: unknown): T | Unfit {
    if (parsed === undefined) return UNFIT;
    const tape = indexParsed(parsed);
    try {
      const from = new Reading(tape, stackUseOf());
      const outer = from.beginTrial();
      const value = readParsed(read, this.rules)(from, 0);
      return from.endTrial(outer) === undefined ? value : UNFIT;
    } finally {
      tape.release();
    }
  }
}

/** A `convert` for a codec that has no way but through text. */
export function throughText<T>(read: Read<T>): Convert<T> {
  return (call, parsed) => call.asText(read, parsed);
}

/** Makes `read` take what {@linkcode indexParsed} gave, under `rules`. */
export function readParsed<T>(read: Read<T>, rules: NumberRules): Read<T> {
  return (from, token) => {
    from.wasParsed = true;
    from.rules = rules;
    return read(from, token);
  };
}

/** The text of a parsed value, indexed. */
export function indexParsed(parsed: unknown): Tape {
  const bytes = emitBytes(
    toWriteSettings(KEEPING_NAN),
    (out) => writeWhole(out, writeParsed, parsed),
    parsed,
  );
  return parseTape(bytes, toSettings(KEEPING_NAN));
}

/** Whether a value was a double past 2^53, and so may not be the integer that was sent. */
export function wasRounded(
  { tape, wasParsed }: Reading,
  token: number,
): boolean {
  return wasParsed && tape.tag(token) === DECIMAL &&
    isRounded(Number(tape.text(token)));
}

/** Raises a value for which {@linkcode wasRounded} holds, where only the exact integer will do. */
export function raiseRounded(from: Reading, token: number): never {
  return from.raise({ token, fault: () => ROUNDED });
}

export function isRounded(value: number): boolean {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

/** Whether `JSON.stringify` leaves a value out. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === "function" ||
    typeof value === "symbol";
}

/** As `serialize` writes, but a double past 2^53 gets an exponent, which tells it from a bigint. */
function writeParsed(to: Writing, value: unknown): void {
  const { out } = to;
  if (typeof value === "number" && isRounded(value)) {
    out.decimal(value.toExponential());
  } else if (Array.isArray(value)) {
    out.startArray();
    to.entries(value, writeItem);
    to.close();
  } else if (
    isStruct(value) && typeof value.toJSON !== "function" && !isIterable(value)
  ) {
    out.startObject();
    to.entries(Object.entries(value), writeMember);
    to.close();
  } else writeValue(to, value);
}

function writeItem(to: Writing, item: unknown): void {
  writeParsed(to, isAbsent(item) ? null : item);
}

function writeMember(to: Writing, [name, value]: [string, unknown]): void {
  if (isAbsent(value)) return;
  to.out.name(name);
  writeParsed(to, value);
}
