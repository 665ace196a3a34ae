// The kernel's exports. This folder is AssemblyScript, which `deno task kernel`
// compiles into `../_binary.ts`.
//
// The kernel reads its input in one pass. Scalar code follows the grammar
// (`grammar.ts`), and vector code crosses strings and white space (`scanners.ts`)
// and checks UTF-8 (`utf8.ts`). The grammar is written once and compiled twice:
// with an output that writes the index (`index_output.ts`), and with one that
// prepares plain values (`value_output.ts`).
//
// The kernel allocates nothing and never calls JavaScript. On V8 each access to
// memory has a bounds check, so the hot code is sparing with loads and stores.

import { scan } from "./grammar.ts";
import { IndexOutput } from "./index_output.ts";
import { ValueOutput } from "./value_output.ts";

export { forgetShapes } from "./shapes.ts";
export { begin } from "./state.ts";
export { useSlicing } from "./strings.ts";
export { compact, countLines } from "./text.ts";

/** Indexes a window that starts at `offset` in the input, after `written` words of index. */
export function scanIndex(
  length: usize,
  offset: usize,
  last: bool,
  written: i32,
): i32 {
  return scan(IndexOutput.start(offset, written), length, last);
}

/** Prepares the values of a window. With `rounds`, a big integer becomes a double. */
export function scanValues(
  length: usize,
  offset: usize,
  last: bool,
  rounds: bool,
): i32 {
  return scan(ValueOutput.start(offset, rounds), length, last);
}
