/** Reads the file that a command line names, gzipped or not. */
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";

const GZIP_MAGIC = [0x1f, 0x8b];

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
export async function peek(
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
