/** Runs the case that is named, and prints its time and the process's peak memory. */
import process from "node:process";
import { CASES, RUNAWAYS } from "./cases.ts";

const { run } = { ...CASES, ...RUNAWAYS }[process.argv[2]!]!;
const start = performance.now();
await run();
const milliseconds = Math.round(performance.now() - start);
const peak = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(`${milliseconds} ms, peak ${peak} MiB`);
