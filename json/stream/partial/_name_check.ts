import { duplicateName, errorAt } from "../../json_error.ts";
import { decodeString } from "../../_core/strings.ts";
import { ARRAY, END, OBJECT } from "../../_core/tag.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";

/** Enforces `duplicates: "reject"` token by token, also in parts that no value is built from. */
export class NameCheck {
  /** The names so far of each open container that is an object. */
  readonly #open: (Set<string> | undefined)[] = [];
  #checkedTo = 0;

  onToken(tokenizer: Tokenizer): void {
    const { bytes, start, at, tag } = tokenizer;
    // A tagged object is read again from its start once its tag is known.
    if (at <= this.#checkedTo) return;
    this.#checkedTo = at;
    if (tag >= ARRAY) this.#open.push(tag === OBJECT ? new Set() : undefined);
    else if (tag === END) this.#open.pop();
    else if (tokenizer.atName) {
      const names = this.#open.at(-1)!;
      const name = decodeString(bytes, start, at, tag);
      if (names.has(name)) {
        throw errorAt(duplicateName(name), tokenizer.placeAt(start));
      }
      names.add(name);
    }
  }
}
