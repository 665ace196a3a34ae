// That each fast path is taken is shown by counting what the slow path would do.

import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { tiering } from "../../_core/engine.ts";
import { faultOf } from "../../_testing.ts";
import * as t from "../../contract/t.ts";
import { writeLines } from "../../stream/write/write_lines.ts";
import { Emitter } from "../../writer/_emitter.ts";
import {
  countCalls,
  eventually,
  streamText,
  stringifiable,
  textOf,
} from "../../writer/_testing.ts";
import { JsonWriter } from "../json_writer.ts";
import { serialize } from "../serialize.ts";
import { stringify } from "../stringify.ts";
import { JOINT } from "./_native.ts";

/** How often `action` took a container apart, called the built-in, and met an object that had no code. */
function work(
  action: () => unknown,
): Promise<Record<"opened" | "native" | "listed", number>> {
  return countCalls({
    opened: [Emitter.prototype, "open"],
    native: [JSON, "stringify"],
    listed: [Object, "keys"],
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

test("a plain value that is not large is written in one go", async () => {
  assert.equal((await work(() => serialize(prose(1)))).opened, 0);
  const page = rows(prose, 9);
  const { opened, native } = await work(() => serialize(page));
  assert.deepEqual([opened, native], [0, 1]);
});

test("text goes to JSON.stringify in runs, and hot shapes are checked by their own code", async () => {
  const list = rows(prose);
  const dictionary = Object.fromEntries(list.map((row, i) => [`n${i}`, row]));
  const actions = [
    () => serialize(list),
    () => stringify(list, { indent: 2 }),
    () => serialize(dictionary),
    () => streamText(writeLines(list)),
  ];
  for (const action of actions) {
    await action();
    const { opened, native, listed } = await work(action);
    assert.ok(opened < 5 && listed < 10, `${opened} opened, ${listed} listed`);
    assert.ok(native > 20 && native < 60, `${native} calls`);
  }
});

test("long lines go to JSON.stringify one by one, with no joints to search for", async () => {
  const list = rows((id) => ({ id, text: "wörds ".repeat(300) }), 200);
  const expected = list.map((row) => `${JSON.stringify(row)}\r\n`).join("");
  const { opened, native } = await work(async () => {
    assert.equal(
      await streamText(writeLines(list, { newline: "\r\n" })),
      expected,
    );
  });
  assert.ok(opened < 5 && native >= 199, `${opened} opened, ${native} calls`);
  await assert.rejects(
    streamText(writeLines([...list, undefined])),
    /line 201/,
  );
});

test("small objects, bigints and dates are written by the code of their shape", async () => {
  const points = rows(point);
  const orders = rows((id) => ({
    id: BigInt(id),
    at: new Date(id),
    note: "a".repeat(50),
  }));
  const actions = [
    () => serialize(points),
    () => stringify(orders),
    () => streamText(writeLines(points)),
    () => streamText(writeLines(eventually(orders))),
  ];
  for (const action of actions) {
    await action();
    const { opened, native, listed } = await work(action);
    assert.ok(
      opened < 40 && native < 20 && listed < 80,
      `${opened} opened, ${native} calls, ${listed} listed`,
    );
  }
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

test("names are encoded once, by the walker and by a JsonWriter", async () => {
  const list = rows((id) => ({ id, tags: new Set() }));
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
});

test("a hot contract is written by generated code", async () => {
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
});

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

test("data that holds the joint of a run comes out as it is", async () => {
  const text = "long text ".repeat(9);
  for (
    const odd of [JOINT, [0, JOINT, 0], { [JOINT]: JOINT }, `,"${JOINT}",`]
  ) {
    const list = rows((i) => i % 50 > 46 ? odd : text, 200);
    assert.ok(
      await streamText(writeLines(list, { newline: "\r\n" })) ===
        list.map((row) => `${JSON.stringify(row)}\r\n`).join(""),
    );
    const dictionary = {
      ...Object.fromEntries(list.map((row, i) => [`n${i}`, row])),
      [JOINT]: text,
      last: JOINT,
    };
    assert.ok(stringify(dictionary) === JSON.stringify(dictionary));
  }
});

test("a fault after runs of lines names its line", async () => {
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
