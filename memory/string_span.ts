import {
  checkIndex,
  checkInteger,
  checkOptions,
  checkWindow,
  constructorError,
  typeError,
} from "../_internal/argument.ts";
import {
  type InspectArguments,
  IterableBase,
  show,
} from "../_internal/base_classes.ts";
import { foldCase } from "../_internal/fold_case.ts";

/** Options for {@linkcode StringSpan.equals}. With neither, code units are compared. */
export interface StringEqualityOptions {
  /** Ignores case, character by character and alike in every locale. */
  ignoreCase?: boolean;
  /** Compares as a language does. Its `sensitivity` says whether case counts. */
  collator?: Intl.Collator;
}

/**
 * A window on a string, in UTF-16 code units.
 *
 * It converts to its text in templates and when compared with a string by `==`.
 * Two spans are two objects, so compare them with `equals`. A search that finds
 * nothing gives -1. It iterates over code points, as a string does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { StringSpan } from "@ferrule/core/memory";
 *
 * const name = StringSpan.of("boby").slice(0, 3);
 * assert.ok(name.equals("bob"));
 * assert.ok(name.equals("BOB", { ignoreCase: true }));
 * assert.equal(`${name}!`, "bob!");
 * ```
 */
export class StringSpan extends IterableBase<IterableIterator<string>> {
  readonly #text: string;
  readonly #start: number;
  readonly #length: number;

  /** @ignore */
  private constructor(text: string, start: number, length: number) {
    super();
    if (length === undefined) {
      throw constructorError("StringSpan", "StringSpan.of(text)");
    }
    this.#text = text;
    this.#start = start;
    this.#length = length;
  }

  /** The `length` code units of `text` from `start`; by default, all of them. */
  static of(text: string, start: number = 0, length?: number): StringSpan {
    if (typeof text !== "string") {
      throw typeError("create span", "text", text, "a string");
    }
    length = checkWindow("create span", start, length, text.length);
    return new StringSpan(text, start, length);
  }

  /** Like `of`, for a caller that has already checked the range. */
  static unchecked(
    text: string,
    start: number = 0,
    length: number = text.length - start,
  ): StringSpan {
    return new StringSpan(text, start, length);
  }

  /** How many code units the window holds. */
  get length(): number {
    return this.#length;
  }

  /** The code unit at `index`. */
  get(index: number): string {
    checkIndex("get character", index, this.#length);
    return this.#text[this.#start + index];
  }

  /** A window on `length` code units from `start`; by default, on the rest. */
  slice(start: number = 0, length?: number): StringSpan {
    length = checkWindow("slice span", start, length, this.#length);
    return this.#window(start, length);
  }

  /** A window without the white space at either end. */
  trim(): StringSpan {
    const rest = this.toString().trimStart();
    return this.#window(this.#length - rest.length, rest.trimEnd().length);
  }

  /** Whether `other` holds the same text, wherever it is kept. */
  equals(other: string | StringSpan, options?: StringEqualityOptions): boolean {
    const text = textOf("compare spans", "other", other);
    checkOptions("compare spans", options, "{ ignoreCase } or { collator }");
    if (options?.collator) {
      if (options.ignoreCase) {
        throw new TypeError(
          'Cannot compare spans: "ignoreCase" and "collator" exclude each other; give the collator a sensitivity',
        );
      }
      return options.collator.compare(this.toString(), text) === 0;
    }
    if (text.length !== this.#length) return false;
    return options?.ignoreCase
      ? foldCase(this.toString()) === foldCase(text)
      : this.#text.startsWith(text, this.#start);
  }

  /** Whether `other` is the same window on the same string. Equal strings are the same. */
  sameMemory(other: StringSpan): boolean {
    if (!(other instanceof StringSpan)) {
      throw typeError("compare spans", "other", other, "a StringSpan");
    }
    return this.#start === other.#start && this.#length === other.#length &&
      this.#text === other.#text;
  }

  /** Whether the window begins with `text`. */
  startsWith(text: string | StringSpan): boolean {
    return this.toString().startsWith(textOf("search span", "text", text));
  }

  /** Whether the window finishes with `text`. */
  endsWith(text: string | StringSpan): boolean {
    return this.toString().endsWith(textOf("search span", "text", text));
  }

  /** Whether `text` occurs in the window. */
  includes(text: string | StringSpan): boolean {
    return this.indexOf(text) >= 0;
  }

  /** The first index of `text`, at or after `start`. */
  indexOf(text: string | StringSpan, start: number = 0): number {
    checkInteger("search span", "start", start, 0, this.#length);
    return this.toString().indexOf(textOf("search span", "text", text), start);
  }

  /** The last index of `text`. */
  lastIndexOf(text: string | StringSpan): number {
    return this.toString().lastIndexOf(textOf("search span", "text", text));
  }

  /** The first index, at or after `start`, of a code point that is in `characters`. */
  indexOfAny(characters: string | StringSpan, start: number = 0): number {
    checkInteger("search span", "start", start, 0, this.#length);
    const wanted = new Set(textOf("search span", "characters", characters));
    let index = start;
    for (const character of this.toString().slice(start)) {
      if (wanted.has(character)) return index;
      index += character.length;
    }
    return -1;
  }

  /** Windows on the parts between each `separator`, empty ones included. */
  split(separator: string | StringSpan): IterableIterator<StringSpan> {
    const text = textOf("split span", "separator", separator);
    checkInteger("split span", "separator.length", text.length, 1, Infinity);
    return this.#split(text);
  }

  /** The text. An engine may keep the whole string alive behind it. */
  override toString(): string {
    return this.#text.slice(this.#start, this.#start + this.#length);
  }

  /** The text, for `JSON.stringify`. */
  toJSON(): string {
    return this.toString();
  }

  /** @ignore The code points, as a string gives them. */
  protected createIterator(): IterableIterator<string> {
    return this.toString()[Symbol.iterator]();
  }

  /** @ignore The form that `console.log` shows on Deno, Bun and Node. */
  protected inspected(host: InspectArguments): string {
    return show(this, "StringSpan", () => this.toString(), host);
  }

  *#split(separator: string): IterableIterator<StringSpan> {
    const text = this.toString();
    let start = 0;
    for (let end; (end = text.indexOf(separator, start)) >= 0;) {
      yield this.#window(start, end - start);
      start = end + separator.length;
    }
    yield this.#window(start, this.#length - start);
  }

  #window(start: number, length: number): StringSpan {
    return new StringSpan(this.#text, this.#start + start, length);
  }
}

/**
 * Whether `value` is a `StringSpan`. It goes by the members, so that a program
 * that only accepts spans need not bundle their class.
 */
export function isStringSpan(value: unknown): value is StringSpan {
  const span = value as Partial<StringSpan> | undefined;
  return typeof span?.sameMemory === "function" &&
    typeof span.trim === "function";
}

function textOf(
  action: string,
  name: string,
  value: string | StringSpan,
): string {
  if (typeof value === "string") return value;
  if (value instanceof StringSpan) return value.toString();
  throw typeError(action, name, value, "a string or a StringSpan");
}

// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.
/** The members that the class inherits. */
export interface StringSpan {
  /** Iterates over the items, in order. */ [Symbol.iterator](): IterableIterator<string>;
}
