// Questions about a contract that its `shape` answers, and last, what the number
// handling in a shape means. Nothing here brings a codec into a bundle.

import { checkOptions, typeError } from "../../_internal/argument.ts";
import { BOOLEANS, choice, type NumberRules } from "../_core/settings.ts";
import type { NumberOptions } from "../options.ts";
import type {
  Contract,
  ContractShape,
  FieldShape,
  LiteralValue,
} from "./contract.ts";
import type {
  NumberFormat,
  NumberHandling,
  ObjectOptions,
} from "./contract_options.ts";

export type ObjectShape = Extract<ContractShape, { kind: "object" }>;
export type TaggedShape = Extract<ContractShape, { kind: "tagged" }>;

/** The key of the field that stands for a tag that is in JSON only. No value has this key. */
export const WIRE_TAG_KEY = "~tag";

/** The field by which a tagged union knows one variant. */
export interface VariantTag {
  readonly field: FieldShape;
  readonly values: readonly LiteralValue[];
  /** The options of the variant's object. */
  readonly options: ObjectOptions;
}

/** The contracts directly inside one. A lazy contract has none. */
export function partsOf(shape: ContractShape): readonly Contract[] {
  if ("inner" in shape) return [shape.inner];
  if ("item" in shape) return [shape.item];
  if ("items" in shape) return shape.items;
  if ("key" in shape) return [shape.key, shape.value];
  if ("fields" in shape) return shape.fields.map((field) => field.contract);
  if (!("variants" in shape)) return [];
  return "fallback" in shape && shape.fallback !== undefined
    ? [...shape.variants, shape.fallback]
    : shape.variants;
}

/** A contract with more parts than this may be one that `t.lazy` makes without end. */
const MAX_PARTS = 10_000;

/**
 * A contract and all those inside it, through `t.lazy` too. It is `undefined` if
 * there is no end of them, or if a lazy one cannot be resolved. Reading meets the
 * same error, if its input leads there.
 */
export function allParts(root: Contract): Contract[] | undefined {
  const parts = new Set([root]);
  try {
    for (const { shape } of parts) {
      if (parts.size > MAX_PARTS) return undefined;
      const inner = shape.kind === "lazy"
        ? [shape.resolve()]
        : shape.kind === "object"
        ? shape.fields.filter(({ key }) => key !== WIRE_TAG_KEY)
          .map(({ contract }) => contract)
        : partsOf(shape);
      for (const part of inner) parts.add(part);
    }
  } catch {
    return undefined;
  }
  return [...parts];
}

/** What is left of a contract without the layers that change nothing in JSON. */
export function coreOf({ shape }: Contract): ContractShape {
  if (shape.kind === "lazy") return coreOf(shape.resolve());
  return shape.kind === "mapped" || shape.kind === "refined"
    ? coreOf(shape.inner)
    : shape;
}

/** Whether `coreOf` would resolve a lazy contract, whose target may not be declared yet. */
export function isDeferred({ shape }: Contract): boolean {
  return shape.kind === "lazy" || "inner" in shape && isDeferred(shape.inner);
}

/** A variant's tag, unless it is no object or its field `key` is no literal or enum. */
export function tagOfVariant(
  variant: Contract,
  key: string,
): VariantTag | undefined {
  const object = coreOf(variant);
  if (object.kind !== "object") return undefined;
  const field = object.fields.find((field) => field.key === key);
  const tag = field && coreOf(field.contract);
  return tag?.kind === "enum"
    ? { field: field!, values: tag.values, options: object.options }
    : undefined;
}

/** The name in JSON of the field `key`, in the first object that a contract's value may be. */
export function nameOfField(
  contract: Contract,
  key: string,
): string | undefined {
  const shape = coreOf(contract);
  if (shape.kind === "object") {
    return shape.fields.find((field) => field.key === key)?.name;
  }
  if (!("inner" in shape || "variants" in shape)) return undefined;
  return partsOf(shape).map((part) => nameOfField(part, key))
    .find((name) => name !== undefined);
}

/** Whether `omitNulls` holds for a field: it reads null as null, and has no default to come back in its place. */
export function nullIsAbsence(
  { contract }: FieldShape,
  { omitNulls }: ObjectOptions,
): boolean {
  if (omitNulls !== true || hasDefault(contract)) return false;
  const result = contract.validate("null");
  return result.ok && result.value === null;
}

export function hasDefault({ shape }: Contract): boolean {
  if (shape.kind === "union") return shape.variants.some(hasDefault);
  return shape.kind === "default" ||
    shape.kind !== "optional" && "inner" in shape && hasDefault(shape.inner);
}

const NON_FINITE_CHOICES = [undefined, "reject", "quoted"] as const;

/** What `handling` sets for one direction, or `undefined` if it sets nothing. */
export function formatFor(
  handling: NumberHandling | undefined,
  direction: "read" | "write",
): NumberFormat | undefined {
  checkOptions("build a contract", handling, "{ quotedNumbers: true }");
  const own = handling?.[direction];
  if (own !== undefined && (typeof own !== "object" || own === null)) {
    throw typeError("build a contract", direction, own, "an object");
  }
  const quotedNumbers = own?.quotedNumbers ?? handling?.quotedNumbers;
  const nonFinite = own?.nonFinite ?? handling?.nonFinite;
  if (quotedNumbers === undefined && nonFinite === undefined) return undefined;
  choice("quotedNumbers", quotedNumbers, BOOLEANS);
  choice("nonFinite", nonFinite, NON_FINITE_CHOICES);
  return Object.freeze({ quotedNumbers, nonFinite });
}

/** `handling` checked, frozen and split by direction, or `undefined` if it sets nothing. */
export function toHandling(
  handling: NumberHandling | undefined,
): NumberHandling | undefined {
  const read = formatFor(handling, "read");
  const write = formatFor(handling, "write");
  return (read ?? write) && Object.freeze({ read, write });
}

/** `rules` with what `format` sets put over them. */
export function override<Rules extends NumberRules>(
  rules: Rules,
  format: NumberOptions | undefined,
): Rules {
  const quotedNumbers = format?.quotedNumbers ?? rules.quotedNumbers;
  const nonFinite = format?.nonFinite ?? rules.nonFinite;
  return quotedNumbers === rules.quotedNumbers && nonFinite === rules.nonFinite
    ? rules
    : { ...rules, quotedNumbers, nonFinite };
}
