/** The latest figures of each suite on each runtime, kept between runs so that they add up. */
import { existsSync } from "node:fs";
import type { Ratio } from "./measure.ts";
import { addResults, type Row, type Runtime, RUNTIMES } from "./table.ts";

const FOLDER = ".build/results";

const pathOf = (suite: string, runtime: Runtime): string =>
  `${FOLDER}/${suite}.${runtime}.json`;

export function loadResults(suite: string, runtime: Runtime): Ratio[] {
  const path = pathOf(suite, runtime);
  return existsSync(path) ? JSON.parse(Deno.readTextFileSync(path)) : [];
}

export function saveResults(
  suite: string,
  runtime: Runtime,
  results: Ratio[],
): void {
  Deno.mkdirSync(FOLDER, { recursive: true });
  Deno.writeTextFileSync(pathOf(suite, runtime), JSON.stringify(results));
}

/** `old`, with each row that was measured again replaced in its place. */
export function updated(old: Ratio[], fresh: Ratio[]): Ratio[] {
  const rows = [...old, ...fresh];
  return [
    ...new Map(rows.map((row) => [`${row.work}\n${row.peer}`, row])).values(),
  ];
}

/** A suite's table, from all that has been measured. */
export function rowsOf(suite: string): Row[] {
  const rows: Row[] = [];
  for (const runtime of RUNTIMES) {
    addResults(rows, runtime, loadResults(suite, runtime));
  }
  return rows;
}
