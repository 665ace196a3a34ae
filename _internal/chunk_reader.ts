// Reading a `ByteSource`: a web stream, a body, a `Blob`, a Node stream, an
// iterable of chunks, or bytes that are in memory already.
//
// `openSource` gives every kind the one interface `OpenSource`. A `ChunkReader`
// adds what all reading needs: checks of each chunk, the abort signal, and
// cleaning up. Two kinds of source take more than that, and come last here: a
// Node stream, which must be left in a state that its server can answer from,
// and a `Blob` that has no `stream` method.

import { describe, tagOf, typeError } from "./argument.ts";
import {
  checkAttached,
  grow,
  isBuffer,
  isBytes,
  isBytesLike,
  plainBytes,
  segmentsOf,
} from "./bytes.ts";

/** How long a source may take to clean up before it counts as stuck. */
const CANCEL_GRACE_MS = 50;

/** One result of a stream's reader or of an iterator. */
export interface ReadResult {
  done?: boolean;
  value?: unknown;
}

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

/** A source that is being read. */
export interface OpenSource {
  next(): ReadResult | Promise<ReadResult>;
  cancel(reason: unknown): unknown;
  /** Gives up the lock of a stream. */
  release?(): void;
}

/**
 * Reads a `ByteSource` a chunk at a time, and cleans up after it.
 *
 * However reading ends, the source's lock is released and the signal is no
 * longer listened to. An abort or a bad chunk also cancels the source, once.
 */
export class ChunkReader {
  /** Absent once reading has ended. */
  #source: OpenSource | undefined;
  readonly #signal: AbortSignal | undefined;
  #failure: { error: unknown } | undefined;
  /** The rest of a `ByteSequence` that the source gave as one chunk, last first. */
  #segments: Uint8Array[] = [];
  /** The two ends of the pending read. */
  #resolve: ((chunk: Uint8Array | undefined) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;

  /** Locks `source`, or throws a `TypeError` if it cannot be read. */
  constructor(source: unknown, signal?: AbortSignal) {
    if (signal != null && typeof signal.addEventListener !== "function") {
      throw typeError("read bytes", "signal", signal, "an AbortSignal");
    }
    this.#source = openSource(source);
    this.#signal = signal;
    if (signal?.aborted) this.#onAbort();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  /**
   * The next chunk, or `undefined` at the end. A chunk is a plain `Uint8Array`
   * over the source's memory, may be empty, and is valid until the next read.
   * Only one read may be pending.
   */
  read(): Promise<Uint8Array | undefined> {
    // A promise of our own lets an abort settle it while the source hangs.
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure.error);
      if (this.#source === undefined) return resolve(undefined);
      if (this.#resolve) {
        throw new TypeError("Cannot read bytes: another read is pending");
      }
      if (this.#segments.length > 0) return resolve(this.#segments.pop());
      this.#resolve = resolve;
      this.#reject = reject;
      try {
        const result = this.#source.next();
        if ("then" in result) result.then(this.#onResult, this.#onError);
        else this.#onResult(result);
      } catch (error) {
        this.#onError(error);
      }
    });
  }

  /**
   * Cancels the source unless reading has ended, and settles a pending read
   * with `undefined`. It never rejects, and waits only briefly for the source.
   */
  cancel(reason?: unknown): Promise<void> {
    if (this.#source === undefined) return Promise.resolve();
    return waitBriefly(this.#cancelSource(reason));
  }

  readonly #onResult = (result: ReadResult | undefined): void => {
    if (this.#source === undefined) return;
    if (result?.done) return this.#detach()?.release?.();
    let chunk = result?.value;
    try {
      if (!isBytes(chunk) && isBytesLike(chunk)) {
        this.#segments = [...segmentsOf("read bytes", "chunk", chunk)]
          .reverse();
        chunk = this.#segments.pop() ?? new Uint8Array(0);
      }
      checkChunk(chunk);
    } catch (error) {
      return this.#fail(error);
    }
    const resolve = this.#resolve!;
    this.#resolve = this.#reject = undefined;
    resolve(plainBytes(chunk));
  };

  readonly #onError = (error: unknown): void => {
    if (this.#source === undefined) return;
    this.#failure = { error };
    this.#detach()?.release?.();
  };

  readonly #onAbort = (): void => this.#fail(this.#signal!.reason);

  #fail(error: unknown): void {
    this.#failure = { error };
    this.#cancelSource(error);
  }

  async #cancelSource(reason: unknown): Promise<void> {
    const source = this.#detach()!;
    try {
      const cancelled = source.cancel(reason);
      source.release?.();
      await cancelled;
    } catch {
      // A failure to clean up must not hide the reason for stopping.
    }
  }

  /** Ends reading: settles the pending read, and hands over the source. */
  #detach(): OpenSource | undefined {
    const source = this.#source;
    this.#source = undefined;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    if (this.#failure) this.#reject?.(this.#failure.error);
    else this.#resolve?.(undefined);
    this.#resolve = this.#reject = undefined;
    return source;
  }
}

function checkChunk(chunk: unknown): asserts chunk is Uint8Array {
  if (isBytes(chunk)) return checkAttached("read bytes", "chunk", chunk);
  const remedy = typeof chunk === "string"
    ? "; read it without decoding it to text"
    : "";
  throw new TypeError(
    `Cannot read bytes: "source" gave ${
      describe(chunk)
    } where a Uint8Array was expected${remedy}`,
  );
}

/**
 * Copies all the chunks into one new buffer, which may have room to spare. Before
 * each, `check` is given the length with it. If that throws, the source is cancelled.
 */
export async function readAll(
  chunks: Pick<ChunkReader, "read" | "cancel">,
  check: (length: number) => void,
): Promise<Uint8Array> {
  let bytes = new Uint8Array(0);
  let length = 0;
  try {
    for (let chunk; (chunk = await chunks.read()) !== undefined;) {
      const needed = length + chunk.length;
      check(needed);
      if (needed > bytes.length) bytes = grow(bytes, length, needed);
      bytes.set(chunk, length);
      length = needed;
    }
  } catch (error) {
    await chunks.cancel(error);
    throw error;
  }
  return bytes.subarray(0, length);
}

/** Waits for a clean-up, which must not reject, but not for one that is stuck. */
export function waitBriefly(cleanUp: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, CANCEL_GRACE_MS);
    cleanUp.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** Sources are told apart by their members, which holds across realms and polyfills. */
type Members = Partial<
  & Pick<ReadableStream, "getReader">
  & Pick<Response, "body" | "bodyUsed">
  & Pick<Blob, "stream">
  & { readSegments(): Iterable<unknown> }
  & AsyncIterable<unknown>
  & Iterable<unknown>
>;

/** Opens a source, locking it if it is a stream, or throws a `TypeError`. */
export function openSource(source: unknown): OpenSource {
  if (isBytes(source)) return openSource([source]);
  if (isBuffer(source)) return openSource([new Uint8Array(source)]);
  if (typeof source === "object" && source && !ArrayBuffer.isView(source)) {
    const members = source as Members;
    if (members.getReader) return openStream(source as ReadableStream);
    if (members.bodyUsed) throw unavailable("has a body that was already read");
    if (members.bodyUsed === false) return openSource(members.body ?? []);
    if (typeof members.stream === "function") {
      return openStream(members.stream());
    }
    if (tagOf(source) === "Blob" || tagOf(source) === "File") {
      return openSource(blobSlices(source as Blob));
    }
    if (isBytesLike(source)) {
      return openSource(segmentsOf("read bytes", "source", source));
    }
    if (typeof members.readSegments === "function") {
      return openSource(members.readSegments());
    }
    if (isNodeStream(source) && wasRead(source)) {
      throw unavailable(
        "is a stream that was already read; if a body parser such as express.json() " +
          "read it, use its result or take it off this route",
      );
    }
    const iterator = members[Symbol.asyncIterator]?.() ??
      members[Symbol.iterator]?.();
    if (iterator) return openIterator(iterator, members);
  }
  throw typeError(
    "read bytes",
    "source",
    source,
    "a ReadableStream, Response, Request, Blob, MemoryStream, Uint8Array, ByteSequence, BinaryData, span of bytes or iterable of Uint8Array",
  );
}

function unavailable(detail: string): TypeError {
  return new TypeError(`Cannot read bytes: "source" ${detail}`);
}

/** Locks a web stream, or throws a `TypeError` if another reader has. */
export function openStream(stream: ReadableStream): OpenSource {
  if (stream.locked) throw unavailable("is locked to another reader");
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel: (reason) => reader.cancel(reason),
    release: () => reader.releaseLock(),
  };
}

/** Reads from `iterator`, which came from `owner`. */
export function openIterator(iterator: AnyIterator, owner: object): OpenSource {
  let running = false;
  return {
    next() {
      running = true;
      const result = iterator.next();
      running = false;
      return result;
    },
    async cancel() {
      // A generator that aborts its own signal cannot be closed until it yields.
      if (running) await undefined;
      await (isNodeStream(owner)
        ? abandon(owner, iterator)
        : iterator.return?.());
    },
  };
}

/** The members of Node's `Readable`, and of a server's request, that matter here. */
interface NodeStream {
  pipe(): unknown;
  destroy?(): unknown;
  resume?(): unknown;
  once?(event: "unpipe", listener: (from: NodeStream) => void): unknown;
  readonly destroyed?: boolean;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  /** A string on a server's request, but not on a client's response. */
  readonly method?: unknown;
  /** A function on a server's HTTP/2 stream. */
  readonly respond?: unknown;
}

/** Streams that were left partway. The rest of a request may still be on its way. */
const abandoned = /* @__PURE__ */ new WeakSet<NodeStream>();

function isNodeStream(source: object): source is NodeStream {
  return typeof (source as Partial<NodeStream>).pipe === "function";
}

/** Whether a stream's bytes have gone to an earlier reader. Its iterator would just end, or speak of an abort. */
function wasRead(stream: NodeStream): boolean {
  return abandoned.has(stream) ||
    stream.readableEnded === true && stream.readableDidRead !== false ||
    stream.destroyed === true && stream.readableDidRead === true;
}

function isRequest({ method, respond }: NodeStream): boolean {
  return typeof method === "string" || typeof respond === "function";
}

/**
 * Stops reading a stream partway. A server's request shares its connection with
 * the answer, so it is not destroyed. Nor is it left unread, since many clients
 * look for an answer only once their upload is through.
 */
function abandon(stream: NodeStream, iterator: AnyIterator): unknown {
  abandoned.add(stream);
  if (isRequest(stream)) return void discardRest(iterator);
  // As in `request.pipe(createGunzip())`, where the request would stay paused.
  stream.once?.("unpipe", (from) => {
    if (isRequest(from)) from.resume?.();
  });
  const returned = iterator.return?.();
  // The iterator closes the stream only between two reads.
  stream.destroy?.();
  return returned;
}

async function discardRest(iterator: AnyIterator): Promise<void> {
  try {
    while (!(await iterator.next()).done);
  } catch {
    // The client hung up, as it may once it has its answer.
  }
}

const BLOB_SLICE_BYTES = 0x100000;

/** The bytes of a `Blob` that has no `stream` method, as jsdom's has none, a slice at a time. */
async function* blobSlices(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += BLOB_SLICE_BYTES) {
    yield new Uint8Array(await readBlob(blob.slice(at, at + BLOB_SLICE_BYTES)));
  }
}

function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === "function") return blob.arrayBuffer();
  const FileReader = Reflect.get(globalThis, "FileReader") as unknown as
    | (new () => BlobReader)
    | undefined;
  if (FileReader === undefined) {
    throw new TypeError(
      'Cannot read bytes: "source" is a Blob that only a FileReader can read; ' +
        "set globalThis.FileReader to that of the Blob's window",
    );
  }
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

/** What is used of `FileReader`, which Node's types do not declare. */
interface BlobReader {
  readonly result: ArrayBuffer;
  readonly error: unknown;
  onload(): void;
  onerror(): void;
  readAsArrayBuffer(blob: Blob): void;
}
