// The field that holds the members that no other field names.

import type { Writing } from "../../values/_writing.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import type { Codec } from "../codec/_codec.ts";
import { describeValue, nameTaken } from "../codec/_faults.ts";
import { withRule } from "../codec/_issue.ts";
import { isMapLike, propertyOf } from "../codec/_kinds.ts";
import type { Reading } from "../codec/_reading.ts";
import type { MemberFinder } from "./_member_finder.ts";

export interface RestField {
  readonly key: string;
  /** For the values in its Map. */
  readonly codec: Codec;
  /** Knows the names of the other fields. */
  readonly finder: MemberFinder;
}

export function readRest(
  { codec, finder }: RestField,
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

/** The rest of an object that is being written. */
export function* restEntries(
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

export function writeRestEntry(
  to: Writing,
  { codec, finder }: RestField,
  name: string,
  value: unknown,
): void {
  to.out.name(name);
  if (finder.indexOf(name) !== undefined) {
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
