/** A path must select the same from bytes, from a tree and from a stream, however that is cut. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { chunked, drain, outcome } from "../../json/_testing.ts";
import { JsonNode, JsonPath, query, queryStream } from "../../json/mod.ts";
import { anyPath, streamOrder } from "../../json/query/_testing.ts";
import { withoutFastPaths } from "../testing.ts";
import type { Case } from "./cases.ts";

const PATH = anyPath({ streaming: true });

export async function checkQuery(
  { bytes, options: given, below, pick }: Case,
): Promise<void> {
  const [path = "$"] = fc.sample(PATH, { seed: below(2 ** 31), numRuns: 1 });
  checkMutated(
    path,
    below(path.length),
    pick([..."$@.[]()?!*,:'\"\\ -0e=<&|", ""]),
  );

  // Only under "first" does a stream know which of two members counts when it comes to them.
  const options = { ...given, duplicates: "first" } as const;
  const whole = outcome(() => streamOrder(bytes, path, options));
  const size = bytes.length > 1000 ? 300 + below(3000) : 1 + below(30);
  const read = (source: Iterable<Uint8Array>) =>
    drain(queryStream(source, path, options));
  const streamed = await read([bytes]);
  assert.deepEqual(await read(chunked(bytes, size)), streamed, path);
  assert.deepEqual(
    await withoutFastPaths(() => read(chunked(bytes, size))),
    streamed,
    path,
  );
  // The two count their work differently.
  if (whole.fault?.code === "limit" || streamed.fault?.code === "limit") return;
  assert.deepEqual(streamed.fault, whole.fault, path);
  if (whole.fault) return;
  assert.deepEqual(streamed.items, whole.value, path);

  assert.deepEqual(
    query(JsonNode.parse(bytes, given), path).map(({ pointer }) => pointer),
    query(bytes, path, given).map(({ pointer }) => pointer),
    path,
  );
}

/** A damaged path is still a path, or else a `SyntaxError` with a column in it. */
function checkMutated(path: string, at: number, character: string): void {
  const text = path.slice(0, at) + character + path.slice(at + 1);
  try {
    JsonPath.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError && "column" in error)) throw error;
    assert.ok(Number(error.column) <= text.length + 1, text);
  }
}
