import type { Settings } from "../../_core/settings.ts";
import { JsonError } from "../../json_error.ts";
import type { Words } from "../../kernel/_prepared_values.ts";
import type { Guide, ValueScan } from "../../kernel/_value_scan.ts";
import type { Codec, Parts } from "../codec/_codec.ts";
import { Converting, UNFIT, type Unfit } from "../codec/_parsed.ts";
import { isLimit } from "../codec/_user_code.ts";
import { convertWords } from "../codec/_words.ts";

/**
 * Guides one scan, so that it builds a contract's values and not plain ones.
 *
 * Only what lies whole in a window has a word. So this follows the contract
 * down the containers that span windows, and converts the items of each such
 * array as they come. The rest is converted with the container around it.
 */
export class Conversion implements Guide {
  failed = false;
  readonly #codec: Codec;
  readonly #call: Converting;
  readonly #needsIntegers: boolean;
  /** For the scan's own level and each open container, the codecs of its entries, where they are known. */
  readonly #open: (Parts | undefined)[];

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
    this.#needsIntegers = needsIntegers;
    this.#open = [named ? { member: () => codec } : { item: codec }];
  }

  list(words: Words, at: number, count: number): unknown[] {
    const item = this.#innermost?.item;
    if (item === undefined) return words.list(at, count);
    return this.#attempt(() =>
      convertWords(item, this.#call, words, at, count)
    ) ??
      [];
  }

  enter(isObject: boolean, name: string): void {
    const outer = this.#innermost;
    const parts = (outer?.item ?? outer?.member?.(name))?.byWords;
    const matches = isObject === (parts?.item === undefined);
    this.#open.push(matches ? parts : undefined);
  }

  leave(container: object): unknown {
    if (this.#open.pop()?.item !== undefined) {
      (this.#call.converted ??= new WeakSet()).add(container);
    }
    const item = this.#innermost?.item;
    return item === undefined ? container : this.#convert(item, container);
  }

  /** Takes the whole entries of the scan, unless some of them do not fit. */
  take(scan: ValueScan): unknown[] | undefined {
    const entries = scan.take();
    this.failed ||= scan.roundedToInteger && this.#needsIntegers;
    if (this.#open[0]!.item === undefined) {
      for (let i = 1; i < entries.length; i += 2) {
        entries[i] = this.#convert(this.#codec, entries[i]);
      }
    }
    return this.failed ? undefined : entries;
  }

  get #innermost(): Parts | undefined {
    return this.#open[this.#open.length - 1];
  }

  #convert({ convert }: Codec, parsed: unknown): unknown {
    return this.#attempt(() => convert(this.#call, parsed));
  }

  /** What `convert` gives, or `undefined` once anything has not fitted. */
  #attempt<T>(convert: () => T | Unfit): T | undefined {
    try {
      const value = this.failed ? UNFIT : convert();
      if (value !== UNFIT) return value;
    } catch (error) {
      if (!(error instanceof JsonError || isLimit(error))) throw error;
    }
    this.failed = true;
    return undefined;
  }
}
