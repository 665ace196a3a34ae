// The limit on what a patch may add to a document beyond its own size, for
// `applyPatch` and `mergePatch`. A copy can double the document, and a deep place
// multiplies the size of a value by indenting each of its lines.

import { checkOptions } from "../../_internal/argument.ts";
import { toPointer } from "../_core/place.ts";
import { limit } from "../_core/settings.ts";
import { errorAt } from "../json_error.ts";
import { sizeOf } from "./_text.ts";
import { pointerOf, type Value } from "./_tree.ts";

/** By default, a patch may add 16 MiB and four times the size of the document. */
const FIXED_BYTES = 0x100_0000;
const COPIES_OF_DOCUMENT = 4;

/** Indentation up to this width, which real documents stay within, is counted only in a copy. */
const FREE_COLUMNS = 128;

/** What one attempt to apply a patch has added. Errors are at `path` from `start`. */
export class Allowance {
  readonly #action: string;
  readonly #most: number;
  #added = 0;

  constructor(action: string, most: number) {
    this.#action = action;
    this.#most = most;
  }

  get exceeded(): boolean {
    return this.#added > this.#most;
  }

  /** Counts `bytes` that `cause` adds, and throws once they are too many. */
  count(bytes: number, cause: string, start: Value, path: string[]): void {
    this.#added += bytes;
    if (!this.exceeded) return;
    const detail = `${cause} would add more than ${this.#most} ` +
      "bytes; raise maxCopyBytes if the patch is to be trusted";
    const pointer = pointerOf(start) + toPointer(path);
    throw errorAt({ code: "limit", detail }, { pointer }, this.#action);
  }
}

/** How much counts of the white space that a line has `gained`, which makes it `width` wide. */
export function deepIndentation(gained: number, width: number): number {
  return Math.max(0, Math.min(gained, width - FREE_COLUMNS));
}

/** The option `maxCopyBytes`, checked. `patches.reduce(applyPatch, root)` passes an index for the options, among four arguments. */
export function maxCopyBytesIn(
  action: string,
  options: { maxCopyBytes?: number } | undefined,
  argumentCount: number,
): number | undefined {
  if (typeof options !== "number" || argumentCount < 4) {
    checkOptions(action, options, "{ maxCopyBytes: 1024 }");
  }
  const given = options?.maxCopyBytes;
  return given === undefined ? given : limit("maxCopyBytes", given, 0);
}

/** Patches `top` by `attempt`, which must change nothing if it throws, and may run twice. */
export function withAllowance<T>(
  action: string,
  top: Value,
  most: number | undefined,
  attempt: (allowance: Allowance) => T,
): T {
  // Measuring an edited document takes a pass over it, which is put off until
  // the fixed part of the default has proved too small.
  if (most === undefined && top.edited) {
    const allowance = new Allowance(action, FIXED_BYTES);
    try {
      return attempt(allowance);
    } catch (error) {
      if (!allowance.exceeded) throw error;
    }
  }
  most ??= FIXED_BYTES + COPIES_OF_DOCUMENT * sizeOf(top);
  return attempt(new Allowance(action, most));
}
