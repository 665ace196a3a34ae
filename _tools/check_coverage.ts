/** Checks that the suite runs enough of the library's lines. `deno coverage --html` then shows which. */
import { resolve } from "node:path";
import { libraryFiles } from "./project.ts";
import { failOn, run } from "./script.ts";

const MIN_PERCENT = 95;

run([
  "deno",
  "test",
  "-A",
  "--no-check",
  "--parallel",
  "--reporter=dot",
  "--coverage",
  "--clean",
  "--coverage-raw-data-only",
]);
const records = run(["deno", "coverage", "--lcov"]).split("end_of_record");

// A file with no record holds only types: mod_test.ts loads all the others.
const files = libraryFiles().map((path) => {
  const record = records.find((text) =>
    text.includes(`SF:${resolve(path)}\n`)
  ) ?? "";
  const count = (field: string) =>
    Number(new RegExp(`^${field}:(\\d+)`, "m").exec(record)?.[1] ?? 0);
  return { path, lines: count("LF"), missed: count("LF") - count("LH") };
});
const total = (key: "lines" | "missed") =>
  files.reduce((sum, file) => sum + file[key], 0);
const percent = 100 - 100 * total("missed") / total("lines");

console.log(`${percent.toFixed(2)}% of ${total("lines")} lines are covered`);
if (!(percent >= MIN_PERCENT)) {
  failOn([
    `That is under ${MIN_PERCENT}%. The most lines are missed in:`,
    ...files.sort((a, b) => b.missed - a.missed).slice(0, 15)
      .map(({ path, lines, missed }) => `  ${path}: ${missed} of ${lines}`),
  ]);
}
