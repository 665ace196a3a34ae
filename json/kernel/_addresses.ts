// The map of the kernel's memory, which never grows. Both sides compile this
// file. Each area has room for the worst that one window can hold, and a page
// that is never touched costs nothing.

/** The most input that the kernel sees at a time. */
export const WINDOW_BYTES = 0x14000;
/** At most this much of the end of one window is scanned again by the next, so that time stays linear. */
export const MAX_RESCAN = 0x2000;
/** The deepest nesting that the kernel takes. */
export const MAX_DEPTH = 1024;

// Below this lie the compiler's own constants.

export const REPORT = 0x800;
/** All that a scan needs to go on: a few words, and then a frame for each open container. */
export const STATE = 0x900;
/** The first 64 bits of each power of ten that a double can need. */
export const POWERS = 0x5000;
/** The table by which white space is squeezed out. */
export const SHUFFLES = 0x6400;
/** The window. Zeroes lie on both sides, since vector loads overhang it and a zero stops every scanner. */
export const INPUT = 0x7000;
/** Pairs of word index and word, for tokens that an earlier window left open. */
export const PATCHES = 0x1c000;
/** The window's tokens, or the words of its unfinished containers. Every byte can be a token. */
export const OUTPUT = 0x1f000;
/** A header and the entries' words, for each container that began and ended in the window. */
export const BLOCKS = 0xc0000;
/** Eight bytes for each value that a word cannot hold. */
export const PAYLOADS = 0x111000;
/** For each hash of a short string, the slot of the latest such string. */
export const RECENT_STRINGS = 0x162000;
/** The window's short ASCII strings, in slots of sixteen bytes whose last is the length. */
export const SHORT_TEXT = 0x163000;
/** Its other ASCII strings, as a JSON array. */
export const PACKED_TEXT = 0x1ce000;
/** The content of its other strings, unescaped, with nothing between them. */
export const WIDE_TEXT = 0x1e3000;
/** Its long strings that had escapes, without them. */
export const UNESCAPED_TEXT = 0x1f8000;
/** Script's own, for the words of an object that spanned windows. */
export const CARRIED_WORDS = 0x20d000;
/** The hash table that finds a shape by its parent and last name. */
export const SHAPE_INDEX = 0x20e000;
export const SHAPES = 0x21e000;
/** The bytes of the shapes' names. */
export const NAMES = 0x29e000;
export const MEMORY_END = 0x2d0000;
