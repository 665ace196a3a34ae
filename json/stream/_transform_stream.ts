// What the library's `TransformStream` classes share. They differ from plain
// subclasses in two ways.
//
// `class X extends TransformStream` throws as its module loads where there are no
// web streams, as under jsdom, and makes bundlers keep the class. So they extend
// `DeferredTransformStream`, which looks for the global only when a stream is
// made, and inherits from it then.
//
// When a plain `TransformStream` fails, it throws away the results that it had
// queued. `copyChunks` and `pullThrough` make one that queues none: its own
// readable side carries the bytes, and results are pulled one at a time from an
// iterator over those.

import {
  type BytesLike,
  isBytesLike,
  segmentsOf,
} from "../../_internal/bytes.ts";

class Deferred {
  constructor(...args: unknown[]) {
    if (typeof TransformStream === "undefined") {
      throw new TypeError(
        `Cannot create ${new.target.name}: this host has no TransformStream; ` +
          'under jsdom, copy it and ReadableStream from "node:stream/web" to globalThis',
      );
    }
    Object.setPrototypeOf(Deferred.prototype, TransformStream.prototype);
    return Reflect.construct(TransformStream, args, new.target);
  }
}

/**
 * `TransformStream` as a base class, for hosts that may lack it.
 */
export const /** @internal */ DeferredTransformStream: typeof TransformStream =
  Deferred as unknown as typeof TransformStream;

/**
 * The transformer to construct the stream with. A writer may reuse a chunk
 * before it is read. What is not bytes goes on as it is, to be refused there.
 */
export function copyChunks<T>(): {
  transform(chunk: BytesLike, controller: { enqueue(chunk: T): void }): void;
} {
  return {
    transform(chunk, controller): void {
      if (!isBytesLike(chunk)) return controller.enqueue(chunk as T);
      for (const segment of segmentsOf("read bytes", "chunk", chunk)) {
        controller.enqueue(new Uint8Array(segment) as T);
      }
    },
  };
}

/** Gives `stream` a readable side with the results of `open`. */
export function pullThrough<T>(
  stream: TransformStream<BytesLike, T>,
  open: (bytes: ReadableStream<Uint8Array>) => AsyncIterator<T>,
): void {
  const results = open(stream.readable as ReadableStream<Uint8Array>);
  const readable = new ReadableStream<T>({
    async pull(controller): Promise<void> {
      const { done, value } = await results.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async (reason) => void await results.return?.(reason),
  }, { highWaterMark: 0 });
  replaceReadable(stream, readable);
}

/** Makes `readable`, which draws on the stream's own readable side, the one that users see. */
export function replaceReadable<In, Out>(
  stream: TransformStream<In, Out>,
  readable: ReadableStream<Out>,
): void {
  Object.defineProperty(stream, "readable", { value: readable });
}
