/**
 * Measures one suite on the runtime that runs this file:
 * `run.ts SUITE [FILTER] [--json]`.
 */
import process from "node:process";
import type { Comparison } from "./comparison.ts";
import { measure } from "./measure.ts";

const json = process.argv.includes("--json");
const [suite, filter = ""] = process.argv.slice(2).filter((arg) =>
  arg !== "--json"
);
const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
const { comparisons }: { comparisons: Comparison[] } = await import(
  `./suites/${suite}${extension}`
);

for (const comparison of comparisons) {
  if (!comparison.name.includes(filter)) continue;
  for (const row of await measure(comparison)) {
    console.log(
      json
        ? JSON.stringify(row)
        : `${
          row.ratio.toFixed(2).padStart(7)
        }×  ${row.work}, against ${row.peer}` +
          ` (${row.milliseconds.toPrecision(3)} ms)`,
    );
  }
}
