import { decimalsEqual, MAX_INTEGER_DIGITS } from "../../_core/numbers.ts";
import { setOwn } from "../../_core/plain_values.ts";
import { INTEGER, LONG_INTEGER, NON_FINITE, TRUE } from "../../_core/tag.ts";
import type { Tape } from "../../document/_tape.ts";
import { JsonNumber } from "../../json_number.ts";

type Container = Record<string, unknown>;

/** The plain value of a token, with a bigint or a `JsonNumber` for each number that a double would change. */
export function exactValue(tape: Tape, top: number): unknown {
  // Containers are made empty and filled later, so that depth costs no call stack.
  const unfilled: [container: unknown[] | Container, token: number][] = [];
  const valueAt = (token: number): unknown => {
    const kind = tape.kind(token);
    if (kind === "null") return null;
    if (kind === "boolean") return tape.tag(token) === TRUE;
    if (kind === "string") return tape.string(token);
    if (kind === "number") {
      return exactNumber(tape.text(token), tape.tag(token));
    }
    const container = kind === "array" ? [] : {};
    unfilled.push([container, token]);
    return container;
  };
  const value = valueAt(top);
  for (let next; (next = unfilled.pop());) {
    const [container, token] = next;
    if (Array.isArray(container)) {
      for (const item of tape.children(token)) container.push(valueAt(item));
    } else {
      for (const [name, member] of tape.members(token)) {
        setOwn(container, name, valueAt(member));
      }
    }
  }
  return value;
}

function exactNumber(text: string, tag: number): number | bigint | JsonNumber {
  const double = Number(text);
  if (tag === INTEGER || tag === NON_FINITE) return double;
  if (tag === LONG_INTEGER) {
    if (Number.isSafeInteger(double)) return double;
    if (text.length <= MAX_INTEGER_DIGITS) return BigInt(text);
  } else if (Number.isFinite(double) && decimalsEqual(text, `${double}`)) {
    return double;
  }
  return new JsonNumber(text);
}
