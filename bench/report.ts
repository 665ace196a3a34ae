/**
 * Prints every ratio on Deno, Bun and Node: `report.ts [SUITE…] [--write]`.
 * Each suite gets a process of its own on each runtime. With `--write`, the
 * tables replace those in docs/benchmarks.md, and the chart is drawn again.
 */
import { run } from "../_tools/script.ts";
import { whyNoDotnet } from "../integration/dotnet/peer.ts";
import { toChart } from "./chart.ts";
import { median, type Ratio } from "./measure.ts";
import {
  addResults,
  fromTables,
  type Row,
  type Runtime,
  RUNTIMES,
  toTable,
} from "./table.ts";

const SUITES = [
  "reading",
  "streaming",
  "writing",
  "contracts",
  "editing",
  "patches",
  "dotnet",
  "small",
  "import",
  "scaling",
  "collections",
  "memory",
  "binary",
];
const PAGE = "docs/benchmarks.md";
const CHART = "docs/benchmarks.svg";
const IMPORT_ROUNDS = 7;

/** Runs a program of this folder, and returns the lines that it printed as JSON. */
function runOn<T>(runtime: Runtime, program: string, ...args: string[]): T[] {
  const command = {
    Deno: ["deno", "run", "-A", "--quiet", `bench/${program}.ts`],
    Bun: ["bun", `bench/${program}.ts`],
    Node: ["node", "--no-warnings", `.build/bench/${program}.js`],
  }[runtime];
  return run([...command, ...args]).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
}

function importTime(runtime: Runtime): Ratio[] {
  const rounds = Array.from(
    { length: IMPORT_ROUNDS },
    () =>
      ["ferrule", "peers"].flatMap((who) =>
        runOn<number>(runtime, "import_time", who)
      ),
  );
  const milliseconds = median(rounds.map(([ours]) => ours!));
  console.error(
    `${runtime} imports @ferrule/core/json in ${milliseconds.toFixed(0)} ms`,
  );
  return [{
    work: "import @ferrule/core/json",
    peer: "stream-json, lossless-json, zod and jsonc-parser",
    ratio: median(rounds.map(([ours, theirs]) => theirs! / ours!)),
    milliseconds,
  }];
}

const write = Deno.args.includes("--write");
const chosen = Deno.args.filter((argument) => !argument.startsWith("--"));
run(["deno", "task", "build:node"]);

let page = Deno.readTextFileSync(PAGE);
for (const suite of chosen.length > 0 ? chosen : SUITES) {
  const whyNot = suite === "dotnet" && whyNoDotnet();
  if (whyNot) {
    console.log(`\nSkipped the comparisons with .NET: ${whyNot}`);
    continue;
  }
  const rows: Row[] = [];
  for (const runtime of RUNTIMES) {
    const results = suite === "import"
      ? importTime(runtime)
      : runOn<Ratio>(runtime, "run", suite, "--json");
    addResults(rows, runtime, results);
  }
  console.log(`\n${toTable(rows)}`);
  page = page.replace(
    new RegExp(`(?<=<!-- ${suite} -->\\n\\n)(\\|.*\\n)+`),
    () => `${toTable(rows)}\n`,
  );
  if (write) Deno.writeTextFileSync(PAGE, page);
}

if (write) Deno.writeTextFileSync(CHART, toChart(fromTables(page)));
