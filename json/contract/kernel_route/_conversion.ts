import type { Settings } from "../../_core/settings.ts";
import { JsonError } from "../../json_error.ts";
import type { ValueScan } from "../../kernel/_value_scan.ts";
import type { Codec } from "../codec/_codec.ts";
import { Converting, UNFIT } from "../codec/_parsed.ts";
import { isLimit } from "../codec/_user_code.ts";

/** Turns the plain values that one scan builds into a contract's values. */
export class Conversion {
  /** Some entry did not fit, and so the input must be read from an index. */
  failed = false;
  readonly #codec: Codec;
  readonly #call: Converting;
  readonly #named: boolean;
  readonly #needsIntegers: boolean;

  /**
   * `codec` is for each of the scan's entries, which with `named` are members.
   * With `needsIntegers`, no number may have been rounded to an integer.
   */
  constructor(
    codec: Codec,
    settings: Settings,
    named: boolean,
    needsIntegers: boolean,
  ) {
    this.#codec = codec;
    this.#call = new Converting(settings, true);
    this.#named = named;
    this.#needsIntegers = needsIntegers;
  }

  /** Takes the whole entries of the scan, unless some of them do not fit. */
  take(scan: ValueScan): unknown[] | undefined {
    const entries = scan.take();
    this.failed ||= scan.roundedToInteger && this.#needsIntegers ||
      !this.#convert(entries);
    return this.failed ? undefined : entries;
  }

  /** Converts entries in place, and returns whether they all fit. */
  #convert(entries: unknown[]): boolean {
    const { convert } = this.#codec;
    // A member is a name and then a value.
    const step = this.#named ? 2 : 1;
    try {
      for (let i = step - 1; i < entries.length; i += step) {
        const value = convert(this.#call, entries[i]);
        if (value === UNFIT) return false;
        entries[i] = value;
      }
      return true;
    } catch (error) {
      if (error instanceof JsonError || isLimit(error)) return false;
      throw error;
    }
  }
}
