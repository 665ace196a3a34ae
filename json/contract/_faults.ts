// The wording that several codecs share, and the `rule` and `reason` that every
// issue of a contract has.

import { describe } from "../../_internal/argument.ts";
import {
  type Fault,
  type JsonErrorCode,
  missingKey,
  shorten,
} from "../json_error.ts";
import { JsonNumber } from "../json_number.ts";
import { isDate } from "../values/_to_json.ts";
import type { Emitter } from "../writer/_emitter.ts";
import type { ReasonOptions } from "./contract_options.ts";

/** One sentence for all of a builder's issues, or one for each rule. */
export type Reasons = NonNullable<ReasonOptions["reason"]>;

/** The builder's own reason for `rule`. A single sentence is about a value, so it does not cover an absent one. */
export function reasonFor(
  reasons: Reasons | undefined,
  rule: string | undefined,
): string | undefined {
  if (typeof reasons !== "object") {
    return rule === "required" ? undefined : reasons;
  }
  return rule !== undefined && Object.hasOwn(reasons, rule)
    ? reasons[rule]
    : undefined;
}

/** What an end user is told of a fault that has no reason of its own. */
const REASONS: Record<JsonErrorCode, string> = {
  syntax: "is not valid JSON",
  truncated: "is incomplete",
  encoding: "is not in a readable encoding",
  limit: "is too large",
  duplicate: "must not be repeated",
  type: "is not valid",
  missing: "is required",
};

/** A fault with its `rule` and its `reason`, which may be one of a builder's own `reasons`. */
export function withRule(fault: Fault, reasons?: Reasons): Fault {
  const { code, expected } = fault;
  const rule = fault.rule ?? (code === "missing" ? "required" : code);
  const reason = reasonFor(reasons, rule) ?? fault.reason ??
    (expected === undefined ? REASONS[code] : `must be ${expected}`);
  return rule === fault.rule && reason === fault.reason
    ? fault
    : { ...fault, rule, reason };
}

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
  if (value instanceof JsonNumber) return `the number ${shorten(value.text)}`;
  if (isDate(value) && Number.isNaN(value.getTime())) return "an invalid Date";
  return typeof value === "boolean" ? String(value) : describe(value);
}

/** A value, which a message calls `found`, is not what `expected` describes. */
export function wrongKind(
  expected: string,
  found: string,
  hint?: string,
  rule = "type",
): Fault {
  return {
    code: "type",
    detail: `expected ${expected} but found ${found}`,
    remedy: hint,
    expected,
    rule,
    reason: `must be ${expected}`,
  };
}

/** Throws for a value to write that is not what `expected` describes. */
export function refuse(
  out: Emitter,
  value: unknown,
  expected: string,
  hint?: string,
  rule?: string,
): never {
  throw out.errorAtNext(wrongKind(expected, describeValue(value), hint, rule));
}

/** What a message calls a string that has failed a test of the user's. It may be a password, so it is not shown. */
export const ANOTHER_STRING = "another string";

/** An object lacks the member `name`, which `codec` would have read. */
export function missingMember(
  name: string,
  codec: { expected(): string; reasons?: Reasons | undefined },
): Fault {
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

/** The call has found as many issues as it may list. */
export function tooManyIssues(
  most: number,
  detail = `there are more than ${most} issues, so the rest was not checked`,
): Fault {
  return {
    code: "limit",
    detail,
    remedy: "mend these, or raise maxIssues",
    rule: "maxIssues",
    reason: "has too many faults to list",
  };
}
