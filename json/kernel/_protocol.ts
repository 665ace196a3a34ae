// What the two sides of the kernel say to each other. Both compile this file.

// What a scan is to find. All but the first are a sequence of *entries*.

/** The input starts with one value. */
export const ONE_VALUE = 0;
/** The input starts at an item of an array, and runs to its `]`. */
export const ITEMS = 1;
/** The input starts at a member of an object, and runs to its `}`. */
export const MEMBERS = 2;
/** The input is lines, with one value or none on each. */
export const LINES = 3;
/** The input is top-level values, with white space or nothing between them. */
export const VALUES = 4;
/** The input starts inside a string, between two characters, and runs to its closing quote. */
export const REST_OF_STRING = 5;
/** As `VALUES`, with record separators between them too. */
export const RECORDS = 6;

// How a scan ended.

/** All that the mode asked for was found. */
export const COMPLETE = 0;
/** The input ran out. */
export const STARVED = 1;
/** The input is not strict JSON, or not within the kernel's limits. */
export const NOT_MINE = 2;

// The words of the report that the kernel leaves after each window.

/** How many bytes of the window it consumed. */
export const CONSUMED = 0;
/** How many entries ended in the window. */
export const ENTRIES = 1;
/** Where in the window the last of them ended. */
export const ENTRIES_END = 2;
/** How many words it wrote. */
export const WORDS = 3;
/** How many words of state the next window needs. */
export const STATE_WORDS = 4;
/** The tag so far of a string that the window ended in. */
export const STRING_TAG = 5;
/** For an index: how many words of patches it wrote. */
export const PATCH_WORDS = 6;
/** For values: how many distinct short strings there are, and how many bytes each text of longer ones has. */
export const SHORT_COUNT = 7;
export const PACKED_BYTES = 8;
export const WIDE_BYTES = 9;
/** For values: 1 if the table of shapes had no room for one. */
export const SHAPES_FULL = 10;
/** For values: 1 if a number with a fraction or an exponent may have been rounded to an integer, or to infinity. */
export const ROUNDED_TO_INTEGER = 11;
/** For values: 1 if there is an integer that a double may not hold, and is not to be rounded. */
export const HAS_BIG_INTEGER = 12;
/** For values: how many words are in blocks. */
export const BLOCK_WORDS = 13;
/** For values: how many names start with a digit, and were not the one that came next last time. */
export const INDEX_NAMES = 14;
/** For values: how many names start with no digit, and continue no shape that was known. */
export const NEW_NAMES = 15;
/** For values: how many of the words are `OPEN` or `CLOSE`. */
export const BRACKETS = 16;
/** For positions: how many lines ended, and how many characters follow the last. */
export const LINE_ENDS = 17;
export const LAST_LINE_LENGTH = 18;
export const REPORT_WORDS = 19;
