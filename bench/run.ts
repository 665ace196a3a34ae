/**
 * Measures one suite on the runtime that runs this file:
 * `run.ts SUITE [WORK] [--peer=PEER] [--quick] [--json]`. WORK and PEER choose
 * the rows whose names contain them, or any of their parts between `|`.
 */
import process from "node:process";
import { parseArgs } from "node:util";
import type { Comparison } from "./comparison.ts";
import { type Effort, measure, QUICK, THOROUGH } from "./measure.ts";

const { values: options, positionals: [suite, work] } = parseArgs({
  allowPositionals: true,
  options: {
    peer: { type: "string" },
    quick: { type: "boolean" },
    json: { type: "boolean" },
  },
});
const containing = (filter = "") => (name: string) =>
  filter.split("|").some((part) => name.includes(part));

const extension = import.meta.url.slice(import.meta.url.lastIndexOf("."));
const { comparisons, effort = THOROUGH }: {
  comparisons: Comparison[];
  effort?: Effort;
} = await import(
  `./suites/${suite}${extension}`
);
const chosen = comparisons.filter(({ name }) => containing(work)(name));
// A suite with no rows at all has said why it is skipped.
if (chosen.length === 0 && comparisons.length > 0) {
  console.error(`No row of ${suite} contains "${work}". It has:`);
  for (const { name } of comparisons) console.error(`  ${name}`);
  process.exitCode = 1;
}

for (const comparison of chosen) {
  const rows = await measure(comparison, {
    effort: options.quick ? QUICK : effort,
    isChosenPeer: containing(options.peer),
  });
  for (const row of rows) {
    console.log(
      options.json
        ? JSON.stringify(row)
        : `${
          row.ratio.toFixed(2).padStart(7)
        }×  ${row.work}, against ${row.peer}` +
          ` (${row.milliseconds.toPrecision(3)} ms)`,
    );
  }
}
