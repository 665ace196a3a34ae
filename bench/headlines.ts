/**
 * Sums up the suite `real`, whose rows are named `WORK: FILE`. Its means open
 * the page of benchmarks, and are the README's chart.
 */
import { type Row, RUNTIMES } from "./table.ts";

/** For each kind of work, a row of geometric means and a row of the worst files. */
export function summarize(rows: Row[]): { means: Row[]; worst: Row[] } {
  const means: Row[] = [];
  const worst: Row[] = [];
  const kinds = Map.groupBy(rows, ({ work }) => work.split(": ")[0]!);
  for (const [work, files] of kinds) {
    const { peer } = files[0]!;
    const mean: Row = {
      work: `${work}: ${files.length} files`,
      peer,
      ratios: {},
    };
    const least: Required<Row> = { work, peer, ratios: {}, notes: {} };
    for (const runtime of RUNTIMES) {
      const ratios = files.flatMap((file) => file.ratios[runtime] ?? []);
      // A mean over some of the files could not be compared with the others.
      if (ratios.length < files.length) continue;
      const logSum = ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0);
      mean.ratios[runtime] = Math.exp(logSum / ratios.length);
      const lowest = least.ratios[runtime] = Math.min(...ratios);
      least.notes[runtime] = files[ratios.indexOf(lowest)]!.work.split(": ")[1];
    }
    means.push(mean);
    worst.push(least);
  }
  return { means, worst };
}
