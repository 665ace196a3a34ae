// Contracts recurse on the call stack, so each call counts how much of it it uses.

import { type Fault, JsonError, shorten } from "../json_error.ts";
import type { Visit, Write, Writing } from "../values/_writing.ts";
import { withRule } from "./_faults.ts";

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

/** A limit ends the whole call. No other variant of a union may be tried instead. */
export function isLimit(error: unknown): boolean {
  return error instanceof JsonError && error.code === "limit" ||
    isOverflow(error);
}

/**
 * Writes a value at a `cost` to the call stack. If the same function is already
 * writing that object further out, it would never end, so that is a cycle.
 */
export function writeRecursively(
  to: Writing,
  write: Write,
  value: unknown,
  cost: number,
): void {
  const { out, stackUsed, visit: outer } = to;
  const { depth } = out;
  for (let each = outer; each !== undefined; each = each.outer) {
    if (each.value === value && each.write === write && each.depth < depth) {
      if (typeof value !== "object") break;
      throw out.errorAtNext(cycle(out.pointerAt(each.depth)));
    }
  }
  if (stackUsed + cost > STACK_BUDGET) throw out.errorAtNext(TOO_RECURSIVE);
  to.stackUsed += cost;
  to.visit = { write, value, depth, outer };
  try {
    write(to, value);
  } finally {
    to.stackUsed = stackUsed;
    if (to.suspended) leaveLater(to, outer);
    else to.visit = outer;
  }
}

/** What is left of a suspended value is still inside it. */
function leaveLater(to: Writing, outer: Visit | undefined): void {
  const leave = (): void => void (to.visit = outer);
  to.later(leave, leave);
}

/** A value lies inside itself. `ancestor` is the pointer at which it was met before, if that is known. */
export function cycle(ancestor?: string): Fault {
  return withRule({
    code: "type",
    detail: ancestor === undefined
      ? "found a cycle: this value lies inside itself"
      : `found a cycle: this is the value at ${
        shorten(ancestor, 120) || "the root"
      } again`,
    remedy: "leave the link back out of the contract, or map it to an id",
  });
}
