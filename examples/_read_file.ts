/** Opens the file that a command line names, gzipped or not, and tells its format. */
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import {
  JsonError,
  queryStream,
  type QueryStreamOptions,
} from "@ferrule/core/json";

const GZIP_MAGIC = [0x1f, 0x8b];
/** Starts each value of a JSON text sequence (RFC 7464). */
const RECORD_SEPARATOR = 0x1e;
/** A second top-level value is looked for in this many bytes. */
const HEAD_BYTES = 1_000_000;

/** The options that a file has to be read with. */
type Format = Pick<
  QueryStreamOptions,
  "comments" | "trailingCommas" | "multipleValues"
>;

/** The content of `file`, and its format as far as its name and first bytes show it. */
export async function openJson(
  file: string,
): Promise<{ chunks: AsyncIterable<Uint8Array>; format: Format }> {
  const [head, chunks] = await peek(readFile(file), HEAD_BYTES);
  const syntax: Format = /\.jsonc(\.gz)?$/i.test(file)
    ? { comments: "skip", trailingCommas: true }
    : {};
  const multipleValues = /\.(jsonl|ndjson)(\.gz)?$/i.test(file) ||
    head[0]?.[0] === RECORD_SEPARATOR || await hasSecondValue(head, syntax);
  return { chunks, format: { ...syntax, multipleValues } };
}

async function hasSecondValue(
  head: Uint8Array[],
  syntax: Format,
): Promise<boolean> {
  const options = { ...syntax, multipleValues: true };
  try {
    for await (const _ of queryStream(head, "$[1]", options)) return true;
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // The head may end anywhere, and a true fault comes up again in its turn.
    // One at the very start of a second value is only junk after the first.
    return error.pointer.startsWith("/1/") ||
      error.pointer === "/1" && error.code === "truncated";
  }
  return false;
}

/** The content of `file`, inflated if it starts as gzip data does. */
export async function* readFile(file: string): AsyncGenerator<Uint8Array> {
  // npm and Deno run a task in the project's folder, and say where it was asked for.
  const path = resolve(process.env.INIT_CWD ?? "", file);
  const [head, chunks] = await peek(createReadStream(path), GZIP_MAGIC.length);
  if (!GZIP_MAGIC.every((byte, at) => head[0]?.[at] === byte)) {
    return yield* chunks;
  }
  try {
    // An error of either stream reaches the loop that reads the last.
    yield* pipeline(chunks, createGunzip({ chunkSize: 65_536 }), () => {});
  } catch (cause) {
    throw new Error(`Cannot inflate ${file}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** The first chunks of a source, up to `size` bytes or a little more, and then the source from its start. */
async function peek(
  source: AsyncIterable<Uint8Array>,
  size: number,
): Promise<[head: Uint8Array[], chunks: AsyncIterable<Uint8Array>]> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Uint8Array[] = [];
  for (let length = 0; length < size;) {
    const { done, value } = await iterator.next();
    if (done) break;
    head.push(value);
    length += value.length;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, chunks()];
}
