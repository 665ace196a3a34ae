// The state of one call that reads or checks, and the interface through which a
// codec sees its input.
//
// Input is either indexed text (`_index_reading.ts`) or a JavaScript value
// (`_value_reading.ts`). A codec is handed a `Reading` and a reference `at`, which
// is a token of the index or else the value itself, and asks the reading what
// stands there. So each rule is written once, and holds for both kinds of input.
//
// What does not fit is an issue. A codec raises it and carries on, and what it
// returns is then `undefined` or an unfinished container. So whoever would show a
// value to a user's code first checks that `issues` has not grown. Issues stay
// data until the call ends, since a union discards most of what its variants find.
//
// No path is kept on the way down, so input that fits pays nothing for one. A
// container that sees `issues` grow while it reads an entry calls `within`, which
// gathers the new issues under that entry's key.

import { EXPECTED, hintFor, type ScalarType } from "../_core/scalars.ts";
import type { NumberRules, Settings } from "../_core/settings.ts";
import { duplicateName, type Fault, type Place } from "../json_error.ts";
import { isNumberText } from "../json_number.ts";
import type { StackUse } from "./_call_stack.ts";
import { type Reasons, tooManyIssues, withRule, wrongKind } from "./_faults.ts";

/** Reads what stands `at` a place in the input. Once it has raised an issue, what it returns is not to be used. */
export type Read<T = unknown> = (from: Reading, at: unknown) => T;

/** The names in JSON and the indexes that lead from the root of a call to a value. */
export type Path = (string | number)[];

/** One thing that is wrong with the input. */
export interface Issue {
  /** The value or name to blame. For an absent member, it is the object. */
  readonly at: unknown;
  /** Words the fault. It may read the input, and so is called before the call ends. */
  readonly fault: (orNull: boolean) => Fault;
  /** Set if the blame lies with this member of the value that was being read. */
  readonly member?: string | undefined;
  readonly isAbsent?: boolean | undefined;
  /** The place inside the value, where a hand-written converter has given one. */
  readonly place?: Place | undefined;
  /** The value was read whole, and only broke a constraint or a refinement. */
  readonly brokeRule?: boolean | undefined;
  /** All that it says is what was expected, so a union may list that beside its other variants. */
  readonly isPlain?: boolean | undefined;
  /** Null would have done too. */
  readonly orNull?: boolean | undefined;
  /** It has ended the call, and is reported as it is. */
  readonly isFatal?: boolean | undefined;
  /** The `reason` option of the nearest builder that has one. */
  readonly reasons?: Reasons | undefined;
}

/** The issues of one entry of a container. */
export class EntryIssues {
  readonly key: string | number;
  readonly issues: Finding[];

  constructor(key: string | number, issues: Finding[]) {
    this.key = key;
    this.issues = issues;
  }
}

export type Finding = Issue | EntryIssues;

/** Whether a finding is an issue of the value itself. */
export function isIssue(finding: Finding): finding is Issue {
  return !(finding instanceof EntryIssues);
}

/** The names of an object contract, as a reading needs them. */
export interface NameList {
  /** The index of a name, or `undefined` if it is not on the list. */
  indexOf(name: string): number | undefined;
}

/** What a union, or a codec that runs a user's code, has made of one value. */
interface Remembered {
  /** The codec, or a part of it that no other has. */
  readonly site: object;
  readonly at: unknown;
  readonly rules: NumberRules;
  readonly outcome: unknown;
}

const NO_TRIAL = -1;

/** One call's view of its input, and what it has found wrong there. */
export abstract class Reading {
  readonly settings: Settings;
  readonly stack: StackUse;
  /** The number rules of the nearest field, object or call. */
  rules: NumberRules;
  /** The input is the call's own, so its containers may be changed, and be part of the result. */
  readonly owns: boolean;
  /** What is wrong so far. The last ones belong to the value that was read last. */
  readonly issues: Finding[] = [];
  /** The call has its answer, so no further issue counts and no user's code runs. */
  halted = false;
  /** The outermost union that is choosing a variant keeps its memory here. */
  memory: UnionMemory | undefined = undefined;
  readonly #maxIssues: number | undefined;
  #count = 0;
  /** The length of `issues` when the innermost trial began. */
  #trialStart = NO_TRIAL;

  /** Without `maxIssues`, the first issue halts the call. */
  constructor(
    settings: Settings,
    stack: StackUse,
    maxIssues: number | undefined,
    owns: boolean,
  ) {
    this.rules = this.settings = settings;
    this.stack = stack;
    this.#maxIssues = maxIssues;
    this.owns = owns;
  }

  /** The kind of a value, as one of the tags of `_core/tag.ts`. It is `END` for what JSON has no form for. */
  abstract tag(at: unknown): number;
  /** The text of a string or name. */
  abstract string(at: unknown): string | undefined;
  /** A number that is known to be a safe integer with no look at its spelling, and otherwise NaN. */
  abstract shortInteger(at: unknown): number;
  /** A finite number that needs no look at its spelling to be taken as a double, and otherwise NaN. */
  abstract shortNumber(at: unknown): number;
  /** An integer that is known to be exact with no look at its spelling. */
  abstract shortBigInt(at: unknown): bigint | undefined;
  /** How a number with no quotes is spelled, even if that is `NaN` or `Infinity`. */
  abstract spelling(at: unknown): string | undefined;
  abstract date(at: unknown): Date | undefined;
  abstract bytes(at: unknown): Uint8Array | undefined;
  /** Any value, as `t.unknown()` gives it. */
  abstract value(at: unknown): unknown;
  /** The references of an array's items, in an array that the caller may overwrite and keep. */
  abstract items(at: unknown): unknown[] | undefined;
  /** The reference of an object, for the next five methods. */
  abstract object(at: unknown): unknown;
  /** The references of an object's names, in order, repeated ones included. */
  abstract names(object: unknown): unknown[];
  /** The index on `list` of one of those names. */
  abstract indexOn(list: NameList, name: unknown): number | undefined;
  /** The value that follows one of those names, or `undefined` if that stands for no member. */
  abstract valueAfter(object: unknown, name: unknown): unknown;
  /** The value of the member that is called `name`, if there is one. */
  abstract member(object: unknown, name: string): unknown;
  /** Visits each member, with repeated names settled as `duplicates` says. */
  abstract forEachMember(
    object: unknown,
    visit: (at: unknown, name: string) => void,
  ): void;
  /** A value as a message names it: `the string "a"`, `null`, `an object`. */
  abstract describe(at: unknown): string;
  /** How far into the value `at` the first of its `issues` lies, as numbers to compare in turn. */
  abstract progress(at: unknown, issues: readonly Finding[]): number[];
  /** The place of an issue, which was raised at the end of `path`. */
  abstract placeOf(issue: Issue, path: Path): Place;

  /** Notes that the recursive contract `site` begins on a value, and tells whether it is inside that value already. */
  enter(_site: object, _at: unknown): boolean {
    return false;
  }

  /** Undoes `enter`. */
  leave(): void {}

  /** Whether a union is trying a variant. */
  get trying(): boolean {
    return this.#trialStart !== NO_TRIAL;
  }

  /** Whether the rest of a container need not be read. */
  get ruledOut(): boolean {
    return this.halted || this.trying && this.issues.length > this.#trialStart;
  }

  /** Starts to hold issues back. Pass the result to `endTrial`, even after a throw. */
  beginTrial(): number {
    const outer = this.#trialStart;
    this.#trialStart = this.issues.length;
    return outer;
  }

  /** Takes away the issues of the trial and returns them, if it had any. One that halted the call stays. */
  endTrial(outer: number): Finding[] | undefined {
    const start = this.#trialStart;
    this.#trialStart = outer;
    if (this.issues.length === start) return undefined;
    const issues = this.issues.splice(start);
    if (!this.halted) return issues;
    this.issues.push(lastOf(issues));
    return undefined;
  }

  raise(issue: Issue): never {
    if (this.halted) return undefined as never;
    if (!this.trying) {
      const most = this.#maxIssues;
      if (most === undefined) this.halted = true;
      else if (this.#count++ >= most) {
        const { at, member, isAbsent } = issue;
        const fault = (): Fault => tooManyIssues(most);
        return this.halt({ at, fault, member: isAbsent ? undefined : member });
      }
    }
    this.issues.push(issue);
    return undefined as never;
  }

  /** Raises an issue that ends the call, such as a limit. No other variant of a union is tried instead. */
  halt(issue: Issue): never {
    if (!this.halted) this.issues.push({ ...issue, isFatal: true });
    this.halted = true;
    return undefined as never;
  }

  /** Raises a value that is not what `expected` describes. */
  mismatch(
    at: unknown,
    expected: string | (() => string),
    hint?: string,
    rule = "type",
  ): never {
    return this.raise({
      at,
      isPlain: hint === undefined,
      fault: (orNull) => {
        let phrase = typeof expected === "string" ? expected : expected();
        if (orNull) phrase += " or null";
        return wrongKind(phrase, this.describe(at), hint, rule);
      },
    });
  }

  /** Whether the member whose `name` gives a key for the second time takes the place of the first. */
  replaces(name: unknown): boolean {
    const { duplicates } = this.settings;
    if (duplicates === "reject") {
      const member = this.string(name) ?? String(name);
      this.raise({ at: name, member, fault: () => duplicateName(member) });
    }
    return duplicates === "last";
  }

  /** Gathers the issues from the index `start` on under the entry `key`, and returns the new length of `issues`. */
  within(start: number, key: string | number): number {
    return this.issues.push(new EntryIssues(key, this.issues.splice(start)));
  }

  /** Reads the entry `key` of a container. */
  entry<T>(read: Read<T>, at: unknown, key: string | number): T {
    const start = this.issues.length;
    const value = read(this, at);
    if (this.issues.length > start) this.within(start, key);
    return value;
  }

  /** Changes the issues from the index `start` on that blame the value that was read last, and no entry of it. */
  amend(start: number, change: (issue: Issue) => Issue): void {
    const { issues } = this;
    for (let i = start; i < issues.length; i++) {
      const issue = issues[i]!;
      if (isIssue(issue) && issue.member === undefined) {
        issues[i] = change(issue);
      }
    }
  }

  /** Calls `visit` with each issue in order. Its `path` is valid during that call only. */
  report(
    visit: (fault: Fault, place: Place, path: Path) => void,
    issues = this.issues,
    path: Path = [],
  ): void {
    for (const issue of issues) {
      if (isIssue(issue)) {
        const fault = issue.fault(issue.orNull === true);
        const depth = path.length;
        const place = this.placeOf(issue, path);
        visit(
          issue.isFatal ? fault : withRule(fault, issue.reasons),
          place,
          path,
        );
        while (path.length > depth) path.pop();
      } else {
        path.push(issue.key);
        this.report(visit, issue.issues, path);
        path.pop();
      }
    }
  }
}

/** The last issue alone, with the entries that lead to it. */
function lastOf(issues: readonly Finding[]): Finding {
  const last = issues.at(-1)!;
  return isIssue(last)
    ? last
    : new EntryIssues(last.key, [lastOf(last.issues)]);
}

const MINUS_ZERO = /* @__PURE__ */ Symbol("-0");

/** A reference as the key of a `Map`, which would take -0 for 0. */
function keyOf(at: unknown): unknown {
  return Object.is(at, -0) ? MINUS_ZERO : at;
}

/**
 * What the variants that a union has given up on made of the values inside. The
 * next variant takes over any of that which it would otherwise work out again.
 * So a user's function runs once for a value, and unions inside unions do not take
 * exponential time.
 *
 * A reference to a value may be a string or a number, which says nothing of where
 * it stands. So each outcome is handed out once, and equal values share no result.
 */
export class UnionMemory {
  /** The outcomes that the variants on trial are using. */
  readonly #inUse: Remembered[] = [];
  #spare: Map<object, Map<unknown, Remembered[]>> | undefined;

  /** How many outcomes are in use. `keep` and `release` take such a mark. */
  get mark(): number {
    return this.#inUse.length;
  }

  /** The outcome that `site` had for `at` in a variant that failed, if there is one. */
  take(site: object, at: unknown, rules: NumberRules): unknown {
    const known = this.#spare?.get(site)?.get(keyOf(at))?.pop();
    if (
      known?.rules.quotedNumbers !== rules.quotedNumbers ||
      known.rules.nonFinite !== rules.nonFinite
    ) return undefined;
    this.#inUse.push(known);
    return known.outcome;
  }

  /** Notes an outcome. Those since `mark` are part of it, and are not handed out by themselves. */
  keep(remembered: Remembered, mark: number): void {
    this.#inUse.length = mark;
    this.#inUse.push(remembered);
  }

  /** Frees the outcomes since `mark`, whose variant has failed. */
  release(mark: number): void {
    while (this.#inUse.length > mark) {
      const known = this.#inUse.pop()!;
      const { site } = known;
      const at = keyOf(known.at);
      const bySite = this.#spare ??= new Map();
      const byValue = bySite.get(site) ?? bySite.set(site, new Map()).get(site);
      (byValue.get(at) ?? byValue.set(at, []).get(at)).push(known);
    }
  }
}

/** Raises a value that is not of a getter's `type`, with the hint that the getter has for it. */
export function wrongScalar(
  from: Reading,
  at: unknown,
  type: ScalarType,
  expected: string = EXPECTED[type],
): never {
  return from.mismatch(
    at,
    expected,
    hintFor(type, from.string(at), from.rules),
  );
}

/** The spelling of the finite number that a value is, or that it quotes where the rules allow that. */
export function finiteText(from: Reading, at: unknown): string | undefined {
  const text = from.spelling(at) ??
    (from.rules.quotedNumbers ? from.string(at) : undefined);
  return isNumberText(text) ? text : undefined;
}
