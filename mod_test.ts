import assert from "node:assert/strict";
import { test } from "node:test";
import * as binary from "./binary/mod.ts";
import * as marshal from "./collections/marshal.ts";
import * as collections from "./collections/mod.ts";
import * as json from "./json/mod.ts";
import * as memory from "./memory/mod.ts";
import * as root from "./mod.ts";

test("the root exports what the four modules do", () => {
  assert.deepEqual({ ...root }, {
    ...binary,
    ...collections,
    ...json,
    ...memory,
  });
});

test("the root leaves out the marshal helpers", () => {
  assert.deepEqual(Object.keys(marshal).filter((name) => name in root), []);
});
