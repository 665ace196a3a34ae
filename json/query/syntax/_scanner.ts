// The words of a JSONPath: white space, names, strings and numbers.

import { hintAt } from "./_hints.ts";

const SPACE = /[ \t\n\r]*/y;
const NAME =
  /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
const DIGITS = /-?\d+/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** What stands for itself in a string, but for quotes. */
const PLAIN_TEXT = /[ !#-&(-[\]-\ud7ff\ue000-\u{10ffff}]+/uy;
/** JSON's escapes but for `\"`, with a surrogate only as half of a pair. */
const ESCAPE =
  /\\(?:[bfnrt/\\]|u(?![dD][89a-fA-F])[\da-fA-F]{4}|u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2})/y;

/** How many characters of the path a message shows on each side of a fault. */
const EXCERPT = 40;

/** A place in the text of a path, which moves forward as words are taken. */
export class PathScanner {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Whether `word` comes next. */
  sees(word: string): boolean {
    return this.text.startsWith(word, this.at);
  }

  /** Moves past `word`, if that comes next. */
  take(word: string): boolean {
    if (!this.sees(word)) return false;
    this.at += word.length;
    return true;
  }

  /** Moves past white space, then past `word` and more white space if that comes next. */
  takeSpaced(word: string): boolean {
    this.skipSpace();
    if (!this.take(word)) return false;
    this.skipSpace();
    return true;
  }

  skipSpace(): void {
    this.#match(SPACE);
  }

  /** A name that needs no quotes, if one comes next. */
  name(): string | undefined {
    return this.#match(NAME);
  }

  /** The text of a JSON number, if one comes next. */
  number(): string | undefined {
    return this.#match(NUMBER);
  }

  /** An index, or a bound or step of a slice, if one comes next. */
  integer(): number | undefined {
    const start = this.at;
    const digits = this.#match(DIGITS);
    if (digits === undefined) return undefined;
    const value = Number(digits);
    if (!Number.isSafeInteger(value)) {
      throw this.error("an index must lie within ±(2 ** 53 - 1)", start);
    }
    if (String(value) !== digits) {
      throw this.error(`the index ${digits} must be written ${value}`, start);
    }
    return value;
  }

  /** The content of a string in either kind of quotes, if one comes next. */
  string(): string | undefined {
    const start = this.at;
    const quote = this.text[start];
    if (quote !== '"' && quote !== "'") return undefined;
    const otherQuote = quote === '"' ? "'" : '"';
    let content = "";
    for (this.at++; !this.take(quote);) {
      if (this.take(otherQuote)) content += otherQuote;
      else if (this.take(`\\${quote}`)) content += quote;
      else if (this.sees("\\")) content += this.#escape();
      else if (this.at < this.text.length) content += this.#plainText();
      else throw this.error(`the string has no closing ${quote}`, start);
    }
    return content;
  }

  /** The error for something other than `what` at this place, with a hint if the habit is a known one. */
  expected(what: string): SyntaxError {
    const [character] = this.text.slice(this.at, this.at + 2);
    const found = character === undefined
      ? "the path ends"
      : `found ${JSON.stringify(character)}`;
    const hint = hintAt(this.text, this.at);
    return this.error(
      `expected ${what} but ${found}${hint === undefined ? "" : `; ${hint}`}`,
    );
  }

  /** The error for a fault at `at`. Its column counts code points from 1, as that of a `JsonError` does. */
  error(detail: string, at = this.at): SyntaxError {
    const { text } = this;
    const column = [...text.slice(0, at)].length + 1;
    const excerpt = (at > EXCERPT ? "…" : "") +
      text.slice(Math.max(0, at - EXCERPT), at + EXCERPT) +
      (at + EXCERPT < text.length ? "…" : "");
    return Object.assign(
      new SyntaxError(
        `Cannot parse JSONPath at column ${column} of \`${excerpt}\`: ${detail}`,
      ),
      { column },
    );
  }

  #escape(): string {
    const escape = this.#match(ESCAPE);
    if (escape !== undefined) return JSON.parse(`"${escape}"`);
    throw this.error(
      this.sees("\\u")
        ? "\\u needs four hex digits, and a surrogate needs its other half"
        : "this is no escape; write a backslash as \\\\, in a pattern too",
    );
  }

  #plainText(): string {
    const text = this.#match(PLAIN_TEXT);
    if (text !== undefined) return text;
    throw this.error(
      this.text[this.at]! < " "
        ? "a control character in a string must be escaped, as in \\n"
        : "a string cannot hold half of a surrogate pair",
    );
  }

  /** Moves past what a sticky pattern matches here, and returns it. */
  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.text)?.[0];
    if (text !== undefined) this.at += text.length;
    return text;
  }
}
