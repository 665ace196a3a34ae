/**
 * Gives back a condition that seldom holds. It must be the whole condition of an
 * `if`: the build replaces the call by a branch hint. An engine then lays out
 * the usual path in one piece, and keeps its values in registers.
 */
export declare function rarely(condition: i32): i32;
