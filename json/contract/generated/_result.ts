import { type Constants, spellName } from "../../_core/engine.ts";
import type { Member } from "../object/_member.ts";

/** Statements that make the object `result` from `value0`, `value1` and so on, one for each member. */
export function buildResult(
  members: readonly Member[],
  constants: Constants,
): string {
  const literal: string[] = [];
  const stores: string[] = [];
  for (const [i, { key, optional }] of members.entries()) {
    const spelled = spellName(key);
    const store = `result[${spelled ?? constants.of(key)}] = value${i};`;
    // Keys go into the literal up to the first that may be left out, which keeps them in order.
    if (optional) stores.push(`if (value${i} !== undefined) ${store}`);
    else if (stores.length > 0) stores.push(store);
    else literal.push(`${spelled ?? `[${constants.of(key)}]`}: value${i}`);
  }
  return `const result = { ${literal.join(", ")} }; ${stores.join("\n")}`;
}
