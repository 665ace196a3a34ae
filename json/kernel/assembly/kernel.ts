// The kernel's exports. This folder is AssemblyScript: `deno task kernel`
// compiles it into `../_binary.ts`.

import { scan } from "./grammar.ts";
import { IndexOutput } from "./index_output.ts";
import { ValueOutput } from "./value_output.ts";

export { compact } from "./compact.ts";
export { countLines } from "./lines.ts";
export { begin } from "./progress.ts";
export { forgetShapes } from "./shapes.ts";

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
