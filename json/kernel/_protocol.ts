// What the two sides of the kernel say to each other. Both compile this file.

/** The input starts with one value. */
export const ONE_VALUE = 0;
/** The input starts at an item of an array, and runs to its `]`. */
export const ITEMS = 1;
/** The input starts at a member of an object, and runs to its `}`. */
export const MEMBERS = 2;
/** The input is whole lines, with one value or none on each. */
export const LINES = 3;

/** All that the mode asked for is indexed. */
export const COMPLETE = 0;
/** The input ran out. */
export const STARVED = 1;
/** The input is not strict JSON, or not within the kernel's limits. */
export const NOT_MINE = 2;
