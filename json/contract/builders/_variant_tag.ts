import type {
  Contract,
  ContractShape,
  FieldShape,
  LiteralValue,
} from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

/** The field by which a tagged union knows one variant. */
export interface VariantTag {
  readonly field: FieldShape;
  readonly values: readonly LiteralValue[];
  /** The options of the variant's object. */
  readonly options: ObjectOptions;
}

/** What is left of a contract without the layers that change nothing in JSON. */
function coreOf({ shape }: Contract): ContractShape {
  if (shape.kind === "lazy") return coreOf(shape.resolve());
  return shape.kind === "mapped" || shape.kind === "refined"
    ? coreOf(shape.inner)
    : shape;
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
