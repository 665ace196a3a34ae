/** Runs the whole suite on Deno, on Deno without the kernel, on Bun and on Node. */
import { compiledPath, testFiles } from "./project.ts";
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
const BUN = { passed: /^ *(\d+) pass$/m, skipped: /^ *(\d+) skip$/m };
const NODE = { passed: /^ℹ pass (\d+)$/m, skipped: /^ℹ skipped (\d+)$/m };

function runSuite(name: string, summary: Summary, command: string[]) {
  const output = run(command);
  const count = (pattern: RegExp) => Number(pattern.exec(output)?.[1] ?? 0);
  const passed = count(summary.passed);
  const skipped = count(summary.skipped);
  if (passed === 0) failOn([output, `${name} ran no test`]);
  console.log(`${name}: ${passed} passed, 0 failed, ${skipped} skipped`);
  return { name, skipped, total: passed + skipped };
}

const files = testFiles();
const denoTest = ["deno", "test", "-A", "--parallel", "--reporter=dot"];

const deno = runSuite("deno", DENO, denoTest);
const noKernel = runSuite("deno_no_kernel", DENO, [
  ...denoTest,
  "--no-check",
  "--preload=./_tools/no_kernel.ts",
]);
// Bun alone gives a test a time limit, and five seconds is too few on a busy machine.
const bun = runSuite("bun", BUN, [
  "bun",
  "test",
  "--timeout=120000",
  ...files.map((path) => `./${path}`),
]);
run(["deno", "task", "build:node"]);
const node = runSuite("node", NODE, [
  ...["node", "--test", "--test-reporter=spec"],
  ...files.map((path) => compiledPath(".build", path)),
]);

failOn(
  [noKernel, bun, node].filter(({ total }) => total !== deno.total).map((
    { name, total },
  ) => `${name} found ${total} tests, but deno found ${deno.total}`),
);
if (noKernel.skipped <= deno.skipped) {
  failOn(["The kernel's own tests ran, so no_kernel.ts did not take effect"]);
}
