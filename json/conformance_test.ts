import assert from "node:assert/strict";
import { test } from "node:test";
import { dataFiles, NEEDS_DATA } from "../_tools/testing.ts";
import {
  all,
  chunked,
  drain,
  expectedValue,
  outcome,
  tokensOf,
} from "./_testing.ts";
import {
  deserialize,
  JsonDocument,
  JsonReader,
  readItems,
  readLines,
  select,
} from "./mod.ts";

const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const suite = (prefix: string) =>
  [...dataFiles("json-test-suite")].filter(([name]) => name.startsWith(prefix));

test(
  "every y_ file is accepted in every layer, whole and byte by byte",
  NEEDS_DATA,
  async () => {
    assert.equal(suite("y_").length, 95);
    for (const [name, bytes] of suite("y_")) {
      const value = expectedValue(text(bytes));
      assert.deepEqual(deserialize(bytes), value, name);
      assert.equal(tokensOf(bytes).fault, undefined, name);
      assert.deepEqual(tokensOf(chunked(bytes, 1)), tokensOf(bytes), name);
      for (const size of [1, bytes.length]) {
        assert.deepEqual(
          (await JsonDocument.parseStream(chunked(bytes, size))).root.toValue(),
          value,
          name,
        );
        assert.deepEqual(await all(select(chunked(bytes, size), [""])), [{
          pointer: "",
          value,
        }], name);
        if (Array.isArray(value)) {
          assert.deepEqual(
            await all(readItems(chunked(bytes, size))),
            value,
            name,
          );
        }
        if (/[\r\n]/.test(text(bytes).trim())) continue;
        assert.deepEqual(
          await all(readLines(chunked(bytes, size))),
          [value],
          name,
        );
      }
    }
  },
);

test(
  "every n_ file is the same JsonError in every layer, whole and byte by byte",
  NEEDS_DATA,
  async () => {
    assert.equal(suite("n_").length, 188);
    for (const [name, bytes] of suite("n_")) {
      const { fault } = outcome(() => JsonDocument.parse(bytes));
      assert.ok(fault, name);
      assert.deepEqual(outcome(() => deserialize(bytes)).fault, fault, name);
      assert.ok(tokensOf(bytes).fault, name);
      assert.deepEqual(tokensOf(chunked(bytes, 1)), tokensOf(bytes), name);
      for (const size of [1, bytes.length]) {
        for (const patterns of [[""], ["/*"], []]) {
          assert.deepEqual(
            (await drain(select(chunked(bytes, size), patterns))).fault,
            fault,
            name,
          );
        }
        assert.ok((await drain(readItems(chunked(bytes, size)))).fault, name);
        if (text(bytes).trim() !== "") {
          assert.ok(
            (await drain(readLines(chunked(bytes, size)))).fault,
            name,
          );
        }
      }
    }
  },
);

test(
  "each i_ file goes the same way whole and byte by byte",
  NEEDS_DATA,
  async () => {
    for (const [name, bytes] of suite("i_")) {
      const { value, fault } = outcome(() => deserialize(bytes));
      const streamed = await drain(select(chunked(bytes, 1), [""]));
      assert.deepEqual([streamed.items[0]?.value, streamed.fault], [
        value,
        fault,
      ], name);
    }
  },
);

test("the number files parse bit for bit", NEEDS_DATA, () => {
  const view = new DataView(new ArrayBuffer(8));
  let count = 0;
  for (const bytes of dataFiles("numbers").values()) {
    for (const line of text(bytes).split("\n")) {
      const number = line.slice(31);
      if (!/^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(number)) continue;
      view.setBigUint64(0, BigInt(`0x${line.slice(14, 30)}`));
      const reader = new JsonReader(`"${number}"`, { quotedNumbers: true });
      reader.read();
      assert.equal(reader.getNumber(), view.getFloat64(0), number);
      assert.equal(
        JsonDocument.parse(number).root.getNumber(),
        view.getFloat64(0),
        number,
      );
      assert.equal(
        deserialize(number, { numbers: "float" }),
        view.getFloat64(0),
        number,
      );
      count++;
    }
  }
  assert.ok(count > 6000);
});

test("the corpus equals JSON.parse", NEEDS_DATA, async () => {
  for (const [name, bytes] of dataFiles("corpus")) {
    if (name.endsWith(".ndjson")) {
      const rows = text(bytes).trim().split("\n").map((line) =>
        JSON.parse(line)
      );
      assert.deepEqual(await all(readLines(chunked(bytes, 5000))), rows);
      continue;
    }
    const value = JSON.parse(text(bytes));
    assert.deepEqual(deserialize(bytes, { numbers: "float" }), value);
    // `duplicates: "first"` takes the way that builds every value in script.
    assert.deepEqual(
      deserialize(bytes, { numbers: "float", duplicates: "first" }),
      value,
    );
    assert.deepEqual(deserialize(bytes), expectedValue(text(bytes)));
    const members = await all(
      readItems(chunked(bytes, 5000), { numbers: "float", members: true }),
    );
    assert.deepEqual(Object.fromEntries(members), value);
  }
});
