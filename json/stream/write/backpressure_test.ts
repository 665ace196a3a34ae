import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { samples, testBothWays } from "../../contract/_testing.ts";
import type { Contract } from "../../contract/contract.ts";
import * as t from "../../contract/t.ts";
import { JsonNode } from "../../node/json_node.ts";
import type { JsonWriter } from "../../values/json_writer.ts";
import { stringify } from "../../values/serialize.ts";
import { Emitter } from "../../writer/_emitter.ts";
import {
  chunksOf,
  countCalls,
  eventually,
  pause,
  streamText,
} from "../../writer/_testing.ts";
import { serializeToStream } from "./serialize_to_stream.ts";
import { writeLines } from "./write_lines.ts";

const TEXT = "x".repeat(1000);
const COUNT = 1000;

testBothWays(
  "every container stops when a chunk is full, typed or not",
  async () => {
    let reads = 0;
    const row = {
      get text(): string {
        reads++;
        return TEXT;
      },
    };
    const Row = t.object({ text: t.string() });
    const list = Array(COUNT).fill(row);
    const entries = list.map((row, i): [string, unknown] => [`k${i}`, row]);
    const record = Object.fromEntries(entries);
    const tree = (depth: number): unknown[] =>
      Array.from({ length: 10 }, () => depth > 0 ? tree(depth - 1) : row);
    const Rows = t.array(Row);
    const Lazy: Contract = t.object({ rows: t.record(t.lazy(() => Row)) });
    const cases: [Contract | undefined, unknown][] = [
      [undefined, list],
      [undefined, record],
      [undefined, new Map(entries)],
      [Rows, list],
      [t.record(Row), record],
      [t.map(t.string(), Row), new Map(entries)],
      [t.unknown(), { list }],
      [t.set(Row), new Set(list.map(() => Object.create(row)))],
      [t.tuple(list.map(() => Row)), list],
      [
        t.object(Object.fromEntries(entries.map(([key]) => [key, Row]))),
        record,
      ],
      [t.object({ rest: t.rest(Row) }), { rest: new Map(entries) }],
      [t.object({ all: t.array(t.array(Rows)) }), { all: tree(2) }],
      [t.nullable(t.union([t.string(), Lazy])), { rows: record }],
      [t.tagged("is", [t.object({ is: t.literal("a"), list: Rows })]), {
        is: "a",
        list,
      }],
      [t.record(Row).map((rows) => [rows], ([rows]) => rows!), [record]],
      [
        t.custom({
          read: () => list,
          write: (writer, rows) => Rows.write(writer, rows),
        }),
        list,
      ],
    ];
    for (const [index, [type, value]] of cases.entries()) {
      for (const sortKeys of [false, true]) {
        reads = 0;
        const reader = serializeToStream(value, { type, sortKeys }).getReader();
        await reader.read();
        await reader.cancel();
        assert.ok(reads > 0 && reads < 400, `case ${index}: ${reads} reads`);
      }
      const options = { type, indent: index % 2 };
      assert.ok(
        await streamText(serializeToStream(value, options)) ===
          stringify(value, options),
        `case ${index}`,
      );
    }
  },
);

test("an element or a node is copied only as far as it is read", async () => {
  const node = JsonNode.from(Array(COUNT).fill(TEXT));
  const { copied } = await countCalls({
    copied: [Emitter.prototype, "copyScalar"],
  }, async () => {
    const reader = serializeToStream(node, { type: t.unknown(), indent: 1 })
      .getReader();
    await reader.read();
    await reader.cancel();
  });
  assert.ok(copied > 0 && copied < 100, `${copied} copied`);
});

test("a contract gives the same bytes wherever it is suspended", async () => {
  await fc.assert(
    fc.asyncProperty(
      samples(),
      fc.nat(60),
      fc.nat(1),
      async ([contract, value], before, indent) => {
        const type = t.tuple([t.string(), contract, t.number()]);
        const whole: [string, unknown, number] = [
          "x".repeat(65_530 - before),
          value,
          1,
        ];
        assert.ok(
          await streamText(serializeToStream(whole, { type, indent })) ===
            type.stringify(whole, { indent }),
        );
      },
    ),
    { ...SEEDED, numRuns: 80 },
  );
});

test("number handling stays with its part of the value across a pause", async () => {
  const type = t.object({
    quoted: t.field(t.array(t.int32()), { quotedNumbers: true }),
    bare: t.int32(),
  });
  const stream = serializeToStream({ quoted: eventually([1, 2]), bare: 3 }, {
    type,
  });
  assert.equal(await streamText(stream), '{"quoted":["1","2"],"bare":3}');
});

test("a union that has to try its variants reads a source only once", async () => {
  const type = t.union([
    t.object({ rows: t.array(t.int32()), extra: t.unknown(), n: t.string() }),
    t.object({ rows: t.array(t.int32()), extra: t.unknown(), n: t.int32() }),
  ]);
  const value = {
    rows: eventually([1, 2]),
    extra: [[3].values(), Promise.resolve(4)],
    n: 5,
  };
  assert.equal(
    await streamText(serializeToStream(value, { type })),
    '{"rows":[1,2],"extra":[[3],4],"n":5}',
  );
});

test("a hand-written type may go on, and reuse its arguments, while a value of its waits", async () => {
  const type = {
    write(writer: JsonWriter, count: number): void {
      const scratch = { n: 0 };
      writer.startArray();
      for (; scratch.n < count; scratch.n++) {
        writer.startObject().member("rows", eventually([scratch.n])).member(
          "at",
          scratch,
        );
        assert.throws(() => writer.member("bad", [NaN]), {
          pointer: `/${scratch.n}/bad/0`,
        });
        writer.endObject();
      }
      writer.endArray();
    },
  };
  const expected = (length: number): unknown[] =>
    Array.from({ length }, (_, n) => ({ rows: [n], at: { n } }));
  assert.ok(
    await streamText(serializeToStream(2000, { type, indent: 2 })) ===
      JSON.stringify(expected(2000), null, 2),
  );
  assert.equal(
    await streamText(writeLines([2, 1], { type })),
    `${JSON.stringify(expected(2))}\n${JSON.stringify(expected(1))}\n`,
  );
  const Outer = t.array(
    t.custom({ read: () => 0, write: type.write }).refine(() => true, "any"),
  );
  await assert.rejects(
    streamText(serializeToStream([1], { type: Outer })),
    /an async iterable/,
  );
});

test("a failure closes every source that a hand-written type has passed on", async () => {
  const closed: unknown[] = [];
  const source = (name: string, item: number): ReadableStream<number> =>
    new ReadableStream({
      pull: (controller) => controller.enqueue(item),
      cancel: () => void closed.push(name),
    });
  const type = t.custom({
    read: () => null,
    write: (writer) =>
      writer.startArray().value(eventually([1])).value(source("bad", NaN))
        .value(source("unread", 1)).endArray(),
  });
  const { error } = await chunksOf(
    serializeToStream({ a: null }, { type: t.record(type) }),
  );
  await pause();
  assert.deepEqual([(error as { pointer: string }).pointer, closed], [
    "/a/1/0",
    ["bad", "unread"],
  ]);
});

test("a tree of objects alone stops too, once its shape has code", async () => {
  let tree: object = { left: null, right: null };
  for (let depth = 0; depth < 30; depth++) tree = { left: tree, right: tree };
  const reader = serializeToStream(tree).getReader();
  for (let chunk = 0; chunk < 8; chunk++) {
    assert.equal((await reader.read()).value!.length, 65_536);
  }
  await reader.cancel();
});
