/**
 * Runs each case in a process of its own, on Deno and on Node, under caps that
 * V8 and Linux enforce: `run.ts [PART_OF_A_NAME]`.
 */
import { spawnSync } from "node:child_process";
import { prepareRuntime } from "../../_tools/runtime.ts";
import { failOn } from "../../_tools/script.ts";
import { type Case, CASES, RUNAWAYS } from "./cases.ts";

const HEAP_CAP = "--max-old-space-size=256";
/** What each runtime has mapped before a program starts, most of it never touched. */
const STARTING_MEBIBYTES = { deno: 544, node: 48 };
const DEFAULT_MEBIBYTES = 512;
const DEFAULT_SECONDS = 8;
/** For a case that waits for ever, and so uses no processor time. */
const WAIT_MS = 300_000;

function runCapped(
  runtime: keyof typeof STARTING_MEBIBYTES,
  command: string[],
  { mebibytes = DEFAULT_MEBIBYTES, seconds = DEFAULT_SECONDS }: Case,
) {
  const kibibytes = 1024 * (STARTING_MEBIBYTES[runtime] + mebibytes);
  const caps = `ulimit -c 0 -d ${kibibytes} -t ${seconds}`;
  const { status, signal, stdout, stderr } = spawnSync(
    "bash",
    ["-c", `${caps} && exec "$@"`, "bash", ...command],
    { encoding: "utf8", timeout: WAIT_MS },
  );
  const passed = status === 0;
  return {
    passed,
    report: passed ? stdout.trim() : `${signal ?? ""}\n${stderr}`,
  };
}

const faults: string[] = [];
for (const name of ["deno", "node"] as const) {
  const command = (await prepareRuntime(name, [])).run(
    "integration/limits/run_case.ts",
    [name === "deno" ? `--v8-flags=${HEAP_CAP}` : HEAP_CAP],
  );
  for (const [title, work] of Object.entries(CASES)) {
    if (!title.includes(Deno.args[0] ?? "")) continue;
    const { passed, report } = runCapped(name, [...command, title], work);
    if (passed) console.log(`${name}: ${title}: ${report}`);
    else faults.push(`${name}: ${title} failed: ${report}`);
  }
  for (const [title, work] of Object.entries(RUNAWAYS)) {
    if (runCapped(name, [...command, title], work).passed) {
      faults.push(`${name}: no cap stopped ${title}`);
    }
  }
}
failOn(faults);
