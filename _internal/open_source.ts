/** Gives every kind of `ByteSource` one shape. */
import { typeError } from "./argument.ts";
import { blobSlices } from "./blob_slices.ts";
import { isBuffer, isBytes, tagOf } from "./bytes.ts";
import { isBytesLike, segmentsOf } from "./bytes_like.ts";
import { abandon, isNodeStream, wasRead } from "./node_stream.ts";

/** How long a source may take to clean up before it counts as stuck. */
const CANCEL_GRACE_MS = 50;

/** One result of a stream's reader or of an iterator. */
export interface ReadResult {
  done?: boolean;
  value?: unknown;
}

/** A source that is being read. */
export interface OpenSource {
  next(): ReadResult | Promise<ReadResult>;
  cancel(reason: unknown): unknown;
  /** Gives up the lock of a stream. */
  release?(): void;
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

function unavailable(detail: string): TypeError {
  return new TypeError(`Cannot read bytes: "source" ${detail}`);
}

export function openStream(stream: ReadableStream): OpenSource {
  if (stream.locked) throw unavailable("is locked to another reader");
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel: (reason) => reader.cancel(reason),
    release: () => reader.releaseLock(),
  };
}

export function openIterator(
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
  owner: object,
): OpenSource {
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
