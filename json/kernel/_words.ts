// How the kernel describes values to script, as laid out in
// docs/architecture.md. Both sides compile this file.
//
// A value is one word: a kind in the low four bits, and a payload above them.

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
/** The payload is the index in `PAYLOADS` of where it starts and ends in `WIDE_TEXT`, in UTF-16 code units. */
export const WIDE_STRING = 6;
/** A name that the table of shapes has. The payload is the shape of that one name. */
export const KNOWN_NAME = 7;
/** A long string. The payload is the index in `PAYLOADS` of the addresses at which its text starts and ends. */
export const LONG_STRING = 8;
/** A token left for script to convert. The payload is the index in `PAYLOADS` of its two words of index. */
export const UNCONVERTED = 9;
/** The payload is the address, in words, of a block: a header, and then the items. */
export const WHOLE_ARRAY = 10;
/** Likewise, with a value for each name of the header's shape. */
export const SHAPED_OBJECT = 11;
/** Likewise, and then a name and a value for each further member. A name may be the `SMALL_INTEGER` that it spells. */
export const LOOSE_OBJECT = 12;
/** Script's own kind, for a value that it built from an earlier window. The payload is an index into a list of those. */
export const CARRIED = 13;

// These are no values. They stand in `OUTPUT` for the brackets of containers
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
