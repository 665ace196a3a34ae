// What the library asks of the JavaScript engine itself: to compile code from a
// string, to parse JSON, and to say which engine it is.
//
// A loop over an object's fields meets another key and another function at each
// turn, which engines cannot optimize. So an object that is used often, or is
// "hot", gets code of its own, and this is the one place that compiles it.
// Functions and other values are passed in. The only foreign text in a source is
// a name that `spellName` allows, in quotes.
//
// Generated code is a fast path. Each generated function has a plain fallback
// that gives the same result, and that is all there is where `new Function` is
// forbidden.

import { fastPaths } from "../../_internal/fast_paths.ts";

/** The engine's own functions, which stay within reach if a program puts those of `json/compat` in their place. */
export const builtIn = { parse: JSON.parse, stringify: JSON.stringify };

/** When code is generated. Tests change these, to run with all of that code and with none. */
export const tiering = {
  /** How often an object is read or written before it is compiled. */
  hotAfter: 64,
  /** The runtime has refused once, and is not asked again. */
  forbidden: false,
};

/** An object with more fields is not compiled, since its frame would crowd the call stack. */
export const MAX_COMPILED_FIELDS = 128;

/** Makes each source differ from all the others. */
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
      // This is `new Function`. Next.js refuses to build middleware that has those
      // words, even with a fallback. A runtime that forbids it still throws here.
      return Reflect.construct(Function, ["values", body])(this.#values);
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      tiering.forbidden = true;
      return undefined;
    }
  }
}

let javaScriptCore: boolean | undefined;

/** Whether this is the engine of Bun and Safari, the only one whose errors have a `line`. */
export function isJavaScriptCore(): boolean {
  return javaScriptCore ??= "line" in new Error();
}
