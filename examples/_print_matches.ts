/** Prints what a JSONPath selects from a file of any size, as JSON Lines. */
import process from "node:process";
import { pipeline } from "node:stream/promises";
import {
  JsonDocument,
  type JsonElement,
  JsonError,
  JsonPath,
  query,
  queryStream,
  type QueryStreamOptions,
  readValues,
  serializeToStream,
  writeLines,
} from "@ferrule/core/json";
import { peek, readFile } from "./_read_file.ts";

/** A file counts as JSON Lines by its name, or if a second value starts in this many bytes. */
const HEAD_BYTES = 1_000_000;
const CLEAR_LINE = "\r\x1b[K";

export async function printMatches(file: string, text: string): Promise<void> {
  const path = JsonPath.parse(text);
  const [head, chunks] = await peek(readFile(file), HEAD_BYTES);
  const commented = /\.jsonc(\.gz)?$/i.test(file);
  const progress = new Progress();
  const matches = find(chunks, path, {
    multipleValues: /\.(jsonl|ndjson)(\.gz)?$/i.test(file) ||
      await hasSecondValue(head),
    comments: commented ? "skip" : "reject",
    trailingCommas: commented,
    onProgress: (bytes) => progress.show(bytes),
  });

  async function* output(): AsyncGenerator<Uint8Array> {
    // Elements are written with each number as it was spelled.
    for await (const lines of writeLines(matches)) {
      if (process.stdout.isTTY) progress.clear();
      yield lines;
    }
  }
  try {
    await pipeline(output, process.stdout, { end: false });
  } catch (error) {
    // A reader such as `head` has seen enough.
    if ((error as { code?: string }).code !== "EPIPE") throw error;
  } finally {
    progress.clear();
  }
}

/** The matches, streamed unless the path needs the whole document. */
async function* find(
  source: AsyncIterable<Uint8Array>,
  path: JsonPath,
  options: QueryStreamOptions,
): AsyncGenerator<JsonElement> {
  let matches;
  try {
    matches = queryStream(source, path, { ...options, as: "element" });
  } catch (refusal) {
    if (!(refusal instanceof TypeError)) throw refusal;
    return yield* query(await readWhole(source, options), path);
  }
  for await (const { value } of matches) yield value;
}

/** The document, which for JSON Lines is the array of its values. */
async function readWhole(
  source: AsyncIterable<Uint8Array>,
  options: QueryStreamOptions,
): Promise<JsonDocument> {
  if (!options.multipleValues) {
    return await JsonDocument.parseStream(source, {
      ...options,
      maxValueBytes: Infinity,
    });
  }
  const values = readValues(source, { ...options, as: "element" });
  return await JsonDocument.parseStream(serializeToStream(values), {
    maxValueBytes: Infinity,
  });
}

async function hasSecondValue(head: Uint8Array[]): Promise<boolean> {
  try {
    for await (const _ of queryStream(head, "$[1]", { multipleValues: true })) {
      return true;
    }
  } catch (error) {
    // The head may end anywhere, and a true fault comes up again in its turn.
    if (!(error instanceof JsonError)) throw error;
    return error.code === "truncated" && error.pointer.startsWith("/1");
  }
  return false;
}

/** A count of the megabytes read, on the last line of a terminal. */
class Progress {
  #megabytes = 0;
  #visible = false;

  show(bytes: number): void {
    const megabytes = Math.floor(bytes / 1e6);
    if (megabytes === this.#megabytes || !process.stderr.isTTY) return;
    this.#megabytes = megabytes;
    this.#visible = true;
    process.stderr.write(`${CLEAR_LINE}${megabytes} MB`);
  }

  clear(): void {
    if (this.#visible) process.stderr.write(CLEAR_LINE);
    this.#visible = false;
  }
}
