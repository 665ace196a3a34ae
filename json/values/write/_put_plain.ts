// Plain data, bigints and dates straight to bytes, with code for each hot shape.

import * as ascii from "../../_core/ascii.ts";
import { Constants } from "../../_core/engine.ts";
import { putBigInt, putNumber } from "../../writer/_numbers.ts";
import type { Output } from "../../writer/_output.ts";
import { putPackedName } from "../../writer/_packed_name.ts";
import { putBoolean, putDate, putNull } from "../../writer/_scalars.ts";
import { putString } from "../../writer/_strings.ts";
import { compileObject } from "./_generate.ts";
import {
  hasOnlyMembers,
  isOrdinaryBigInt,
  isOrdinaryDate,
  isPlainArray,
} from "./_plain.ts";
import { type Shape, type ShapeCode, shapeOf } from "./_shapes.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const CLOSE_BRACE = ascii.CLOSE_BRACE;
const CLOSE_BRACKET = ascii.CLOSE_BRACKET;
const COMMA = ascii.COMMA;
const OPEN_BRACE = ascii.OPEN_BRACE;
const OPEN_BRACKET = ascii.OPEN_BRACKET;

/** Generated code leaves a longer string to `putPlain`, which holds it to the limit. */
const SHORT_STRING = 128;

/** The `Put` of any value. `place` ends with the name that it stands under. */
export function putPlain(
  output: Output,
  value: unknown,
  levels: number,
  limit: number,
  place: Shape,
): boolean {
  if (typeof value === "object" && value !== null) {
    if (output.at > limit) return false;
    return Array.isArray(value)
      ? putArray(output, value, levels - 1, limit, place)
      : place.writing.inside(output, value, levels, limit) ??
        putObject(output, value, levels, limit, place);
  }
  if (typeof value === "string") {
    if (output.at + value.length > limit) return false;
    putString(output, value, 0);
  } else if (Number.isFinite(value)) putNumber(output, value as number);
  else if (typeof value === "boolean") putBoolean(output, value);
  else if (value === null || value === undefined) putNull(output);
  else if (isOrdinaryBigInt(value)) putBigInt(output, value);
  else return false;
  return true;
}

function putArray(
  output: Output,
  array: readonly unknown[],
  levels: number,
  limit: number,
  place: Shape,
): boolean {
  if (levels < 0 || !isPlainArray(array)) return false;
  output.putByte(OPEN_BRACKET);
  for (let i = 0; i < array.length; i++) {
    if (output.at > limit) return false;
    if (i > 0) output.putByte(COMMA);
    if (!putPlain(output, array[i], levels, limit, place)) return false;
  }
  output.putByte(CLOSE_BRACKET);
  return true;
}

/** For an object that has no code yet, or is not of the usual shape for its place. */
function putObject(
  output: Output,
  object: object,
  levels: number,
  limit: number,
  place: Shape,
): boolean {
  if (object instanceof Date && isOrdinaryDate(object)) {
    putDate(output, object);
    return true;
  }
  if (levels < 1 || !hasOnlyMembers(object)) return false;
  const shape = shapeOf(Object.keys(object));
  if (shape === undefined) return false;
  const code = place.writing.learn(shape, shape.writing, compileShape, object);
  return code(output, object, levels, limit) ??
    putMembers(output, object, levels - 1, limit, shape);
}

/** The plain twin of `compileShape`. */
function putMembers(
  output: Output,
  object: Record<string, unknown>,
  levels: number,
  limit: number,
  shape: Shape,
): boolean {
  let separator = OPEN_BRACE;
  for (const step of shape.path()) {
    const value = object[step.name];
    if (value === undefined) continue;
    output.putByte(separator);
    separator = COMMA;
    putPackedName(output, step.packed);
    if (!putPlain(output, value, levels, limit, step)) return false;
  }
  if (separator === OPEN_BRACE) output.putByte(OPEN_BRACE);
  output.putByte(CLOSE_BRACE);
  return true;
}

function compileShape(
  shape: Shape,
  example: object,
): ShapeCode<Output> | undefined {
  const constants = new Constants();
  const members = shape.path().map((step) => {
    const { name } = step;
    const value = Object.getOwnPropertyDescriptor(example, name)?.value;
    const put = `${likely(value, step, constants)} if (!${
      constants.of(putPlain)
    }(
      output, value, levels, limit, ${constants.of(step)})) return false;`;
    return { key: name, name, omitted: "value === undefined", put };
  });
  return compileObject(
    constants,
    `${shape.guard(constants)} let done;`,
    members,
  );
}

/** A member mostly keeps its type. This is a branch for that of `example`, up to its `else`. */
function likely(example: unknown, step: Shape, constants: Constants): string {
  switch (typeof example) {
    case "string":
      return `if (typeof value === "string" && value.length < ${SHORT_STRING})
        ${constants.of(putString)}(output, value, 0); else`;
    case "number":
      return `if (Number.isFinite(value)) ${
        constants.of(putNumber)
      }(output, value); else`;
    case "boolean":
      return `if (typeof value === "boolean") ${
        constants.of(putBoolean)
      }(output, value); else`;
  }
  if (example === null) {
    return `if (value === null) ${constants.of(putNull)}(output); else`;
  }
  if (example?.constructor !== Object) return "";
  return `if (typeof value === "object" && value !== null &&
      (done = ${
    constants.of(step.writing)
  }.inside(output, value, levels, limit)) !== undefined) {
      if (!done) return false;
    } else`;
}
