/** Prints what a JSONPath selects from a file of any size, as JSON Lines. */
import process from "node:process";
import { pipeline } from "node:stream/promises";
import {
  JsonDocument,
  type JsonElement,
  JsonPath,
  query,
  queryStream,
  type QueryStreamOptions,
  readValues,
  serializeToStream,
  writeLines,
} from "@ferrule/core/json";
import { openJson } from "./_read_file.ts";

const CLEAR_LINE = "\r\x1b[K";

export async function printMatches(file: string, text: string): Promise<void> {
  const path = JsonPath.parse(text);
  const { chunks, format } = await openJson(file);
  const progress = new Progress();
  const matches = find(chunks, path, {
    ...format,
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
