import { isStringTag } from "../../_core/scalars.ts";
import { ARRAY, DECIMAL, NULL, OBJECT, STRING, TRUE } from "../../_core/tag.ts";
import type { Writing } from "../../values/_writing.ts";
import { variantList } from "../_arguments.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import type { InputOf } from "../_input_types.ts";
import { boundTo, nearestDistance } from "../codec/_classes.ts";
import type { Codec } from "../codec/_codec.ts";
import { either, refuse } from "../codec/_faults.ts";
import { withOwnReason } from "../codec/_issue.ts";
import { type Converting, UNFIT } from "../codec/_parsed.ts";
import type { Reading } from "../codec/_reading.ts";
import { builderOptions, type OrIndex } from "../constraints/_reasons.ts";
import type { Contract, Infer } from "../contract.ts";
import type { ReasonOptions } from "../contract_options.ts";
import { readVariants, unionIssue } from "./_read_variants.ts";
import { writeVariants } from "./_write_variants.ts";

/** A tag of the kind that a parsed value's text would have. */
function tagOfParsed(parsed: unknown): number {
  if (typeof parsed === "string") return STRING;
  if (typeof parsed === "boolean") return TRUE;
  if (typeof parsed !== "object") return DECIMAL;
  return parsed === null ? NULL : Array.isArray(parsed) ? ARRAY : OBJECT;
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

  function read(from: Reading, token: number): unknown {
    const tag = from.tape.tag(token);
    const { quotedNumbers, nonFinite } = from.rules;
    const candidates =
      (quotedNumbers || nonFinite === "quoted" ? byTag : byTagUnquoted)[tag]!;
    const container = tag >= ARRAY;
    if (container && candidates.length === 1) {
      return candidates[0]!.read(from, token);
    }
    const { nullableAt } = from;
    const { value, refusals, closest } = readVariants(
      codecs,
      candidates,
      from,
      token,
    );
    if (refusals === undefined) return value;
    // A variant that is nullable says so itself.
    from.nullableAt = nullableAt;
    // Reading again with the closest variant raises its issues, which say the most.
    if (container && candidates.length > 0 && !from.trying) {
      return candidates[closest!]!.read(from, token);
    }
    const issue = unionIssue(from, token, expected, container ? [] : refusals);
    return from.raise(withOwnReason(issue, reasons));
  }

  function convert(call: Converting, parsed: unknown): unknown {
    const tag = tagOfParsed(parsed);
    const candidates = byTag[tag]!;
    const { trying } = call;
    if (tag >= ARRAY && candidates.length > 1) {
      // Unions inside unions could take exponential time, which reading guards against.
      if (trying) return call.asText(read, parsed);
      call.trying = true;
    }
    let value: unknown = UNFIT;
    for (let i = 0; i < candidates.length && value === UNFIT; i++) {
      value = candidates[i]!.convert(call, parsed);
    }
    call.trying = trying;
    return value;
  }

  function writeAmong(to: Writing, value: unknown): void {
    let candidates = codecs.filter(({ accepts }) => accepts(value));
    if (candidates.length === 0 && to.takesAsArray(value)) {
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
    convert,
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
