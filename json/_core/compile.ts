// The one place that makes code from a string. Keys and functions are passed in
// as values, and all that is put into a source is numbers, so no user's text
// is ever parsed as code. Whatever is compiled has a plain twin that does the
// same more slowly, and that twin is all there is where compiling is forbidden.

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
    if (tiering.forbidden) return undefined;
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
