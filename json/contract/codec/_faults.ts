// The wording that several codecs share.

import { describe } from "../../../_internal/argument.ts";
import { type Fault, missingKey, shorten } from "../../json_error.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { reasonFor } from "../constraints/_reasons.ts";
import type { Codec } from "./_codec.ts";
import { withRule } from "./_issue.ts";

export const AN_OBJECT = "an object";
export const ANY_VALUE = "a value";

/** A value as a message names it: `the string "a"`, `null`, `a Map`. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") {
    return `the string ${shorten(JSON.stringify(value))}`;
  }
  if (typeof value === "number" || typeof value === "bigint") {
    return `the ${typeof value} ${shorten(String(value))}`;
  }
  if (Array.isArray(value)) return "an array";
  return typeof value === "boolean" ? String(value) : describe(value);
}

/** Throws for a value to write that is not what `expected` describes. */
export function refuse(
  out: Emitter,
  value: unknown,
  expected: string,
  hint?: string,
  rule = "type",
): never {
  throw out.errorAtNext({
    code: "type",
    detail: `expected ${expected} but found ${describeValue(value)}`,
    remedy: hint,
    expected,
    rule,
    reason: `must be ${expected}`,
  });
}

/** A string failed a test of the user's. It may be a password, so it is not shown. */
export function wrongString(expected: string): Fault {
  return {
    code: "type",
    detail: `expected ${expected} but found another string`,
    expected,
  };
}

/** An object lacks the member `name`, which `codec` would have read. */
export function missingMember(name: string, codec: Codec): Fault {
  return withRule({
    ...missingKey("object", name),
    remedy: `expected ${codec.expected()}`,
    reason: reasonFor(codec.reasons, "required"),
  });
}

/** Two entries of one object would be written under `name`. */
export function nameTaken(name: string): Fault {
  return withRule({
    code: "duplicate",
    detail: `the name ${
      shorten(JSON.stringify(name))
    } would occur twice in one object`,
    remedy: "remove one",
  });
}

/** Joins phrases as `a, b or c`, each once. */
export function either(phrases: readonly string[]): string {
  const distinct = [...new Set(phrases)];
  const last = distinct.pop()!;
  return distinct.length === 0
    ? last
    : `${shorten(distinct.join(", "), 200)} or ${last}`;
}
