import assert from "node:assert/strict";
import { test } from "node:test";
import * as binary from "./binary/mod.ts";
import * as marshal from "./collections/marshal.ts";
import * as collections from "./collections/mod.ts";
import * as deserialize from "./json/entry_points/deserialize.ts";
import * as document from "./json/entry_points/document.ts";
import * as node from "./json/entry_points/node.ts";
import * as partial from "./json/entry_points/partial.ts";
import * as query from "./json/entry_points/query.ts";
import * as reader from "./json/entry_points/reader.ts";
import * as serialize from "./json/entry_points/serialize.ts";
import * as stream from "./json/entry_points/stream.ts";
import * as writer from "./json/entry_points/writer.ts";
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

test("a narrow entry point gives the very same objects as json", () => {
  for (
    const entry of [
      deserialize,
      document,
      node,
      partial,
      query,
      reader,
      serialize,
      stream,
      writer,
    ]
  ) {
    for (const [name, value] of Object.entries(entry)) {
      assert.equal(value, Reflect.get(json, name), name);
    }
  }
});
