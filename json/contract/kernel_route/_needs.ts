// Whether plain values keep all that a contract needs of its input.

import { partsOf, WIRE_TAG_KEY } from "../_shapes.ts";
import type { Contract, ContractShape } from "../contract.ts";

/** What a contract takes from plain values. */
export interface Needs {
  /** The names of the members of all its objects. */
  readonly names: Set<string>;
  /** Whether it tells integers from other numbers, and so must know of any that was rounded to one. */
  integers: boolean;
}

/** A contract with more parts than this may be one that `t.lazy` makes without end. */
const MAX_PARTS = 10_000;

/**
 * Whether one part, leaving aside those inside it, gives from plain values just
 * what it gives from text. None may run user code, which would run twice for
 * input that is then read again.
 */
function isLossless(shape: ContractShape): boolean {
  switch (shape.kind) {
    case "string":
    case "boolean":
    case "date":
    case "unknown":
    case "number":
    case "integer":
    case "int32":
    case "bigint":
    case "array":
    case "set":
    case "tuple":
    case "record":
    case "optional":
    case "nullable":
    case "lazy":
    case "tagged":
      return true;
    case "enum":
      return shape.values.every((value) =>
        typeof value === "number"
          ? Number.isSafeInteger(value)
          : typeof value !== "bigint"
      );
    case "default":
      return typeof shape.value !== "function";
    case "object":
      return !shape.options.ignoreCase &&
        !shape.fields.some(({ rest }) => rest);
    case "union":
      // No second variant may get what the first has changed in place, or has refused only for lack of its text.
      return ["array", "object", "number"].every((kind) =>
        shape.variants.filter((variant) => mayBe(kind, variant.shape)).length <=
          1
      );
    default:
      return false;
  }
}

/** Whether a contract may take an array, an object or a number. */
function mayBe(kind: string, shape: ContractShape): boolean {
  if ("numbers" in shape) return kind === "number";
  if ("item" in shape || "items" in shape) return kind === "array";
  if ("fields" in shape || "key" in shape || "tag" in shape) {
    return kind === "object";
  }
  if ("values" in shape) {
    return shape.values.some((value) => `${typeof value}` === kind);
  }
  return shape.kind === "lazy" || shape.kind === "unknown" ||
    partsOf(shape).some((part) => mayBe(kind, part.shape));
}

/** What `root` needs, or `undefined` if plain values will not do for it. */
export function needsOf(root: Contract): Needs | undefined {
  const needs: Needs = { names: new Set(), integers: false };
  const parts = new Set([root]);
  for (const { shape } of parts) {
    if (parts.size > MAX_PARTS || !isLossless(shape)) return undefined;
    needs.integers ||= shape.kind !== "number" &&
      ("numbers" in shape || "values" in shape && mayBe("number", shape));
    if (shape.kind === "object") {
      for (const { key, name, contract } of shape.fields) {
        needs.names.add(name!);
        if (key !== WIRE_TAG_KEY) parts.add(contract);
      }
    } else if (shape.kind === "lazy") {
      try {
        parts.add(shape.resolve());
      } catch {
        // Reading meets the same error, if the input leads there.
        return undefined;
      }
    } else for (const part of partsOf(shape)) parts.add(part);
  }
  return needs;
}
