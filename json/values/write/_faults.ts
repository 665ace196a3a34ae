// Values that have no JSON form.

import { describe } from "../../../_internal/argument.ts";
import { type Fault, shorten } from "../../json_error.ts";

function unwritable(detail: string): Fault {
  return { code: "type", detail };
}

export function noValue(value: unknown): Fault {
  return unwritable(`${describe(value)} has no JSON form; write null instead`);
}

export function cycle(ancestor: string): Fault {
  return unwritable(
    `found a cycle: this is the value at ${
      shorten(ancestor, 120) || "the root"
    } again; leave it out, give it a toJSON method, or write ` +
      "preserveReferences(value) and read that with resolveReferences",
  );
}

export function needsStream(what: string): Fault {
  return unwritable(
    `${what} cannot be written at once; await it first, or use serializeToStream`,
  );
}

export function badMapKey(key: unknown): Fault {
  return unwritable(
    `a map has ${describe(key)} as a key, which cannot be a name; ` +
      "use strings or numbers, or write [...map]",
  );
}

export function mapKeysCollide(name: string): Fault {
  return {
    code: "duplicate",
    detail: `two keys of a map would both be the name "${shorten(name)}"; ` +
      "use keys of one type, or write [...map]",
  };
}
