import { choice } from "../_settings.ts";
import { checkNames } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import { rootValues, toValue } from "../document/_values.ts";
import { elementAt } from "../document/json_element.ts";
import { JsonError } from "../json_error.ts";
import type { ItemOptions } from "./item_options.ts";

const FORMS = ["value", "element", "bytes"] as const;

/** Turns the roots of a tape into the items that the options ask for. */
export class ItemDecoder {
  readonly #form: typeof FORMS[number];

  constructor(options: ItemOptions | undefined) {
    this.#form = choice("as", options?.as, FORMS);
  }

  /** Whether items are plain values, of which TypeScript knows nothing. */
  get untyped(): boolean {
    return this.#form === "value";
  }

  /**
   * Gives the items of `tape` in batches, and is done with the tape after that.
   * A bad item ends a batch; then its error is thrown, or passed to `onError`.
   */
  *decode(
    tape: Tape,
    onError?: (error: JsonError) => void,
  ): Generator<unknown[], void> {
    const { roots } = tape.origin;
    // The stream will reuse the bytes, and elements outlive that.
    if (this.#form === "element") {
      tape.bytes = tape.bytes.slice(0, tape.end(roots.at(-1)!));
    }

    let batch = this.#decodeAtOnce(tape);
    if (batch === undefined) {
      batch = [];
      for (const root of roots) {
        try {
          checkNames(tape, root);
          batch.push(this.#decodeOne(tape, root));
        } catch (error) {
          yield batch;
          batch = [];
          if (onError === undefined || !(error instanceof JsonError)) {
            throw error;
          }
          onError(error);
        }
      }
    }
    yield batch;
    if (this.#form !== "element") tape.release();
  }

  #decodeAtOnce(tape: Tape): unknown[] | undefined {
    if (this.#form !== "value" || tape.settings.duplicates === "reject") {
      return undefined;
    }
    try {
      return rootValues(tape);
    } catch (error) {
      // One item is bad. Going through them in turn delivers the others.
      if (error instanceof JsonError) return undefined;
      throw error;
    }
  }

  #decodeOne(tape: Tape, root: number): unknown {
    if (this.#form === "value") return toValue(tape, root);
    return this.#form === "element"
      ? elementAt(tape, root)
      : tape.bytes.slice(tape.start(root), tape.end(root));
  }
}
