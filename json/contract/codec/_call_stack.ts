// Contracts recurse on the call stack, so they count how much of it they use.

import type { Fault } from "../../_core/fault.ts";

/**
 * In units of about 140 bytes, so about three quarters of V8's usual stack. It lets a
 * list or a tree of objects reach the default `maxDepth`.
 */
const BUDGET = 5100;

/** What a call into a contract takes, with a converter's own frames before it. */
export const CALL_COST = 16;

export const TOO_RECURSIVE: Fault = {
  code: "limit",
  detail:
    "the value is nested too deeply for a recursive contract, whatever maxDepth is; " +
    "check it for a cycle, or take its deep part as t.element() or t.unknown()",
};

/** Shared by all calls, since a converter may start one inside another. */
let used = 0;

/** Takes `cost` from the budget, if that much is left. Then `leave` must follow. */
export function enter(cost: number): boolean {
  if (used + cost > BUDGET) return false;
  used += cost;
  return true;
}

export function leave(cost: number): void {
  used -= cost;
}

/** Whether the stack ran out all the same: it was small, or the caller had used much of it. */
export function isOverflow(error: unknown): boolean {
  return error instanceof Error &&
    /^(?:Range|Internal)Error$/.test(error.name) &&
    /call stack|too much recursion/.test(error.message);
}
