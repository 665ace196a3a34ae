// All that the kernel and JavaScript must agree on: the map of the kernel's
// memory, the modes and outcomes of a scan, the report that follows each window,
// and the words that stand for values. AssemblyScript compiles this file too, so
// it holds nothing but constants.

/** The most input that the kernel sees at a time. */
export const WINDOW_BYTES = 0x14000;
/** At most this much of the end of one window is scanned again by the next, so that time stays linear. */
export const MAX_RESCAN = 0x2000;
/** The deepest nesting that the kernel takes. */
export const MAX_DEPTH = 1024;

// The map of the memory, which never grows. Each area has room for the worst that
// one window can hold, and a page that is never touched costs nothing. Below the
// first area lie the compiler's own constants.

/** The figures that the kernel leaves after each window. */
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
/** For each hash of a packed or wide string, the address and the word of the window's latest such string. */
export const RECENT_TOKENS = 0x20e000;
/** The length of each string of `WIDE_TEXT`, in sixteen bits. It counts UTF-16 code units, or bytes after `useSlicing`. */
export const WIDE_LENGTHS = 0x210000;
/** The hash table that finds a shape by its parent and last name. */
export const SHAPE_INDEX = 0x21e000;
/** A record for each shape. */
export const SHAPES = 0x22e000;
/** The bytes of the shapes' names. */
export const NAMES = 0x2ae000;
export const MEMORY_END = 0x2e0000;

// The modes, which say what a scan is to find. What it finds are its entries: one
// value, or a sequence of items, members, lines or top-level values.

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
/** The input ran out, and the scan can go on if more comes. */
export const STARVED = 1;
/** The input is not strict JSON, or not within the kernel's limits. */
export const DECLINED = 2;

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
/** For values: how many of the words are `OPEN` or `CLOSE`. */
export const BRACKETS = 15;
/** For positions: how many lines ended, and how many characters follow the last. */
export const LINE_ENDS = 16;
export const LAST_LINE_LENGTH = 17;
/** For values: how many strings are in `WIDE_TEXT`. */
export const WIDE_COUNT = 18;
export const REPORT_WORDS = 19;

// The words that stand for values. A value is one 32-bit word, with a kind in the
// low four bits, and above them a payload that is a small integer or says where
// the rest lies. A container's entries are a block: a header, and then their
// words. `[{"id":7,"tags":["a",2.5]}]` gives these blocks, and a word for the
// array in C:
//
//   Block  Header                            Words
//   A      2 words                           short string 0; double 0
//   B      2 words, the shape `id`, `tags`   small integer 7; the array in A
//   C      1 word                            the object in B

/** The payload is the integer itself. */
export const SMALL_INTEGER = 0;
/** The payload is an index into `PAYLOADS`. */
export const DOUBLE = 1;
/** The payload is the tag `NULL`, `FALSE` or `TRUE`. */
export const LITERAL = 2;
/** An integer past 2 ** 53. The payload is twice the index of its magnitude in `PAYLOADS`, plus 1 if it is negative. */
export const BIG_INTEGER = 3;
/** The payload is the number of a slot in `SHORT_TEXT`. */
export const SHORT_STRING = 4;
/** The payload is an index into the array in `PACKED_TEXT`. */
export const PACKED_STRING = 5;
/** The payload is an index into `WIDE_LENGTHS`. The three kinds of string up to here must be consecutive. */
export const WIDE_STRING = 6;
/** The payload is the address, in words, of a block that holds the items. */
export const WHOLE_ARRAY = 7;
/** Likewise, with a value for each name of the header's shape. */
export const SHAPED_OBJECT = 8;
/** Likewise, and then a name and a value for each further member. A name may be the `SMALL_INTEGER` that it spells. */
export const LOOSE_OBJECT = 9;
/** The payload is the index in `PAYLOADS` of the addresses at which the string's UTF-8 starts and ends. */
export const LONG_STRING = 10;
/** A token that is left for JavaScript to convert. The payload is the index in `PAYLOADS` of the two words that an index would have for it. */
export const UNCONVERTED = 11;

// The last two kinds are not values. They stand in `OUTPUT` for the brackets of containers
// that span windows.

/** The payload is 0 for an array. For an object it is 1 more than a shape, and what follows is as in a `LOOSE_OBJECT`. */
export const OPEN = 14;
export const CLOSE = 15;

export const KIND_BITS = 4;
export const KIND_MASK = 15;

/** A block's header is its count of words, above this many bits of shape. */
export const SHAPE_BITS = 14;
export const SHAPE_MASK = 0x3fff;

/** The longest `SHORT_STRING`. V8 copies a substring this short, but has a longer one keep its parent alive. */
export const MAX_SHORT_STRING = 12;

// A shape is a sequence of names: a parent shape and one name more. It is known
// by the number of its record in `SHAPES`. These are the record's fields.

export const SHAPE_BYTES = 32;
/** The address of the shape that last followed this one. */
export const NEXT = 0;
/** The address of the first shape of the object that was last met inside this member. */
export const INNER = 4;
export const PARENT = 8;
/** The shape that has this one's last name and no other. */
export const NAME = 12;
/** Where that name's token lies in `NAMES`, with a colon after it, and its size. */
export const NAME_ADDRESS = 16;
export const NAME_SIZE = 20;
export const MEMBER_COUNT = 24;

/** The shape with no names. */
export const EMPTY_SHAPE = 0;
