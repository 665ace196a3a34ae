/** Runs the whole suite on the runtimes named, or on all: `run_suite.ts [RUNTIME…]`. */
import { testFiles } from "./project.ts";
import {
  prepareRuntime,
  RUNTIME_NAMES,
  type RuntimeName,
  runtimeNamed,
} from "./runtime.ts";
import { failOn, run } from "./script.ts";

/** Where a runner's closing lines give its counts. */
interface Summary {
  passed: RegExp;
  skipped: RegExp;
}

const DENO = {
  passed: /^ok \| (\d+) passed/m,
  skipped: /^ok \|.* (\d+) ignored/m,
};
const NODE = { passed: /^ℹ pass (\d+)$/m, skipped: /^ℹ skipped (\d+)$/m };
const SUMMARIES: Record<RuntimeName, Summary> = {
  deno: DENO,
  deno_no_kernel: DENO,
  deno_plain: DENO,
  bun: { passed: /^ *(\d+) pass$/m, skipped: /^ *(\d+) skip$/m },
  node: NODE,
  node24: NODE,
};

async function runSuite(name: RuntimeName) {
  const output = run((await prepareRuntime(name)).test(testFiles()));
  const count = (pattern: RegExp) => Number(pattern.exec(output)?.[1] ?? 0);
  const passed = count(SUMMARIES[name].passed);
  const skipped = count(SUMMARIES[name].skipped);
  if (passed === 0) failOn([output, `${name} ran no test`]);
  console.log(`${name}: ${passed} passed, 0 failed, ${skipped} skipped`);
  return { name, skipped, total: passed + skipped };
}

const chosen = Deno.args.length > 0
  ? Deno.args.map(runtimeNamed)
  : RUNTIME_NAMES;
const runs = [];
for (const name of chosen) runs.push(await runSuite(name));

if (new Set(runs.map(({ total }) => total)).size > 1) {
  failOn([
    "The runtimes found different numbers of tests:",
    ...runs.map(({ name, total }) => `  ${name}: ${total}`),
  ]);
}
const hasFullRun = runs.some(({ name }) => !name.startsWith("deno_"));
const fewestSkipped = Math.min(...runs.map(({ skipped }) => skipped));
failOn(
  runs.filter(({ name, skipped }) =>
    name.startsWith("deno_") && hasFullRun &&
    skipped === fewestSkipped
  ).map(({ name }) =>
    `The kernel's own tests ran on ${name}, so its preload did not take effect`
  ),
);
