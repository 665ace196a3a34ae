import { typeError } from "../../_internal/argument.ts";

/** Options for the priority queues. */
export interface PriorityOptions<P> {
  /**
   * Orders priorities, as for `Array.prototype.sort`. Without it they must be
   * numbers, and the least comes first.
   */
  compare?: ((a: P, b: P) => number) | undefined;
}

/** Throws unless `priority` has a place in the order of numbers. */
export function checkNumberPriority(priority: unknown): void {
  if (typeof priority !== "number" || priority !== priority) {
    throw priorityError(priority);
  }
}

function priorityError(priority: unknown): Error {
  const expected = 'a number, unless the queue is given "compare"';
  return typeof priority === "number"
    ? new RangeError('Cannot push item: "priority" is NaN, which has no order')
    : typeError("push item", "priority", priority, expected);
}
