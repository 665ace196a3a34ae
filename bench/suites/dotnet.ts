/** Against System.Text.Json, which runs in a process of its own on the same bytes. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { startPeer, whyNoDotnet } from "../../integration/dotnet/peer.ts";
import { JsonDocument, JsonReader, readItems, t } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import {
  countTokens,
  decode,
  encode,
  records,
  type SmallRecord,
  streamOf,
  tweets,
} from "../data.ts";
import { Item } from "./_record_contract.ts";

/** A run passes over about this many bytes, so that asking the other process for it adds little. */
const RUN_BYTES = 8_000_000;
/** .NET takes over a second to settle: it optimizes a method in stages, on another thread. */
const DOTNET_WARM_UP_MS = 2500;
const FERRULE_WARM_UP_MS = 500;

interface Work {
  /** The name of the same work in Benchmark.cs. */
  dotnet: string;
  /** Prepares a pass over `bytes`, which gives a number to check it by. */
  ferrule(bytes: Uint8Array): () => number | Promise<number>;
  /** That number, from what `JSON.parse` makes of the input. */
  expected(value: never): number;
}

async function warmUp(run: () => unknown, milliseconds: number): Promise<void> {
  const end = performance.now() + milliseconds;
  while (performance.now() < end) await run();
}

function compare(name: string, load: () => Uint8Array, work: Work): Comparison {
  return {
    name,
    against: [work.dotnet],
    async prepare() {
      const bytes = load();
      const { ask, close } = startPeer();
      const passes = Math.ceil(RUN_BYTES / bytes.length);
      const pass = work.ferrule(bytes);
      const ferrule = async (): Promise<number> => {
        for (let i = 1; i < passes; i++) await pass();
        return pass();
      };
      const dotnet = async (): Promise<number> =>
        Number(await ask("run", `${passes}`));
      await ask("load", work.dotnet, Buffer.from(bytes).toString("base64"));
      await warmUp(dotnet, DOTNET_WARM_UP_MS);
      await warmUp(ferrule, FERRULE_WARM_UP_MS);
      const expected = work.expected(JSON.parse(decode(bytes)) as never);
      return {
        ferrule,
        peers: [dotnet],
        check: (result) => assert.equal(result, expected),
        close,
      };
    },
  };
}

const indexing: Work = {
  dotnet: "JsonDocument",
  ferrule: (bytes) => () => {
    const document = JsonDocument.parse(bytes);
    const { length } = document.root;
    document.dispose();
    return length;
  },
  expected: (value: object) => Object.keys(value).length,
};

const tokenizing: Work = {
  dotnet: "Utf8JsonReader",
  ferrule: (bytes) => () => {
    const reader = new JsonReader(bytes);
    let count = 0;
    while (reader.read()) count++;
    return count;
  },
  expected: countTokens,
};

const Rows = t.array(Item);

const recordBytes = (): Uint8Array => encode(JSON.stringify(records(10_000)));
const sumStock = (rows: SmallRecord[]): number =>
  rows.reduce((sum, row) => sum + row.stock, 0);

const whyNot = whyNoDotnet();
if (whyNot) console.error(`Skipped the comparisons with .NET: ${whyNot}`);

export const comparisons: Comparison[] = whyNot ? [] : [
  compare("JsonDocument.parse: tweets", tweets, indexing),
  compare("JsonReader: tweets", tweets, tokenizing),
  compare("contract.deserialize: records", recordBytes, {
    dotnet: "Deserialize",
    ferrule: (bytes) => () => sumStock(Rows.deserialize(bytes)),
    expected: sumStock,
  }),
  compare("contract.serialize: records", recordBytes, {
    dotnet: "SerializeToUtf8Bytes",
    ferrule(bytes) {
      const rows = Rows.deserialize(bytes);
      return () => Rows.serialize(rows).length;
    },
    expected: (rows) => JSON.stringify(rows).length,
  }),
  compare("Typed readItems: records", recordBytes, {
    dotnet: "DeserializeAsyncEnumerable",
    ferrule: (bytes) => async () => {
      let sum = 0;
      for await (const row of readItems(streamOf(bytes), { type: Item })) {
        sum += row.stock;
      }
      return sum;
    },
    expected: sumStock,
  }),
];
