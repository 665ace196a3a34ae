import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { all, chunked, drain, factsOf, utf8 } from "../_testing.ts";
import type { JsonError } from "../json_error.ts";
import { testBothWays } from "../contract/_testing.ts";
import type { Infer } from "../contract/contract.ts";
import * as t from "../contract/t.ts";
import { readItems } from "./read/read_items.ts";
import { readLines } from "./read/read_lines.ts";
import { select } from "./read/select.ts";
import {
  serializeToStream,
  type Streamable,
} from "./write/serialize_to_stream.ts";
import type { StandardSchema } from "../values/standard_schema.ts";
import { writeLines } from "./write/write_lines.ts";

const ROWS =
  '{"rows": [\n{"id": 1, "tags": []},\n{"id": 2, "tags": ["a", 7]},\n{"id": 3, "tags": []}]}';
const SIZES = [1, 7, 1000];

testBothWays(
  "a contract reads each item, up to the first that does not fit",
  async () => {
    const Row = t.object({ id: t.bigint(), tags: t.array(t.string()) });
    const whole = t.object({ rows: t.array(Row) }).validate(ROWS);
    const fault = factsOf(!whole.ok && whole.issues[0]);
    fault.message += "; to pass over the items that do not fit, give onInvalid";
    for (const size of SIZES) {
      assert.deepEqual(
        await drain(readItems(chunked(ROWS, size), { at: "/rows", type: Row })),
        {
          items: [{ id: 1n, tags: [] }],
          fault,
        },
      );
    }
  },
);

test("select, members and lines take a type, and the stream's options reach it", async () => {
  const options = { type: t.bigint(), quotedNumbers: true };
  assert.deepEqual(
    await all(select(chunked('{"a": ["1"]}', 3), ["/a/*"], options)),
    [{ pointer: "/a/0", value: 1n }],
  );
  assert.deepEqual(
    await all(
      readItems(chunked('{"a": "1"}', 3), { ...options, members: true }),
    ),
    [["a", 1n]],
  );
  assert.equal(
    (await drain(readItems(chunked('{"a": 1}', 3), options))).fault?.code,
    "type",
  );
  const seen: unknown[] = [];
  const onError = (error: JsonError): unknown =>
    seen.push(`line ${error.line}`);
  for await (
    const id of readLines(chunked('1\n"x"\n"3"\n', 100), {
      ...options,
      onError,
    })
  ) seen.push(id);
  assert.deepEqual(seen, [1n, "line 2", 3n]);
  const twice = readItems(chunked('[{"a": 1, "a": 2}]', 100), {
    type: t.object({}),
    duplicates: "reject",
  });
  assert.equal((await drain(twice)).fault?.code, "duplicate");
});

test("raw and element items outlive their chunks", async () => {
  const text = JSON.stringify(
    Array.from({ length: 3000 }, (_, n) => [[n], { n }]),
  );
  const rows = await all(
    readItems(chunked(text, 500), { type: t.tuple([t.raw(), t.element()]) }),
  );
  for (const [n, [raw, element]] of rows.entries()) {
    assert.deepEqual([raw, element.rawText(), element.pointer], [
      utf8(`[${n}]`),
      `{"n":${n}}`,
      `/${n}/1`,
    ]);
  }
  assert.equal(rows.length, 3000);
});

test("a Standard Schema's issues get a pointer and a position", async () => {
  const schemas: StandardSchema[] = [
    z.object({ id: z.number(), tags: z.array(z.string()) }),
    z.object({
      id: z.number().refine(() => Promise.resolve(true)),
      tags: z.array(z.string()),
    }),
    v.object({ id: v.number(), tags: v.array(v.string()) }),
    v.objectAsync({ id: v.number(), tags: v.array(v.string()) }),
    type({ id: "number", tags: "string[]" }),
  ];
  for (const schema of schemas) {
    for (const size of SIZES) {
      const { items, fault } = await drain(
        readItems(chunked(ROWS, size), { at: "/rows", type: schema }),
      );
      assert.deepEqual(items, [{ id: 1, tags: [] }]);
      assert.deepEqual([
        fault?.code,
        fault?.pointer,
        fault?.line,
        fault?.column,
      ], ["type", "/rows/1/tags/1", 3, 25]);
    }
    const { fault } = await drain(
      readLines(chunked('\n {"id": 1}', 100), { type: schema }),
    );
    assert.deepEqual(
      [fault?.code, fault?.pointer, fault?.line, fault?.column],
      ["missing", "/tags", 2, 2],
    );
  }
});

test("all of an item's issues are reported", async () => {
  const items = readLines(chunked("[1,2,3,4,5,6]", 100), {
    type: z.array(z.string()),
  });
  await assert.rejects(all(items), ({ message, cause }: JsonError) => {
    assert.match(message, /\(\/0\): .*; also at \/1: .*; and 2 more; to pass/);
    assert.deepEqual((cause as JsonError[]).map(({ column }) => column), [
      2,
      4,
      6,
      8,
      10,
      12,
    ]);
    return true;
  });
});

function schemaOf<T>(
  validate: StandardSchema<T>["~standard"]["validate"],
): StandardSchema<T> {
  return { "~standard": { version: 1, validate } };
}

test("an async schema's outputs, issues and failures keep their order", async () => {
  const doubled = schemaOf<number>((value) => {
    if (value === 1) return { value: 2 };
    if (value === 9) {
      return Promise.reject(new RangeError("the database is down"));
    }
    return Promise.resolve(
      typeof value === "number" ? { value: 2 * value } : { issues: [] },
    );
  });
  const seen: unknown[] = [];
  const onError = (error: JsonError): unknown =>
    seen.push(`line ${error.line}`);
  await assert.rejects(async () => {
    for await (
      const n of readLines(chunked("1\n2\nnull\n1\n9\n3\n", 100), {
        type: doubled,
        onError,
      })
    ) seen.push(n);
  }, /database is down/);
  assert.deepEqual(seen, [2, 4, "line 3", 2]);
  assert.deepEqual(
    await all(select(chunked("[1, 2]", 100), ["/*"], { type: doubled })),
    [
      { pointer: "/0", value: 2 },
      { pointer: "/1", value: 4 },
    ],
  );
});

test("an abort does not wait for an async schema", async () => {
  const controller = new AbortController();
  const hanging = schemaOf(() => {
    setTimeout(() => controller.abort(new Error("stop")));
    return new Promise(() => {});
  });
  await assert.rejects(
    all(
      readItems(chunked("[1]", 100), {
        type: hanging,
        signal: controller.signal,
      }),
    ),
    /stop/,
  );
});

test("a wrong type option is refused at once", () => {
  assert.throws(
    () => readItems([], { type: JSON as never }),
    /"type" is .* but must be a contract or a Standard Schema/,
  );
  assert.throws(
    () => readItems([], { type: t.string(), as: "bytes" }),
    /exclude each other/,
  );
});

const textOf = (stream: ReadableStream<Uint8Array>): Promise<string> =>
  new Response(stream).text();

async function* slowly<T>(...items: T[]): AsyncGenerator<T> {
  for (const item of items) yield await Promise.resolve(item);
}

testBothWays(
  "an array contract takes any iterable, at any depth, in a stream",
  async () => {
    const Day = t.object({
      dayOf: t.int32(),
      ids: t.nullable(t.array(t.bigint())),
    }, { naming: "snake" });
    const Report = t.object({
      data: t.object({ days: t.array(Day) }, { quotedNumbers: true }),
      tags: t.optional(t.union([t.string(), t.array(t.string())])),
      total: t.int32(),
    });
    const days = [{ dayOf: 1, ids: [1n, 2n] }, { dayOf: 2, ids: [] }, {
      dayOf: 3,
      ids: null,
    }];
    for (const indent of [0, 2]) {
      const streamed = slowly<Streamable<Infer<typeof Day>>>({
        dayOf: 1,
        ids: slowly(1n, 2n),
      }, {
        dayOf: 2,
        ids: new Set<bigint>(),
      }, days[2]!);
      assert.equal(
        await textOf(
          serializeToStream({
            data: { days: streamed },
            tags: ["a"].values(),
            total: 3,
          }, { type: Report, indent }),
        ),
        Report.stringify({ data: { days }, tags: ["a"], total: 3 }, { indent }),
      );
    }
    const bad = {
      data: {
        days: slowly<Streamable<Infer<typeof Day>>>(days[0]!, {
          dayOf: 2,
          ids: slowly(1n, 2 as never),
        }),
      },
      total: 0,
    };
    await assert.rejects(all(serializeToStream(bad, { type: Report })), {
      pointer: "/data/days/1/ids/1",
    });
    assert.throws(
      () => Report.serialize({ data: { days: slowly() } } as never),
      /only serializeToStream/,
    );
  },
);

testBothWays(
  "a typed stream takes only what its reader has room for, and closes its source",
  async () => {
    const Page = t.object({ rows: t.array(t.object({ n: t.int32() })) });
    let taken = 0;
    let closed = false;
    async function* endless(): AsyncGenerator<{ n: number }> {
      try {
        for (;;) yield { n: taken++ };
      } finally {
        closed = true;
      }
    }
    const reader = serializeToStream({ rows: endless() }, { type: Page })
      .getReader();
    await reader.read();
    await reader.cancel();
    assert.ok(closed && taken < 20_000, `${taken} rows were taken`);

    taken = 0;
    const rows = Array.from({ length: 100_000 }, () => ({
      get n() {
        return taken++;
      },
    }));
    const long = serializeToStream({ rows }, { type: Page }).getReader();
    await long.read();
    await long.cancel();
    assert.ok(taken < 20_000, `${taken} rows were taken`);
  },
);

test("long collections are streamed, but not past a union's choice or a refinement", async () => {
  const numbers = Array.from({ length: 1000 }, (_, n) => n);
  const Either = t.union([t.array(t.string()), t.array(t.int32())]);
  assert.equal(
    await textOf(serializeToStream(numbers, { type: Either })),
    `[${numbers}]`,
  );
  assert.equal(
    await textOf(
      serializeToStream(new Set(numbers), { type: t.set(t.int32()) }),
    ),
    `[${numbers}]`,
  );
  const Some = t.array(t.int32()).refine(
    (items) => [...items].length > 0,
    "some",
  );
  await assert.rejects(
    all(serializeToStream(numbers.values(), { type: Some })),
    /expected an array/,
  );
});

test("writeLines checks each line", async () => {
  const Row = t.object({ id: t.bigint() }, { quotedNumbers: true });
  assert.equal(
    await textOf(writeLines(slowly({ id: 1n }, { id: 2n }), { type: Row })),
    '{"id":"1"}\n{"id":"2"}\n',
  );
  await assert.rejects(
    all(writeLines([{ id: 1n }, { id: null as never }], { type: Row })),
    /line 2 at \/id/,
  );
});
