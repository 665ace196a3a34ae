/** The one readable byte stream behind every factory. */
import { checkInteger, checkOptions } from "../_internal/argument.ts";

export const DEFAULT_CHUNK_SIZE = 65_536;

/**
 * Gives the next bytes, or `undefined` at the end. They are either the start of
 * `space`, which a BYOB reader lends, or a new array that the stream takes over.
 */
export type Produce = (
  space: Uint8Array<ArrayBuffer> | undefined,
) => Uint8Array<ArrayBuffer> | undefined;

/** The `chunkSize` option, checked. */
export function chunkSizeOf(options: { chunkSize?: number }): number {
  checkOptions(
    "create stream",
    options,
    "{ chunkSize } or, for text, { encoding }",
  );
  const { chunkSize = DEFAULT_CHUNK_SIZE } = options;
  checkInteger("create stream", "chunkSize", chunkSize, 1, Infinity);
  return chunkSize;
}

/** Room for at most `size` bytes: the reader's own, if it lent some. */
export function roomFor(
  size: number,
  space: Uint8Array<ArrayBuffer> | undefined,
): Uint8Array<ArrayBuffer> {
  return space?.subarray(0, size) ?? new Uint8Array(size);
}

/** A stream that produces only while a read is waiting. `onEnd` follows its end or cancel. */
export function byteStream(
  produce: Produce,
  onEnd?: () => void,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream({
    type: "bytes",
    pull(controller) {
      const request = controller.byobRequest;
      const space = request?.view as Uint8Array<ArrayBuffer> | undefined;
      const chunk = produce(space);
      if (chunk === undefined) {
        onEnd?.();
        controller.close();
        // Closing alone leaves a BYOB read waiting.
        request?.respond(0);
      } else if (space && chunk.buffer === space.buffer) {
        request!.respond(chunk.length);
      } else {
        controller.enqueue(chunk);
      }
    },
    cancel: onEnd,
  });
}
