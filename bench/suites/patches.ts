/** `createPatch` against fast-json-patch, and the functions for references. */
import assert from "node:assert/strict";
import fastJsonPatch from "fast-json-patch";
import { seededRandom } from "../../_tools/testing.ts";
import {
  createPatch,
  preserveReferences,
  resolveReferences,
} from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, records, type SmallRecord, tweets } from "../data.ts";

/** Two values that share nothing, as they do when both were read from text. */
function diff<T>(
  name: string,
  load: () => T,
  edit: (copy: T) => unknown,
): Comparison {
  return {
    name: `createPatch: ${name}`,
    prepare() {
      const text = JSON.stringify(load());
      const from = JSON.parse(text);
      const edited = JSON.parse(text);
      edit(edited);
      const to = JSON.parse(JSON.stringify(edited));
      return {
        ferrule: () => createPatch(from, to),
        peers: { "fast-json-patch": () => fastJsonPatch.compare(from, to) },
        check(patch) {
          const { newDocument } = fastJsonPatch.applyPatch(
            JSON.parse(text),
            patch as [],
          );
          assert.deepEqual(newDocument, to);
        },
      };
    },
  };
}

function restock(every: number): (rows: SmallRecord[]) => void {
  return (rows) => rows.forEach((row, i) => i % every === 0 && row.stock++);
}

function randomNumbers(seed: number, length: number): number[] {
  const random = seededRandom(seed);
  return Array.from({ length }, () => Math.floor(random() * 1e9));
}

/** Two unrelated arrays, whole and in tenths. Linear time gives a ratio near 1, and quadratic 0.1. */
function unrelatedArrays(length: number): Comparison {
  return {
    name: `createPatch: two unrelated arrays of ${length} digits`,
    prepare() {
      const digits = (seed: number, length: number): number[] =>
        randomNumbers(seed, length).map((number) => number % 10);
      const pairs = (count: number): [number[], number[]][] =>
        Array.from(
          { length: count },
          (
            _,
            i,
          ) => [
            digits(2 * i, length / count),
            digits(2 * i + 1, length / count),
          ],
        );
      const [whole, tenths] = [pairs(1), pairs(10)];
      const run = (inputs: typeof whole) => () =>
        inputs.map((pair) => createPatch(...pair));
      return {
        ferrule: run(whole),
        peers: { "a tenth of them, ten times": run(tenths) },
        check(patches, contender) {
          (contender === "ferrule" ? whole : tenths).forEach(
            ([from, to], i) => {
              const patch = (patches as [][])[i]!;
              assert.deepEqual(
                fastJsonPatch.applyPatch([...from], patch).newDocument,
                to,
              );
            },
          );
        },
      };
    },
  };
}

/** Nothing built in writes a graph, so the peer is the built-in that copies one. */
const references: Comparison = {
  name:
    "preserveReferences, then resolveReferences: 10000 records that share a list",
  prepare() {
    const all: { record: SmallRecord; all: unknown }[] = [];
    for (const record of records(10_000)) all.push({ record, all });
    return {
      ferrule: () => resolveReferences(preserveReferences(all)),
      peers: { structuredClone: () => structuredClone(all) },
      check(result) {
        const copy = result as typeof all;
        assert.ok(copy !== all && copy.every((item) => item.all === copy));
        assert.deepEqual(copy.map(({ record }) => record), records(10_000));
      },
    };
  },
};

const someRecords = (): SmallRecord[] => records(10_000);

export const comparisons: Comparison[] = [
  diff("one small record", () => records(1)[0]!, (row) => row.stock++),
  diff(
    "tweets, three edits",
    () => JSON.parse(decode(tweets())),
    ({ statuses }) => {
      statuses[3].text = "Edited";
      statuses[50].user.pronouns = "she";
      delete statuses[90].user.name;
    },
  ),
  diff(
    "records, one inserted",
    someRecords,
    (rows) => rows.splice(5000, 0, { ...rows[0]!, id: 1 }),
  ),
  diff("records, one in 100 edited", someRecords, restock(100)),
  diff("records, one in 10 edited", someRecords, restock(10)),
  diff("records, all edited", someRecords, restock(1)),
  diff(
    "records by id, one in 10 edited",
    () => Object.fromEntries(someRecords().map((row) => [`id${row.id}`, row])),
    (byId) => restock(10)(Object.values(byId)),
  ),
  diff(
    "100000 unrelated numbers",
    () => randomNumbers(1, 100_000),
    (numbers) => Object.assign(numbers, randomNumbers(2, 100_000)),
  ),
  unrelatedArrays(100_000),
  references,
];
