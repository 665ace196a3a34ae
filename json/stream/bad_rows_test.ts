import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { all, chunked, drain, factsOf, utf8 } from "../_testing.ts";
import { bytesScanned, NEEDS_KERNEL } from "../kernel/_testing.ts";
import {
  JsonDocument,
  type JsonError,
  queryStream,
  readEvents,
  readItems,
  ReadItemsStream,
  readLines,
  ReadLinesStream,
  readValues,
  reformat,
  select,
  t,
} from "../mod.ts";
import { longStream } from "./read/_item_decoder.ts";
import type { ItemOptions } from "./read/item_options.ts";

const Row = t.object({ n: t.int32() });
const Schema = z.object({ n: z.number() });
const TYPES = [
  Row,
  Row.refine(() => true, "any"),
  Schema,
  Schema.refine(() => Promise.resolve(true)),
];

function piped<T>(
  chunks: Iterable<Uint8Array>,
  through: TransformStream<Uint8Array, T>,
) {
  const source = new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk.slice());
      controller.close();
    },
  });
  return source.pipeThrough(through);
}

/** A stream, with its input for some rows, one to a line, and its result for the row `i`. */
interface Layout {
  read(
    source: Iterable<Uint8Array>,
    options: ItemOptions,
  ): AsyncIterable<unknown>;
  text(rows: string[]): string;
  result?(value: unknown, i: number): unknown;
}

const array = (rows: string[]) => `[${rows.join(",\n")}]`;
const lines = (rows: string[]) => rows.join("\n");
const match = (value: unknown, i: number) => ({ pointer: `/${i}`, value });
const LAYOUTS: Record<string, Layout> = {
  readItems: { read: readItems, text: array },
  members: {
    read: (source, options) => readItems(source, { ...options, members: true }),
    text: (rows) => `{${rows.map((row, i) => `"k${i}": ${row}`).join(",\n")}}`,
    result: (value, i) => [`k${i}`, value],
  },
  select: {
    read: (source, options) => select(source, ["/*"], options),
    text: array,
    result: match,
  },
  queryStream: {
    read: (source, options) => queryStream(source, "$[*].row", options),
    text: (rows) => array(rows.map((row) => `{"row": ${row}}`)),
    result: (value, i) => ({ pointer: `/${i}/row`, value }),
  },
  readLines: { read: readLines, text: lines },
  readValues: { read: readValues, text: lines },
  readEvents: {
    read: readEvents,
    text: (rows) => rows.map((row, i) => `id: ${i}\ndata: ${row}\n\n`).join(""),
    result: (data, i) => ({ event: "message", id: `${i}`, data }),
  },
  ReadItemsStream: {
    read: (source, options) => piped(source, new ReadItemsStream(options)),
    text: array,
  },
  ReadLinesStream: {
    read: (source, options) => piped(source, new ReadLinesStream(options)),
    text: lines,
  },
};

function rowsOf(length: number, isBad: (i: number) => boolean): string[] {
  const bad = ['{"n": "x"}', "7", "{}", "null"];
  return Array.from(
    { length },
    (_, i) => isBad(i) ? bad[i % 4]! : `{"n": ${i}}`,
  );
}

/** Asserts that each row gives its result or its error, in order. */
async function assertInTurn(
  name: string,
  rows: string[],
  size: number,
  type: ItemOptions["type"],
) {
  const { read, text, result = (value) => value } = LAYOUTS[name]!;
  const seen: unknown[] = [];
  const onInvalid = ({ line }: JsonError) => seen.push(`line ${line}`);
  for await (
    const item of read(chunked(text(rows), size), { type, onInvalid })
  ) seen.push(item);
  const expected = rows.map((row, i) =>
    row === `{"n": ${i}}`
      ? result({ n: i }, i)
      : `line ${name === "readEvents" ? 3 * i + 2 : i + 1}`
  );
  assert.deepEqual(seen, expected, `${name} in chunks of ${size}`);
}

for (const [name, { read, text }] of Object.entries(LAYOUTS)) {
  test(`${name} reports each item that does not fit in its turn, at every cut`, async () => {
    const rows = rowsOf(7, (i) => i !== 1 && i !== 4);
    for (const type of TYPES) {
      for (let size = 1; size <= text(rows).length; size++) {
        await assertInTurn(name, rows, size, type);
      }
    }
  });

  test(`${name} passes over the bad rows among those that the kernel builds`, async () => {
    const rows = rowsOf(
      2500,
      (i) => i % 101 === 0 || i > 900 && i < 1300 || i === 2499,
    );
    const { fromBytes } = longStream;
    try {
      for (longStream.fromBytes of [fromBytes, 1]) {
        for (const size of [2500, 4099, 65_536]) {
          await assertInTurn(name, rows, size, Row);
        }
      }
    } finally {
      longStream.fromBytes = fromBytes;
    }
  });

  test(`${name} names onInvalid, which does not take bad syntax`, async () => {
    for (const type of TYPES) {
      const misfit = await drain(
        read([utf8(text(['{"n": 0}', "{}"]))], { type }),
      );
      assert.match(misfit.fault!.message, /give onInvalid/);
      const reported: string[] = [];
      const onInvalid = ({ message }: JsonError) => reported.push(message);
      const input = utf8(text(["{}", '{"n": 1}', '{"n": x}', '{"n": 3}']));
      const { items, fault } = await drain(read([input], { type, onInvalid }));
      assert.deepEqual([reported.length, items.length, fault?.code], [
        1,
        1,
        "syntax",
      ]);
      assert.doesNotMatch(reported[0] + fault!.message, /onInvalid/);
    }
  });
}

test("the kernel goes on building after a bad row", NEEDS_KERNEL, async () => {
  const rows = rowsOf(20_000, (i) => i === 500);
  rows[5000] = '{"n": 1e999}';
  for (
    const name of [
      "readItems",
      "select",
      "readLines",
      "readValues",
      "readEvents",
    ]
  ) {
    const { index, values } = await bytesScanned(() =>
      assertInTurn(name, rows, 8192, Row)
    );
    assert.ok(
      values > 10 * index,
      `${name}: ${values} built, ${index} indexed`,
    );
  }
});

test("onInvalid is awaited, and ends the stream if it fails or the signal aborts", async () => {
  const read = (options: ItemOptions) =>
    readItems(utf8('[1, "x", 3]'), { type: t.int32(), ...options });
  const seen: unknown[] = [];
  const later = () =>
    new Promise((resolve) => setTimeout(resolve)).then(() =>
      seen.push("reported")
    );
  for await (const item of read({ onInvalid: later })) seen.push(item);
  assert.deepEqual(seen, [1, "reported", 3]);

  const failure = new RangeError("too many");
  for (const signal of [undefined, new AbortController().signal]) {
    await assert.rejects(
      all(read({ signal, onInvalid: () => Promise.reject(failure) })),
      failure,
    );
  }
  const controller = new AbortController();
  const onInvalid = () => new Promise(() => controller.abort(failure));
  await assert.rejects(
    all(read({ signal: controller.signal, onInvalid })),
    failure,
  );
  assert.throws(
    () => read({ onInvalid: 1 as never }),
    /"onInvalid" .* a function/,
  );
});

test("onInvalid takes the misfits from onError, and leaves it the faults in the JSON", async () => {
  const seen: string[] = [];
  const rows = readLines(utf8('{}\noops\n{"n": 1, "n": 2}\n{"n": 4}\n'), {
    type: Row,
    duplicates: "reject",
    onError: ({ code }) => seen.push(`error ${code}`),
    onInvalid: ({ code }) => seen.push(`invalid ${code}`),
  });
  assert.deepEqual(await all(rows), [{ n: 4 }]);
  assert.deepEqual(seen, [
    "invalid missing",
    "error syntax",
    "error duplicate",
  ]);
});

test("an event that does not fit is quoted, but not in the reason", async () => {
  const text = 'data: {"error":\ndata:   "overloaded"}\n\n';
  for (const type of TYPES) {
    for (let size = 1; size <= text.length; size++) {
      await assert.rejects(
        all(readEvents(chunked(text, size), { type })),
        (error: JsonError) => {
          assert.match(
            error.message,
            /the event's data is \{"error": "overloaded"\}$/,
          );
          assert.doesNotMatch(error.reason, /overloaded|onInvalid/);
          return true;
        },
      );
    }
  }
  const messages: string[] = [];
  const onError = ({ message }: JsonError) => messages.push(message);
  await all(
    readEvents(utf8(`data: "${"x".repeat(5000)}"\n\n`), { type: Row, onError }),
  );
  assert.match(messages[0]!, /data is "x{399}…$/);
});

test("events with no blank lines between them are not called cut off", async () => {
  for (
    const text of [
      'data: {"a":1}\ndata: {"a":2}\n',
      'data: {"a":1}\r\ndata: [DONE]',
    ]
  ) {
    for (let size = 1; size <= text.length; size++) {
      for (const as of ["value", "text"] as const) {
        const { items, fault } = await drain(
          readEvents(chunked(text, size), { as }),
        );
        assert.deepEqual([items, fault?.code], [[], "syntax"]);
        assert.match(
          fault!.message,
          /more than one value; end each event with a blank line/,
        );
      }
    }
  }
});

const failed = (body: string | null) =>
  new Response(body, { status: 429, statusText: "Too Many Requests" });
const STATUS =
  /^[^]*?(?<!status is [^]*); the response's status is 429 Too Many Requests$/;

test("every reader names the status of a response that is not ok, once", async () => {
  const readers = [
    (source: Response) => all(readItems(source)),
    (source: Response) => all(readLines(source)),
    (source: Response) => all(readValues(source)),
    (source: Response) => all(readEvents(source)),
    (source: Response) => all(readEvents(source, { as: "text" })),
    (source: Response) => all(select(source, ["/a"])),
    (source: Response) =>
      all(queryStream(source, "$.a", { multipleValues: true })),
    (source: Response) =>
      all(readLines(source, { onError: (error) => Promise.reject(error) })),
    (source: Response) => all(reformat(source)),
    (source: Response) => JsonDocument.parseStream(source),
    (source: Response) => Row.deserializeStream(source),
  ];
  for (const read of readers) {
    for (
      const body of [
        null,
        "",
        "\ufeff\r\n",
        "Slow down",
        "<html>",
        ": wait\n\n",
      ]
    ) {
      await assert.rejects(read(failed(body)), {
        name: "JsonError",
        message: STATUS,
      });
    }
  }
  await assert.rejects(Row.deserializeStream(failed("{}")), {
    code: "missing",
    message: STATUS,
  });
  const { fault } = await drain(readItems(new Response("x")));
  assert.doesNotMatch(fault!.message, /status/);
  assert.deepEqual(
    await all(readLines(new Response(null, { status: 204 }))),
    [],
  );
});

test("a body that is JSON stays readable, whatever the status", async () => {
  assert.deepEqual(await Row.deserializeStream(failed('{"n": 1}')), { n: 1 });
  assert.deepEqual(await all(readLines(failed('{"n": 1}'))), [{ n: 1 }]);
  assert.deepEqual(await all(readItems(failed("[]"))), []);
  assert.deepEqual(await all(select(failed("{}"), ["/a"])), []);
  assert.deepEqual(
    await all(queryStream(failed("{}"), "$[*].a", { multipleValues: true })),
    [],
  );
  assert.equal((await all(readEvents(failed("data: 1\n\n")))).length, 1);
  const messages: string[] = [];
  const onInvalid = (error: JsonError) => messages.push(factsOf(error).message);
  assert.deepEqual(
    await all(readLines(failed("{}"), { type: Row, onInvalid })),
    [],
  );
  assert.match(messages[0]!, STATUS);
});
