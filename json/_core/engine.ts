import { fastPaths } from "../../_internal/fast_paths.ts";

/** Whether this is the engine of Bun and Safari, the only one whose errors have a `line`. */
export function isJavaScriptCore(): boolean {
  return "line" in new Error();
}

/** Whether JSON has a name with an escape, which `JSON.parse` misreads in some versions of V8 (nodejs/node#63785). */
export function hasEscapedName(text: string): boolean {
  return text.includes("\\") && /\\.[^"\\]*"\s*:/.test(text);
}

// The one place that makes code from a string. Functions and other values are
// passed in, and the only foreign text in a source is a name that `spellName`
// allows, in quotes. Whatever is compiled has a plain twin that does the same
// more slowly, and that twin is all there is where compiling is forbidden.

/** Tests change these, to take both ways. */
export const tiering = {
  /** How often an object is read or written before it is compiled. */
  hotAfter: 64,
  /** The runtime has refused once, and is not asked again. */
  forbidden: false,
};

/** An object with more fields is not compiled, since its frame would crowd the call stack. */
export const MAX_COMPILED_FIELDS = 128;

let serial = 0;

/** Names of these characters mean nothing to a parser but themselves. */
const PLAIN_NAME = /^[\w$@.:-]{1,64}$/;

/**
 * A name as a string literal, or `undefined` if it may not go into a source.
 * V8 builds `{"id": x}` far faster than `{[name]: x}`.
 */
export function spellName(name: string): string | undefined {
  // In an object literal, `__proto__` would set the prototype.
  return PLAIN_NAME.test(name) && name !== "__proto__"
    ? `"${name}"`
    : undefined;
}

/** The values that a source refers to. */
export class Constants {
  readonly #values: unknown[] = [];

  /** The identifier that stands for `value`. */
  of(value: unknown): string {
    const index = this.#values.indexOf(value);
    return `c${index < 0 ? this.#values.push(value) - 1 : index}`;
  }

  /** The function that `source` spells, or `undefined` where code may not be made from strings. */
  compile<T>(source: string): T | undefined {
    if (tiering.forbidden || !fastPaths) return undefined;
    const declarations = this.#values.map((_, i) =>
      `const c${i} = values[${i}];`
    ).join(" ");
    try {
      // Engines share one compilation, and its feedback, between equal sources.
      const body =
        `"use strict"; // ${serial++}\n${declarations}\nreturn ${source};`;
      return new Function("values", body)(this.#values);
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      tiering.forbidden = true;
      return undefined;
    }
  }
}
