import { ChunkReader } from "../_internal/chunk_reader.ts";
import { checkCount } from "../_internal/argument.ts";
import { BufferWriter } from "../memory/buffer_writer.ts";
import type { ByteSource } from "../memory/byte_source.ts";

/** Copies all of `source` into one new array, or cancels it once past `maxBytes`. */
export async function readAll(
  source: ByteSource,
  maxBytes: number,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  if (maxBytes !== Infinity) checkCount("read bytes", "maxBytes", maxBytes);
  const reader = new ChunkReader(source, signal);
  const writer = new BufferWriter();
  try {
    for (let chunk; (chunk = await reader.read()) !== undefined;) {
      if (writer.length + chunk.length > maxBytes) {
        throw new RangeError(
          `Cannot read bytes: "source" exceeds the "maxBytes" limit of ${maxBytes}, and was cancelled`,
        );
      }
      writer.write(chunk);
    }
  } catch (error) {
    await reader.cancel(error);
    throw error;
  }
  // The result may live long, so it should not hold the writer's spare room.
  const { written } = writer;
  return written.length === writer.capacity ? written : written.slice();
}
