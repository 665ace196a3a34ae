import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { samples, testBothWays } from "../../contract/_testing.ts";
import * as t from "../../contract/t.ts";
import { JsonDocument } from "../../document/json_document.ts";
import { JsonNode } from "../../node/json_node.ts";
import { JsonWriter } from "../../values/json_writer.ts";
import { stringify } from "../../values/serialize.ts";
import { streamText, stringifiable } from "../../writer/_testing.ts";
import { JsonRaw } from "../../writer/json_raw.ts";
import { serializeToStream } from "./serialize_to_stream.ts";
import { writeLines } from "./write_lines.ts";

const SORT = { sortKeys: true };

/** The oracle, for what `JSON.parse` gives. */
function sorted(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(sorted)}]`;
  const members = Object.keys(value).sort().map((name) =>
    `${JSON.stringify(name)}:${sorted(value[name as never])}`
  );
  return `{${members}}`;
}

test("sortKeys holds for values, elements and nodes, wherever they are written", async () => {
  await fc.assert(
    fc.asyncProperty(stringifiable(), async (source) => {
      const text = JSON.stringify(source);
      const expected = sorted(JSON.parse(text));
      for (
        const value of [source, JsonDocument.parse(text), JsonNode.parse(text)]
      ) {
        assert.equal(stringify(value, SORT), expected);
        assert.equal(new JsonWriter(SORT).value(value).toString(), expected);
        assert.equal(
          await streamText(writeLines([value], SORT)),
          `${expected}\n`,
        );
      }
    }),
    { ...SEEDED, numRuns: 50 },
  );
});

test("names are ordered by UTF-16 code units, those that look like numbers too", () => {
  const value = { "\uff21": 0, "😀": 0, b: 0, 9: 0, 10: 0, B: 0, "": 0 };
  const expected = '{"":0,"10":0,"9":0,"B":0,"b":0,"😀":0,"\uff21":0}';
  assert.equal(stringify(value, SORT), expected);
  assert.equal(stringify(new Map(Object.entries(value)), SORT), expected);
  assert.equal(t.record(t.int32()).stringify(value, SORT), expected);
  const numbered = new Map([[9, 0], [10, 0]]);
  assert.equal(stringify(numbered, SORT), '{"10":0,"9":0}');
  assert.equal(
    t.map(t.int32(), t.int32()).stringify(numbered, SORT),
    '{"10":0,"9":0}',
  );
});

test("an element is sorted by what its names mean, and keeps their spelling and repeats", () => {
  const { root } = JsonDocument.parse('{"\\u0063":1.0,"b":2,"a":{},"b":1}');
  assert.equal(stringify(root, SORT), '{"a":{},"b":2,"b":1,"\\u0063":1.0}');
  assert.equal(stringify(new JsonRaw('{"b":1,"a":2}'), SORT), '{"b":1,"a":2}');
});

test("a large value is sorted across the chunks of a stream", async () => {
  const rows = Array.from(
    { length: 4000 },
    (_, n) => ({ z: n, a: { y: [], b: n } }),
  );
  const value = { ...rows, rows };
  const expected = sorted(value);
  const type = t.record(t.unknown());
  const document = JsonDocument.parse(JSON.stringify(value));
  assert.ok(await streamText(serializeToStream(value, SORT)) === expected);
  assert.ok(
    await streamText(serializeToStream(value, { ...SORT, type })) === expected,
  );
  assert.ok(await streamText(serializeToStream(document, SORT)) === expected);
});

testBothWays(
  "a contract sorts by the names in JSON, with the rest among them",
  () => {
    const Item = t.object({
      a: t.field(t.int32(), { name: "z" }),
      extra: t.rest(t.int32()),
      m: t.object({ y: t.int32(), x: t.int32() }),
    });
    const item = {
      a: 1,
      extra: new Map([["n", 2], ["b", 3]]),
      m: { y: 4, x: 5 },
    };
    assert.equal(
      Item.stringify(item, SORT),
      '{"b":3,"m":{"x":5,"y":4},"n":2,"z":1}',
    );
    assert.equal(Item.stringify(item), '{"z":1,"m":{"y":4,"x":5},"n":2,"b":3}');
    fc.assert(
      fc.property(samples(), ([contract, value]) => {
        const { root } = JsonDocument.parse(contract.stringify(value));
        const written = JsonDocument.parse(contract.stringify(value, SORT));
        assert.equal(stringify(written), stringify(root, SORT));
      }),
      { ...SEEDED, numRuns: 60 },
    );
  },
);
