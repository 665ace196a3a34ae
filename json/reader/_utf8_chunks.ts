// The start of every reading stream: a source's chunks, converted to UTF-8 and cut
// into slices of a bounded size, with progress reported for each.
//
// A `Response` that is not ok is read like any other, since an API's error is often
// JSON. But it is the likely cause of any fault, so each error names its status.

import { typeError } from "../../_internal/argument.ts";
import { ChunkReader, readAll } from "../../_internal/chunk_reader.ts";
import type { ByteSource } from "../../memory/byte_source.ts";
import { Transcoder, type Utf8Input } from "../_core/input.ts";
import { START, toLocation } from "../_core/place.ts";
import type { Settings } from "../_core/settings.ts";
import { errorAt, JsonError, withNote } from "../json_error.ts";
import type { StreamOptions } from "../options.ts";
import { tooLarge } from "./_syntax.ts";

/** A longer chunk is handed on in slices, so that a batch of items stays small and in the cache. */
const SLICE_BYTES = 65_536;

/** A source as slices of UTF-8. */
export class Utf8Chunks {
  /** What to tell of the source, if it is a `Response` that is not ok. */
  readonly status: string | undefined;
  readonly #reader: ChunkReader;
  readonly #transcoder: Transcoder;
  readonly #onProgress: StreamOptions["onProgress"];
  #bytesRead = 0;
  #rest: Uint8Array | undefined;
  #ended = false;

  constructor(
    source: ByteSource,
    settings: Settings,
    options: Pick<StreamOptions, "onProgress" | "signal"> | undefined,
  ) {
    this.#onProgress = checkCallback("onProgress", options?.onProgress);
    this.#transcoder = new Transcoder(settings.encoding);
    this.#reader = new ChunkReader(source, options?.signal);
    const { ok, status, statusText } = source as Partial<Response>;
    if (ok !== false) return;
    this.status = `the response's status is ${status} ${statusText ?? ""}`
      .trim();
  }

  /** The error to give for one that was met in reading these chunks. */
  withStatus<T>(error: T): T | JsonError {
    return this.status && error instanceof JsonError
      ? withNote(error, this.status)
      : error;
  }

  get encoding(): string {
    return this.#transcoder.encoding ?? "utf-8";
  }

  /** The next slice, valid until the next call, or `undefined` at the end. */
  async read(): Promise<Uint8Array | undefined> {
    let chunk = this.#rest ?? await this.#reader.read();
    if (this.#ended) return undefined;
    if (chunk === undefined) {
      this.#ended = true;
      return this.#transcoder.convert(new Uint8Array(0), true);
    }
    this.#rest = chunk.length > SLICE_BYTES
      ? chunk.subarray(SLICE_BYTES)
      : undefined;
    if (this.#rest !== undefined) chunk = chunk.subarray(0, SLICE_BYTES);
    this.#bytesRead += chunk.length;
    this.#onProgress?.(this.#bytesRead);
    return this.#transcoder.convert(chunk, false);
  }

  /** Cancels the source, unless it has ended, and releases its lock. */
  cancel(reason?: unknown): Promise<void> {
    return this.#reader.cancel(reason);
  }
}

/** An option that is a function, if it is given. */
export function checkCallback<T>(name: string, callback: T): T {
  if (callback === undefined || typeof callback === "function") return callback;
  throw typeError("use options", name, callback, "a function");
}

/** Reads a whole source, of at most `maxValueBytes`, into a buffer of its own, and returns what `parse` makes of that. */
export async function readWhole<T>(
  source: ByteSource,
  settings: Settings,
  options: StreamOptions | undefined,
  parse: (input: Utf8Input) => T,
): Promise<T> {
  const chunks = new Utf8Chunks(source, settings, options);
  try {
    const bytes = await readAll(chunks, (length) => {
      options?.signal?.throwIfAborted();
      if (length <= settings.maxValueBytes) return;
      throw errorAt(tooLarge("input", settings.maxValueBytes), {
        pointer: "",
        location: toLocation(START),
      });
    });
    return parse({ bytes, encoding: chunks.encoding });
  } catch (error) {
    throw chunks.withStatus(error);
  }
}
