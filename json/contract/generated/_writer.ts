// The generated writer of an object contract. Half the time of writing a record
// goes to keeping track of commas, indentation and the pointer for an error, and
// compact output of fields that run no user code needs none of that.

import { isBytes } from "../../../_internal/bytes.ts";
import {
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACKET,
  QUOTE,
} from "../../_core/ascii.ts";
import { Constants, MAX_COMPILED_FIELDS } from "../../_core/engine.ts";
import { compileObject, type MemberSource } from "./_compile_object.ts";
import {
  putBase64,
  putBigInt,
  putBoolean,
  putDate,
  putNull,
  putNumber,
} from "../../writer/_scalars.ts";
import { putString } from "../../writer/_strings.ts";
import type { Put } from "../../writer/_structure.ts";
import { codecOf } from "../_base_contract.ts";
import { nullIsAbsence } from "../_shapes.ts";
import { isStruct } from "../codec/_kinds.ts";
import { formatFor } from "../codec/_number_handling.ts";
import type { Contract, FieldShape } from "../contract.ts";
import type { NumberHandling, ObjectOptions } from "../contract_options.ts";

/** Where in an object's function a value is. */
interface Slot {
  readonly constants: Constants;
  /** How many arrays are open around it. */
  readonly depth: number;
  /** Whether numbers are in quotes here. */
  readonly quoted: boolean;
}

/** By an object's fields and whether numbers are quoted, so that one that is used in many others is compiled once. */
const compiled = /* @__PURE__ */ new WeakMap<
  object,
  Map<boolean, Put | undefined>
>();

/** The variable that holds a value. */
const variableAt = (depth: number): string => `value${depth || ""}`;

function under(slot: Slot, handling: NumberHandling | undefined): Slot {
  const quoted = formatFor(handling, "write")?.quotedNumbers ?? slot.quoted;
  return { ...slot, quoted };
}

/** Statements that append the slot's value or return false, unless the contract needs its codec. */
function statements(contract: Contract, slot: Slot): string | undefined {
  const { shape } = contract;
  const { constants, depth } = slot;
  const value = variableAt(depth);
  const { accepts, constraints = [] } = codecOf(contract, "contract");
  const call = (put: unknown, more = ""): string =>
    `${constants.of(put)}(output, ${value}${more});`;
  const demand = (test: string, subject = value): string =>
    `if (!(${test}${
      constraints.map(({ holds }) => ` && ${constants.of(holds)}(${subject})`)
        .join("")
    })) return false;`;
  const fits = (test = "true"): string =>
    demand(`${constants.of(accepts)}(${value}) && ${test}`);
  const number = (put: string, handling: NumberHandling | undefined): string =>
    under(slot, handling).quoted
      ? `output.putByte(${QUOTE}); ${put} output.putByte(${QUOTE});`
      : put;
  const hasRoom = `output.at + ${value}.length <= limit`;

  switch (shape.kind) {
    case "string":
      return demand(`typeof ${value} === "string" && ${hasRoom}`) +
        call(putString, ", 0");
    case "enum":
      return shape.values.every((each) => typeof each === "string")
        ? fits() + call(putString, ", 0")
        : undefined;
    case "boolean":
      return demand(`typeof ${value} === "boolean"`) + call(putBoolean);
    case "int32":
    case "integer":
      return fits() + number(call(putNumber), shape.numbers);
    case "number":
      return demand(`Number.isFinite(${value})`) +
        number(call(putNumber), shape.numbers);
    case "bigint":
      return fits() + number(call(putBigInt), shape.numbers);
    case "decimal":
      return fits() + number(`output.putAscii(${value});`, shape.numbers);
    case "date":
      return fits(`!Number.isNaN(${value}.getTime())`) + call(putDate);
    case "bytes":
      return demand(`${constants.of(isBytes)}(${value}) && ${hasRoom}`) +
        call(putBase64);
    case "optional":
    case "default":
      return statements(shape.inner, slot);
    case "nullable": {
      const inner = statements(shape.inner, slot);
      return inner &&
        `if (${value} === null) ${
          constants.of(putNull)
        }(output); else { ${inner} }`;
    }
    case "array": {
      const item = statements(shape.item, { ...slot, depth: depth + 1 });
      return item &&
        `${
          demand(
            `Array.isArray(${value}) && levels > ${depth}`,
            `${value}.length`,
          )
        }
        output.putByte(${OPEN_BRACKET});
        for (let i = 0; i < ${value}.length; i++) {
          if (output.at > limit) return false;
          if (i > 0) output.putByte(${COMMA});
          const ${variableAt(depth + 1)} = ${value}[i];
          ${item}
        }
        output.putByte(${CLOSE_BRACKET});`;
    }
    case "object": {
      const put = compileWriter(shape.fields, shape.options, slot.quoted);
      return put &&
        `if (!${
          constants.of(put)
        }(output, ${value}, levels - ${depth}, limit)) return false;`;
    }
    default:
      return undefined;
  }
}

/** The function that appends a whole object. Not every object has one. */
export function compileWriter(
  fields: readonly FieldShape[],
  options: ObjectOptions,
  quoted = false,
): Put | undefined {
  const known = compiled.get(fields) ?? new Map<boolean, Put | undefined>();
  compiled.set(fields, known);
  if (!known.has(quoted)) {
    known.set(quoted, compileFields(fields, options, quoted));
  }
  return known.get(quoted);
}

function compileFields(
  fields: readonly FieldShape[],
  options: ObjectOptions,
  quoted: boolean,
): Put | undefined {
  if (options.omitDefaults || fields.length > MAX_COMPILED_FIELDS) return;
  const constants = new Constants();
  const slot = under({ constants, depth: 0, quoted }, options);
  const members: MemberSource[] = [];
  for (const field of fields) {
    const { key, name, contract, numbers } = field;
    if (name === undefined || key in Object.prototype) return;
    const put = statements(contract, under(slot, numbers));
    if (put === undefined) return;
    const mayBeAbsent = codecOf(contract, key).absence !== undefined;
    const omitted = `${mayBeAbsent} && value === undefined ||
      ${nullIsAbsence(field, options)} && value === null`;
    members.push({ key, name, omitted, put });
  }
  // The first test is enough for most objects, and here the optimizer can drop it.
  const guard =
    `if (!(object?.constructor === Object && typeof object === "object") &&
    !${constants.of(isStruct)}(object)) return false;`;
  return compileObject(constants, guard, members);
}
