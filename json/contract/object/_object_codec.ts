import { setOwn } from "../../document/_values.ts";
import type { Writing } from "../../values/write/_door.ts";
import {
  AN_OBJECT,
  type Codec,
  isStruct,
  OBJECT_TAGS,
  refuse,
} from "../codec/_codec.ts";
import { compactWriter } from "../generated/_compact.ts";
import { MAX_COMPILED_FIELDS, tiering } from "../../_core/compile.ts";
import { codecOf } from "../_base_contract.ts";
import { toMember } from "./_member.ts";
import { MemberFinder } from "./_member_finder.ts";
import { withHandling } from "../codec/_number_handling.ts";
import { readRest, writeRest } from "./_rest.ts";
import {
  type ReadMembers,
  unrollReading,
  unrollWriting,
  type WriteMembers,
} from "../generated/_unroll.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

type Struct = Record<string, unknown>;

/** A property, unless it is only what every object inherits, such as `toString`. */
export function propertyOf(object: Struct, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key)
    ? undefined
    : object[key];
}

export function objectCodec(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): Codec<Struct> {
  const named = fields.filter((field) => !field.rest);
  const members = named.map((field) => toMember(field, options));
  const restField = fields.find((field) => field.rest);
  const rest = restField && { key: restField.key, codec: restCodec(restField) };
  const finder = new MemberFinder(
    named.map((field) => field.name!),
    options.ignoreCase === true,
    options.unknownMembers === "reject",
  );
  const ordinary = members.every(({ key }) => !(key in Object.prototype));
  const compilable = ordinary && members.length <= MAX_COMPILED_FIELDS;

  let reads = 0;
  let readMembers: ReadMembers = (from, object) => {
    if (reads++ === tiering.hotAfter && compilable) {
      readMembers = unrollReading(members, finder) ?? readMembers;
      return readMembers(from, object);
    }
    // A copy, since reading a member may come back here.
    const found = finder.find(from, object);
    const tokens = members.map((_, index) => found[index]!);
    const result = {};
    for (let i = 0; i < members.length; i++) {
      const { key, optional, read, readAbsent } = members[i]!;
      const value = tokens[i] === 0
        ? readAbsent(from, object)
        : read(from, tokens[i]!);
      if (value !== undefined || !optional) setOwn(result, key, value);
    }
    return result;
  };

  let writes = 0;
  let writeCompact: ReturnType<typeof compactWriter>;
  let writeUnrolled: WriteMembers | undefined;

  /** Writes the members from `index` on, and closes the object. */
  function writeFrom(to: Writing, value: Struct, index: number): void {
    for (; index < members.length && !to.mustPause; index++) {
      const { key, write } = members[index]!;
      write(to, ordinary ? value[key] : propertyOf(value, key));
    }
    if (index < members.length || rest !== undefined && to.suspended) {
      return writeLater(to, value, index);
    }
    if (rest !== undefined) {
      writeRest(rest.codec, finder, to, rest.key, propertyOf(value, rest.key));
    }
    to.close();
  }

  function writeLater(to: Writing, value: Struct, index: number): void {
    to.later(() => writeFrom(to, value, index));
  }

  return withHandling({
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, token): Struct {
      if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
      const result = readMembers(from, token);
      if (rest !== undefined) {
        setOwn(result, rest.key, readRest(rest.codec, finder, from, token));
      }
      return result;
    },
    accepts: isStruct,
    write(to, value): void {
      if (writes++ === tiering.hotAfter && compilable) {
        writeCompact = compactWriter(fields, options);
        writeUnrolled = unrollWriting(members);
      }
      if (writeCompact?.(to, value)) return;
      if (!isStruct(value)) refuse(to.out, value, AN_OBJECT);
      to.out.startObject();
      writeFrom(to, value, writeUnrolled?.(to, value) ?? 0);
    },
  }, options);
}

/** The codec of the values in a rest field's Map. */
function restCodec({ contract: { shape }, key, numbers }: FieldShape): Codec {
  if (shape.kind !== "map") {
    throw new TypeError(
      `Cannot build a contract: make the field "${key}" with t.rest`,
    );
  }
  return withHandling(codecOf(shape.value, key), numbers);
}
