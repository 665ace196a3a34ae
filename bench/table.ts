import type { Ratio } from "./measure.ts";

export const RUNTIMES = ["Deno", "Bun", "Node"] as const;
export type Runtime = typeof RUNTIMES[number];

/** One comparison with one peer, on each runtime that ran it. */
export interface Row {
  work: string;
  peer: string;
  ratios: Partial<Record<Runtime, number>>;
  /** What stands in brackets after a ratio. */
  notes?: Partial<Record<Runtime, string>>;
}

/** Adds one runtime's results to `rows`. */
export function addResults(
  rows: Row[],
  runtime: Runtime,
  results: Ratio[],
): void {
  for (const { work, peer, ratio } of results) {
    const row = rows.find((row) => row.work === work && row.peer === peer);
    if (row === undefined) {
      rows.push({ work, peer, ratios: { [runtime]: ratio } });
    } else row.ratios[runtime] = ratio;
  }
}

export function showRatio(ratio: number | undefined): string {
  if (ratio === undefined) return "";
  return `${ratio.toFixed(ratio < 2 ? 2 : ratio < 20 ? 1 : 0)}×`;
}

/** A Markdown table, aligned as `deno fmt` aligns it. */
export function toTable(rows: Row[]): string {
  const lines = [
    ["Work", "Against", ...RUNTIMES],
    ...rows.map(({ work, peer, ratios, notes }) => [
      work,
      peer,
      ...RUNTIMES.map((name) =>
        showRatio(ratios[name]) + (notes?.[name] ? ` (${notes[name]})` : "")
      ),
    ]),
  ];
  const widths = lines[0]!.map((_, column) =>
    Math.max(...lines.map((cells) => cells[column]!.length))
  );
  lines.splice(1, 0, widths.map((width) => "-".repeat(width)));
  return lines
    .map((cells) =>
      `| ${
        cells.map((cell, column) => cell.padEnd(widths[column]!)).join(" | ")
      } |`
    )
    .join("\n");
}
