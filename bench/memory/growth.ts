/**
 * Peak memory at a size and at ten times that size, each in a new process and
 * less that of a process with nothing to do: `growth.ts [PART_OF_A_NAME]`.
 * Whole input should take up to ten times as much, and a stream no more at all.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { orderFeed } from "../../examples/_order_feed.ts";
import {
  applyPatch,
  JsonNode,
  PartialJson,
  queryStream,
  readItems,
  readLines,
  reformat,
  t,
} from "../../json/mod.ts";
import { count, encode } from "../data.ts";
import { READERS, SHAPES } from "./_awkward.ts";

const ENTRIES = 100_000;
const STREAM_BYTES = 50e6;

function* lines(total: number, line: (index: number) => string) {
  for (let i = 0; i < total; i += 1000) {
    yield encode(Array.from({ length: 1000 }, (_, j) => line(i + j)).join(""));
  }
}

/** Each does its work at `scale` times its size, and checks the result. */
const WORK: Record<string, (scale: number) => unknown> = {
  async "readItems: the order feed"(scale) {
    const feed = orderFeed(scale * STREAM_BYTES);
    assert.ok(
      await count(readItems(feed, { at: "/orders" })) > scale * ENTRIES,
    );
  },
  async "queryStream: the order feed"(scale) {
    const feed = orderFeed(scale * STREAM_BYTES);
    assert.ok(await count(queryStream(feed, "$..id")) > scale * ENTRIES);
  },
  async "reformat: the order feed"(scale) {
    assert.ok(await count(reformat(orderFeed(scale * STREAM_BYTES))) > scale);
  },
  async "readLines: new names in every line"(scale) {
    const log = lines(scale * ENTRIES, (i) => `{"k${i}":1}\n`);
    assert.equal(await count(readLines(log)), scale * ENTRIES);
  },
  async "readLines: bad lines under onError"(scale) {
    let faults = 0;
    const log = lines(scale * ENTRIES, () => "x\n");
    await count(readLines(log, { onError: () => faults++ }));
    assert.equal(faults, scale * ENTRIES);
  },
  "validate: empty objects that lack ten fields"(scale) {
    const fields = [..."abcdefghij"].map((name) => [name, t.string()] as const);
    const result = t.array(t.object(Object.fromEntries(fields)))
      .validate(`[${"{},".repeat(scale * ENTRIES)}{}]`);
    assert.equal(!result.ok && result.issues.at(-1)!.code, "limit");
  },
  "applyPatch: copies that each double an array"(scale) {
    const copy = { op: "copy", from: "/a", path: "/a/-" } as const;
    assert.throws(
      () =>
        applyPatch(JsonNode.parse('{"a":[1]}'), Array(30 * scale).fill(copy)),
      { code: "limit" },
    );
  },
  "PartialJson: small objects"(scale) {
    const reply = new PartialJson();
    reply.push("[");
    for (let i = 0; i < scale * ENTRIES; i++) reply.push('{"a":1},');
    assert.equal((reply.value as unknown[]).length, scale * ENTRIES);
  },
};
for (const [reader, read] of Object.entries(READERS)) {
  for (const [shape, make] of Object.entries(SHAPES)) {
    WORK[`${reader}: ${shape}`] = async (scale) =>
      assert.equal(await read(encode(make(scale * ENTRIES))), 1);
  }
}

/** Runs this file again, for one piece of work, and returns that process's peak in MiB. */
function peakOf(name: string, scale: number): number {
  const start = "Deno" in globalThis ? ["run", "-A", "--config=deno.json"] : [];
  const args = [...start, fileURLToPath(import.meta.url), name, `${scale}`];
  return Number(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

const [chosen = "", scale] = process.argv.slice(2);
if (scale !== undefined) {
  if (scale !== "0") await WORK[chosen]!(Number(scale));
  console.log(`${process.resourceUsage().maxRSS / 1024}`);
} else {
  // The first process may also have had to compile the sources.
  const idle = Math.min(peakOf("", 0), peakOf("", 0));
  for (
    const name of Object.keys(WORK).filter((name) => name.includes(chosen))
  ) {
    const [once, tenfold] = [1, 10].map((scale) =>
      Math.round(peakOf(name, scale) - idle)
    );
    console.log(
      `${name}: ${once} MiB, and ${tenfold} MiB at ten times the size`,
    );
  }
}
