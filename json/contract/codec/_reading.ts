import { duplicateName, type Fault } from "../../json_error.ts";
import {
  EXPECTED,
  mismatch,
  type ScalarType,
  wrongType,
} from "../../_core/scalars.ts";
import type { NumberRules } from "../../_core/settings.ts";
import type { Tape } from "../../document/_tape.ts";
import type { Constraint } from "../constraints/_constraint.ts";
import type { Reasons } from "../constraints/_reasons.ts";
import type { StackUse } from "./_call_stack.ts";
import { type Issue, IssuePlaces, withOwnReason, withRule } from "./_issue.ts";

/** Reads the value at `token`. Once it has raised an issue, what it returns is not to be used. */
export type Read<T = unknown> = (from: Reading, token: number) => T;

/** What came of trying a union's variants on one value. */
export interface Outcome {
  /** The number rules that they were tried under. */
  readonly rules: NumberRules;
  /** What the first variant that fits has read. */
  readonly value?: unknown;
  /** If none fits, the first issue of each. */
  readonly refusals?: readonly Issue[];
  /** If none fits, the index of the one that came closest. */
  readonly closest?: number;
}

const NO_TRIAL = -1;

/**
 * The state of one call that reads.
 *
 * An issue is thrown, unless the call collects issues or a union is trying a
 * variant. Then the codec that raised it returns `undefined` or an unfinished
 * container. So whoever would show a value to user code first compares
 * `issueCount` with what it was before that value.
 */
export class Reading {
  readonly tape: Tape;
  readonly stack: StackUse;
  /** The number rules of the nearest field, object or call. */
  rules: NumberRules;
  /** The input is the text of a value that was parsed before, by something that rounds long integers. */
  wasParsed = false;
  /** The value for which null would have done too. */
  nullableAt = -1;
  /** For each union inside a trial, its outcome for each token, so that the next trial need not ask again. */
  outcomes: Map<object, Map<number, Outcome>> | undefined = undefined;
  readonly #maxIssues: number | undefined;
  #issues: Issue[] | undefined = undefined;
  /** How many issues there were when the innermost trial began. */
  #trialStart = NO_TRIAL;
  #reasons: Reasons | undefined = undefined;
  #reasonsAt = -1;

  /** With `maxIssues`, issues are collected instead of thrown. */
  constructor(tape: Tape, stack: StackUse, maxIssues?: number) {
    this.tape = tape;
    this.stack = stack;
    this.rules = tape.settings;
    this.#maxIssues = maxIssues;
  }

  get issueCount(): number {
    return this.#issues === undefined ? 0 : this.#issues.length;
  }

  /** The issues that have been collected. */
  get issues(): readonly Issue[] {
    return this.#issues ?? [];
  }

  /** Whether a variant is being tried. */
  get trying(): boolean {
    return this.#trialStart !== NO_TRIAL;
  }

  /** Whether the rest of a container need not be read, since the variant on trial has an issue. */
  get ruledOut(): boolean {
    return this.trying && this.issueCount > this.#trialStart;
  }

  /** Starts to hold issues back. Pass the result to `endTrial`, even after a throw. */
  beginTrial(): number {
    const outer = this.#trialStart;
    this.#trialStart = this.issueCount;
    return outer;
  }

  /** Takes away the issues of the trial and returns them, if it had any. */
  endTrial(outer: number): Issue[] | undefined {
    const start = this.#trialStart;
    this.#trialStart = outer;
    return this.issueCount > start ? this.#issues!.splice(start) : undefined;
  }

  /** Reads a value, and gives its issues a builder's own reasons. Those of its children keep theirs. */
  readWithReasons<T>(reasons: Reasons, read: Read<T>, token: number): T {
    const outer = this.#reasons;
    const outerAt = this.#reasonsAt;
    this.#reasons = reasons;
    this.#reasonsAt = token;
    const value = read(this, token);
    this.#reasons = outer;
    this.#reasonsAt = outerAt;
    return value;
  }

  /** Throws or collects an issue. */
  raise(issue: Issue): never {
    if (issue.token === this.#reasonsAt && issue.absent === undefined) {
      issue = withOwnReason(issue, this.#reasons);
    }
    if (!this.trying) {
      const { tape } = this;
      if (this.#maxIssues === undefined) {
        const place = new IssuePlaces(tape, issue.token).of(issue);
        throw tape.settings.makeError(withRule(issue.fault()), place);
      }
      if (this.issueCount >= this.#maxIssues) {
        throw tape.error(tooManyIssues(this.#maxIssues), issue.token);
      }
    }
    (this.#issues ??= []).push(issue);
    return undefined as never;
  }

  /** Raises a value that is not what `expected` describes. */
  mismatch(
    token: number,
    expected: string | (() => string),
    hint?: string,
    rule = "type",
  ): never {
    const nullable = token === this.nullableAt;
    return this.raise({
      token,
      plain: hint === undefined,
      fault: () => {
        let phrase = typeof expected === "string" ? expected : expected();
        if (nullable) phrase += " or null";
        const fault = wrongType(phrase, this.tape.token(token), hint);
        return { ...fault, rule, reason: `must be ${phrase}` };
      },
    });
  }

  /** Raises a value that the getter for `type` refused, with that getter's own hint. */
  wrongScalar(
    token: number,
    type: ScalarType,
    expected: string = EXPECTED[type],
  ): never {
    const fault = mismatch(type, this.tape.token(token), this.rules);
    if (fault.code !== "limit") {
      return this.mismatch(token, expected, fault.remedy);
    }
    if (type === "bigint") throw this.tape.error(fault, token);
    return this.raise({ token, fault: () => fault });
  }

  /** Raises each constraint that the value at `token` breaks. */
  check<T>(
    constraints: readonly Constraint<T>[],
    value: T,
    token: number,
  ): void {
    for (let i = 0; i < constraints.length; i++) {
      if (!constraints[i]!.holds(value)) this.#broken(constraints[i]!, token);
    }
  }

  #broken({ fault }: Constraint<never>, token: number): void {
    this.raise({ token, ruleOf: token, fault: () => fault });
  }

  /** Whether the issues since there were `count` leave the value at `token` whole, having only broken its rules. */
  leftWhole(count: number, token: number): boolean {
    for (let i = count; i < this.issueCount; i++) {
      if (this.#issues![i]!.ruleOf !== token) return false;
    }
    return true;
  }

  /** Whether the member whose `name` gives a key for the second time takes the place of the first. */
  replaces(name: number): boolean {
    const { duplicates } = this.tape.settings;
    if (duplicates === "reject") {
      this.raise({
        token: name,
        fault: () => duplicateName(this.tape.string(name)),
      });
    }
    return duplicates === "last";
  }

  /** A copy of a value's bytes. `slice` would not copy a Node `Buffer`. */
  copy(token: number): Uint8Array<ArrayBuffer> {
    const { tape } = this;
    return new Uint8Array(
      tape.bytes.subarray(tape.start(token), tape.end(token)),
    );
  }
}

function tooManyIssues(most: number): Fault {
  return {
    code: "limit",
    detail: `there are more than ${most} issues, so the rest was not checked`,
    remedy: "mend these, or raise maxIssues",
    rule: "maxIssues",
    reason: "has too many faults to list",
  };
}
