/**
 * Prints the milliseconds that a new process takes to import `ferrule`'s JSON
 * module, or the `peers` that together do its jobs.
 */
import assert from "node:assert/strict";
import process from "node:process";

const PEERS = ["stream-json", "lossless-json", "zod", "jsonc-parser"];

const start = performance.now();
const modules = await Promise.all(
  (process.argv[2] === "peers" ? PEERS : ["@ferrule/core/json"]).map((name) =>
    import(name)
  ),
);
const elapsed = performance.now() - start;
assert.ok(modules.every((module) => Object.keys(module).length > 0));
console.log(elapsed);
