/** What every test and benchmark shares: seeds, permissions and the public data. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fastPaths, setFastPaths } from "../_internal/fast_paths.ts";

/** Parameters for `fc.assert`, so that a failure in CI repeats anywhere. */
export const SEEDED = { seed: 8259, numRuns: 200 } as const;

/** Whether the process holds a permission. Plain `deno test` holds none. */
export function allowed(
  name: "env" | "read" | "write" | "net" | "run",
): boolean {
  return typeof Deno === "undefined" ||
    Deno.permissions.querySync({ name }).state === "granted";
}

/** An environment variable, or `undefined` where it may not be read. */
export function environment(name: string): string | undefined {
  return allowed("env") ? process.env[name] || undefined : undefined;
}

const DATA = allowed("read") ? environment("FERRULE_DATA") : undefined;

/** Options for a test that reads the public data, which skip it when there is none. */
export const NEEDS_DATA: { skip: string | false } = {
  skip: DATA === undefined && "FERRULE_DATA is not set, or may not be read",
};

/** Options for a test that starts a loopback server. */
export const NEEDS_NET: { skip: string | false } = {
  skip: !allowed("net") && "needs --allow-net",
};

/** Options for a test that shows a fast path to be taken, which skip it while they are off. */
export const NEEDS_FAST_PATHS: { skip: string | false } = {
  skip: !fastPaths && "the fast paths are switched off",
};

/** Runs `action` on the plain implementations alone, to compare a fast path with them. */
export function withoutFastPaths<T>(action: () => T): T {
  const saved = fastPaths;
  const restore = () => setFastPaths(saved);
  let result: T | undefined;
  setFastPaths(false);
  try {
    result = action();
    return result instanceof Promise ? result.finally(restore) as T : result;
  } finally {
    if (!(result instanceof Promise)) restore();
  }
}

/** The files of one folder of the public data, by name; none without the data. */
export function dataFiles(folder: string): Map<string, Uint8Array> {
  if (DATA === undefined) return new Map();
  return new Map(
    readdirSync(join(DATA, folder)).sort().map((name) => [
      name,
      new Uint8Array(readFileSync(join(DATA, folder, name))),
    ]),
  );
}

/** A repeatable source of numbers in `[0, 1)`. */
export function seededRandom(seed: number): () => number {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}
