import { CHUNK_BYTES } from "../../writer/_destination.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { writeValue } from "./_walker.ts";
import type { Write, Writing } from "./_writing.ts";

/** What a contract passes to `JsonWriter.value`, to write by rules of its own. */
export class TypedValue<T = unknown> {
  readonly write: Write<T>;
  readonly value: T;

  constructor(write: Write<T>, value: T) {
    this.write = write;
    this.value = value;
  }
}

/**
 * Where a `JsonWriter` writes. Its caller cannot be suspended, so when a value
 * is, the calls that follow go to a buffer of their own, which the stream
 * takes up when the value is finished.
 */
export class WriterTarget {
  readonly #first: Writing;
  #current: Writing;

  constructor(to: Writing) {
    this.#first = this.#current = to;
  }

  /** The emitter for the next call. */
  get out(): Emitter {
    return this.#current.out;
  }

  /** Writes any value or, if that throws, nothing. */
  write(value: unknown): void {
    const to = this.#current;
    const { streaming } = to;
    const mark = streaming && to.out.mark();
    // The caller may reuse what it passes, so nothing small is left for later.
    if (value instanceof TypedValue) {
      to.attempt(value.write, value.value, CHUNK_BYTES);
    } else to.attempt(writeValue, value);
    if (to.suspended) {
      this.#current = streaming!.sequel!(this.#first, to, mark!);
    }
  }
}
