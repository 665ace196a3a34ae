import { isStringTag } from "../_core/scalars.ts";
import { ARRAY, STRING } from "../_core/tag.ts";
import { valuesEqual } from "../document/_equality.ts";
import type { Tape } from "../document/_tape.ts";
import type { Budget } from "./_budget.ts";
import {
  compareScalars,
  compareToken,
  scalarAt,
  scalarOfCount,
} from "./_compare.ts";
import { compareMember } from "./_member_comparison.ts";
import { Patterns } from "./regexp/_patterns.ts";
import {
  type Comparison,
  EQUAL,
  GREATER,
  isOrdered,
  LESS,
  type Operand,
  type PatternTest,
  type Query,
  type Scalar,
  type Test,
  UNORDERED,
} from "./syntax/_tree.ts";

/** What filters need of the evaluator that calls them. */
export interface Queries {
  readonly tape: Tape;
  readonly budget: Budget;
  /** The values that a query selects, where `@` is `candidate`. */
  all(query: Query, candidate: number): readonly number[];
  /** The value of a query that has `keys`, if there is one. */
  one(query: Query, candidate: number): number | undefined;
  /** As `Tape.members`, but paid for. */
  members(object: number): ReadonlyMap<string, number>;
}

/** An operand's value: a token, a scalar that is not in the data, or the RFC's Nothing. */
type Value = number | Scalar | undefined;

/** Decides the expressions of filters. */
export class Filters {
  readonly #queries: Queries;
  readonly #budget: Budget;
  readonly #patterns: Partial<Record<PatternTest["type"], Patterns>> = {};

  constructor(queries: Queries) {
    this.#queries = queries;
    this.#budget = queries.budget;
  }

  /** Whether `test` is true where `@` is `candidate`. */
  passes(test: Test, candidate: number): boolean {
    if (test.type !== "comparison") return this.#holds(test, candidate);
    this.#budget.spend(1);
    const { member, accepts } = test;
    const outcome = member &&
      compareMember(this.#queries.tape, candidate, member);
    return ((outcome ?? this.#compare(test, candidate)) & accepts) !== 0;
  }

  #holds(test: Exclude<Test, Comparison>, candidate: number): boolean {
    this.#budget.spend(1);
    switch (test.type) {
      case "query":
        return test.keys === undefined
          ? this.#queries.all(test, candidate).length > 0
          : this.#queries.one(test, candidate) !== undefined;
      case "not":
        return !this.passes(test.test, candidate);
      case "and":
      case "or": {
        const decisive = test.type === "or";
        for (const part of test.tests) {
          if (this.passes(part, candidate) === decisive) return decisive;
        }
        return !decisive;
      }
      default:
        return this.#matches(test, candidate);
    }
  }

  #compare(comparison: Comparison, candidate: number): number {
    const left = this.#valueOf(comparison.left, candidate);
    const right = this.#valueOf(comparison.right, candidate);
    if (left === undefined || right === undefined) {
      return left === right ? EQUAL : UNORDERED;
    }
    const { tape } = this.#queries;
    const { accepts } = comparison;
    if (typeof left === "number") {
      if (typeof right === "object") {
        return this.#compareToken(left, right, accepts);
      }
      if (tape.kind(left) !== tape.kind(right)) return UNORDERED;
      if (tape.tag(right) < ARRAY) {
        return this.#compareToken(left, scalarAt(tape, right), accepts);
      }
      if (this.#lengthOf(left) !== this.#lengthOf(right)) return UNORDERED;
      this.#budget.spend(Math.min(sizeOf(tape, left), sizeOf(tape, right)));
      return valuesEqual(tape, left, tape, right) ? EQUAL : UNORDERED;
    }
    if (typeof right === "object") {
      this.#budget.spendOnText(left.text.length + right.text.length);
      return compareScalars(left, right);
    }
    const mirrored = this.#compareToken(right, left, accepts);
    return mirrored === LESS ? GREATER : mirrored === GREATER ? LESS : mirrored;
  }

  #compareToken(left: number, right: Scalar, accepts: number): number {
    const { tape } = this.#queries;
    if (tape.tag(left) >= ARRAY) return UNORDERED;
    this.#budget.spendOnText(right.text.length + sizeOf(tape, left));
    return compareToken(tape, left, right, isOrdered(accepts));
  }

  #valueOf(operand: Operand, candidate: number): Value {
    const queries = this.#queries;
    switch (operand.type) {
      case "query":
        return queries.one(operand, candidate);
      case "literal":
        return operand.scalar;
      case "count":
        return scalarOfCount(queries.all(operand.query, candidate).length);
      case "value": {
        const values = queries.all(operand.query, candidate);
        return values.length === 1 ? values[0] : undefined;
      }
      case "length": {
        const length = this.#lengthOf(
          this.#valueOf(operand.operand, candidate),
        );
        return length === undefined ? undefined : scalarOfCount(length);
      }
    }
  }

  /** How many code points, items or distinct names a value has. */
  #lengthOf(value: Value): number | undefined {
    const { tape } = this.#queries;
    if (typeof value === "number" && tape.tag(value) >= ARRAY) {
      return tape.isArray(value)
        ? tape.children(value).length
        : this.#queries.members(value).size;
    }
    const text = this.#textOf(value);
    if (text === undefined) return undefined;
    let length = 0;
    for (let at = 0; at < text.length; length++) {
      at += text.codePointAt(at)! > 0xffff ? 2 : 1;
    }
    return length;
  }

  #matches(test: PatternTest, candidate: number): boolean {
    const text = this.#textOf(this.#valueOf(test.text, candidate));
    if (text === undefined) return false;
    // A literal pattern is only looked up, however long it is.
    const pattern =
      test.pattern.type === "literal" && test.pattern.scalar.tag === STRING
        ? test.pattern.scalar.text
        : this.#textOf(this.#valueOf(test.pattern, candidate));
    if (pattern === undefined) return false;
    const patterns = this.#patterns[test.type] ??= new Patterns(
      test.type === "match",
      this.#budget,
    );
    return patterns.test(pattern, text);
  }

  /** The content of a value that is a string, paid for as text that is read through. */
  #textOf(value: Value): string | undefined {
    const { tape } = this.#queries;
    let text: string | undefined;
    if (typeof value === "number") {
      if (isStringTag(tape.tag(value))) text = tape.string(value);
    } else if (value?.tag === STRING) text = value.text;
    this.#budget.spendOnText(text?.length ?? 0);
    return text;
  }
}

/** How many bytes a value is written in. */
function sizeOf(tape: Tape, token: number): number {
  return tape.end(token) - tape.start(token);
}
