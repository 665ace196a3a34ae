/** What the tests of streams share. */

/** Every chunk of `stream`: from a default reader, or a BYOB one with `viewSize` bytes of room. */
export async function readChunks(
  stream: ReadableStream<Uint8Array>,
  viewSize?: number,
): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  if (viewSize === undefined) {
    for await (const chunk of stream) chunks.push(chunk);
    return chunks;
  }
  const reader = stream.getReader({ mode: "byob" });
  let buffer = new ArrayBuffer(viewSize + 3);
  while (true) {
    const { done, value } = await reader.read(new Uint8Array(buffer, 3));
    if (done) return chunks;
    chunks.push(value.slice());
    buffer = value.buffer;
  }
}
