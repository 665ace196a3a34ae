import type { Emitter } from "../../writer/_emitter.ts";
import { type PackedName, packName } from "../../writer/_packed_name.ts";

/** A writer that has written fewer names than this would not repay the cost of a cache. */
const WARM_UP_NAMES = 64;
const MAX_NAMES = 256;
const MAX_NAME_LENGTH = 48;

interface Entry {
  readonly name: string;
  readonly spelling: PackedName;
  /** The name that came after it last time. */
  next: Entry | undefined;
}

/**
 * The names that one `JsonWriter` has been given, encoded once. They mostly come
 * in the same order again, so most need not even be looked up.
 */
export class NameCache {
  #entries: Map<string, Entry> | undefined = undefined;
  #last: Entry | undefined = undefined;
  #uncached = 0;

  write(out: Emitter, name: string): void {
    const guess = this.#last?.next;
    if (guess !== undefined && guess.name === name) {
      this.#last = guess;
      out.packedName(guess.spelling, name);
    } else this.#writeOther(out, name);
  }

  #writeOther(out: Emitter, name: string): void {
    const entry = this.#entries?.get(name) ?? this.#admit(out, name);
    if (this.#last !== undefined) this.#last.next = entry;
    this.#last = entry;
    if (entry === undefined) out.name(name);
    else out.packedName(entry.spelling, name);
  }

  #admit(out: Emitter, name: string): Entry | undefined {
    if (this.#uncached < WARM_UP_NAMES) {
      this.#uncached++;
      return undefined;
    }
    const entries = this.#entries ??= new Map();
    if (
      entries.size >= MAX_NAMES || name.length > MAX_NAME_LENGTH ||
      out.settings.escape !== 0
    ) return undefined;
    // As a property's key, a name no longer holds on to a string that it was cut from.
    const [key] = Object.keys({ [name]: 0 }) as [string];
    const entry = { name: key, spelling: packName(key), next: undefined };
    entries.set(key, entry);
    return entry;
  }
}
