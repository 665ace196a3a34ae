// Cuts JSON Lines into ranges for parallel reading. Each cut aims at an equal
// share of what is left, and moves forward to the next start of a line. JSON has
// no raw line end inside a value, so a cut needs to know nothing of what is
// before it.
//
// The invariant is that `readLines` finds the same rows and faults in the ranges
// as in the whole. It treats the start of its input specially, so a line that
// would be read differently there never starts a range.

import { checkInteger, typeError } from "../../../_internal/argument.ts";
import { CARRIAGE_RETURN, LINE_FEED } from "../../_core/ascii.ts";
import { detectEncoding, HEAD_LENGTH } from "../../_core/input.ts";
import { isLineEnd } from "../../_core/scanners.ts";
import { errorAt } from "../../json_error.ts";

/** The search for a line's start reads this many bytes, and then twice as many each time. */
const FIRST_READ = 1024;
const LARGEST_READ = 1_048_576;

/** A byte-order mark starts with this byte in UTF-8, and with a higher one in UTF-16. */
const BOM_START = 0xef;
/** A line that holds an array starts with its bracket, white space or a comment. */
const ARRAY_STARTS = "[ \t/";

type Source = Parameters<typeof splitLines>[0];

/**
 * Divides JSON Lines into at most `parts` byte ranges of about equal size, so
 * that several workers can read one file.
 *
 * The ranges are in order, none is empty, and together they hold every line
 * once. `end` is exclusive, as it is for `blob.slice`. A line is never divided,
 * so few or long lines give fewer ranges, and an empty `blob` gives none. Only
 * the bytes around each cut are read. In place of a `Blob`, any object with
 * such a `size` and `slice` will do.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readLines, splitLines } from "@ferrule/core/json";
 *
 * const log = new Blob(["10\n20\n30\n40\n"]);
 * const ranges = await splitLines(log, 2);
 * assert.deepEqual(ranges, [{ start: 0, end: 6 }, { start: 6, end: 12 }]);
 *
 * const rows: unknown[] = [];
 * for await (const row of readLines(log.slice(6, 12))) rows.push(row);
 * assert.deepEqual(rows, [30, 40]);
 * ```
 *
 * @throws {JsonError} With the code `encoding`, for UTF-16, UTF-32 and gzip data.
 */
export async function splitLines(
  blob: {
    readonly size: number;
    slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
  },
  parts: number,
): Promise<{ start: number; end: number }[]> {
  const size = blob?.size;
  if (!Number.isInteger(size) || typeof blob.slice !== "function") {
    throw typeError("split lines", "blob", blob, "a Blob of known size");
  }
  checkInteger("split lines", "parts", parts, 1, Infinity);
  checkDivisible(await read(blob, 0, HEAD_LENGTH));

  const ranges = [];
  for (let start = 0; start < size;) {
    const share = Math.ceil((size - start) / (parts - ranges.length));
    const end = await nextCut(blob, start + share);
    ranges.push({ start, end });
    start = end;
  }
  if (ranges.length > 1 && await mayBeLoneArray(blob, ranges.at(-1)!.start)) {
    ranges.pop();
    ranges.at(-1)!.end = size;
  }
  return ranges;
}

async function read(
  blob: Source,
  start: number,
  length: number,
): Promise<Uint8Array> {
  const end = Math.min(start + length, blob.size);
  return new Uint8Array(await blob.slice(start, end).arrayBuffer());
}

/** Refuses input in which a line end is not one byte that stands for itself. */
function checkDivisible(head: Uint8Array): void {
  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  const encoding = detectEncoding(head) ?? "utf-8";
  if (!isGzip && encoding === "utf-8") return;
  throw errorAt({
    code: "encoding",
    detail: `splitLines cannot divide ${
      isGzip ? "gzip data" : encoding.toUpperCase()
    }`,
    remedy: isGzip ? "decompress the file first" : "save it as UTF-8",
  }, { pointer: "" });
}

/** The first offset from `from` on where a range may start, or the size if there is none. */
async function nextCut(blob: Source, from: number): Promise<number> {
  for (let length = FIRST_READ; from < blob.size;) {
    // Each offset is judged by its own byte and the bytes on both sides.
    const bytes = await read(blob, from - 1, length + 2);
    const last = Math.min(length, bytes.length - 1);
    for (let at = 1; at <= last; at++) {
      if (isCut(bytes, at)) return from - 1 + at;
    }
    from += length;
    length = Math.min(2 * length, LARGEST_READ);
  }
  return blob.size;
}

/**
 * Whether a line starts at `at`, other than one that starts with a byte-order
 * mark or a zero byte. Those are faults in the middle of a file, but at the
 * start of a range they would be taken for signs of its encoding.
 */
function isCut(bytes: Uint8Array, at: number): boolean {
  const before = bytes[at - 1]!;
  const first = bytes[at]!;
  return isLineEnd(before) &&
    !(before === CARRIAGE_RETURN && first === LINE_FEED) &&
    first < BOM_START && first !== 0 && bytes[at + 1] !== 0;
}

/**
 * Whether all from `start` on may be one array with no line end. `readLines`
 * refuses that as its whole input, since it looks like a JSON document.
 */
async function mayBeLoneArray(blob: Source, start: number): Promise<boolean> {
  const [first] = await read(blob, start, 1);
  return ARRAY_STARTS.includes(String.fromCharCode(first!)) &&
    !isLineEnd((await read(blob, blob.size - 1, 1))[0]!) &&
    await nextCut(blob, start + 1) === blob.size;
}
