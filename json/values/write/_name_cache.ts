// Objects repeat their names, and mostly in the same order. Each name is encoded
// once and remembers its successor, so that most need not even be looked up.

import { utf8Encoder } from "../../_core/utf8.ts";
import { type Emitter, Literal } from "../../writer/_door.ts";

const MAX_NAMES = 512;
const MAX_NAME_LENGTH = 48;
/** A full cache starts afresh after this many misses, which make the cost of refilling it small. */
const MAX_MISSES = 100_000;

interface Entry {
  readonly name: string;
  readonly spelling: Literal;
  next: Entry | undefined;
}

const entries = /* @__PURE__ */ new Map<string, Entry>();
let last: Entry | undefined;
let misses = 0;

/** Writes a property's key as a name. The key is kept, so it must not be cut from a longer string. */
export function writeKey(out: Emitter, name: string): void {
  let entry = last?.next;
  if (entry?.name !== name) {
    entry = entries.get(name) ?? admit(name);
    if (last !== undefined) last.next = entry;
  }
  last = entry;
  if (entry === undefined || out.settings.escape !== 0) out.name(name);
  else out.literalName(entry.spelling, name);
}

function admit(name: string): Entry | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  if (entries.size >= MAX_NAMES) {
    if (++misses < MAX_MISSES) return undefined;
    entries.clear();
    last = undefined;
    misses = 0;
  }
  const spelling = new Literal(
    utf8Encoder().encode(`${JSON.stringify(name)}:`),
  );
  const entry = { name, spelling, next: undefined };
  entries.set(name, entry);
  return entry;
}
