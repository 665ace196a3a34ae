// What the writer expects next. The order matters: a value may come in the
// states up to `ROOT`.

export const MEMBER_VALUE = 0;
export const ITEM = 1;
export const ROOT = 2;
export const NAME = 3;
export const NOTHING = 4;
/** More of a string that is written in pieces. */
export const PIECE = 5;
