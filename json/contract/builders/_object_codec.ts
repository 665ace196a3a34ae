// The codec of `t.object`. A `Member` holds all that an object does for one field,
// and reading and writing are each one loop over the members. An object that is
// used often gets those loops unrolled by `_generate.ts`.

import { MAX_COMPILED_FIELDS } from "../../_core/engine.ts";
import { setOwn } from "../../_core/plain_values.ts";
import type { Fault } from "../../json_error.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { packName, sortByName } from "../../writer/_names.ts";
import type { Put } from "../../writer/_structure.ts";
import { buildError } from "../_arguments.ts";
import { codecOf } from "../_base_contract.ts";
import {
  type Codec,
  OBJECT_TAGS,
  withHandling,
  withReasons,
} from "../_codec.ts";
import {
  AN_OBJECT,
  describeValue,
  missingMember,
  nameTaken,
  refuse,
  withRule,
} from "../_faults.ts";
import {
  type FieldParts,
  generateReader,
  generateWriter,
  HotCode,
  type InputKind,
} from "../_generate.ts";
import { isMapLike, isStruct, propertyOf, type Struct } from "../_kinds.ts";
import { NameTable } from "../_name_table.ts";
import type { Read, Reading } from "../_reading.ts";
import { formatFor, nullIsAbsence } from "../_shapes.ts";
import { callReading, withUserCode } from "../_user_code.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

/** One named field. */
interface Member extends FieldParts {
  /** Writes the name and the value, unless the member is to be left out. */
  readonly write: Write;
}

/** The field that holds the members that no other field names. */
interface RestField {
  readonly key: string;
  /** For the values in its Map. */
  readonly codec: Codec;
  /** The names of the other fields. */
  readonly table: NameTable;
}

export function objectCodec(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): Codec<Struct> {
  const members = fields.filter((field) => !field.rest)
    .map((field) => toMember(field, options));
  const table = new NameTable(members.map(({ name }) => name), options);
  const restField = fields.find((field) => field.rest);
  const rest = restField &&
    { key: restField.key, codec: restCodec(restField), table };
  const compilable = members.length <= MAX_COMPILED_FIELDS &&
    members.every(({ key }) => !(key in Object.prototype));

  /** By whether numbers are quoted, so that an object that is used in many others is compiled once. */
  const puts = new Map<boolean, Put | undefined>();
  function putFor(quoted: boolean): Put | undefined {
    if (!compilable || rest || options.omitDefaults) return undefined;
    if (!puts.has(quoted)) puts.set(quoted, generateWriter(members, quoted));
    return puts.get(quoted);
  }
  const isQuoted = formatFor(options, "write")?.quotedNumbers ?? false;
  const writer = new HotCode(() => putFor(isQuoted));
  const readerFor = (input: InputKind): HotCode<Read<Struct>> =>
    new HotCode(() =>
      compilable ? generateReader(members, table, input) : undefined
    );
  const forIndex = readerFor("index");
  const forValues = readerFor("value");
  const forKernel = readerFor("kernel");

  const codec: Codec<Struct> = {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, at): Struct {
      const object = from.object(at);
      if (object === undefined) return from.mismatch(at, AN_OBJECT);
      const code = from.owns
        ? forKernel
        : typeof object === "number"
        ? forIndex
        : forValues;
      const generated = code.use();
      const result = generated === undefined
        ? readMembers(members, table, from, object)
        : generated(from, object);
      if (rest) setOwn(result, rest.key, readRest(rest, from, object));
      return result;
    },
    warmUp(): void {
      for (const code of [forIndex, forValues, forKernel, writer]) {
        code.generate();
      }
    },
    accepts: isStruct,
    write: objectWriter(members, rest, writer),
    put({ constants, value, depth, quoted }): string | undefined {
      const put = putFor(quoted);
      return put &&
        `if (!${
          constants.of(put)
        }(output, ${value}, levels - ${depth}, limit)) return false;`;
    },
  };
  return withReasons(withHandling(codec, options), options.reason);
}

/** The codec of the values in a rest field's Map. */
function restCodec({ contract: { shape }, key, numbers }: FieldShape): Codec {
  if (shape.kind !== "map") {
    throw buildError(
      `make the field "${key}" with t.rest`,
    );
  }
  return withHandling(codecOf(shape.value, key), numbers);
}

/** Whether a converter has a spelling for `undefined`, such as null, and reads that back. */
function spellsUndefined({ contract }: FieldShape): boolean {
  try {
    return contract.deserialize(contract.serialize(undefined)) === undefined;
  } catch {
    return false;
  }
}

function toMember(field: FieldShape, options: ObjectOptions): Member {
  const name = field.name!;
  const codec = withHandling(codecOf(field.contract, field.key), field.numbers);
  const { absence, write } = codec;
  const { omitDefaults = false, omitNulls = false } = options;
  const spelling = packName(name);
  const mayOmit = absence !== undefined || omitNulls;

  // Settled at first use, since the contract may refer to one that is still being declared.
  let dropsNull: boolean | undefined;
  let writesUndefined = absence === undefined ? undefined : true;
  const nullIsAbsent = (): boolean =>
    dropsNull ??= nullIsAbsence(field, options);

  // All the objects that lack the member share one fault.
  let missing: Fault | undefined;
  const fault = (): Fault => missing ??= missingMember(name, codec);

  const omits = (value: unknown): boolean =>
    value === null && nullIsAbsent() ||
    absence !== undefined && absence.omits(value, omitDefaults);

  return {
    key: field.key,
    name,
    codec,
    isOptional: field.contract.shape.kind === "optional",
    readAbsent: absence === undefined
      ? (from, at) =>
        nullIsAbsent()
          ? null
          : from.raise({ at, member: name, isAbsent: true, fault })
      : withUserCode(
        () => undefined,
        (from, at) => callReading(from, at, absence.value, undefined),
        undefined,
        absence,
      ),
    omitsNull: nullIsAbsent,
    write(to, value): void {
      if (mayOmit && omits(value)) return;
      const { out } = to;
      if (out.settings.escape !== 0) out.name(name);
      else out.packedName(spelling, name);
      if (
        value === undefined && !(writesUndefined ??= spellsUndefined(field))
      ) refuseAbsent(out, codec, fault());
      write(to, value);
    },
  };
}

function refuseAbsent(out: Emitter, codec: Codec, missing: Fault): never {
  throw out.errorAtNext({
    ...missing,
    detail: `expected ${codec.expected()} but found undefined`,
    remedy: "supply it, or make the field optional",
  });
}

/** Raises unknown and repeated names first, and then reads the fields in their declared order. */
function readMembers(
  members: readonly Member[],
  table: NameTable,
  from: Reading,
  object: unknown,
): Struct {
  const found = table.find(from, object);
  const result = {};
  for (let i = 0; i < members.length; i++) {
    const { key, codec, readAbsent } = members[i]!;
    const start = from.issues.length;
    const value = found[i] === undefined
      ? readAbsent(from, object)
      : codec.read(from, found[i]);
    if (found[i] !== undefined && from.issues.length > start) {
      from.within(start, table.spelledIn(from, object, i));
    }
    if (value !== undefined || !codec.absence) setOwn(result, key, value);
  }
  return result;
}

function readRest(
  { codec, table }: RestField,
  from: Reading,
  object: unknown,
): Map<string, unknown> {
  const rest = new Map<string, unknown>();
  from.forEachMember(object, (at, name) => {
    if (table.indexOf(name) !== undefined) return;
    rest.set(name, from.entry(codec.read, at, name));
  });
  return rest;
}

/** Writes the members in their declared order and then the rest, or under `sortKeys` all by name. */
function objectWriter(
  members: readonly Member[],
  rest: RestField | undefined,
  code: HotCode<Put>,
): Write {
  const sorted = sortByName([...members], ({ name }) => name);

  /** Writes the members from `index` on, and closes the object. */
  function writeFrom(to: Writing, object: Struct, index: number): void {
    const list = to.out.settings.sortKeys ? sorted : members;
    for (; index < list.length && !to.mustPause; index++) {
      const { key, write } = list[index]!;
      write(to, propertyOf(object, key));
    }
    if (index < list.length || to.suspended) writeLater(to, object, index);
    else if (rest === undefined) to.out.endObject();
    else writeRest(to, object, rest);
  }

  function writeLater(to: Writing, object: Struct, index: number): void {
    to.later(() => writeFrom(to, object, index));
  }

  function writeRest(to: Writing, object: Struct, rest: RestField): void {
    to.each(
      restEntries(to.out, rest, object),
      (to, [name, value]) => writeRestEntry(to, rest, name, value),
    );
    to.close();
  }

  /** Sorts the rest in among the members. */
  function writeMerged(to: Writing, object: Struct, rest: RestField): void {
    const all: { name: string; member?: Member; value?: unknown }[] = members
      .map((member) => ({ name: member.name, member }));
    for (const [name, value] of restEntries(to.out, rest, object)) {
      all.push({ name, value });
    }
    to.entries(
      sortByName(all, ({ name }) => name),
      (to, { name, member, value }) =>
        member === undefined
          ? writeRestEntry(to, rest, name, value)
          : member.write(to, propertyOf(object, member.key)),
    );
    to.close();
  }

  return (to, value) => {
    const put = code.use();
    if (put !== undefined && to.tryPut(put, value)) return;
    if (!isStruct(value)) refuse(to.out, value, AN_OBJECT);
    to.out.startObject();
    if (rest && to.out.settings.sortKeys) writeMerged(to, value, rest);
    else writeFrom(to, value, 0);
  };
}

/** The rest of an object that is being written. */
function* restEntries(
  out: Emitter,
  { key }: RestField,
  object: Record<string, unknown>,
): Generator<[string, unknown]> {
  const rest = propertyOf(object, key);
  if (rest === undefined) return;
  if (!isMapLike(rest)) refuseRest(out, key, rest);
  for (const entry of rest.entries()) {
    if (typeof entry[0] !== "string") refuseRest(out, key, entry[0]);
    yield entry as [string, unknown];
  }
}

function writeRestEntry(
  to: Writing,
  { codec, table }: RestField,
  name: string,
  value: unknown,
): void {
  to.out.name(name);
  if (table.indexOf(name) !== undefined) {
    throw to.out.errorAtNext(nameTaken(name));
  }
  codec.write(to, value);
}

function refuseRest(out: Emitter, key: string, found: unknown): never {
  out.name(key);
  throw out.errorAtNext(withRule({
    code: "type",
    detail: `expected a Map with string keys but found ${describeValue(found)}`,
  }));
}
