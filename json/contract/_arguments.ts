// Checks of what builders and a contract's methods are given.

import { checkOptions, typeError } from "../../_internal/argument.ts";
import type { Contract } from "./contract.ts";
import type { ContractDescription, ReasonOptions } from "./contract_options.ts";

/** The `typeof` of each part of a description. */
const DESCRIPTION_TYPES = {
  title: "string",
  description: "string",
  deprecated: "boolean",
} as const;

/** The error for arguments that make no contract. */
export function buildError(detail: string): TypeError {
  return new TypeError(`Cannot build a contract: ${detail}`);
}

/** The error for options that no value could satisfy, or that mean nothing. */
export function impossible(detail: string): RangeError {
  return new RangeError(`Cannot build a contract: ${detail}`);
}

/** Throws unless a builder's argument is a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") {
    throw typeError("build a contract", name, value, "a function");
  }
}

/** Throws unless a builder's option is a string or is left out. */
export function optionalString(
  name: string,
  value: string | undefined,
): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  throw typeError("build a contract", name, value, "a string");
}

/** A copy of a list of keys. */
export function keyList(name: string, keys: readonly string[]): string[] {
  if (Array.isArray(keys) && keys.every((key) => typeof key === "string")) {
    return [...keys];
  }
  throw typeError("build a contract", name, keys, "an array of keys");
}

/** A frozen copy of a builder's list of contracts. */
export function contractList(
  name: string,
  list: readonly Contract[],
): readonly Contract[] {
  if (!Array.isArray(list)) {
    throw typeError("build a contract", name, list, "an array of contracts");
  }
  return Object.freeze([...list]);
}

/** As {@linkcode contractList}, for a union, which needs one variant at least. */
export function variantList(
  variants: readonly Contract[],
): readonly Contract[] {
  const list = contractList("variants", variants);
  if (list.length === 0) {
    throw impossible('"variants" is empty');
  }
  return list;
}

/** The parts of a description that `given` has, checked. It may be a whole shape. */
export function toDescription(
  given: string | ContractDescription,
): ContractDescription {
  if (typeof given === "string") return { description: given };
  const action = "describe a contract";
  checkOptions(action, given ?? null, '{ title: "Order" }, or a string');
  const parts: Record<string, unknown> = {};
  for (const [name, type] of Object.entries(DESCRIPTION_TYPES)) {
    const value = given[name as keyof typeof DESCRIPTION_TYPES];
    if (value === undefined) continue;
    if (type !== `${typeof value}`) {
      throw typeError(action, name, value, `a ${type}`);
    }
    parts[name] = value;
  }
  const { examples } = given;
  if (examples === undefined) return parts;
  if (!Array.isArray(examples)) {
    throw typeError(action, "examples", examples, "an array of values");
  }
  return { ...parts, examples: Object.freeze([...examples]) };
}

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
