// What both directions share: a copy of plain objects and arrays, in the order
// that they are written, which uses no call stack.

import { appendPointer } from "../_core/place.ts";
import { isPlainContainer } from "../_core/plain_values.ts";
import { errorAt, type Fault, type JsonError } from "../json_error.ts";

/** A plain object or an array. */
export type Container = Record<string | number, unknown>;

/** A container of the input, and the place in the copy that stands for it. */
export interface Slot {
  readonly input: Container;
  /** The container of the copy that has it under `key`. */
  readonly holder: Container;
  readonly key: string | number;
  readonly parent: Slot | undefined;
  readonly depth: number;
}

/**
 * Copies `value`. `visit` puts something in each slot, and returns a shallow
 * copy whose containers are to be visited in turn, if there is one.
 */
export function copyGraph(
  value: unknown,
  visit: (slot: Slot) => Container | undefined,
): Container {
  const top: Container = { value };
  const pending: Slot[] = [];
  const note = (
    holder: Container,
    key: string | number,
    parent?: Slot,
  ): void => {
    const input = holder[key] as Container;
    if (!isPlainContainer(input)) return;
    pending.push({
      input,
      holder,
      key,
      parent,
      depth: parent ? parent.depth + 1 : 0,
    });
  };
  note(top, "value");
  for (let slot; (slot = pending.pop());) {
    const copy = visit(slot);
    if (Array.isArray(copy)) {
      for (let i = copy.length - 1; i >= 0; i--) note(copy, i, slot);
    } else if (copy) {
      for (const name of Object.keys(copy).reverse()) note(copy, name, slot);
    }
  }
  return top;
}

/** The pointer of a slot in the input. */
export function pointerOf(slot: Slot): string {
  let pointer = "";
  for (; slot.parent; slot = slot.parent) {
    const wrapped = typeof slot.key === "number" &&
      !Array.isArray(slot.parent.input);
    pointer = appendPointer(wrapped ? "/$values" : "", slot.key) + pointer;
  }
  return pointer;
}

/** The error for a fault in the member `name` of a slot's input. */
export function errorInMember(
  action: string,
  fault: Fault,
  slot: Slot,
  name: string,
): JsonError {
  return errorAt(
    fault,
    { pointer: appendPointer(pointerOf(slot), name) },
    action,
  );
}
