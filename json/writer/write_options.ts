import type { NumberOptions } from "../options.ts";

/** Options for everything that writes. */
export interface WriteOptions extends NumberOptions {
  /**
   * One level of indentation: a number of spaces, or a string of spaces or
   * tabs. Without it the output has no white space.
   *
   * @default {0}
   */
  indent?: number | string;
  /**
   * What ends a line.
   *
   * @default {"\n"}
   */
  newline?: "\n" | "\r\n";
  /**
   * What strings escape. `"minimal"`: as `JSON.stringify`. `"html"`: also `<`,
   * `>`, `&`, `'`, U+2028 and U+2029, for a `<script>` element. `"ascii"`: also
   * everything outside ASCII. `"html+ascii"`: both.
   *
   * @default {"minimal"}
   */
  escape?: "minimal" | "html" | "ascii" | "html+ascii";
  /**
   * The deepest nesting of arrays and objects.
   *
   * @default {1000}
   */
  maxDepth?: number;
  /**
   * Whether an object's members are written in the order of their names, by
   * UTF-16 code units. Raw JSON and a `JsonWriter`'s own tokens stay as given.
   *
   * @default {false}
   */
  sortKeys?: boolean;
}

/** Options for whatever can take its input on trust. */
export interface ValidateOptions {
  /**
   * Whether what would make invalid JSON is refused.
   *
   * @default {true}
   */
  validate?: boolean;
}
