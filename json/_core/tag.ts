// A tag says what a token is, in four bits. The tokenizer, the kernel and the
// index share these, and the kernel compiles this file too. The order matters:
// ranges of tags are tested with one comparison.

export const NULL = 0;
export const FALSE = 1;
export const TRUE = 2;
/** An integer literal of at most `SAFE_DIGITS` digits. */
export const INTEGER = 3;
/** A longer integer literal, which a double may not hold exactly. */
export const LONG_INTEGER = 4;
/** A number with a fraction or an exponent. */
export const DECIMAL = 5;
/** A bare `NaN`, `Infinity` or `-Infinity`. */
export const NON_FINITE = 6;
/** The closing bracket of an array or object. */
export const END = 7;
/** A string or a name, plus `NON_ASCII` and `ESCAPED` where they apply. */
export const STRING = 8;
export const NON_ASCII = 1;
/** The string has an escape, or a raw line break or tab where strict JSON would have one. */
export const ESCAPED = 2;
/** The opening bracket of a container. */
export const ARRAY = 12;
export const OBJECT = 13;

/** The tag of an emitted comment, which no index holds. */
export const COMMENT = -1;
/** The tag while there is no token: before the first, and whenever `next` returned false. */
export const NO_TOKEN = -2;

/** In an index, the tag has the low bits of a word, and the token's size has the rest. */
export const TAG_BITS = 4;
export const TAG_MASK = 15;
/** The size field is full at this value. */
export const MAX_SIZE = 0x0fffffff;

/** Every integer of this many digits is a safe integer. */
export const SAFE_DIGITS = 15;
