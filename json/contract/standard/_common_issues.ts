// Most invalid values only break constraints or lack members. Those issues are
// found here, in the parsed value itself, which spares writing it out as text.
// For any other issue, and any part that runs user code, this gives up, and
// reading the text lists them all.

import type { Fault } from "../../json_error.ts";
import type { ObjectShape } from "../_shapes.ts";
import type { Codec } from "../codec/_codec.ts";
import { missingMember } from "../codec/_faults.ts";
import { isPlain } from "../codec/_kinds.ts";
import { formatFor } from "../codec/_number_handling.ts";
import { type Converting, isAbsent, UNFIT } from "../codec/_parsed.ts";
import type { Contract, FieldShape } from "../contract.ts";

/** Longer lists are left to reading, which knows `maxIssues`. */
const MAX_FOUND = 1000;

/** The state of one search. */
export interface Search {
  readonly call: Converting;
  /** The keys that lead to the value in hand. */
  readonly path: (string | number)[];
  readonly found: { fault: Fault; path: (string | number)[] }[];
}

/** Adds the issues of a value in the order of reading, and tells whether they are all that it has. */
export type FindIssues = (search: Search, parsed: unknown) => boolean;

/** Gives the codec of a part. It is passed in, since the class of contracts imports this file. */
export type CodecOf = (contract: Contract, name: string) => Codec;

const giveUp: FindIssues = () => false;

export function issueFinder(contract: Contract, codecOf: CodecOf): FindIssues {
  const { shape } = contract;
  if ("numbers" in shape && shape.numbers !== undefined) return giveUp;
  const codec = codecOf(contract, "contract");
  switch (shape.kind) {
    case "string":
    case "number":
    case "integer":
    case "int32":
    case "bigint":
    case "boolean":
    case "enum":
    case "date": {
      const convert = codec.convertUnconstrained ?? codec.convert;
      return (search, parsed) => {
        const value = convert(search.call, parsed);
        if (value === UNFIT) return false;
        addBroken(search, codec, value);
        return true;
      };
    }
    case "optional":
    case "default":
      return issueFinder(shape.inner, codecOf);
    case "nullable": {
      const inner = issueFinder(shape.inner, codecOf);
      return (search, parsed) => parsed === null || inner(search, parsed);
    }
    case "array": {
      const inItem = issueFinder(shape.item, codecOf);
      return (search, parsed) => {
        if (!Array.isArray(parsed)) return false;
        addBroken(search, codec, parsed.length);
        for (let i = 0; i < parsed.length; i++) {
          if (!findUnder(search, i, inItem, parsed[i])) return false;
        }
        return true;
      };
    }
    case "object":
      return objectFinder(shape, codecOf);
    default:
      return giveUp;
  }
}

function objectFinder(
  { fields, options }: ObjectShape,
  codecOf: CodecOf,
): FindIssues {
  if (
    options.ignoreCase || options.omitNulls ||
    formatFor(options, "read") !== undefined ||
    fields.some(({ rest, numbers }) => rest || numbers !== undefined)
  ) return giveUp;
  const names = fields.map(({ name }) => name!);
  const finders = fields.map((field) => memberFinder(field, codecOf));
  const known = options.unknownMembers === "reject" && new Set(names);
  return (search, parsed) =>
    isPlain(parsed) && typeof parsed.toJSON !== "function" &&
    (!known || Object.keys(parsed).every((name) => known.has(name))) &&
    names.every((name, i) =>
      findUnder(
        search,
        name,
        finders[i]!,
        Object.hasOwn(parsed, name) ? parsed[name] : undefined,
      )
    );
}

function memberFinder(
  { name, key, contract }: FieldShape,
  codecOf: CodecOf,
): FindIssues {
  const { shape } = contract;
  const codec = codecOf(contract, key);
  const inValue = issueFinder(contract, codecOf);
  const mayBeAbsent = shape.kind === "optional" ||
    shape.kind === "default" && typeof shape.value !== "function";
  let missing: Fault | undefined;
  return (search, parsed) => {
    if (!isAbsent(parsed)) return inValue(search, parsed);
    if (codec.absence !== undefined) return mayBeAbsent;
    add(search, missing ??= missingMember(name!, codec));
    return true;
  };
}

function findUnder(
  search: Search,
  key: string | number,
  find: FindIssues,
  parsed: unknown,
): boolean {
  search.path.push(key);
  const complete = find(search, parsed);
  search.path.pop();
  return complete && search.found.length <= MAX_FOUND;
}

/** Adds each constraint of `codec` that `subject` breaks. */
function addBroken(search: Search, codec: Codec, subject: unknown): void {
  for (const { holds, fault } of codec.constraints ?? []) {
    if (!holds(subject as never)) add(search, fault);
  }
}

function add({ found, path }: Search, fault: Fault): void {
  found.push({ fault, path: path.slice() });
}
