// An object's members, from a parsed value.

import { setOwn } from "../../_core/plain_values.ts";
import type { Struct } from "../codec/_kinds.ts";
import {
  type Converting,
  isAbsent,
  UNFIT,
  type Unfit,
} from "../codec/_parsed.ts";
import type { Member } from "./_member.ts";
import type { MemberFinder } from "./_member_finder.ts";
import type { RestField } from "./_rest.ts";

/** Converts the members of a plain object. */
export type ConvertMembers = (
  call: Converting,
  parsed: Struct,
) => Struct | Unfit;

/** The way that serves every object: it looks each name up, as reading does. */
export function membersConverter(
  members: readonly Member[],
  finder: MemberFinder,
  rest: RestField | undefined,
  rejectUnknown: boolean,
): ConvertMembers {
  return (call, parsed) => {
    const found = new Array<unknown>(members.length);
    const others: [string, unknown][] = [];
    for (const name of Object.keys(parsed)) {
      const value = parsed[name];
      if (isAbsent(value)) continue;
      const index = finder.indexOf(name);
      if (index !== undefined) found[index] = value;
      else if (rejectUnknown) return UNFIT;
      else if (rest !== undefined) others.push([name, value]);
    }

    const result = {};
    for (let i = 0; i < members.length; i++) {
      const { key, optional, codec, convertAbsent } = members[i]!;
      const value = found[i] === undefined
        ? convertAbsent()
        : codec.convert(call, found[i]);
      if (value === UNFIT) return UNFIT;
      if (value !== undefined || !optional) setOwn(result, key, value);
    }
    if (rest === undefined) return result;

    for (const entry of others) {
      entry[1] = rest.codec.convert(call, entry[1]);
      if (entry[1] === UNFIT) return UNFIT;
    }
    setOwn(result, rest.key, new Map(others));
    return result;
  };
}
