/** The rows that matter most. They open the page of benchmarks, and are the README's chart. */
import { type Row, RUNTIMES } from "./table.ts";

/** Each by the start of its work and by its peer. */
const HEADLINES = [
  ["deserialize: geometric mean", "JSON.parse"],
  ["deserialize: orders", "JSON.parse"],
  ["JsonDocument.parse: geometric mean", "JSON.parse"],
  ["readItems: orders", "JSON.parse"],
  ["readItems: tweets", "JSON.parse"],
  ["readLines: orders", "split and JSON.parse, in one loop"],
  ["select, the id of each: orders", "JSON.parse"],
  ["query: $..name", "nimma"],
  ["contract: read 100-byte records", "JSON.parse of a ready string"],
  ["PartialJson: a tool call of 16 kB", "jsonriver"],
  ["serialize: geometric mean", "JSON.stringify, then encode"],
  ["reformat, minifying: indented orders", "JSON.parse and JSON.stringify"],
] as const;

/** The kinds of work that run over many inputs, and so get a mean. */
const AVERAGED = [
  "JsonDocument.parse",
  "deserialize",
  "serialize",
  "stringify",
  "canonicalize",
];
const FEWEST_AVERAGED = 6;

/** `rows`, and after them a geometric mean for each such work and peer. */
export function withMeans(rows: Row[]): Row[] {
  const peers = [...new Set(rows.map(({ peer }) => peer))];
  const means = AVERAGED.flatMap((work) =>
    peers.flatMap((peer) => {
      const group = rows.filter((row) =>
        row.peer === peer && row.work.startsWith(`${work}:`)
      );
      if (group.length < FEWEST_AVERAGED) return [];
      const ratios = RUNTIMES.flatMap((runtime) => {
        const sum = group.reduce(
          (sum, { ratios }) => sum + Math.log(ratios[runtime] ?? NaN),
          0,
        );
        return Number.isNaN(sum)
          ? []
          : [[runtime, Math.exp(sum / group.length)]];
      });
      return {
        work: `${work}: geometric mean of ${group.length}`,
        peer,
        ratios: Object.fromEntries(ratios),
      };
    })
  );
  return [...rows, ...means];
}

/** Those of `rows` that are headlines, in the order of the headlines. */
export function headlinesOf(rows: Row[]): Row[] {
  return HEADLINES.flatMap(([work, peer]) =>
    rows.find((row) => row.work.startsWith(work) && row.peer === peer) ?? []
  );
}
