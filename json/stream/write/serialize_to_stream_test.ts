import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { JsonDocument } from "../../document/json_document.ts";
import * as t from "../../contract/t.ts";
import { stringify } from "../../values/serialize.ts";
import {
  chunksOf,
  eventually,
  pause,
  streamText,
  stringifiable,
  textOf,
} from "../../writer/_testing.ts";
import { JsonRaw } from "../../writer/json_raw.ts";
import type { JsonWriter } from "../../values/json_writer.ts";
import { serializeToStream } from "./serialize_to_stream.ts";

/** An endless source that tells how far it got, and whether it was closed. */
function endless<T>(
  item: T,
): { items: AsyncGenerator<T>; count: number; closed: boolean } {
  async function* generate(): AsyncGenerator<T> {
    try {
      for (;; source.count++) yield item;
    } finally {
      source.closed = true;
    }
  }
  const source = { items: generate(), count: 0, closed: false };
  return source;
}

/** `value` with every other array made an async iterable. */
function loosened(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.length % 2
      ? value.map(loosened)
      : eventually(value.map(loosened));
  }
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name, loosened(member)]),
  );
}

test("async iterables at any depth are written as JSON.stringify writes arrays", async () => {
  await fc.assert(
    fc.asyncProperty(stringifiable(), fc.nat(2), async (source, indent) => {
      const value = JSON.parse(JSON.stringify(source));
      assert.equal(
        await streamText(serializeToStream(loosened(value), { indent })),
        JSON.stringify(value, null, indent),
      );
    }),
    SEEDED,
  );
});

test("streams are arrays, promises are awaited, and what follows is read only then", async () => {
  const stream = new Blob(["a"]).stream();
  let total = 0;
  async function* rows(): AsyncGenerator<unknown> {
    yield ++total;
    yield undefined;
  }
  const value = {
    stream,
    node: Readable.from([1, 2]),
    later: Promise.resolve({
      toJSON: (key: string) => [key, Promise.resolve()],
    }),
    rows: rows(),
    get total(): number {
      return total;
    },
  };
  assert.equal(
    await streamText(serializeToStream(value)),
    '{"stream":["YQ=="],"node":[1,2],"later":["later",null],"rows":[1,null],"total":1}',
  );
  assert.equal(stream.locked, false);
});

test("chunks are bounded and never reused, whatever is large", async () => {
  const numbers = Array.from({ length: 60_000 }, (_, index) => index);
  const values = [
    numbers,
    new Set(numbers),
    { ...numbers },
    new Map(numbers.entries()),
    { text: `a${"😀\n".repeat(100_000)}`, after: 1 },
    [Uint8Array.from({ length: 200_000 }, (_, index) => index % 251), 1],
    [JsonDocument.parse(JSON.stringify({ numbers })), 1],
    [new JsonRaw(JSON.stringify(numbers)), 1],
  ];
  for (const value of values) {
    const { chunks, text } = await chunksOf(serializeToStream(value));
    assert.ok(text === stringify(value));
    assert.ok(
      chunks.length > 3 &&
        chunks.slice(0, -1).every(({ length }) => length === 65_536),
    );
  }
});

test("nothing is taken from the source beyond what is read", async () => {
  const source = endless("x".repeat(97));
  const reader = serializeToStream({ rows: source.items }).getReader();
  await pause();
  assert.equal(source.count, 0);
  await reader.read();
  await reader.read();
  await pause();
  assert.equal(source.count, 1310);
  await reader.cancel();
  assert.equal(source.closed, true);
});

test("data goes out while the source is idle", async () => {
  let feed!: ReadableStreamDefaultController<number>;
  const rows = new ReadableStream<number>({
    start: (controller) => void (feed = controller),
  });
  const reader = serializeToStream({ rows }).getReader();
  const next = async (): Promise<string> =>
    textOf((await reader.read()).value!);
  assert.equal(await next(), '{"rows":[');
  feed.enqueue(1);
  feed.enqueue(2);
  assert.equal(await next(), "1,2");
  feed.close();
  assert.equal(await next(), "]}");
  assert.equal((await reader.read()).done, true);
});

test("cancelling closes every iterator in use, even while a source hangs", async () => {
  const events: unknown[] = [];
  function* outer(): Generator<unknown> {
    try {
      yield new ReadableStream({
        cancel: (reason) => void events.push(reason),
      });
    } finally {
      events.push("outer");
    }
  }
  const reader = serializeToStream(outer()).getReader();
  await reader.read();
  await reader.cancel("gone");
  assert.deepEqual(events, ["gone", "outer"]);

  async function* stuck(): AsyncGenerator<unknown> {
    yield await new Promise(() => {});
  }
  const other = serializeToStream(stuck()).getReader();
  assert.equal(textOf((await other.read()).value!), "[");
  await other.cancel();
});

test("a signal errors the stream and closes the source, from outside or inside", async () => {
  const controller = new AbortController();
  const source = endless({
    toJSON: () => source.count === 5 ? controller.abort("stop") : 1,
  });
  const { signal } = controller;
  assert.equal(
    (await chunksOf(serializeToStream(source.items, { signal }))).error,
    "stop",
  );
  await pause();
  assert.equal(source.closed, true);
  assert.equal(
    (await chunksOf(serializeToStream(1, { signal }))).error,
    "stop",
  );
  assert.throws(
    () => serializeToStream(1, { signal: {} as never }),
    /"signal" is an Object/,
  );
});

test("if a source throws the stream errors, and the JSON is never complete", async () => {
  const error = new Error("lost the database");
  async function* failing(): AsyncGenerator<number> {
    yield 1;
    await pause();
    await pause();
    throw error;
  }
  const outer = endless(failing());
  const result = await chunksOf(serializeToStream({ rows: outer.items }));
  assert.deepEqual([result.error, result.text, outer.closed], [
    error,
    '{"rows":[[1',
    true,
  ]);
});

test("a refused value errors the stream with its pointer", async () => {
  const source = endless({ mean: NaN });
  await assert.rejects(streamText(serializeToStream({ rows: source.items })), {
    pointer: "/rows/0/mean",
  });
  assert.equal(source.closed, true);
  const cycle: Record<string, unknown> = {};
  cycle.rows = eventually([cycle]);
  await assert.rejects(streamText(serializeToStream(cycle)), {
    pointer: "/rows/0",
    message: /cycle/,
  });
  const locked = new ReadableStream();
  locked.getReader();
  await assert.rejects(streamText(serializeToStream([locked])), /locked/);
});

test("deep async nesting does not overflow the call stack", async () => {
  let value: unknown = 1;
  for (let i = 0; i < 20_000; i++) value = eventually([value]);
  const text = await streamText(
    serializeToStream(value, { maxDepth: Infinity }),
  );
  assert.equal(text, `${"[".repeat(20_000)}1${"]".repeat(20_000)}`);
});

const Row = t.object({ id: t.bigint(), tags: t.array(t.string()) });
const Page = t.object({
  rows: t.array(Row),
  sizes: t.array(t.number()),
  extra: t.unknown(),
});

test("a contract streams the iterables that stand for its arrays", async () => {
  const rows = Array.from(
    { length: 5000 },
    (_, id) => ({ id: BigInt(id), tags: ["a", "b"].slice(id % 3) }),
  );
  for (const indent of [0, 2]) {
    const stream = serializeToStream({
      rows: eventually(
        rows.map(({ id, tags }) => ({ id, tags: eventually(tags), secret: 1 })),
      ),
      sizes: new Set([1, 2]),
      extra: { more: eventually([3, undefined]) },
    }, { type: Page, indent });
    const expected = Page.stringify({
      rows,
      sizes: [1, 2],
      extra: { more: [3, null] },
    }, { indent });
    assert.ok(await streamText(stream) === expected);
  }
});

test("under a contract there is still backpressure, and errors still have their pointer", async () => {
  const source = endless({ id: 1n, tags: [] });
  const reader = serializeToStream(source.items, { type: t.array(Row) })
    .getReader();
  await reader.read();
  await reader.cancel();
  assert.deepEqual([source.count, source.closed], [3449, true]);
  const rows = eventually([{ id: 1n, tags: [] }, {
    id: 2n,
    tags: eventually(["a", 3 as never]),
  }]);
  await assert.rejects(
    streamText(
      serializeToStream({ rows, sizes: [], extra: 1 }, { type: Page }),
    ),
    {
      code: "type",
      pointer: "/rows/1/tags/1",
    },
  );
});

test("any type with a write method will do, if it writes one whole value", async () => {
  const type = {
    write: (writer: JsonWriter, name: string) =>
      writer.startObject().member(name, eventually([1])).endObject(),
  };
  assert.equal(await streamText(serializeToStream("a", { type })), '{"a":[1]}');
  const unfinished = { write: (writer: JsonWriter) => writer.startArray() };
  await assert.rejects(
    streamText(serializeToStream(1, { type: unfinished })),
    /did not write one whole value/,
  );
  assert.throws(
    () => serializeToStream(1, { type: {} as never }),
    /"type" is an Object/,
  );
});

test("a thenable is awaited once, as a promise is", async () => {
  let runs = 0;
  class Query {
    table = "users";
    then(resolve: (rows: unknown) => void): void {
      resolve([++runs]);
    }
  }
  const literal = { then: (resolve: (n: number) => void) => resolve(0) };
  const padding = Array(300).fill({ then: "now" });
  const value = [...padding, new Query(), literal, Object.create(literal)];
  assert.equal(
    await streamText(serializeToStream(value)),
    JSON.stringify([...padding, [1], 0, 0]),
  );
  const failing = {
    then: (_: unknown, reject: (error: Error) => void) =>
      reject(new Error(`run ${++runs}`)),
  };
  await assert.rejects(
    streamText(serializeToStream(failing, { type: t.unknown() })),
    /run 2/,
  );
  assert.equal(runs, 2);
  assert.equal(stringify(new Query()), '{"table":"users"}');
});
