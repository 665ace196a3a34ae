/** `json/compat`, beside json-bigint and the built-in, on records with 64-bit ids. */
import assert from "node:assert/strict";
import jsonBigint from "json-bigint";
import { parse, stringify } from "../../json/compat.ts";
import { deserialize } from "../../json/mod.ts";
import type { Comparison } from "../comparison.ts";
import { decode, orders } from "../data.ts";

const SIZE = 1e6;
const peer = jsonBigint({ useNativeBigInt: true });

const toEuros = (key: string, value: unknown): unknown =>
  key === "cents" ? (value as number) / 100 : value;

export const comparisons: Comparison[] = [
  {
    name: "compat parse: orders",
    against: ["json-bigint"],
    prepare() {
      const text = decode(orders(SIZE));
      return {
        ferrule: () => parse(text),
        peers: [() => peer.parse(text)],
        // Its objects have no prototype, so the results are compared as text.
        check: (result) => assert.equal(peer.stringify(result), text),
      };
    },
  },
  {
    name: "compat parse, a reviver: orders",
    against: ["JSON.parse", "json-bigint"],
    prepare() {
      const text = decode(orders(SIZE));
      // The built-in rounds the ids, so the results are compared with those rounded.
      const rounded = (value: unknown): string =>
        JSON.stringify(
          value,
          (_, item) => typeof item === "bigint" ? Number(item) : item,
        );
      return {
        ferrule: () => parse(text, toEuros),
        peers: [
          () => JSON.parse(text, toEuros),
          () => peer.parse(text, toEuros),
        ],
        check: (result) =>
          assert.equal(rounded(result), rounded(JSON.parse(text, toEuros))),
      };
    },
  },
  {
    name: "compat stringify: orders",
    against: ["json-bigint"],
    prepare() {
      const text = decode(orders(SIZE));
      const value = deserialize(text);
      return {
        ferrule: () => stringify(value),
        peers: [() => peer.stringify(value)],
        check: (result) => assert.equal(result, text),
      };
    },
  },
];
