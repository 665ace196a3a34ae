// The state of a scan lies in memory, so that script can put it aside while
// another scan has the kernel.

import { STATE } from "../_protocol.ts";

export const MODE: usize = STATE;
/** What the grammar expects at the start of the next window. */
export const EXPECTED: usize = STATE + 4;
/** The address of the innermost frame, and the highest that it may have. */
export const TOP: usize = STATE + 8;
export const TOP_LIMIT: usize = STATE + 12;
/** How many bytes there are so far of a string that a window ended in, and its tag. */
export const CUT_STRING_SIZE: usize = STATE + 16;
export const CUT_STRING_TAG: usize = STATE + 20;
/** The frame of the level at which the scan began. Those of open containers follow. */
export const BOTTOM: usize = STATE + 32;

export const FRAME_BYTES: usize = 12;
/** The byte that closes the container, or `TOP_LEVEL`. */
export const CLOSER = 0;
/** Where the output noted the container's opening. */
export const OPENING = 4;
/** For values: the place among the shapes to go on from when the container has closed. */
export const OUTER_GUESS = 8;

export const TOP_LEVEL: u32 = 0x100;
