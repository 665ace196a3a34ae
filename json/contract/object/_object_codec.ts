import { type Codec, OBJECT_TAGS, withReasons } from "../codec/_codec.ts";
import { UNFIT } from "../codec/_parsed.ts";
import { unrollConverting } from "../generated/_converter.ts";
import { MAX_COMPILED_FIELDS, tiering } from "../../_core/engine.ts";
import { setOwn } from "../../_core/plain_values.ts";
import { codecOf } from "../_base_contract.ts";
import { AN_OBJECT } from "../codec/_faults.ts";
import { isStruct, type Struct } from "../codec/_kinds.ts";
import { withHandling } from "../codec/_number_handling.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";
import { type ReadMembers, unrollReading } from "../generated/_unroll.ts";
import { type ConvertMembers, membersConverter } from "./_convert_members.ts";
import { toMember } from "./_member.ts";
import { MemberFinder } from "./_member_finder.ts";
import { objectWriter } from "./_object_writer.ts";
import { readRest } from "./_rest.ts";

export function objectCodec(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): Codec<Struct> {
  const named = fields.filter((field) => !field.rest);
  const members = named.map((field) => toMember(field, options));
  const restField = fields.find((field) => field.rest);
  const rejectUnknown = options.unknownMembers === "reject";
  const finder = new MemberFinder(
    named.map((field) => field.name!),
    options.ignoreCase === true,
    rejectUnknown,
  );
  const rest = restField &&
    { key: restField.key, codec: restCodec(restField), finder };
  const ordinary = members.every(({ key }) => !(key in Object.prototype));
  const compilable = ordinary && members.length <= MAX_COMPILED_FIELDS;
  const exact = compilable && !options.ignoreCase && rest === undefined;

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

  const convertAny = membersConverter(members, finder, rest, rejectUnknown);
  let conversions = 0;
  let convertMembers: ConvertMembers = (call, parsed) => {
    if (conversions++ < tiering.hotAfter) return convertAny(call, parsed);
    convertMembers = exact &&
        unrollConverting(named, members, rejectUnknown) || convertAny;
    return convertMembers(call, parsed);
  };

  const codec: Codec<Struct> = {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, token): Struct {
      if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
      const result = readMembers(from, token);
      if (rest !== undefined) {
        setOwn(result, rest.key, readRest(rest, from, token));
      }
      return result;
    },
    convert: (call, parsed) =>
      call.isObject(parsed) ? convertMembers(call, parsed) : UNFIT,
    accepts: isStruct,
    write: objectWriter({ fields, options, members, rest, compilable }),
  };
  return withReasons(withHandling(codec, options), options.reason);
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
