// The field that holds the members that no other field names.

import type { Emitter } from "../../writer/_emitter.ts";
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
  out: Emitter,
  key: string,
  rest: unknown,
): void {
  if (rest === undefined) return;
  if (!(rest instanceof Map)) refuseRest(out, key, rest);
  for (const [name, value] of rest) {
    if (typeof name !== "string") refuseRest(out, key, name);
    out.name(name);
    if (finder.indexOf(name) !== undefined) {
      throw out.errorAtNext(nameTaken(name));
    }
    codec.write(out, value);
  }
}

function refuseRest(out: Emitter, key: string, found: unknown): never {
  out.name(key);
  throw out.errorAtNext({
    code: "type",
    detail: `expected a Map with string keys but found ${describeValue(found)}`,
  });
}
