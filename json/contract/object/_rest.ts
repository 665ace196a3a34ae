// The field that holds the members that no other field names.

import type { Emitter } from "../../writer/_door.ts";
import type { Writing } from "../../values/write/_door.ts";
import { type Codec, describeValue, nameTaken } from "../codec/_codec.ts";
import type { MemberFinder } from "./_member_finder.ts";
import type { Reading } from "../codec/_reading.ts";

export function readRest(
  codec: Codec,
  finder: MemberFinder,
  from: Reading,
  object: number,
): Map<string, unknown> {
  const rest = new Map<string, unknown>();
  for (const [name, token] of from.tape.members(object)) {
    if (finder.indexOf(name) === undefined) {
      rest.set(name, codec.read(from, token));
    }
  }
  return rest;
}

export function writeRest(
  codec: Codec,
  finder: MemberFinder,
  to: Writing,
  key: string,
  rest: unknown,
): void {
  if (rest === undefined) return;
  const { out } = to;
  if (!(rest instanceof Map)) refuseRest(out, key, rest);
  to.each(rest.entries(), (to, [name, value]) => {
    if (typeof name !== "string") refuseRest(out, key, name);
    out.name(name);
    if (finder.indexOf(name) !== undefined) {
      throw out.errorAtNext(nameTaken(name));
    }
    codec.write(to, value);
  });
}

function refuseRest(out: Emitter, key: string, found: unknown): never {
  out.name(key);
  throw out.errorAtNext({
    code: "type",
    detail: `expected a Map with string keys but found ${describeValue(found)}`,
  });
}
