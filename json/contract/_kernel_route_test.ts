import { stringify } from "../values/serialize.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { all, chunked, outcome } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { WINDOW_BYTES } from "../kernel/_protocol.ts";
import { kernel } from "../kernel/_kernel.ts";
import { windowValues } from "../kernel/_value_scan.ts";
import { bytesScanned } from "../kernel/_testing.ts";
import { readItems } from "../stream/read/read_items.ts";
import { readLines } from "../stream/read/read_lines.ts";
import { testBothWays } from "./_testing.ts";
import type { Contract } from "./contract.ts";
import * as t from "./t.ts";

const skip = kernel() === undefined && "there is no kernel";

const Row = () =>
  t.object({
    id: t.int32({ min: 0 }),
    name: t.string(),
    tags: t.array(t.string()),
    note: t.optional(t.string()),
  });
const ROWS = Array.from(
  { length: 400 },
  (_, id) => ({
    id,
    name: `row ${id}`,
    tags: ["a"],
    ...id % 3 === 0 && { note: "n" },
  }),
);
const TEXT = JSON.stringify(ROWS);

/** Which of the kernel's two outputs most of the input went to during `action`. */
async function routeOf(action: () => unknown): Promise<string> {
  return Object.entries(await bytesScanned(action))
    .filter(([, bytes]) => bytes > TEXT.length / 4).map(([name]) => name)
    .join();
}

test(
  "a contract that wants all its input needs no index",
  { skip },
  async () => {
    const type = Row();
    const lines = ROWS.map((row) => JSON.stringify(row)).join("\n");
    const named = JSON.stringify({ ...ROWS });
    for (
      const read of [
        () => t.array(type).deserialize(TEXT),
        () => Object(t.array(type).validate(TEXT)).value,
        () => t.array(type).deserializeStream(chunked(TEXT, 4096)),
        () => all(readItems(chunked(TEXT, 4096), { type })),
        () => all(readLines(chunked(lines, 4096), { type })),
      ]
    ) {
      assert.equal(
        await routeOf(async () => assert.deepEqual(await read(), ROWS)),
        "values",
      );
    }
    const members = await all(
      readItems(chunked(named, 4096), { type, members: true }),
    );
    assert.deepEqual(members, Object.entries(ROWS));
  },
);

test(
  "one that skips much, or runs user code, or needs the text, builds no plain values",
  { skip },
  async () => {
    for (
      const type of [
        Row().pick(["id"]),
        Row().refine(() => true, "any"),
        Row().extend({ id: t.decimal() }),
        Row().extend({ note: t.default(t.string(), () => "") }),
      ] as Contract[]
    ) {
      assert.equal(
        await routeOf(() => t.array(type).deserialize(TEXT)),
        "index",
      );
      assert.equal(
        await routeOf(() => all(readItems(chunked(TEXT, 4096), { type }))),
        "index",
      );
    }
    const empty = `[${Array(TEXT.length).fill("{}")}]`;
    assert.equal(
      await routeOf(() => t.array(Row()).validate(empty, { maxIssues: 1 })),
      "index",
    );
  },
);

test(
  "neither layout nor keys that are data decide the route",
  { skip },
  async () => {
    const byKey = Object.fromEntries(
      ROWS.map(({ id, name }) => [`k${id}`, name.repeat(5)]),
    );
    const jackson = JSON.stringify(ROWS, null, 2).replaceAll('": ', '" : ');
    const rowsByKey = JSON.stringify({ ...ROWS });
    const escaped = TEXT.replaceAll('"name"', '"n\\u0061me"');
    for (
      const [contract, text, route] of [
        [t.array(Row()), jackson, "values"],
        [t.array(Row()), escaped, "values"],
        [t.array(Row().pick(["id"])), jackson, "index"],
        [t.record(t.string()), JSON.stringify(byKey), "values"],
        [t.object({ all: t.unknown() }), `{"all":${TEXT}}`, "values"],
        [t.record(Row()), rowsByKey, "values"],
        [t.record(Row().pick(["id"])), rowsByKey, "index"],
      ] as [Contract, string, string][]
    ) assert.equal(await routeOf(() => contract.deserialize(text)), route);
  },
);

/** What `contract` reads from `text`, which must be the same from the kernel's values as from an index. */
function readBothWays(contract: Contract, text: string, options = {}) {
  const direct = outcome(() => contract.deserialize(text, options));
  const indexed = outcome(() =>
    contract.deserialize(JsonDocument.parse(text, options).root)
  );
  assert.deepEqual(direct, indexed);
  assert.equal(
    stringify(direct, { nonFinite: "bare" }),
    stringify(indexed, { nonFinite: "bare" }),
  );
  return direct;
}

/** Converting twice would fail, since the key is not the name. */
const Event = () =>
  t.object({
    when: t.field(t.date(), { name: "at" }),
    size: t.default(t.bigint(), 1n),
  });
const eventsText = (count: number) =>
  `[${
    Array.from(
      { length: count },
      (_, i) => `{${i % 3 ? `"size":${i},` : ""}"at":"2026-04-0${1 + i % 9}"}`,
    )
  }]`;

testBothWays("containers that span windows are converted once", async () => {
  const long = eventsText(6000);
  assert.ok(long.length > 2 * WINDOW_BYTES);
  const events = t.array(Event());
  const short = eventsText(2);
  const cases: [Contract, string][] = [
    [events, long],
    [t.array(t.nullable(events)), `[${short},null,${long},${short},${long}]`],
    [
      t.object({
        a: events,
        7: t.optional(events),
        b: t.object({ c: events }),
      }),
      `{"a":${long},"7":${long},"b":{"c":${short},"c":${long}}}`,
    ],
    [t.record(events), `{"size":${long},"at":${short}}`],
    [t.object({ a: t.lazy(() => events) }), `{"a":${long}}`],
    [t.tuple([events, t.unknown()]), `[${long},${long}]`],
  ];
  for (const [contract, text] of cases) {
    const { value } = readBothWays(contract, text);
    const type = contract;
    const items = readItems(chunked(`[${text}]`, 9000), { type });
    const lines = readLines(chunked(`${text}\n`, 9000), { type });
    const members = readItems(chunked(`{"k":${text}}`, 9000), {
      type,
      members: true,
    });
    assert.deepEqual(await all(items), [value]);
    assert.deepEqual(await all(lines), [value]);
    assert.deepEqual(await all(members), [["k", value]]);
    if (skip) continue;
    assert.equal(await routeOf(() => contract.deserialize(text)), "values");
  }
});

testBothWays("containers that span windows are checked", () => {
  const long = eventsText(6000);
  const events = t.array(Event());
  const cases: [Contract, string, string][] = [
    [t.array(Event(), { maxLength: 5999 }), long, ""],
    [t.array(Event()), `${long.slice(0, -1)},{"at":0}]`, "/6000/at"],
    [t.array(Event()), `[${long}]`, "/0"],
    [t.array(events), `[{"at":${long}}]`, "/0"],
    [Event().extend({ a: events }), `{"a":${long}}`, "/at"],
    [
      t.object({ a: events }, { unknownMembers: "reject" }),
      `{"a":${long},"size":0}`,
      "/size",
    ],
  ];
  for (const [contract, text, pointer] of cases) {
    assert.throws(() => contract.deserialize(text), { pointer });
  }
});

testBothWays("number handling reaches the objects inside a field", () => {
  const items = t.array(t.object({ n: t.int32() }));
  const text = `{"a":[${Array(20_000).fill('{"n":"7"}')}]}`;
  const expected = { a: Array(20_000).fill({ n: 7 }) };
  for (
    const contract of [
      t.object({ a: t.field(items, { quotedNumbers: true }) }),
      t.object({ a: items }, { quotedNumbers: true }),
    ]
  ) assert.deepEqual(contract.deserialize(text), expected);
});

test(
  "reading JSON in the middle of a conversion does not disturb it",
  { skip },
  async () => {
    // A default that has more than its contract is copied by writing and reading it.
    const filler = ROWS.slice(0, 60);
    const more = t.default(
      t.array(Row()),
      filler.map((row) => ({ ...row, x: 1 })),
    );
    const contract = t.array(Row().extend({ more }));
    const expected = ROWS.map((row) => ({ ...row, more: filler }));
    const { values } = await bytesScanned(() =>
      assert.deepEqual(contract.deserialize(TEXT), expected)
    );
    assert.ok(values >= TEXT.length);
  },
);

test(
  "a contract reads on after the kernel has forgotten its shapes",
  { skip },
  () => {
    const contract = t.array(t.object({ a: t.int32(), b: t.int32() }));
    for (const row of ['{"a":1,"b":2}', '{"b":2,"a":1}']) {
      windowValues(kernel()!).shapes.reset();
      assert.deepEqual(
        contract.deserialize(`[${Array(400).fill(row)}]`),
        Array(400).fill({ a: 1, b: 2 }),
      );
    }
  },
);

test("a stream gives the items before a bad one, and each good one under onError", async () => {
  const rows = ROWS.map((row) => row.id === 300 ? { ...row, id: -1 } : row);
  const items: unknown[] = [];
  await assert.rejects(async () => {
    for await (
      const item of readItems(chunked(JSON.stringify(rows), 4096), {
        type: Row(),
      })
    ) items.push(item);
  }, { pointer: "/300/id", rule: "min" });
  assert.deepEqual(items, ROWS.slice(0, 300));
  const bad: unknown[] = [];
  const lines = chunked(
    rows.map((row) => JSON.stringify(row)).join("\n"),
    1000,
  );
  const good = await all(
    readLines(lines, {
      type: Row(),
      onError: ({ line }) => void bad.push(line),
    }),
  );
  assert.deepEqual([good, bad], [ROWS.filter(({ id }) => id !== 300), [301]]);
});

/** Contracts that may take the route, each with spellings on both sides of what it takes. */
function parts(): [Contract, string[]][] {
  const numbers = [
    "0",
    "-0",
    "7",
    "7.0",
    "7e0",
    "1.5",
    "1e20",
    "1e999",
    "1e-400",
    "7.0000000000000000001",
    "4503599627370496.5",
    "9007199254740993",
    "9007199254740992",
    '"7"',
    '"7.0"',
    "null",
  ];
  const objects = [
    '{"a":1,"b":"x"}',
    '{"b":"x","a":1}',
    '{"a":1}',
    '{"a":1,"b":"x","c":0}',
    '{"a":"x","a":1}',
    '{"a":1,"a":"x"}',
    '{"\\u0061":-0}',
    '{"__proto__":1,"a":2}',
    '{"k":"x","a":1}',
    "{}",
  ];
  const arrays = ["[]", "[1]", "[1,-0]", "[1,1,1]", '[1,"x"]', "[[1]]"];
  const fields = { a: t.int32(), b: t.optional(t.string()) };
  return [
    ...[
      t.number(),
      t.int32(),
      t.integer({ max: 7 }),
      t.bigint(),
      t.enum([0, 7]),
      t.unknown(),
      t.nullable(t.int32({ quotedNumbers: true })),
      t.union([t.bigint(), t.number()]),
      t.union([t.string(), t.integer()]),
    ]
      .map((contract): [Contract, string[]] => [contract, numbers]),
    ...[
      t.object(fields),
      t.object(fields, { unknownMembers: "reject" }),
      t.object({ a: t.int32(), b: t.default(t.string(), "d") }),
      t.object(fields).rename({ a: "c" }),
      t.record(t.int32()),
      t.tagged("k", { x: t.object(fields) }),
    ]
      .map((contract): [Contract, string[]] => [contract, objects]),
    ...[
      t.array(t.int32(), { maxLength: 2 }),
      t.array(t.bigint()),
      t.set(t.int32()),
      t.tuple([t.int32()]),
      t.union([t.array(t.bigint()), t.array(t.unknown())]),
    ]
      .map((contract): [Contract, string[]] => [contract, arrays]),
    [t.date(), [
      '"2026-04-03T09:30:00Z"',
      '"2026-04-03"',
      '"2026-02-30T09:30:00.000Z"',
      '"2026-04-0\u0133T09:30:00Z"',
    ]],
  ];
}

testBothWays(
  "both ways give the same value, in the same order, or the same error",
  () => {
    const options = fc.constantFrom<object>({}, {}, { numbers: "float" }, {
      quotedNumbers: true,
    }, { duplicates: "first" });
    for (const [it, spellings] of parts()) {
      // The padding is wanted, and makes the input large enough.
      const contract = t.object({
        pad: t.string(),
        it: t.array(t.object({ it })),
      });
      fc.assert(
        fc.property(
          fc.array(fc.constantFrom(...spellings), {
            minLength: 1,
            maxLength: 2,
          }),
          options,
          (items, options) => {
            const text = `{"pad":"${"x".repeat(2100)}","it":[${
              items.map((item) => `{"it":${item}}`)
            }]}`;
            readBothWays(contract, text, options);
          },
        ),
        { ...SEEDED, numRuns: 80 },
      );
    }
  },
);
