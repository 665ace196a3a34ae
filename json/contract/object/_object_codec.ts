import { setOwn } from "../../_core/set_own.ts";
import {
  AN_OBJECT,
  type Codec,
  isStruct,
  OBJECT_TAGS,
} from "../codec/_codec.ts";
import { MAX_COMPILED_FIELDS, tiering } from "../../_core/compile.ts";
import { codecOf } from "../_base_contract.ts";
import { toMember } from "./_member.ts";
import { MemberFinder } from "./_member_finder.ts";
import { withHandling } from "../codec/_number_handling.ts";
import { readRest } from "./_rest.ts";
import { objectWriter } from "./_object_writer.ts";
import { type ReadMembers, unrollReading } from "../generated/_unroll.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

type Struct = Record<string, unknown>;

export function objectCodec(
  fields: readonly FieldShape[],
  options: ObjectOptions,
): Codec<Struct> {
  const named = fields.filter((field) => !field.rest);
  const members = named.map((field) => toMember(field, options));
  const restField = fields.find((field) => field.rest);
  const finder = new MemberFinder(
    named.map((field) => field.name!),
    options.ignoreCase === true,
    options.unknownMembers === "reject",
  );
  const rest = restField &&
    { key: restField.key, codec: restCodec(restField), finder };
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
    write: objectWriter({ fields, options, members, rest, compilable }),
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
