/** Reads JSON Lines as one would without a library, in one loop with no promise for each row. */
export async function splitAndParse(
  source: ReadableStream<Uint8Array>,
  onRow: (row: unknown) => void,
): Promise<void> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of source) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop()!;
    for (const line of lines) onRow(JSON.parse(line));
  }
}
