// The tokenizer's state is two numbers. The first, `expect`, is what the grammar
// lets come next. The order matters, since ranges are tested with one comparison.

/** After a value in a container: a comma or the closing bracket. */
export const SEPARATOR = 0;
/** After the top-level value. */
export const NOTHING = 1;
/** After `{`. */
export const FIRST_NAME = 2;
/** After a comma in an object. */
export const NEXT_NAME = 3;
/** After a name. From here on, the path's innermost key is that of the value to come. */
export const NAME_COLON = 4;
/** After a colon. From here on, a value may start. */
export const MEMBER_VALUE = 5;
/** After `[`. */
export const FIRST_ITEM = 6;
/** After a comma in an array. */
export const NEXT_ITEM = 7;
/** At the top level, before a value. */
export const ROOT = 8;

/** Whether an item or a member may start next. */
export function atEntry(expect: number): boolean {
  return expect === NEXT_ITEM || expect === FIRST_ITEM ||
    expect === NEXT_NAME || expect === FIRST_NAME;
}

// The second, `inside`, is the kind of token that the input ran out in, if any.
export const BETWEEN_TOKENS = 0;
export const IN_STRING = 1;
export const IN_NUMBER = 2;
export const IN_LINE_COMMENT = 3;
export const IN_BLOCK_COMMENT = 4;
