// The `reason` option of builders: what an end user is told, in place of the default.

import { checkOptions, typeError } from "../../../_internal/argument.ts";
import type { ReasonOptions } from "../contract_options.ts";

/** One sentence for all of a builder's issues, or one for each rule. */
export type Reasons = NonNullable<ReasonOptions["reason"]>;

/** @internal A builder's options, or the index that `list.map(t.literal)` passes in their place. */
export type OrIndex<Options> = Options | number;

/** A builder's options, checked as far as all builders share them. */
export function builderOptions<Options extends ReasonOptions>(
  options: OrIndex<Options> | undefined,
): Options | undefined {
  if (typeof options === "number") return undefined;
  checkOptions("build a contract", options, '{ reason: "must be a name" }');
  const reason = options?.reason;
  const sentences = typeof reason === "object" && reason !== null
    ? Object.values(reason)
    : [reason];
  if (
    sentences.every((each) => each === undefined || typeof each === "string")
  ) {
    return options;
  }
  throw typeError(
    "build a contract",
    "reason",
    reason,
    "a string, or an object with a string for each rule",
  );
}

/** The builder's own reason for `rule`. A single sentence is about a value, so it does not cover an absent one. */
export function reasonFor(
  reasons: Reasons | undefined,
  rule: string | undefined,
): string | undefined {
  if (typeof reasons !== "object") {
    return rule === "required" ? undefined : reasons;
  }
  return rule !== undefined && Object.hasOwn(reasons, rule)
    ? reasons[rule]
    : undefined;
}
