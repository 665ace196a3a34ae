/**
 * Measures suites and prints their tables: `report.ts [SUITE…] [OPTION…]`. Each
 * suite gets a process of its own on each runtime. Figures are kept, so a table
 * also has the columns of earlier runs.
 *
 * | Option          | Meaning                                                    |
 * | --------------- | ---------------------------------------------------------- |
 * | `--on=deno,bun` | Measures on these of `deno`, `bun` and `node`, or `none`   |
 * | `--work=TEXT`   | Measures only the rows that contain this, and keeps others |
 * | `--quick`       | Takes fewer and shorter rounds                             |
 * | `--write`       | Puts the tables in docs/benchmarks.md, and draws the chart |
 */
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { filesIn } from "../_tools/project.ts";
import { executable, prepareRuntime, runtimeNamed } from "../_tools/runtime.ts";
import { differences, failOn, run } from "../_tools/script.ts";
import config from "../deno.json" with { type: "json" };
import { toChart } from "./chart.ts";
import { summarize } from "./headlines.ts";
import { median, type Ratio } from "./measure.ts";
import peers from "./package.json" with { type: "json" };
import { loadResults, rowsOf, saveResults, updated } from "./results.ts";
import { type Row, type Runtime, RUNTIMES, toTable } from "./table.ts";

const PAGE = "docs/benchmarks.md";
const CHART = "docs/benchmarks.svg";
const IMPORT_ROUNDS = 11;
const IMPORTED = ["@ferrule/core/json", "@ferrule/core/json/deserialize"];
const SUITES = [
  ...filesIn("bench/suites").map((path) => basename(path, ".ts"))
    .filter((name) => !name.startsWith("_")),
  "import",
];

const { values: options, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    on: { type: "string", default: "deno,bun,node" },
    work: { type: "string" },
    quick: { type: "boolean" },
    write: { type: "boolean" },
  },
});
const faults: string[] = [];

/** Runs a program of this folder, and returns the lines that it printed, as JSON. */
function linesOf<T>([program, ...args]: string[]): T[] {
  const { success, stdout } = new Deno.Command(program!, {
    args,
    stderr: "inherit",
  }).outputSync();
  if (!success) faults.push(`Failed: ${[program, ...args].join(" ")}`);
  return new TextDecoder().decode(stdout).split("\n").filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Times the import of the npm package, as each runtime's users install it, against zod's. */
function importTime(name: Runtime): Ratio[] {
  run(["deno", "task", "--quiet", "build"]);
  const command = {
    Deno: ["deno", "run", "-A", "--no-config", "--node-modules-dir=manual"],
    Bun: [executable("bun")],
    Node: ["node"],
  }[name];
  const time = (specifier: string): number =>
    linesOf<number>([...command, "_tools/import_time.mjs", specifier])[0]!;
  return IMPORTED.map((specifier) => {
    const rounds = Array.from(
      { length: IMPORT_ROUNDS },
      () => ({ ours: time(specifier), zod: time("zod") }),
    );
    return {
      work: `import ${specifier}`,
      peer: "zod",
      ratio: median(rounds.map(({ ours, zod }) => zod / ours)),
      milliseconds: median(rounds.map(({ ours }) => ours)),
    };
  });
}

async function measureSuite(suite: string, name: Runtime): Promise<Ratio[]> {
  const runtime = await prepareRuntime(
    runtimeNamed(name.toLowerCase()),
    [".", "bench"],
  );
  if (suite === "import") return importTime(name);
  return linesOf([
    ...runtime.run("bench/run.ts"),
    ...[suite, options.work ?? "", "--json"],
    ...(options.quick ? ["--quick"] : []),
  ]);
}

/** Replaces the table that follows `<!-- SUITE -->` in the page. */
function writeTable(suite: string, table: string): void {
  const page = Deno.readTextFileSync(PAGE);
  const place = new RegExp(`(<!-- ${suite} -->\\n)(\\n(\\|.*\\n)+)?`);
  if (!place.test(page)) faults.push(`${PAGE} has no line <!-- ${suite} -->`);
  Deno.writeTextFileSync(
    PAGE,
    page.replace(place, (_, marker) => `${marker}\n${table}\n`),
  );
}

/** The page has only the means and the worst files of the suite `real`. */
function reportSummary(rows: Row[]): void {
  const { means, worst } = summarize(rows);
  console.log(`Geometric means:\n\n${toTable(means)}\n`);
  console.log(`Worst files:\n\n${toTable(worst)}\n`);
  if (!options.write) return;
  writeTable("headlines", toTable(means));
  writeTable("worst", toTable(worst));
  Deno.writeTextFileSync(CHART, toChart(means));
}

// Deno takes the peers' versions from deno.json, and the others from package.json.
failOn(differences(
  Object.values(config.scopes["./bench/"]),
  Object.entries(peers.dependencies).map(([name, version]) =>
    `npm:${name}@${version}`
  ),
));

const named = options.on.toLowerCase().split(",").filter((name) =>
  name !== "none"
);
const runtimes = RUNTIMES.filter((name) => named.includes(name.toLowerCase()));
failOn([
  ...positionals.filter((name) => !SUITES.includes(name))
    .map((name) => `"${name}" is not one of the suites: ${SUITES.join(", ")}`),
  ...(runtimes.length < named.length
    ? ["--on takes deno, bun, node or none"]
    : []),
]);

for (const suite of positionals.length > 0 ? positionals : SUITES) {
  for (const runtime of runtimes) {
    const start = performance.now();
    const fresh = await measureSuite(suite, runtime);
    const kept = options.work === undefined ? [] : loadResults(suite, runtime);
    saveResults(suite, runtime, updated(kept, fresh));
    const seconds = Math.round((performance.now() - start) / 1000);
    console.error(
      `${suite} on ${runtime}: ${fresh.length} rows in ${seconds} s`,
    );
  }
  const rows = rowsOf(suite);
  if (rows.length === 0) continue;
  console.log(`\n${toTable(rows)}\n`);
  if (suite === "real") reportSummary(rows);
  else if (options.write) writeTable(suite, toTable(rows));
}
failOn(faults);
