// That each fast path is taken is shown by counting what the slow path would do.

import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  NEEDS_FAST_PATHS,
  SEEDED,
  withoutFastPaths,
} from "../../_tools/testing.ts";
import { tiering } from "../_core/engine.ts";
import { faultOf } from "../_testing.ts";
import * as t from "../contract/t.ts";
import { serializeToStream } from "../stream/write/serialize_to_stream.ts";
import { writeLines } from "../stream/write/write_lines.ts";
import { Emitter } from "../writer/_emitter.ts";
import { shapeOf } from "../writer/_names.ts";
import {
  countCalls,
  eventually,
  streamText,
  stringifiable,
  textOf,
} from "../writer/_testing.ts";
import { JsonWriter } from "./json_writer.ts";
import { serialize, stringify } from "./serialize.ts";

/** How often `action` opened a container or encoded a name through the emitter. */
function work(
  action: () => unknown,
): Promise<Record<"opened" | "encoded", number>> {
  return countCalls({
    opened: [Emitter.prototype, "open"],
    encoded: [Emitter.prototype, "name"],
  }, action);
}

function rows<T>(make: (index: number) => T, length = 3000): T[] {
  return Array.from({ length }, (_, index) => make(index));
}

const prose = (id: number): object => ({ id, text: "words ".repeat(30) });
const point = (x: number): object => ({
  x,
  y: { on: x % 2 === 0, at: [x / 8] },
});

/** Other tests of this process may have filled the cache of shapes. This asks for new ones until it has been emptied. */
function makeRoomForShapes(): void {
  const root = shapeOf([]);
  for (let i = 0; shapeOf([]) === root; i++) shapeOf([`filler ${i}`]);
}

/** Runs `action` with code for every shape from its first object on. */
async function whileHot(action: () => unknown): Promise<void> {
  const { hotAfter } = tiering;
  tiering.hotAfter = 0;
  try {
    await action();
  } finally {
    tiering.hotAfter = hotAfter;
  }
}

test(
  "plain data, bigints and dates bypass the emitter",
  NEEDS_FAST_PATHS,
  async () => {
    const list = rows(prose);
    const points = rows(point);
    const dictionary = Object.fromEntries(list.map((row, i) => [`n${i}`, row]));
    const orders = rows((id) => ({ id: BigInt(id), at: new Date(id) }));
    const actions = [
      () => serialize(prose(1)),
      () => serialize(list),
      () => stringify(list, { indent: 2, escape: "html" }),
      () => serialize(dictionary),
      () => serialize(points),
      () => stringify(orders),
      () => streamText(writeLines(list)),
      () => streamText(writeLines(points)),
      () => streamText(writeLines(eventually(orders))),
    ];
    for (const action of actions) {
      // A stream stops once for each chunk.
      const { opened, encoded } = await work(action);
      assert.ok(
        opened < 20 && encoded < 20,
        `${opened} opened, ${encoded} encoded`,
      );
    }
  },
);

test("a shape that comes often gets generated code", NEEDS_FAST_PATHS, () => {
  makeRoomForShapes();
  serialize([{ often: 1, seldom: 2 }, ...rows((often) => ({ often }))]);
  assert.equal(typeof shapeOf(["often"])!.compiled, "function");
  assert.equal(shapeOf(["often", "seldom"])!.compiled, undefined);
});

test("long lines end as the option says, and a missing one is refused", async () => {
  const list = rows((id) => ({ id, text: "wörds ".repeat(300) }), 200);
  const expected = list.map((row) => `${JSON.stringify(row)}\r\n`).join("");
  assert.equal(
    await streamText(writeLines(list, { newline: "\r\n" })),
    expected,
  );
  await assert.rejects(
    streamText(writeLines([...list, undefined])),
    /line 201/,
  );
});

/** Ways to write that differ in their settings, and in where the fast path stops. */
const WAYS: ((value: unknown) => unknown)[] = [
  (value) => serialize(value),
  (value) => stringify(value, { indent: 2, escape: "ascii" }),
  (value) => stringify(value, { sortKeys: true }),
  (value) => new JsonWriter().value(value),
  (value) => streamText(serializeToStream(value)),
  (value) => streamText(writeLines([value])),
];

/** Surroundings that are small, large, deep, or hold what is not plain. */
const SURROUNDINGS: ((value: unknown) => unknown)[] = [
  (value) => [value],
  (value) => [...rows(prose, 400), value, ...rows(point, 100)],
  (value) => ({ a: "x".repeat(70_000), b: [{ value, after: new Set([1]) }] }),
  (value) => ({ ...rows((i) => i, 200), before: new Map(), value }),
  (value) => rows(() => 0, 126).reduce((inner) => [inner], value),
];

/** Runs `action` as the process is, with code for every shape, and with no fast path. */
async function inEveryMode(action: () => Promise<void>): Promise<void> {
  await action();
  await whileHot(action);
  await withoutFastPaths(action);
}

test("a getter and a toJSON run exactly once, whatever is around them", async () => {
  let calls: string[] = [];
  const noting =
    (name: string, value: unknown) => () => (calls.push(name), value);
  const getters = (target: object, members: object): object => {
    for (const [name, value] of Object.entries(members)) {
      Object.defineProperty(target, name, {
        get: noting(name, value),
        enumerable: true,
      });
    }
    return target;
  };
  const watched = getters({}, {
    a: getters([], [1, getters({}, { b: new Set(), c: undefined })]),
    constructor: "x".repeat(20_000),
    d: Object.defineProperty({}, "toJSON", {
      get: noting("get toJSON", noting("toJSON", new Map([["m", 1n]]))),
    }),
    e: getters(new (class Point {})(), { f: new Date(0) }),
  });
  JSON.stringify(watched);
  const expected = calls;
  assert.equal(new Set(expected).size, 11);
  await inEveryMode(async () => {
    for (const write of WAYS) {
      for (const surround of SURROUNDINGS) {
        calls = [];
        await write(surround(watched));
        assert.deepEqual(calls, expected);
      }
    }
  });
});

const LINK = "https://example.com/a/long/enough/path";

test(
  "wide scalars, and rows of them, go to the built-in many at a time",
  NEEDS_FAST_PATHS,
  async () => {
    for (const list of [rows((i) => LINK + i), rows((i) => [LINK, i])]) {
      const { calls } = await countCalls(
        { calls: [JSON, "stringify"] },
        () => serialize(list),
      );
      assert.ok(calls > 10 && calls < 100, `${calls} calls`);
    }
  },
);

test("a bulk copy reads, writes and refuses what the walker does, whatever interrupts it", async () => {
  const cycle: unknown[] = [LINK];
  cycle.push(cycle);
  const odd = [
    ...[null, true, -0, 1e21, NaN, undefined, 1n, "é\n\ud800", new Date(0)],
    ...[[], [[1]], { a: 1 }, { toJSON: (key: string) => [key] }, cycle],
    ...["x".repeat(20_000), rows((i) => i / 7)],
  ];
  let reads: string[] = [];
  const watch = (array: unknown[]): unknown[] =>
    new Proxy(array, {
      get: (target, key) => (reads.push(String(key)), Reflect.get(target, key)),
    });
  const outcome = async (write: () => unknown) => {
    reads = [];
    try {
      return [String(await write()), reads];
    } catch (error) {
      return [String(error), reads];
    }
  };
  const ways = [...WAYS, (list: unknown) => stringify(list, { maxDepth: 1 })];
  for (const usual of [LINK, Math.PI, watch([LINK, Math.PI])]) {
    for (const item of odd.flatMap((v) => [v, watch([v]), watch([1, v, 2])])) {
      for (const at of [1, 3, 11]) {
        const list = watch(rows((i) => i === at ? item : usual, 12));
        for (const write of ways) {
          const run = () => outcome(() => write(list));
          assert.deepEqual(await run(), await withoutFastPaths(run));
        }
      }
    }
  }
});

test("a toJSON that all arrays inherit is called for the user's arrays alone", () => {
  const list = rows(() => [LINK], 20);
  const prototype = Array.prototype as { toJSON?: unknown };
  prototype.toJSON = function (this: unknown[]) {
    return [...this, LINK];
  };
  try {
    assert.equal(stringify(list), JSON.stringify(list));
  } finally {
    delete prototype.toJSON;
  }
});

test("a string of medium length is escaped wherever it needs to be", () => {
  for (const unit of ['"', "\\", "\0", "\x1f", " ", "!", "é", "😀", "\ud800"]) {
    for (let at = 0; at <= LINK.length; at++) {
      for (const tail of ["", "é", "語", "😀"]) {
        const text = LINK.slice(0, at) + unit + LINK.slice(at) + tail;
        assert.equal(stringify(text), JSON.stringify(text));
      }
    }
  }
});

test("a Proxy sees the same traps, whatever is around it", async () => {
  let traps: string[] = [];
  const handler = new Proxy({}, {
    get: (_, trap: "get") => (target: object, key?: string) => {
      traps.push(`${trap} ${String(key)}`);
      return Reflect[trap](target, key!);
    },
  });
  const watch = (target: object): object => new Proxy(target, handler);
  const watched = watch({
    a: watch([
      1,
      watch(
        new (class Point {
          x = 1;
        })(),
      ),
      2,
    ]),
    b: watch({ [Symbol.iterator]: () => [1].values() }),
    c: watch(Object.create(null)),
  });
  for (const write of WAYS) {
    let expected: string[] | undefined;
    await inEveryMode(async () => {
      for (const surround of SURROUNDINGS) {
        traps = [];
        await write(surround(watched));
        assert.deepEqual(traps, expected ??= traps);
      }
    });
    assert.equal(
      expected!.filter((trap) => /^get [abcx]$/.test(trap)).length,
      4,
    );
  }
});

test("wherever the fast path stops, the text and the errors are those of the walker", async () => {
  const { value } = fc.letrec<{ value: unknown }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      fc.constantFrom<unknown>(
        1.5,
        "<é>",
        null,
        undefined,
        2n ** 70n,
        new Date(1),
        new Set([[1]]),
        new Map([["k", {}]]),
        "x".repeat(40_000),
      ),
      fc.integer({ min: 0, max: 30 }).map((n) => [NaN, new Date(NaN)][n] ?? n),
      { weight: 2, arbitrary: fc.array(tie("value"), { maxLength: 4 }) },
      {
        weight: 2,
        arbitrary: fc.dictionary(
          fc.constantFrom("a", "b", "<", "é"),
          tie("value"),
        ),
      },
    ),
  }));
  const options = fc.record({
    indent: fc.constantFrom(0, 0, 2),
    escape: fc.constantFrom("minimal" as const, "html" as const),
    maxDepth: fc.constantFrom(3, 9, 9),
  });
  const property = fc.asyncProperty(value, options, async (value, options) => {
    const outcomes = () =>
      Promise.all([
        Promise.resolve().then(() => stringify(value, options)).catch(String),
        streamText(serializeToStream(value, options)).catch(String),
      ]);
    assert.deepEqual(await outcomes(), await withoutFastPaths(outcomes));
  });
  await fc.assert(property, SEEDED);
  await whileHot(() => fc.assert(property, SEEDED));
});

test("the keys of a large dictionary are listed once", () => {
  let listed = 0;
  const words = new Proxy(Object.fromEntries(rows((i) => [`n${i}`, i])), {
    ownKeys: (target) => (listed++, Reflect.ownKeys(target)),
  });
  serialize(words);
  serialize({ title: "x".repeat(400), words });
  assert.equal(listed, 2);
});

test(
  "names are encoded once, by the walker and by a JsonWriter",
  NEEDS_FAST_PATHS,
  async () => {
    makeRoomForShapes();
    class Row {
      id = 0;
      tags = new Set();
    }
    const list = rows((id) => Object.assign(new Row(), { id }));
    const writer = new JsonWriter().startArray();
    const { encoded } = await countCalls(
      { encoded: [Emitter.prototype, "name"] },
      () => {
        serialize(list);
        for (const { id } of list) {
          writer.startObject().name("id").number(id).name("é\n").null()
            .endObject();
        }
      },
    );
    assert.ok(encoded < 100, `${encoded} encoded`);
    assert.ok(writer.toString().endsWith(',{"id":2999,"é\\n":null}'));
  },
);

test(
  "a hot contract is written by generated code",
  NEEDS_FAST_PATHS,
  async () => {
    const Rows = t.array(t.object({
      id: t.bigint({ quotedNumbers: true }),
      price: t.nullable(t.decimal()),
      seal: t.optional(t.bytes()),
      parts: t.array(t.object({ at: t.date(), kind: t.enum(["a"]) })),
    }, { omitNulls: true }));
    const list = rows((id) => ({
      id: BigInt(id),
      price: id % 2 ? "1.50" : null,
      seal: Uint8Array.of(1),
      parts: [{ at: new Date(0), kind: "a" as const }],
    }));
    const { opened } = await work(() => Rows.serialize(list));
    assert.ok(opened <= 3 * tiering.hotAfter + 1, `${opened} opened`);
    const slow = Rows.stringify(list, { escape: "ascii" });
    assert.ok(Rows.stringify(list) === slow);
  },
);

test("with code for every shape, output is still that of JSON.stringify", () =>
  whileHot(() =>
    fc.assert(
      fc.asyncProperty(stringifiable(), stringifiable(), async (a, b) => {
        const list = rows(
          (i) => i % 7 === 6 ? { k: 0, v: b } : { k: i, l: 0, m: 0, v: a },
          30,
        );
        assert.equal(textOf(serialize(list)), JSON.stringify(list));
        const dictionary = { ...list, ...rows((i) => i % 2 ? a : b, 100) };
        assert.equal(stringify(dictionary), JSON.stringify(dictionary));
        assert.equal(
          await streamText(writeLines(list)),
          list.map((row) => `${JSON.stringify(row)}\n`).join(""),
        );
      }),
      { ...SEEDED, numRuns: 40 },
    )
  ));

test("an object that only looks like a hot shape is written by its own rules", () => {
  const hidden = (key: PropertyKey, value: unknown): object =>
    Object.defineProperty({ a: 1, b: 2 }, key, { value });
  const cases: [object, string][] = [
    [{ b: 2, a: 1 }, '{"b":2,"a":1}'],
    [{ a: 1 }, '{"a":1}'],
    [{ a: 1, b: 2, c: 3 }, '{"a":1,"b":2,"c":3}'],
    [{ a: undefined, b: undefined }, "{}"],
    [{ a: () => 1, b: new Set([2n]) }, '{"b":[2]}'],
    [Object.assign(Object.create({ b: 2 }), { a: 1 }), '{"a":1}'],
    [Object.assign(Object.create(null), { a: 1, b: 2 }), '{"a":1,"b":2}'],
    [Object.assign(new Map([["m", 0]]), { a: 1, b: 2 }), '{"m":0}'],
    [hidden("toJSON", () => new Set([0])), "[0]"],
    [hidden(Symbol.iterator, () => [0].values()), "[0]"],
  ];
  for (const usual of [2, "long text ".repeat(9)]) {
    const around = (odd: unknown): unknown[] =>
      rows((a) => a === 900 ? odd : { a, b: usual }, 1000);
    for (const [odd, text] of cases) {
      assert.ok(
        stringify(around(odd)) ===
          JSON.stringify(around("?")).replace('"?"', text),
        text,
      );
    }
    for (const b of [NaN, new Date(NaN), [[]]]) {
      const fault = faultOf(() =>
        serialize(around({ a: 1, b }), { maxDepth: 3 })
      );
      assert.match(fault.pointer, /^\/900\/b/);
    }
  }
});

test("no name becomes code", () =>
  whileHot(() => {
    for (
      const name of [
        '"];throw 1;//',
        "${0}`",
        "\\",
        "\u2028",
        "__proto__",
        "0",
        "\ud800",
      ]
    ) {
      const list = rows((n) => ({ [name]: n, n, m: n }), 60);
      assert.equal(stringify(list), JSON.stringify(list));
    }
  }));

test("text that looks like a separator comes out as it is", async () => {
  const TILDES = "~".repeat(12);
  const text = "long text ".repeat(9);
  for (
    const odd of [TILDES, [0, TILDES, 0], { [TILDES]: TILDES }, `,"${TILDES}",`]
  ) {
    const list = rows((i) => i % 50 > 46 ? odd : text, 200);
    assert.ok(
      await streamText(writeLines(list, { newline: "\r\n" })) ===
        list.map((row) => `${JSON.stringify(row)}\r\n`).join(""),
    );
    const dictionary = {
      ...Object.fromEntries(list.map((row, i) => [`n${i}`, row])),
      [TILDES]: text,
      last: TILDES,
    };
    assert.ok(stringify(dictionary) === JSON.stringify(dictionary));
  }
});

test("a fault after many lines names its line", async () => {
  for (const make of [prose, point]) {
    for (const bad of [undefined, [NaN]]) {
      await assert.rejects(
        streamText(writeLines([...rows(make), bad, 1])),
        /^JsonError: Cannot write line 3001/,
      );
    }
  }
});

test("a dictionary that is changed and given again is written as it then is", async () => {
  const counts: Record<string, unknown> = Object.fromEntries(
    rows((i) => [`n${i}`, i], 200),
  );
  const expected: string[] = [];
  function* states(): Generator<unknown> {
    for (let i = 0; i < 8; i++) {
      counts[`more${i}`] = i === 4 ? { toJSON: () => i } : i;
      const line = i % 4 === 3 ? { counts } : counts;
      expected.push(JSON.stringify(line));
      yield line;
    }
  }
  assert.equal(
    await streamText(writeLines(states())),
    `${expected.join("\n")}\n`,
  );
  assert.equal(stringify(states()), `[${expected.slice(8).join()}]`);
});
