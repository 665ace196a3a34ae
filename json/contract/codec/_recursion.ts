// Writing through a contract that may come back to itself.

import { type Fault, shorten } from "../../json_error.ts";
import type { Visit, Write, Writing } from "../../values/_writing.ts";
import { STACK_BUDGET, TOO_RECURSIVE } from "./_call_stack.ts";
import { withRule } from "./_issue.ts";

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

function cycle(ancestor: string): Fault {
  return withRule({
    code: "type",
    detail: `found a cycle: this is the value at ${
      shorten(ancestor, 120) || "the root"
    } again`,
    remedy: "leave the link back out of the contract, or map it to an id",
  });
}
