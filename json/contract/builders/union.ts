import { faultIn } from "../../_core/fault.ts";
import { ARRAY } from "../../_core/tag.ts";
import type { Tape } from "../../document/_tape.ts";
import { JsonError } from "../../json_error.ts";
import { wrongType } from "../../_core/mismatch.ts";
import { isStringTag } from "../../_core/scalars.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { type Codec, either, refuse } from "../codec/_codec.ts";
import { BaseContract, codecOf, variantList } from "../_base_contract.ts";
import { isLimit } from "../codec/_user_code.ts";
import type { Issue, Reading, Verdict } from "../codec/_reading.ts";
import { isItemSource, trials } from "../codec/_streaming.ts";
import type { Contract, Infer } from "../contract.ts";

/** Reads with each variant until one has no issue. The closest has the fewest, and then got furthest. */
function tryReading(
  variants: readonly Codec[],
  from: Reading,
  token: number,
): Verdict {
  const { issues, rules, trying } = from;
  let closest = 0;
  let best: Issue[] | undefined;
  let verdict: Verdict | undefined;
  let reasons: Issue[] | undefined;
  from.trying = true;
  for (let i = 0; i < variants.length && verdict === undefined; i++) {
    const found: Issue[] = from.issues = [];
    const value = variants[i]!.read(from, token);
    if (found.length === 0) {
      verdict = { rules, value };
      continue;
    }
    (reasons ??= []).push(found[0]!);
    if (
      best === undefined ||
      (found.length - best.length || best[0]!.token - found[0]!.token) < 0
    ) {
      closest = i;
      best = found;
    }
  }
  from.issues = issues;
  from.trying = trying;
  return verdict ?? { rules, closest, reasons };
}

/**
 * The error for a scalar that no variant took. It lists what is `expected`,
 * unless a variant has more to say than that it expected something else.
 */
function scalarError(
  tape: Tape,
  token: number,
  expected: string,
  tried: readonly (readonly [variant: Codec, reason: Issue])[],
): JsonError {
  for (const [variant, reason] of tried) {
    const error = reason.toError();
    if (faultIn(error).expected !== variant.expected()) return error;
  }
  return tape.error(wrongType(expected, tape.token(token)), token);
}

/** The verdicts of one union. Without them, unions inside unions would take exponential time. */
function verdictsOf(from: Reading, variants: object): Map<number, Verdict> {
  const all = from.verdicts ??= new Map();
  return all.get(variants) ?? all.set(variants, new Map()).get(variants);
}

/** For the same reason, the variant of each value under each union, while an outer one is trying. */
let choices: Map<object, Map<unknown, Codec>> | undefined;

/** Writes with the first variant that takes the value, or throws the error that lies deepest. */
function tryWriting(
  union: object,
  variants: readonly Codec[],
  out: Emitter,
  value: unknown,
): void {
  const outer = choices;
  const known = outer?.get(union)?.get(value);
  if (known !== undefined) return known.write(out, value);
  const { settings } = out;
  const mark = out.mark();
  let choice: Codec | undefined;
  let deepest: JsonError | undefined;
  choices ??= new Map();
  trials.open++;
  try {
    for (const variant of variants) {
      try {
        variant.write(out, value);
        choice = variant;
        return;
      } catch (error) {
        if (!(error instanceof JsonError) || isLimit(error)) throw error;
        out.rewind(mark);
        out.settings = settings;
        if (deepest !== undefined && depthOf(error) <= depthOf(deepest)) {
          continue;
        }
        choice = variant;
        deepest = error;
      }
    }
    throw deepest;
  } finally {
    trials.open--;
    choices = outer;
    if (choice !== undefined && typeof value === "object") {
      outer?.set(union, (outer.get(union) ?? new Map()).set(value, choice));
    }
  }
}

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

function depthOf({ pointer }: JsonError): number {
  return pointer.split("/").length;
}

/**
 * The first of `variants` that fits, both ways. Put the more demanding first,
 * and prefer `tagged`, which need not try.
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
): Contract<Infer<C[number]>> {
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

  function writeAmong(out: Emitter, value: unknown): void {
    let candidates = codecs.filter(({ accepts }) => accepts(value));
    if (candidates.length === 0 && isItemSource(out, value)) {
      candidates = byTag[ARRAY]!;
    }
    if (candidates.length === 0) refuse(out, value, expected());
    tryWriting(codecs, candidates, out, value);
  }

  return new BaseContract({ kind: "union", variants: list }, {
    tags: codecs.reduce((tags, codec) => tags | codec.tags, 0),
    expected,
    read(from, token): unknown {
      const tag = from.tape.tag(token);
      const { quotedNumbers, nonFinite } = from.rules;
      const candidates =
        (quotedNumbers || nonFinite === "quoted" ? byTag : byTagUnquoted)[tag]!;
      const container = tag >= ARRAY;
      if (container && candidates.length === 1) {
        return candidates[0]!.read(from, token);
      }
      let verdict = from.verdicts?.get(codecs)?.get(token);
      if (verdict?.rules !== from.rules) {
        verdict = tryReading(candidates, from, token);
        if (container && from.trying) {
          verdictsOf(from, codecs).set(token, verdict);
        }
      }
      if (verdict.closest === undefined) return verdict.value;
      if (!container) {
        const { reasons = [] } = verdict;
        return from.raise({
          token,
          toError: () =>
            scalarError(
              from.tape,
              token,
              expected(),
              reasons.map((reason, i) => [candidates[i]!, reason]),
            ),
        });
      }
      // Reading again with the closest variant raises its issues, which say the most.
      return candidates.length > 0 && !from.trying
        ? candidates[verdict.closest]!.read(from, token)
        : from.mismatch(token, expected);
    },
    accepts: (value) => codecs.some(({ accepts }) => accepts(value)),
    write(out, value): void {
      const taker = onlyTaker(codecs, value);
      if (taker !== undefined) taker.write(out, value);
      else writeAmong(out, value);
    },
    absence: codecs.find((codec) => codec.absence)?.absence,
  }) as Contract<Infer<C[number]>>;
}
