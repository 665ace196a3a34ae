// What a contract's `shape` tells of a value before that has closed: whether its
// first token can fit, which part of the contract will read it, and whether it may
// be shown meanwhile. These answers decide only what `PartialJson` shows, and how
// early it asks the contract for an error. The contract alone decides what fits.

import { foldCase } from "../../../_internal/fold_case.ts";
import type { NumberRules } from "../../_core/settings.ts";
import { ARRAY, OBJECT, STRING } from "../../_core/tag.ts";
import {
  type ObjectShape,
  type TaggedShape,
  tagOfVariant,
  WIRE_TAG_KEY,
} from "../../contract/_shapes.ts";
import type {
  Contract,
  ContractShape,
  FieldShape,
} from "../../contract/contract.ts";

/** The shape that will read a string, array or object, and whether what it reads is the final value. */
export interface Outlook {
  readonly shape: ContractShape;
  readonly visible: boolean;
  /** Whether a `refine` gets the value, and so may change it or hold on to it. */
  readonly refined: boolean;
}

const fieldTables = /* @__PURE__ */ new WeakMap<
  ObjectShape,
  Map<string, FieldShape>
>();

/** Whether a contract might read a value that starts with `tag`: `STRING`, `ARRAY` or `OBJECT`. */
export function mayTake(
  { shape }: Contract,
  tag: number,
  rules: NumberRules,
): boolean {
  if ("inner" in shape) return mayTake(shape.inner, tag, rules);
  if ("numbers" in shape) {
    const quoted = rules.quotedNumbers || rules.nonFinite === "quoted" ||
      shape.numbers !== undefined;
    return tag === STRING && quoted;
  }
  switch (shape.kind) {
    case "lazy":
      return mayTake(shape.resolve(), tag, rules);
    case "union":
      return shape.variants.some((variant) => mayTake(variant, tag, rules));
    case "boolean":
      return false;
    case "string":
    case "date":
    case "bytes":
      return tag === STRING;
    case "enum":
      return tag === STRING &&
        (rules.quotedNumbers ||
          shape.values.some((value) => typeof value === "string"));
    case "array":
    case "set":
    case "collection":
    case "tuple":
      return tag === ARRAY;
    case "object":
    case "record":
    case "map":
    case "tagged":
      return tag === OBJECT;
    default:
      return true;
  }
}

/** The outlook for a value that `mayTake` allows, unless a union leaves it open. */
export function outlookOf(
  { shape }: Contract,
  tag: number,
  rules: NumberRules,
  visible: boolean,
  refined = false,
): Outlook | undefined {
  if ("inner" in shape) {
    return outlookOf(
      shape.inner,
      tag,
      rules,
      visible && shape.kind !== "mapped",
      refined || shape.kind === "refined",
    );
  }
  if (shape.kind === "lazy") {
    return outlookOf(shape.resolve(), tag, rules, visible, refined);
  }
  if (shape.kind === "union") {
    const takers = shape.variants.filter((variant) =>
      mayTake(variant, tag, rules)
    );
    return takers.length === 1
      ? outlookOf(takers[0]!, tag, rules, visible, refined)
      : undefined;
  }
  const isClass = shape.kind === "map" || shape.kind === "set" ||
    shape.kind === "collection";
  return { shape, visible: visible && !isClass, refined };
}

/** The field that reads the member `name`, which may be the rest field. */
export function fieldOf(
  shape: ObjectShape,
  name: string,
): FieldShape | undefined {
  const { ignoreCase } = shape.options;
  let table = fieldTables.get(shape);
  if (table === undefined) {
    const named = shape.fields.filter((field) => !field.rest);
    table = new Map(
      named.map((
        field,
      ) => [ignoreCase ? foldCase(field.name!) : field.name!, field]),
    );
    fieldTables.set(shape, table);
  }
  return table.get(ignoreCase ? foldCase(name) : name) ??
    shape.fields.find((field) => field.rest);
}

/** How a tagged union's variants are told apart. */
export interface Tags {
  isTagName(name: string): boolean;
  readonly variants: ReadonlyMap<unknown, Contract>;
  /** Whether all tags are strings, so that a string that is not among them spells none in another way. */
  readonly allStrings: boolean;
}

const tagTables = /* @__PURE__ */ new WeakMap<TaggedShape, Tags>();

export function tagsOf(shape: TaggedShape): Tags {
  let table = tagTables.get(shape);
  if (table !== undefined) return table;
  const variants = new Map<unknown, Contract>();
  let tagName = "";
  let ignoreCase = false;
  for (const variant of shape.variants) {
    // A lazy variant that has no tag is refused when the contract reads the object.
    const tag = tagOfVariant(
      variant,
      shape.wireOnly ? WIRE_TAG_KEY : shape.tag,
    );
    for (const value of tag?.values ?? []) variants.set(value, variant);
    tagName = tag?.field.name ?? tagName;
    ignoreCase ||= tag?.options.ignoreCase === true;
  }
  table = {
    isTagName: (name) =>
      ignoreCase ? foldCase(name) === foldCase(tagName) : name === tagName,
    variants,
    allStrings: [...variants.keys()].every((value) =>
      typeof value === "string"
    ),
  };
  tagTables.set(shape, table);
  return table;
}
