/** JSONPath from bytes, to plain values. Every peer has to decode and parse first. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { jsonpath } from "json-p3";
import { JSONPath } from "jsonpath-plus";
import Nimma from "nimma";
import { allowed } from "../../_tools/testing.ts";
import { orderFeed } from "../../examples/_order_feed.ts";
import { JsonPath, query, queryStream } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, encode, records, tweets } from "../data.ts";

/** A path that every peer understands, and its input. */
interface Search {
  name: string;
  path: string;
  load(): Uint8Array;
}

const rows = (count: number): Uint8Array =>
  encode(JSON.stringify({ rows: records(count) }));

const orders = (size: number): Uint8Array =>
  encode(Array.from(orderFeed(size), decode).join(""));

const SEARCHES: Search[] = [
  {
    name: "a filter over orders",
    path: "$.orders[?(@.cents > 89000)].customer",
    load: () => orders(2e6),
  },
  {
    name: "a filter over 100-byte records",
    path: "$.rows[?(@.price > 990)].name",
    load: () => rows(20_000),
  },
  { name: "$..name over tweets", path: "$..name", load: tweets },
  {
    name: "a plain path into tweets",
    path: "$.statuses[*].user.screen_name",
    load: tweets,
  },
  {
    name: "a plain path into every record",
    path: "$.rows[*].id",
    load: () => rows(20_000),
  },
];

/** Each peer with its path compiled beforehand, where it can do that. */
function peersFor(
  path: string,
  bytes: Uint8Array,
): Record<string, () => unknown> {
  const parse = () => JSON.parse(decode(bytes));
  const nimma = new Nimma([path]);
  const p3 = jsonpath.compile(path);
  return {
    nimma() {
      const values: unknown[] = [];
      nimma.query(parse(), { [path]: ({ value }) => void values.push(value) });
      return values;
    },
    "json-p3": () => p3.query(parse()).values(),
    "jsonpath-plus": () => JSONPath({ path, json: parse(), eval: "native" }),
  };
}

function comparison(
  label: string,
  run: (bytes: Uint8Array, path: JsonPath) => unknown[] | Promise<unknown[]>,
): (search: Search) => Comparison {
  return ({ name, path, load }) => ({
    name: `${label}: ${name}`,
    prepare() {
      const bytes = load();
      const parsed = JsonPath.parse(path);
      const peers = peersFor(path, bytes);
      const expected = (peers["json-p3"]!() as unknown[]).sort();
      assert.ok(expected.length > 0);
      return {
        ferrule: () => run(bytes, parsed),
        peers,
        // The libraries differ in the order of `..`.
        check: (values) =>
          assert.deepEqual((values as unknown[]).sort(), expected),
      };
    },
  });
}

async function streamed(bytes: Uint8Array, path: JsonPath): Promise<unknown[]> {
  const values: unknown[] = [];
  for await (const { value } of queryStream(bytes, path)) {
    values.push(value);
  }
  return values;
}

/** The input is large, so that starting jq is a small part of its time. */
function againstJq(
  name: string,
  path: string,
  program: string,
  load: () => Uint8Array,
): Comparison {
  return {
    name: `queryStream, 8 MB: ${name}`,
    prepare() {
      const input = load();
      const parsed = JsonPath.parse(path);
      const expected = jsonpath.query(path, JSON.parse(decode(input))).values()
        .sort();
      return {
        ferrule: () => streamed(input, parsed),
        peers: {
          jq: () =>
            JSON.parse(
              decode(
                spawnSync("jq", ["-c", `[${program}]`], {
                  input,
                  maxBuffer: input.length,
                }).stdout,
              ),
            ),
        },
        check: (values) =>
          assert.deepEqual((values as unknown[]).sort(), expected),
      };
    },
  };
}

function manyTweets(): Uint8Array {
  const text = decode(tweets());
  return encode(`[${Array(Math.round(8e6 / tweets().length)).fill(text)}]`);
}

function hasJq(): boolean {
  return allowed("run") && spawnSync("jq", ["--version"]).status === 0;
}

export const comparisons: Comparison[] = [
  ...SEARCHES.map(
    comparison(
      "query",
      (bytes, path) => query(bytes, path).map((one) => one.toValue()),
    ),
  ),
  ...SEARCHES.map(comparison("queryStream", streamed)),
  ...hasJq()
    ? [
      againstJq(
        "a filter over orders",
        "$.orders[?@.cents > 89000].customer",
        ".orders[] | select(.cents > 89000).customer",
        () => orders(8e6),
      ),
      againstJq(
        "$..name over tweets",
        "$..name",
        '.. | objects | select(has("name")).name',
        manyTweets,
      ),
      againstJq(
        "a plain path into tweets",
        "$[*].statuses[*].user.screen_name",
        ".[].statuses[].user.screen_name",
        manyTweets,
      ),
    ]
    : [],
];
