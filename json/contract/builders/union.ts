// `t.union`, which tries its variants in turn. After the builder comes how it tries
// them in reading, and then in writing.

import { isStringTag } from "../../_core/scalars.ts";
import { ARRAY } from "../../_core/tag.ts";
import { JsonError } from "../../json_error.ts";
import type { Streaming, Writing } from "../../values/_writing.ts";
import { builderOptions, type OrIndex, variantList } from "../_arguments.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { isLimit } from "../_call_stack.ts";
import { boundTo, nearestDistance } from "../_classes.ts";
import type { Codec } from "../_codec.ts";
import {
  ANOTHER_STRING,
  either,
  type Reasons,
  refuse,
  withRule,
  wrongKind,
} from "../_faults.ts";
import type { InputOf } from "../_input_types.ts";
import {
  type Finding,
  isIssue,
  type Issue,
  type Reading,
  UnionMemory,
} from "../_reading.ts";
import type { Contract, Infer } from "../contract.ts";
import type { ReasonOptions } from "../contract_options.ts";
import { isSource } from "./_array_codec.ts";

/** Whether a contract is for a number, and leaves its handling to what is around it. */
function isPlainNumeric({ shape }: Contract): boolean {
  return "numbers" in shape && shape.numbers?.read === undefined;
}

/** The one codec that accepts a value, unless there are none or several. */
function onlyTaker(
  codecs: readonly Codec[],
  value: unknown,
): Codec | undefined {
  let taker: Codec | undefined;
  for (let i = 0; i < codecs.length; i++) {
    if (!codecs[i]!.accepts(value)) continue;
    if (taker !== undefined) return undefined;
    taker = codecs[i];
  }
  return taker;
}

/**
 * The first of `variants` that fits, both ways. Put the more demanding first,
 * and prefer `tagged`, which need not try. An instance is written by the variant
 * that is bound to its most derived class, if there is one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Ids = t.array(t.union([t.bigint(), t.string()]));
 * assert.deepEqual(Ids.deserialize('[7, "x"]'), [7n, "x"]);
 * assert.throws(() => Ids.deserialize("[null]"), /expected an integer or a string but found null/);
 * ```
 */
export function union<const C extends readonly Contract[]>(
  variants: C,
  options?: OrIndex<ReasonOptions>,
): Contract<Infer<C[number]>, InputOf<C[number]>> {
  const reasons = builderOptions(options)?.reason;
  const list = variantList(variants);
  const codecs = list.map((variant) => codecOf(variant, "variants"));
  const byTag = Array.from(
    { length: 16 },
    (_, tag) => codecs.filter(({ tags }) => tags >> tag & 1),
  );
  // Where no number may be quoted, a string need not be tried as one.
  const numeric = codecs.filter((_, index) => isPlainNumeric(list[index]!));
  const byTagUnquoted = byTag.map((candidates, tag) =>
    isStringTag(tag)
      ? candidates.filter((codec) => !numeric.includes(codec))
      : candidates
  );
  const expected = (): string =>
    either(codecs.map((codec) => codec.expected()));

  function read(from: Reading, at: unknown): unknown {
    const tag = from.tag(at);
    const { quotedNumbers, nonFinite } = from.rules;
    const candidates =
      (quotedNumbers || nonFinite === "quoted" ? byTag : byTagUnquoted)[tag]!;
    const isContainer = tag >= ARRAY;
    if (isContainer && candidates.length === 1) {
      return candidates[0]!.read(from, at);
    }
    const outer = from.memory;
    if (candidates.length > 1) from.memory ??= new UnionMemory();
    const { value, failures } = tryVariants(codecs, candidates, from, at);
    // Reading again with the closest variant raises its issues, which say the most.
    if (failures?.length && isContainer && !from.trying) {
      candidates[closestOf(from, at, failures)]!.read(from, at);
    } else if (failures !== undefined) {
      const refusals = isContainer
        ? []
        : failures.map(([first]) => first as Issue);
      from.raise(
        withUnionReasons(unionIssue(from, at, expected, refusals), reasons),
      );
    }
    from.memory = outer;
    return value;
  }

  function writeAmong(to: Writing, value: unknown): void {
    let candidates = codecs.filter(({ accepts }) => accepts(value));
    if (candidates.length === 0 && isSource(to, value)) {
      candidates = byTag[ARRAY]!;
    }
    if (candidates.length === 0) refuse(to.out, value, expected());
    const bound = boundTo(candidates, value);
    if (bound?.length === 1) bound[0]!.write(to, value);
    else writeVariants(codecs, bound ?? candidates, to, value);
  }

  const codec: Codec = {
    tags: codecs.reduce((tags, codec) => tags | codec.tags, 0),
    expected,
    read,
    passes(value, constants): string {
      // Only a variant that is the first for each kind of value that it takes is sure to be chosen.
      const tests = codecs.filter((codec) =>
        byTagUnquoted.every((candidates) => candidates.indexOf(codec) <= 0)
      ).map(({ passes }) => passes?.(value, constants) ?? false);
      return `!from.rules.quotedNumbers && from.rules.nonFinite !== "quoted" &&
        (${[...tests, false].join(" || ")})`;
    },
    accepts: (value) => codecs.some(({ accepts }) => accepts(value)),
    classDistance: (instance) => nearestDistance(codecs, instance),
    write(to, value): void {
      const taker = onlyTaker(codecs, value);
      if (taker !== undefined) taker.write(to, value);
      else writeAmong(to, value);
    },
    absence: codecs.find((codec) => codec.absence)?.absence,
    reasons,
  };
  return new BaseContract(
    { kind: "union", variants: list },
    codec as Codec<Infer<C[number]>>,
    (change) =>
      union(list.map((variant) => change(variant)), { reason: reasons }),
  );
}

/** What came of trying a union's variants on one value. */
interface Outcome {
  /** What the first variant that fits has read. */
  readonly value?: unknown;
  /** If none fits, the issues of each. */
  readonly failures?: readonly Finding[][];
}

/**
 * Reads with each of `candidates` until one has no issue. Inside another union's
 * trial, the outcome for a container is remembered under `union`.
 */
function tryVariants(
  union: object,
  candidates: readonly Codec[],
  from: Reading,
  at: unknown,
): Outcome {
  const { memory, rules } = from;
  let outcome = memory?.take(union, at, rules) as Outcome | undefined;
  if (outcome !== undefined) return outcome;
  const mark = memory?.mark;
  const failures: Finding[][] = [];
  for (let i = 0; i < candidates.length && outcome === undefined; i++) {
    const outer = from.beginTrial();
    let value, issues;
    try {
      value = candidates[i]!.read(from, at);
    } finally {
      issues = from.endTrial(outer);
    }
    if (issues === undefined) outcome = { value };
    else {
      failures.push(issues);
      memory?.release(mark!);
    }
  }
  outcome ??= { failures };
  if (from.trying && from.tag(at) >= ARRAY) {
    memory?.keep({ site: union, at, rules, outcome }, mark!);
  }
  return outcome;
}

/** The index of the variant that has the fewest issues, and of those got furthest. */
function closestOf(
  from: Reading,
  at: unknown,
  failures: readonly Finding[][],
): number {
  const counts = failures.map(countIssues);
  return counts.reduce((best, count, index) => {
    if (count !== counts[best]) return count < counts[best]! ? index : best;
    if (index === best) return best;
    const ours = from.progress(at, failures[index]!);
    const theirs = from.progress(at, failures[best]!);
    const step = ours.findIndex((place, i) => place !== theirs[i]);
    return step >= 0 && ours[step]! > (theirs[step] ?? -1) ? index : best;
  }, 0);
}

function countIssues(findings: readonly Finding[]): number {
  return findings.reduce(
    (count, each) => count + (isIssue(each) ? 1 : countIssues(each.issues)),
    0,
  );
}

/**
 * The issue for a value that no variant took. It lists what is `expected`,
 * unless a variant has more to say than that it expected something else.
 */
function unionIssue(
  from: Reading,
  at: unknown,
  expected: () => string,
  refusals: readonly Issue[],
): Issue {
  const brokeRule = refusals.some((issue) => issue.brokeRule);
  return refusals.find(({ isPlain }) => !isPlain) ?? {
    at,
    brokeRule,
    isPlain: true,
    fault: (orNull) =>
      wrongKind(
        orNull ? `${expected()} or null` : expected(),
        brokeRule && isStringTag(from.tag(at))
          ? ANOTHER_STRING
          : from.describe(at),
      ),
  };
}

/** A union's own reasons come before those of its variants. */
function withUnionReasons(issue: Issue, reasons: Reasons | undefined): Issue {
  return reasons === undefined ? issue : {
    ...issue,
    reasons,
    isPlain: false,
    fault: (orNull) => withRule(issue.fault(orNull), issue.reasons),
  };
}

/**
 * Takes a stream's place while variants are tried. A source can be read only
 * once, so it is passed over, and the value is written again when one is chosen.
 */
class Rehearsal implements Streaming {
  passedOver = false;

  items({ out }: Writing): void {
    this.passedOver = true;
    out.null();
  }

  promised(to: Writing): void {
    this.items(to);
  }

  long({ out }: Writing, value: string | Uint8Array): void {
    if (typeof value === "string") out.string(value);
    else out.base64(value);
  }
}

/**
 * Writes with the variant that takes the value and whose classes are nearest to
 * those of the instances in it, or with the first of equals. If none takes it,
 * throws the error that lies deepest.
 */
function writeVariants(
  union: object,
  variants: readonly Codec[],
  to: Writing,
  value: unknown,
): void {
  // Without what an outer union remembers, unions inside unions would take exponential time.
  const { choices: outer, classDistance: outerDistance } = to;
  const known = outer?.get(union)?.get(value) as Codec | undefined;
  if (known !== undefined) return known.write(to, value);
  const mark = to.out.mark();
  const rehearsal = to.streaming && new Rehearsal();
  let choice: Codec | undefined;
  let nearest = Infinity;
  let deepest: JsonError | undefined;
  to.choices ??= new Map();
  try {
    for (const variant of variants) {
      to.classDistance = 0;
      try {
        to.attempt(variant.write, value, Infinity, rehearsal);
      } catch (error) {
        if (!(error instanceof JsonError) || isLimit(error)) throw error;
        if (
          nearest === Infinity &&
          (deepest === undefined || depthOf(error) > depthOf(deepest))
        ) [choice, deepest] = [variant, error];
        continue;
      }
      if (to.classDistance < nearest) {
        [choice, nearest] = [variant, to.classDistance];
      }
      if (nearest === 0) break;
      to.out.rewind(mark);
    }
  } finally {
    to.choices = outer;
    to.classDistance = outerDistance;
  }
  if (typeof value === "object") {
    outer?.set(union, (outer.get(union) ?? new Map()).set(value, choice));
  }
  if (nearest === Infinity) throw deepest;
  if (nearest > 0 || rehearsal?.passedOver) {
    to.out.rewind(mark);
    choice!.write(to, value);
  }
}

function depthOf({ pointer }: JsonError): number {
  return pointer.split("/").length;
}
