/**
 * Totals one numeric field of a JSON Lines file, with one worker for each core:
 * `total_on_every_core.ts [FILE [FIELD [WORKERS]]]`. Without a file it makes a
 * small one. This module is both the main program and each of its workers.
 */
import { once } from "node:events";
import * as fs from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import {
  isMainThread,
  parentPort,
  Worker,
  workerData,
} from "node:worker_threads";
import { readLines, splitLines } from "@ferrule/core/json/stream";
import * as t from "@ferrule/core/json/t";

const CHUNK_BYTES = 262_144;

interface Job {
  path: string;
  field: string;
  start: number;
  end: number;
}

interface Total {
  rows: number;
  sum: number;
}

/** The bytes of a file from `start` up to `end`. A worker has nothing else to do, so it may block. */
function* chunksOf(
  path: string,
  start: number,
  end: number,
): Generator<Uint8Array<ArrayBuffer>> {
  const file = fs.openSync(path, "r");
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, end - start));
  try {
    while (start < end) {
      const wanted = Math.min(buffer.length, end - start);
      const length = fs.readSync(file, buffer, 0, wanted, start);
      if (length === 0) throw new Error(`${path} shrank while it was read`);
      yield buffer.subarray(0, length);
      start += length;
    }
  } finally {
    fs.closeSync(file);
  }
}

/** As much of a `Blob` as `splitLines` needs, since not every runtime can open a file as one. */
function blobOf(path: string): Parameters<typeof splitLines>[0] {
  return {
    size: fs.statSync(path).size,
    slice: (start, end) =>
      new Blob(Array.from(chunksOf(path, start, end), (part) => part.slice())),
  };
}

async function totalRange({ path, field, start, end }: Job): Promise<Total> {
  const type = t.object({ [field]: t.number() });
  const total = { rows: 0, sum: 0 };
  for await (const row of readLines(chunksOf(path, start, end), { type })) {
    total.rows++;
    total.sum += row[field]!;
  }
  return total;
}

async function totalInWorker(job: Job): Promise<Total> {
  const worker = new Worker(new URL(import.meta.url), { workerData: job });
  const [reply] = await once(worker, "message");
  if (typeof reply !== "string") return reply;
  // An error's line and offset count from the start of its range.
  throw new Error(`In the range that starts at byte ${job.start}: ${reply}`);
}

async function printTotal(
  path: string,
  field = "cents",
  workers = availableParallelism(),
): Promise<void> {
  const began = performance.now();
  const ranges = await splitLines(blobOf(path), workers);
  const totals = await Promise.all(
    ranges.map((range) => totalInWorker({ path, field, ...range })),
  );
  const rows = totals.reduce((all, { rows }) => all + rows, 0);
  const sum = totals.reduce((all, { sum }) => all + sum, 0);
  const seconds = ((performance.now() - began) / 1000).toFixed(2);
  console.log(`Rows: ${rows}; total of ${field}: ${sum}`);
  console.log(`Workers: ${ranges.length}; time: ${seconds} s`);
}

async function printSampleTotal(): Promise<void> {
  const folder = fs.mkdtempSync(join(tmpdir(), "ferrule-"));
  const path = join(folder, "orders.jsonl");
  const lines = Array.from(
    { length: 100_000 },
    (_, id) => `{"id":${id},"cents":${id % 1000}}\n`,
  );
  try {
    fs.writeFileSync(path, lines.join(""));
    await printTotal(path);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

if (isMainThread) {
  const [path, field, workers] = process.argv.slice(2);
  try {
    if (path === undefined) await printSampleTotal();
    else await printTotal(path, field, workers ? Number(workers) : undefined);
  } catch (error) {
    console.error((error as Error).message);
    // This also ends the workers that are still reading.
    process.exit(1);
  }
} else {
  parentPort!.postMessage(
    await totalRange(workerData).catch((error: Error) => error.message),
  );
}
