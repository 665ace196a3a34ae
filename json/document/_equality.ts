import { NON_FINITE } from "../_core/tag.ts";
import { decimalsEqual } from "../_core/numbers.ts";
import type { Tape } from "./_tape.ts";

/** Whether two values are the same, whatever their member order, escapes and number spelling. */
export function valuesEqual(
  left: Tape,
  leftRoot: number,
  right: Tape,
  rightRoot: number,
): boolean {
  // Pairs of tokens, so that depth costs no call stack.
  const pending = [leftRoot, rightRoot];
  while (pending.length > 0) {
    const b = pending.pop()!;
    const a = pending.pop()!;
    const kind = left.kind(a);
    if (kind !== right.kind(b)) return false;
    if (kind === "array") {
      const items = left.children(a);
      const others = right.children(b);
      if (items.length !== others.length) return false;
      items.forEach((item, index) => pending.push(item, others[index]!));
    } else if (kind === "object") {
      const members = left.members(a);
      const others = right.members(b);
      if (members.size !== others.size) return false;
      for (const [name, value] of members) {
        const other = others.get(name);
        if (other === undefined) return false;
        pending.push(value, other);
      }
    } else if (kind === "string") {
      if (!right.spells(b, left.string(a))) return false;
    } else if (
      kind === "number" && left.tag(a) !== NON_FINITE &&
      right.tag(b) !== NON_FINITE
    ) {
      if (!decimalsEqual(left.text(a), right.text(b))) return false;
    } else if (left.text(a) !== right.text(b)) {
      return false;
    }
  }
  return true;
}
