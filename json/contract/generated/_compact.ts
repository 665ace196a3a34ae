// Half the time of writing a record goes to the layout: indentation, comments
// and the pointer for an error. Under the default options, an object of plain
// fields needs none of that. Its compiled writer puts the bytes straight down,
// and like the kernel, only ever says "done" or "not mine". Then the codec
// starts again, and writes the value or says what is wrong with it.

import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
} from "../../_core/ascii.ts";
import { utf8Encoder } from "../../_core/utf8.ts";
import {
  CHUNK_BYTES,
  Literal,
  type Output,
  putBigInt,
  putBoolean,
  putDate,
  putNull,
  putNumber,
  putString,
} from "../../writer/_door.ts";
import type { Writing } from "../../values/write/_door.ts";
import { isStruct } from "../codec/_kinds.ts";
import { Constants, MAX_COMPILED_FIELDS } from "../../_core/compile.ts";
import { codecOf } from "../_base_contract.ts";
import { formatFor } from "../codec/_number_handling.ts";
import type { Contract, FieldShape } from "../contract.ts";
import type { NumberHandling, ObjectOptions } from "../contract_options.ts";

/** Appends a value. It declines one that does not fit its contract, or has an array that goes past `limit`. */
type Put = (out: Output, value: unknown, limit: number) => boolean;

/** Code, and how many levels of containers it may open. */
interface Part<Code> {
  readonly code: Code;
  readonly levels: number;
}

/** By an object's fields, so that one that is used in many others is compiled once. */
const compiled = /* @__PURE__ */ new WeakMap<object, Part<Put> | undefined>();

function quotes(handling: NumberHandling | undefined): boolean {
  return formatFor(handling, "write")?.quotedNumbers === true;
}

/** Statements that write the variable `value` or return false, unless the contract is not plain. */
function statements(
  contract: Contract,
  value: string,
  constants: Constants,
): Part<string> | undefined {
  const { shape } = contract;
  const { accepts, constraints = [] } = codecOf(contract, "contract");
  /** Statements that decline unless `subject` meets the constraints. */
  const checks = (subject: string): string =>
    constraints.map(({ holds }) =>
      `if (!${constants.of(holds)}(${subject})) return false;`
    ).join(" ");
  const scalar = (put: unknown, test = "true"): Part<string> => ({
    code: `if (!(${constants.of(accepts)}(${value}) && ${test})) return false;
      ${checks(value)}
      ${constants.of(put)}(out, ${value}${put === putString ? ", 0" : ""});`,
    levels: 0,
  });
  if ("numbers" in shape && quotes(shape.numbers)) return undefined;
  switch (shape.kind) {
    case "string":
      return scalar(putString);
    case "enum":
      return shape.values.every((each) => typeof each === "string")
        ? scalar(putString)
        : undefined;
    case "boolean":
      return scalar(putBoolean);
    case "int32":
    case "integer":
      return scalar(putNumber);
    case "number":
      return scalar(putNumber, `Number.isFinite(${value})`);
    case "bigint":
      return scalar(putBigInt);
    case "date":
      return scalar(putDate, `!Number.isNaN(${value}.getTime())`);
    case "optional":
    case "default":
      return statements(shape.inner, value, constants);
    case "nullable": {
      const inner = statements(shape.inner, value, constants);
      return inner && {
        code: `if (${value} === null) ${
          constants.of(putNull)
        }(out); else { ${inner.code} }`,
        levels: inner.levels,
      };
    }
    case "array": {
      const item = statements(shape.item, `${value}_`, constants);
      return item && {
        code: `if (!Array.isArray(${value})) return false;
          ${checks(`${value}.length`)}
          out.putByte(${OPEN_BRACKET});
          for (let i = 0; i < ${value}.length; i++) {
            if (out.at > limit) return false;
            if (i > 0) out.putByte(${COMMA});
            const ${value}_ = ${value}[i];
            ${item.code}
          }
          out.putByte(${CLOSE_BRACKET});`,
        levels: item.levels + 1,
      };
    }
    case "object": {
      if (!compiled.has(shape.fields)) {
        compiled.set(shape.fields, compileObject(shape.fields, shape.options));
      }
      const object = compiled.get(shape.fields);
      return object && {
        code: `if (!${
          constants.of(object.code)
        }(out, ${value}, limit)) return false;`,
        levels: object.levels,
      };
    }
    default:
      return undefined;
  }
}

/** Statements that write a comma, a name and its colon, as `putLiteral` does. */
function putName(name: string): string {
  const { words, length } = new Literal(
    utf8Encoder().encode(`,${JSON.stringify(name)}:`),
  );
  return `out.reserve(${8 * words.length});
    ${
    words.map((word, i) =>
      `out.view.setFloat64(out.at + ${8 * i}, ${word}, true);`
    ).join(" ")
  }
    out.at += ${length};`;
}

function compileObject(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): Part<Put> | undefined {
  if (
    options.omitNulls || options.omitDefaults || quotes(options) ||
    fields.length > MAX_COMPILED_FIELDS
  ) {
    return undefined;
  }
  const constants = new Constants();
  const members: string[] = [];
  let levels = 1;
  for (const { key, name, contract, numbers, required } of fields) {
    if (name === undefined || key in Object.prototype || quotes(numbers)) {
      return undefined;
    }
    const part = statements(contract, "value", constants);
    if (part === undefined) return undefined;
    levels = Math.max(levels, part.levels + 1);
    members.push(`value = object[${constants.of(key)}];
      ${required ? "" : "if (value !== undefined)"} { ${
      putName(name)
    } ${part.code} }`);
  }
  // Every member starts with a comma, and the first of those then becomes the brace.
  const code = constants.compile<Put>(`function (out, object, limit) {
    if (!${constants.of(isStruct)}(object)) return false;
    const start = out.at;
    let value;
    ${members.join("\n")}
    if (out.at === start) out.putByte(${OPEN_BRACE});
    else out.bytes[start] = ${OPEN_BRACE};
    out.putByte(${CLOSE_BRACE});
    return true;
  }`);
  return code && { code, levels };
}

/** A function that writes a whole object, or nothing and returns false. Not every object has one. */
export function compactWriter(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): ((to: Writing, value: unknown) => boolean) | undefined {
  const object = compileObject(fields, options);
  if (object === undefined) return undefined;
  const { code: put, levels } = object;
  return ({ out, limit }, value) => {
    const { escape, quotedNumbers, sortKeys } = out.settings;
    // In a stream, a value larger than a chunk is for the codec, which can suspend.
    const room = limit === Infinity ? limit : CHUNK_BYTES;
    return escape === 0 && !quotedNumbers && !sortKeys &&
      out.tryCompact(put, value, levels, room);
  };
}
