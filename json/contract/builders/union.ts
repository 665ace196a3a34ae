import { faultIn } from "../../_core/fault.ts";
import { ARRAY } from "../../_core/tag.ts";
import type { Tape } from "../../document/_tape.ts";
import type { JsonError } from "../../json_error.ts";
import { wrongType } from "../../_core/mismatch.ts";
import { isStringTag } from "../../_core/scalars.ts";
import type { Writing } from "../../values/write/_door.ts";
import { type Codec, either, refuse } from "../codec/_codec.ts";
import { BaseContract, codecOf, variantList } from "../_base_contract.ts";
import type { Issue, Reading, Verdict } from "../codec/_reading.ts";
import type { Contract, Infer } from "../contract.ts";
import { tryVariants } from "./_try_variants.ts";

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

  function writeAmong(to: Writing, value: unknown): void {
    let candidates = codecs.filter(({ accepts }) => accepts(value));
    if (candidates.length === 0 && to.takesAsArray(value)) {
      candidates = byTag[ARRAY]!;
    }
    if (candidates.length === 0) refuse(to.out, value, expected());
    tryVariants(codecs, candidates, to, value);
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
    write(to, value): void {
      const taker = onlyTaker(codecs, value);
      if (taker !== undefined) taker.write(to, value);
      else writeAmong(to, value);
    },
    absence: codecs.find((codec) => codec.absence)?.absence,
  }) as Contract<Infer<C[number]>>;
}
