/** JSONPath from bytes, to plain values. Every peer has to decode and parse first. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import Nimma from "nimma";
import { allowed } from "../../_tools/testing.ts";
import { JsonPath, query, queryStream } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, orders, tweets } from "../data.ts";

const FILTER = "$.orders[?(@.cents > 89000)].customer";
const JQ_FILTER = "[.orders[] | select(.cents > 89000).customer]";

/** Each prepares a search for `path`, compiled beforehand where it can be. */
const PEERS = {
  nimma(path: string, bytes: Uint8Array): () => unknown[] {
    const nimma = new Nimma([path]);
    return () => {
      const values: unknown[] = [];
      nimma.query(JSON.parse(decode(bytes)), {
        [path]: ({ value }) => void values.push(value),
      });
      return values;
    };
  },
  /** jq has a language of its own, so it runs the filter only. */
  jq(_path: string, input: Uint8Array): () => unknown[] {
    return () =>
      JSON.parse(decode(spawnSync("jq", ["-c", JQ_FILTER], { input }).stdout));
  },
};

function whole(bytes: Uint8Array, path: JsonPath): unknown[] {
  return query(bytes, path).map((match) => match.toValue());
}

async function streamed(bytes: Uint8Array, path: JsonPath): Promise<unknown[]> {
  const values: unknown[] = [];
  for await (const { value } of queryStream(bytes, path)) {
    values.push(value);
  }
  return values;
}

function compare(
  name: string,
  peer: keyof typeof PEERS,
  run: typeof whole | typeof streamed,
  path: string,
  load: () => Uint8Array,
): Comparison {
  return {
    name,
    against: [peer],
    prepare() {
      const bytes = load();
      const parsed = JsonPath.parse(path);
      const search = PEERS[peer](path, bytes);
      const expected = search().sort();
      assert.ok(expected.length > 0);
      return {
        ferrule: () => run(bytes, parsed),
        peers: [search],
        // The libraries differ in the order of `..`.
        check: (values) =>
          assert.deepEqual((values as unknown[]).sort(), expected),
      };
    },
  };
}

const hasJq = allowed("run") && spawnSync("jq", ["--version"]).status === 0;

export const comparisons: Comparison[] = [
  compare(
    "query: a filter over orders",
    "nimma",
    whole,
    FILTER,
    () => orders(2e6),
  ),
  compare("query: $..name over tweets", "nimma", whole, "$..name", tweets),
  compare(
    "queryStream: the filter",
    "nimma",
    streamed,
    FILTER,
    () => orders(2e6),
  ),
  // The input is large, so that starting jq is a small part of its time.
  ...hasJq
    ? [
      compare("queryStream: the filter, 8 MB", "jq", streamed, FILTER, () =>
        orders(8e6)),
    ]
    : [],
];
