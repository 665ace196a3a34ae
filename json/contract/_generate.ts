// The generated code of an object contract, one function for each direction. A loop
// over an object's fields meets another key and another function at each turn,
// which engines cannot optimize. Unrolled, each is a constant.
//
// Both are fast paths, and hold no rule of their own. The reader calls the same
// functions as the loop in `builders/_object_codec.ts`, but first tries each codec's
// `passes` in line. The writer is put together from each codec's `put`.

import { utf8Encoder } from "../../_internal/host.ts";
import { CLOSE_BRACE, OPEN_BRACE } from "../_core/ascii.ts";
import { Constants, spellName, tiering } from "../_core/engine.ts";
import { STRING, TAG_BITS } from "../_core/tag.ts";
import { isOmitted } from "../values/_to_json.ts";
import { putNameSource } from "../writer/_names.ts";
import type { Put } from "../writer/_structure.ts";
import { type Codec, meeting } from "./_codec.ts";
import { isStruct, type Struct } from "./_kinds.ts";
import type { NameTable } from "./_name_table.ts";
import type { Read, Reading } from "./_reading.ts";
import type { Constraint } from "./constraints/_constraint.ts";

/** What generated code needs of one field. */
export interface FieldParts {
  readonly key: string;
  readonly name: string;
  /** The codec of its value, under the field's number handling. */
  readonly codec: Codec;
  /** Whether it is a `t.optional`, so that an absent member simply stays absent. */
  readonly isOptional: boolean;
  /** Gives the value when the object at the reference lacks the member. */
  readonly readAbsent: Read;
  /** Whether null is written by leaving the member out. */
  readonly omitsNull: () => boolean;
}

/** A generated function, which is made once it has been wanted often enough to be worth its cost. */
export class HotCode<T> {
  #make: (() => T | undefined) | undefined;
  #code: T | undefined;
  #uses = 0;

  constructor(make: () => T | undefined) {
    this.#make = make;
  }

  /** Counts some uses, and gives the function if there is one by now. */
  use(count = 1): T | undefined {
    if (this.#make && (this.#uses += count) > tiering.hotAfter) this.generate();
    return this.#code;
  }

  /** Makes the function now, unless that has been tried. */
  generate(): T | undefined {
    this.#code ??= this.#make?.();
    this.#make = undefined;
    return this.#code;
  }
}

/** What a reader is generated for: indexed text, a caller's values, or the kernel's. */
export type InputKind = "index" | "value" | "kernel";

/** With longer names in all, comparing them in line would make a function too large to optimize. */
const MAX_INLINE_NAMES = 512;

function nameIn(name: string, constants: Constants): string {
  return spellName(name) ?? constants.of(name);
}

/**
 * The function that reads the named members of an object, for one kind of input.
 * It gathers the reference of each field's member in `value0`, `value1` and so on,
 * replaces each by its result, and makes the object in one step.
 */
export function generateReader(
  fields: readonly FieldParts[],
  table: NameTable,
  input: InputKind,
): Read<Struct> | undefined {
  const constants = new Constants();
  const isIndexed = input === "index";
  const reads = fields.map(({ codec, isOptional, readAbsent }, i) => {
    const value = `value${i}`;
    const passes = !isIndexed && codec.passes?.(value, constants);
    const isAbsent = isIndexed
      ? `${value} === undefined`
      : `typeof ${value} !== "object" && ${constants.of(isOmitted)}(${value})`;
    // deno-fmt-ignore
    return `if (!(${isOptional} && ${value} === undefined || ${passes || false})) {
      if (${isAbsent}) {
        result = ${constants.of(readAbsent)}(from, object);
      } else {
        const start = issues.length;
        result = ${constants.of(codec.read)}(from, ${value});
        if (issues.length > start) from.within(start, ${constants.of(table)}.spelledIn(from, object, ${i}));
      }
      if (result !== ${value} || result === 0) isResult = false;
      ${value} = result;
    }`;
  });
  const gather = isIndexed
    ? gatherTokens
    : table.ignoreCase
    ? gatherByTable
    : input === "kernel"
    ? gatherOwned
    : gatherProperties;
  return constants.compile(`function (from, object) {
    const { issues } = from;
    let result, taken, isResult = false${
    fields.map((_, i) => `, value${i}`).join("")
  };
    ${gather(fields, table, constants)}
    ${reads.join("\n")}
    if (isResult) return object;
    ${buildResult(fields, constants)}
    return result;
  }`);
}

/** Statements that gather the members by `NameTable.find`. */
function gatherByTable(
  fields: readonly FieldParts[],
  table: NameTable,
  constants: Constants,
): string {
  return `const found = ${constants.of(table)}.find(from, object);
    ${fields.map((_, i) => `value${i} = found[${i}];`).join(" ")}`;
}

/** Statements that gather tokens. Most objects have their members in the declared order, and spelled plainly. */
function gatherTokens(
  fields: readonly FieldParts[],
  table: NameTable,
  constants: Constants,
): string {
  const isInline = table.names.join("").length <= MAX_INLINE_NAMES;
  const steps = (isInline ? fields : []).map(({ name }, i) => {
    const bytes = utf8Encoder().encode(name);
    const word = bytes.length + 2 << TAG_BITS | STRING;
    const tests = Array.from(
      bytes,
      (byte, index) => ` && bytes[at + ${index + 1}] === ${byte}`,
    );
    return `at = words[name];
      if (words[name + 1] === ${word}${tests.join("")}) {
        name = tape.next(value${i} = name + 2);
      }`;
  });
  return `const { tape } = from, { words, bytes } = tape;
    let name = object + 2, at;
    ${steps.join("\n")}
    if (name !== tape.closer(object)) {
      ${gatherByTable(fields, table, constants)}
    }`;
}

/** The names as property keys, which are interned and so are compared by their addresses. */
function keysOf({ names }: NameTable, constants: Constants): string {
  return constants.of(names.map((name) => Object.keys({ [name]: 0 })[0]));
}

/** Statements that gather an object's own enumerable properties. */
function gatherProperties(
  fields: readonly FieldParts[],
  table: NameTable,
  constants: Constants,
): string {
  const list = constants.of(table);
  const cases = fields.map(({ name }, i) =>
    `case ${i}: value${i} = object[${nameIn(name, constants)}]; break;`
  );
  // deno-fmt-ignore
  return `let next = 0;
    for (const name in object) {
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      const index = next < ${fields.length} && name === ${keysOf(table, constants)}[next] ? next : ${list}.indexOf(name) ?? -1;
      if (index >= 0) next = index + 1;
      switch (index) {
        ${cases.join("\n")}
        default: if (${table.rejectsOthers}) ${list}.reject(from, object, name);
      }
    }`;
}

/**
 * Statements that gather the members of an object of the kernel's, which inherits
 * none of these names. If it has no others, and has these in their declared order,
 * it is its own result unless a value changes.
 */
function gatherOwned(
  fields: readonly FieldParts[],
  table: NameTable,
  constants: Constants,
): string {
  const { length } = fields;
  // deno-fmt-ignore
  return `const keys = Object.keys(object);
    let next = 0;
    for (let i = 0; i < keys.length; i++) {
      const name = keys[i];
      while (next < ${length} && name !== ${keysOf(table, constants)}[next]) next++;
      if (next++ === ${length}) break;
    }
    isResult = next <= ${length} && ${fields.every(({ key, name }) => key === name)};
    if (next > ${length} && ${table.rejectsOthers}) ${constants.of(table)}.find(from, object);
    ${fields.map(({ name }, i) => `value${i} = object[${nameIn(name, constants)}];`).join(" ")}`;
}

/** The function that gives the result for an array value if all its items pass in line, and otherwise declines. */
export function generateLoop(
  passes: NonNullable<Codec["passes"]>,
  lengths: readonly Constraint<number>[],
): ((items: unknown, from: Reading) => unknown[] | undefined) | undefined {
  const constants = new Constants();
  const test = passes("item", constants);
  // Storing into the kernel's arrays would change how the engine holds their doubles.
  return test === undefined ? undefined : constants.compile(`(items, from) => {
    if (!Array.isArray(items) || !(${
    meeting(lengths, "items.length", constants)
  })) return;
    if (from.owns) {
      for (let i = 0; i < items.length; i++) {
        let item = items[i], taken;
        if (!(${test})) return;
      }
      return items;
    }
    if (items.toJSON) return;
    const result = new Array(items.length);
    for (let i = 0; i < items.length; i++) {
      let item = items[i], taken;
      if (!(${test})) return;
      result[i] = item;
    }
    return result;
  }`);
}

/** Statements that make the object `result`. */
function buildResult(
  fields: readonly FieldParts[],
  constants: Constants,
): string {
  const literal: string[] = [];
  const stores: string[] = [];
  for (const [i, { key, codec }] of fields.entries()) {
    const store = `result[${nameIn(key, constants)}] = value${i};`;
    // Keys go into the literal up to the first that may be left out, which keeps them in order.
    if (codec.absence) stores.push(`if (value${i} !== undefined) ${store}`);
    else if (stores.length > 0) stores.push(store);
    else {literal.push(
        `${spellName(key) ?? `[${constants.of(key)}]`}: value${i}`,
      );}
  }
  return `result = { ${literal.join(", ")} }; ${stores.join("\n")}`;
}

/**
 * The function that appends a whole object as compact JSON, if each field has a
 * `put`. Half the time of writing a record goes to keeping track of commas,
 * indentation and the pointer for an error, and this does none of that. So it
 * words no error: it writes the whole value or declines. If it declines, its bytes
 * are taken back, and the codec writes the value or says what is wrong with it.
 */
export function generateWriter(
  fields: readonly FieldParts[],
  quoted: boolean,
): Put | undefined {
  const constants = new Constants();
  const members: string[] = [];
  for (const { key, name, codec, omitsNull } of fields) {
    const put = codec.put?.({ constants, value: "value", depth: 0, quoted });
    if (put === undefined) return undefined;
    // deno-fmt-ignore
    members.push(`value = object[${nameIn(key, constants)}];
      if (!(${!!codec.absence} && value === undefined || ${omitsNull()} && value === null)) {
        ${putNameSource(name, ",")} ${put}
      }`);
  }
  // The first test is enough for most objects, and here the optimizer can drop it.
  // Every member starts with a comma, and the first of those then becomes the brace.
  return constants.compile(`function (output, object, levels, limit) {
    if (!(object?.constructor === Object && typeof object === "object") &&
      !${constants.of(isStruct)}(object)) return false;
    if (--levels < 0 || output.at > limit) return false;
    const start = output.at;
    let value, view, at;
    ${members.join("\n")}
    if (output.at + 2 > output.capacity) output.grow(2);
    view = output.view;
    at = output.at === start ? start + 1 : output.at;
    view.setUint8(start, ${OPEN_BRACE});
    view.setUint8(at, ${CLOSE_BRACE});
    output.at = at + 1;
    return true;
  }`);
}
