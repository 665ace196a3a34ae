// The kernel's memory, which never grows. `../_kernel.ts` reads these addresses
// from the module's exports.

/** The most input that one call of `scan` sees. */
export const WINDOW_BYTES: usize = 32 * 1024;
/** The deepest nesting that the kernel takes. */
export const MAX_DEPTH: u32 = 1024;

/** Zeroes on both sides of the input: vector loads overhang it, and zero stops every scan. */
const MARGIN: usize = 64;

/** What the last `scan` did: bytes consumed, words written, patches written. */
export const REPORT: usize = memory.data(12, 16);
/** For each open container, what must be restored when it closes. */
export const STACK: usize = 1024;
/** Pairs of word index and word, for tokens that an earlier window left open. */
export const PATCHES: usize = STACK + 8 * (MAX_DEPTH + 8);
/** The window of input. */
export const INPUT: usize = PATCHES + 8 * (MAX_DEPTH + 8) + MARGIN;
/** The window's tokens. Every byte can be one, of two words. */
export const OUTPUT: usize = INPUT + WINDOW_BYTES + MARGIN;
