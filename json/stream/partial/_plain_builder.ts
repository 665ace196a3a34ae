import { TOO_MANY_DIGITS } from "../../_core/numbers.ts";
import { errorAt } from "../../json_error.ts";
import { plainScalar } from "../../_core/plain_values.ts";
import * as tags from "../../_core/tag.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import type { GrowingString } from "./_growing_string.ts";
import type { LiveValue } from "./_live_value.ts";
import { Names } from "./_names.ts";

/** Puts what a tokenizer reads into a live value. */
export interface Builder {
  /** The tokenizer has moved to a token. */
  onToken(): void;
  /** The tokenizer has stopped inside a string value. */
  onOpenString(): void;
}

/** Builds the values that `deserialize` does. */
export class PlainBuilder implements Builder {
  readonly #tokenizer: Tokenizer;
  readonly #live: LiveValue;
  readonly #string: GrowingString;
  readonly #names = new Names();
  /** The depth of the object whose current member is being passed over, or -1. */
  #skipDepth = -1;

  constructor(tokenizer: Tokenizer, live: LiveValue, string: GrowingString) {
    this.#tokenizer = tokenizer;
    this.#live = live;
    this.#string = string;
  }

  onToken(): void {
    const tokenizer = this.#tokenizer;
    const live = this.#live;
    const { bytes, start, at, tag, settings } = tokenizer;
    if (this.#skipDepth >= 0) {
      if (tokenizer.path.depth === this.#skipDepth) this.#skipDepth = -1;
    } else if (tag >= tags.ARRAY) {
      live.open(tag === tags.ARRAY);
    } else if (tokenizer.atName) {
      live.name = this.#names.current(tokenizer);
      if (settings.duplicates === "first" && live.has(live.name)) {
        this.#skipDepth = tokenizer.path.depth;
      }
    } else if (tag >= tags.STRING) {
      this.#string.finish();
    } else if (tag === tags.END) {
      live.close();
    } else {
      const value = plainScalar(bytes, start, at, tag, settings.numbers);
      if (value === undefined) {
        throw errorAt(TOO_MANY_DIGITS, tokenizer.placeAt(start));
      }
      live.add(value);
    }
  }

  onOpenString(): void {
    if (this.#skipDepth < 0) this.#string.grow();
  }
}
