// Contracts recurse on the call stack, so they count how much of it they use.

import type { Fault } from "../../_fault.ts";

/**
 * In units of about one small frame, and well within the smallest stack of any
 * runtime. It lets a usual recursive contract reach the default `maxDepth`.
 */
const BUDGET = 5400;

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
