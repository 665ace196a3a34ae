import { fastPaths } from "../_internal/fast_paths.ts";
import { printsExactly } from "./_core/numbers.ts";
import { shorten } from "./json_error.ts";

/** False only while {@linkcode trustedNumber} is calling the constructor. */
let checking = true;

/**
 * A JSON number kept as its text, so that no digit is lost. `numbers: "exact"`
 * gives these, and writing puts the text back as it is.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { deserialize, JsonNumber } from "@ferrule/core/json";
 *
 * const price = deserialize("19.90", { numbers: "exact" }) as JsonNumber;
 * assert.equal(price.text, "19.90");
 * assert.equal(Number(price), 19.9);
 * ```
 */
export class JsonNumber {
  /** The number as it was written. */
  readonly text: string;

  /** Wraps `text`, which must follow JSON's grammar for a number. */
  constructor(text: string) {
    if (checking && !isNumberText(text)) {
      throw new TypeError(
        `Cannot make a JsonNumber: "text" is ${
          typeof text === "string"
            ? shorten(JSON.stringify(text))
            : `a ${typeof text}`
        } but must spell a JSON number, such as "-12.50" or "1e3"`,
      );
    }
    this.text = text;
  }

  /** The nearest double. */
  valueOf(): number {
    return Number(this.text);
  }

  /** The number as it was written. */
  toString(): string {
    return this.text;
  }

  /**
   * For `JSON.stringify`: the exact number. Where `JSON.rawJSON` is missing, as
   * on Node 20, a number that a double would change is a `TypeError`.
   */
  toJSON(): unknown {
    const { text } = this;
    const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
    if (rawJSON !== undefined) return rawJSON(text);
    if (printsExactly(text)) return Number(text);
    throw new TypeError(
      `Cannot convert ${
        shorten(text)
      } for JSON.stringify, which would round it on this runtime; use stringify`,
    );
  }
}

/** Whether `text` is a string that spells exactly one JSON number. */
export function isNumberText(text: unknown): text is string {
  return typeof text === "string" &&
    /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(text);
}

/** Fast path: wraps text that the tokenizer or the kernel has checked, without checking it again. */
export function trustedNumber(text: string): JsonNumber {
  checking = !fastPaths;
  const number = new JsonNumber(text);
  checking = true;
  return number;
}
