// Contracts recurse on the call stack, so each call counts how much of it it uses.

import type { Fault } from "../../json_error.ts";

/**
 * In units of about 140 bytes, so about three quarters of V8's usual stack. It lets a
 * list or a tree of objects reach the default `maxDepth`.
 */
export const STACK_BUDGET = 5100;

/** What a call into a contract takes, with a converter's own frames before it. */
export const CALL_COST = 16;

export const TOO_RECURSIVE: Fault = {
  code: "limit",
  detail:
    "the value is nested too deeply for a recursive contract, whatever maxDepth is",
  remedy: "take its deep part as t.element() or t.unknown()",
};

/** How much of the budget a call that reads is using. */
export interface StackUse {
  used: number;
}

/** The count of the call that gave each reader, or each element's tape, to a converter. */
const lenders = /* @__PURE__ */ new WeakMap<object, StackUse>();

/** Makes a call that a converter starts on `input` count as part of the call that runs it. */
export function lendStack(stack: StackUse, input: object): void {
  lenders.set(input, stack);
}

/** The count for a call that reads `input`: that of the call around it, or a new one. */
export function stackUseOf(input?: object): StackUse {
  return input && lenders.get(input) || { used: 0 };
}

/**
 * Whether the stack ran out all the same: it was small, or the caller had used
 * much of it. Engines tell that from other range errors by their wording alone.
 */
export function isOverflow(error: unknown): boolean {
  const { name, message } = Object(error);
  return (name === "RangeError" || name === "InternalError") &&
    /call stack|too much recursion/.test(message);
}
