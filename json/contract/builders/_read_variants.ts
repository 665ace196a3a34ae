// How a union reads a value that several of its variants might take.

import { isStringTag, wrongType } from "../../_core/scalars.ts";
import { ARRAY } from "../../_core/tag.ts";
import type { Codec } from "../codec/_codec.ts";
import { wrongString } from "../codec/_faults.ts";
import type { Issue } from "../codec/_issue.ts";
import type { Outcome, Reading } from "../codec/_reading.ts";

/**
 * Reads with each of `candidates` until one has no issue. The closest has the
 * fewest, and of those got furthest.
 *
 * Inside another union's trial, the outcome is remembered under `union`, since
 * unions inside unions would otherwise take exponential time.
 */
export function readVariants(
  union: object,
  candidates: readonly Codec[],
  from: Reading,
  token: number,
): Outcome {
  const { rules } = from;
  let outcome = from.outcomes?.get(union)?.get(token);
  if (outcome?.rules === rules) return outcome;
  outcome = undefined;
  const failures: Issue[][] = [];
  for (let i = 0; i < candidates.length && outcome === undefined; i++) {
    const outer = from.beginTrial();
    let value, issues;
    try {
      value = candidates[i]!.read(from, token);
    } finally {
      issues = from.endTrial(outer);
    }
    if (issues === undefined) outcome = { rules, value };
    else failures.push(issues);
  }
  outcome ??= {
    rules,
    refusals: failures.map((issues) => issues[0]!),
    closest: closestOf(failures),
  };
  if (from.trying && from.tape.tag(token) >= ARRAY) {
    const all = from.outcomes ??= new Map();
    all.set(union, (all.get(union) ?? new Map()).set(token, outcome));
  }
  return outcome;
}

function closestOf(failures: readonly Issue[][]): number {
  return failures.reduce((best, issues, index) => {
    const other = failures[best]!;
    const order = issues.length - other.length ||
      other[0]!.token - issues[0]!.token;
    return order < 0 ? index : best;
  }, 0);
}

/**
 * The issue for a value that no variant took. It lists what is `expected`,
 * unless a variant has more to say than that it expected something else.
 */
export function unionIssue(
  from: Reading,
  token: number,
  expected: () => string,
  refusals: readonly Issue[],
): Issue {
  const own = refusals.find(({ plain }) => !plain);
  if (own !== undefined) return own;
  const { tape } = from;
  const nullable = token === from.nullableAt;
  // A string that a variant has tested may be a password.
  const ruleOf = refusals.find((issue) => issue.ruleOf !== undefined)?.ruleOf;
  return {
    token,
    ruleOf,
    plain: true,
    fault() {
      const phrase = nullable ? `${expected()} or null` : expected();
      return ruleOf !== undefined && isStringTag(tape.tag(token))
        ? wrongString(phrase)
        : wrongType(phrase, tape.token(token));
    },
  };
}
