import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { dataFiles, NEEDS_DATA, SEEDED } from "../../_tools/testing.ts";
import { faultOf, utf8 } from "../_testing.ts";
import * as t from "../contract/t.ts";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { JsonNode } from "../node/json_node.ts";
import { eventually, stringifiable, textOf } from "../writer/_testing.ts";
import { JsonRaw } from "../writer/json_raw.ts";
import { deserialize } from "./deserialize.ts";
import type { JsonWriter } from "./json_writer.ts";
import { serialize, stringify } from "./serialize.ts";

function assertAsNative(value: unknown, indent?: number | string): void {
  const expected = JSON.stringify(value, null, indent);
  assert.equal(textOf(serialize(value, { indent })), expected);
  assert.equal(stringify(value, { indent }), expected);
}

function nested(depth: number, inner: unknown): unknown {
  while (depth-- > 0) inner = depth % 2 ? { a: inner } : [inner];
  return inner;
}

/** Rows enough to be written in runs, with `odd` among them. */
function among(odd: unknown): unknown[] {
  return Array.from(
    { length: 900 },
    (_, id) => ({ id, list: [id === 700 ? odd : "plain"] }),
  );
}

test("output is that of JSON.stringify, indented or not", () => {
  fc.assert(
    fc.property(
      stringifiable(),
      fc.constantFrom<number | string>(0, 2, 10, "\t"),
      assertAsNative,
    ),
    SEEDED,
  );
  for (const indent of [0, 3]) {
    for (const depth of [0, 1, 5, 15, 16, 17, 40, 250]) {
      assertAsNative(nested(depth, among(new Date(0))), indent);
    }
  }
});

test("the corpus is written as JSON.stringify writes it", NEEDS_DATA, () => {
  for (const [name, bytes] of dataFiles("corpus")) {
    if (!name.endsWith(".json")) continue;
    assertAsNative(JSON.parse(textOf(bytes)));
    assertAsNative(JSON.parse(textOf(bytes)), 2);
  }
});

test("the corners of JSON.stringify are followed", () => {
  class Point {
    x = 1;
    get y(): number {
      return 2;
    }
  }
  const shared = { a: 1 };
  const corners = [
    { u: undefined, f() {}, s: Symbol(), [Symbol()]: 1 },
    [undefined, () => {}, Symbol(), -0],
    Array(3),
    [
      Object(1),
      Object("a"),
      Object(false),
      /a/,
      new Error("a"),
      new Point(),
      new URL("https://example.com"),
    ],
    { b: 1, 2: 1, 1: 1, constructor: 1, rawJSON: "1", toJSON: 1 },
    JSON.parse('{"__proto__": {"a": 1}}'),
    Object.create({ inherited: 1 }, {
      hidden: { value: 1 },
      own: { value: 1, enumerable: true },
    }),
    Object.assign(Object.create(null), { rawJSON: "1" }),
    {
      gone: { toJSON() {} },
      list: [{ toJSON: (key: unknown) => typeof key + key }],
    },
    { toJSON: () => ({ toJSON: () => 1, once: true }) },
    [
      Object.assign(() => {}, { toJSON: () => 1 }),
      Object.assign([1], { toJSON: () => 2 }),
    ],
    [
      Object.assign(new Date(0), { toJSON: () => 1 }),
      Object.assign(new Date(0), { toISOString: () => "x" }),
    ],
    [shared, shared, [shared]],
    new Proxy([1, new Proxy({ a: 1 }, {})], {}),
  ];
  for (const corner of corners) {
    assertAsNative(corner);
    assertAsNative(among(corner));
  }
});

test("what JSON.stringify loses or refuses is kept", () => {
  const { root } = JsonDocument.parse('{"n": [ 1.0 ]}');
  const cases: [unknown, string][] = [
    [
      [2n ** 64n, Object(1n), new JsonNumber("1.10")],
      "[18446744073709551616,1,1.10]",
    ],
    [
      new Map<unknown, unknown>([["b", 1], [2, new Set([3])], [4n, undefined], [
        true,
        5,
      ]]),
      '{"b":1,"2":[3],"true":5}',
    ],
    [[
      Uint8Array.of(1),
      Buffer.from("a"),
      new ArrayBuffer(1),
      new DataView(new ArrayBuffer(2), 1),
    ], '["AQ==","YQ==","AA==","AA=="]'],
    [[Float64Array.of(0.5), new Set([undefined]), {
      *[Symbol.iterator]() {
        yield 1;
      },
    }], "[[0.5],[null],[1]]"],
    [
      [root, JsonDocument.parse("1e2"), new JsonRaw("[ 81.0 ]")],
      '[{"n":[1.0]},1e2,[ 81.0 ]]',
    ],
    [{ toJSON: () => new Set([1n]) }, "[1]"],
  ];
  for (const [value, expected] of cases) {
    assert.equal(stringify(value), expected);
    assert.equal(
      stringify(among(value)),
      JSON.stringify(among("?")).replace('"?"', expected),
    );
  }
  const { rawJSON } = JSON as { rawJSON?(text: string): unknown };
  if (rawJSON) assert.equal(stringify([rawJSON("1.0"), 1n]), "[1.0,1]");
});

test("values of another realm are recognised", () => {
  const value = runInNewContext(
    "[new Map([['a', {}]]), new Date(0), new Uint8Array(1), new Number(1)]",
  );
  assert.equal(
    stringify(value),
    '[{"a":{}},"1970-01-01T00:00:00.000Z","AA==",1]',
  );
  assert.equal(
    faultOf(() => stringify(runInNewContext("[new Date(NaN)]"))).pointer,
    "/0",
  );
});

test("what is written reads back the same", () => {
  const big = fc.bigInt({ min: 2n ** 53n, max: 10n ** 40n });
  fc.assert(
    fc.property(stringifiable(), big, (source, id) => {
      const value = {
        id,
        data: deserialize(JSON.stringify(source)),
        debt: -id,
      };
      assert.deepEqual(deserialize(serialize(value)), value);
      const exact = deserialize(serialize(value), { numbers: "exact" });
      assert.deepEqual(serialize(exact), serialize(value));
    }),
    SEEDED,
  );
});

test("options hold for plain data of any size", () => {
  for (const value of [{ "<": ["é\n", 1] }, among({ "<": "é\n" })]) {
    const text = JSON.stringify(value, null, 1);
    assert.equal(
      stringify(value, { indent: 1, newline: "\r\n", escape: "html+ascii" }),
      text.replaceAll("\n", "\r\n").replace("<", "\\u003c").replace(
        "é",
        "\\u00e9",
      ),
    );
    assert.equal(
      stringify(value, { indent: 1, quotedNumbers: true }),
      text.replace(/\d+/g, '"$&"'),
    );
    assert.equal(
      stringify(value, { indent: 12 }),
      text.replace(/^ +/gm, (spaces) => spaces.repeat(12)),
    );
  }
});

test("what JSON cannot hold is an error with its pointer", () => {
  const cases: [unknown, string, RegExp][] = [
    [NaN, "type", /no NaN/],
    [Object(-Infinity), "type", /no -Infinity/],
    [new Date(NaN), "type", /Date is invalid/],
    [Promise.resolve(1), "type", /use serializeToStream/],
    [eventually([]), "type", /an async iterable/],
    [
      { [Symbol.asyncIterator]: () => eventually([]) },
      "type",
      /an async iterable/,
    ],
    [new Map([[{}, 1]]), "type", /an Object as a key/],
    [
      new Map<unknown, number>([[1, 1], ["1", 2]]),
      "duplicate",
      /both be the name "1"; use keys of one type/,
    ],
    [
      new Map<unknown, number>([[1, 1], [1n, 2]]),
      "duplicate",
      /both be the name "1"; use keys of one type/,
    ],
  ];
  for (const [odd, code, message] of cases) {
    for (
      const [value, pointer] of [[odd, ""], [{ "a/b": [1, odd] }, "/a~1b/1"], [
        among(odd),
        "/700/list/0",
      ]]
    ) {
      const fault = faultOf(() => serialize(value));
      assert.deepEqual([fault.code, fault.pointer], [code, pointer]);
      assert.match(fault.message, message);
    }
  }
  assert.match(
    faultOf(() => serialize(undefined)).message,
    /undefined has no JSON form/,
  );
});

test("a cycle is reported where it closes, whatever its length and maxDepth", () => {
  for (let lead = 0; lead < 6; lead++) {
    for (let length = 1; length < 9; length++) {
      const chain: { n?: unknown }[] = Array.from(
        { length: lead + length },
        () => ({}),
      );
      chain.forEach((link, index) => link.n = chain[index + 1] ?? chain[lead]);
      for (const maxDepth of [lead + length, Infinity]) {
        const { code, pointer, message } = faultOf(() =>
          serialize(chain[0], { maxDepth })
        );
        assert.deepEqual([code, pointer], ["type", "/n".repeat(lead + length)]);
        assert.ok(
          message.includes(
            `the value at ${"/n".repeat(lead) || "the root"} again`,
          ),
        );
      }
    }
  }
  const map = new Map<string, unknown>();
  map.set("set", new Set([map]));
  assert.equal(faultOf(() => serialize(map)).pointer, "/set/0");
});

test("depth is limited by maxDepth, and never by the call stack", () => {
  assertAsNative(nested(1000, 1));
  assert.equal(faultOf(() => serialize(nested(1001, 1))).code, "limit");
  assert.equal(faultOf(() => serialize([[]], { maxDepth: 1 })).pointer, "/0");
  assert.equal(
    faultOf(() => serialize(among([]), { maxDepth: 3 })).pointer,
    "/700/list/0",
  );
  let value: unknown = 1;
  for (let i = 0; i < 25_000; i++) {
    value = [{ a: new Set([new Map([["b", value], ["c", 2]]), 3]), d: 4 }, 5];
  }
  assert.equal(
    stringify(value, { maxDepth: Infinity }),
    `${'[{"a":[{"b":'.repeat(25_000)}1${',"c":2},3],"d":4},5]'.repeat(25_000)}`,
  );
});

test("an error closes the iterators in use, innermost first", () => {
  const closed: string[] = [];
  function* holding(name: string, item: unknown): Generator<unknown> {
    try {
      yield item;
    } finally {
      closed.push(name);
    }
  }
  const stubborn = {
    [Symbol.iterator]: () => ({
      next: () => ({ value: NaN }),
      return: () => assert.fail(),
    }),
  };
  assert.equal(
    faultOf(() => serialize(holding("outer", holding("inner", stubborn))))
      .pointer,
    "/0/0/0",
  );
  assert.deepEqual(closed, ["inner", "outer"]);
});

test("a getter runs once, and only after the iterator before it", () => {
  let count = 0;
  assert.equal(
    stringify([{
      get n() {
        return ++count;
      },
    }]),
    '[{"n":1}]',
  );
  function* rows(): Generator<number> {
    for (count = 0; count < 3; count++) yield count;
  }
  const text = stringify(among({
    rows: rows(),
    get total() {
      return count;
    },
  }));
  assert.ok(text.includes('{"rows":[0,1,2],"total":3}'));
});

test("toJSON may serialize, and a result is never written over", () => {
  const first = serialize({
    a: 1n,
    b: { toJSON: () => stringify([2n]) },
    c: 3,
  });
  serialize(among(4n));
  assert.equal(textOf(first), '{"a":1,"b":"[2]","c":3}');
});

test("JsonRaw checks and copies, unless it is told to trust", () => {
  const bytes = utf8("[1]");
  const checked = new JsonRaw(bytes);
  const trusted = new JsonRaw(bytes, { validate: false });
  bytes[1] = 0x32;
  assert.equal(stringify([checked, trusted]), "[[1],[2]]");
  assert.equal(JSON.stringify(checked), "[1]");
  assert.equal(faultOf(() => new JsonRaw("1 2")).code, "syntax");
});

test("names are right when there are more than can be remembered", () => {
  const names = Array.from({ length: 110_000 }, (_, index) => `"é${index}`);
  const wide = Object.fromEntries(names.map((name) => [name, 1]));
  assert.ok(
    stringify([wide, { a: 1 }, { a: 2 }]) ===
      JSON.stringify([wide, { a: 1 }, { a: 2 }]),
  );
});

test("type checks the value and writes only what it names", () => {
  const type = t.object({ id: t.bigint() });
  const user = { id: 1n, pin: "x" };
  assert.equal(stringify(user, { type }), '{"id":1}');
  assert.equal(
    textOf(serialize(user, { type, indent: 1, quotedNumbers: true })),
    '{\n "id": "1"\n}',
  );
  // @ts-expect-error The contract gives the value its type.
  assert.equal(faultOf(() => stringify({ id: "1" }, { type })).pointer, "/id");
  const upper = {
    write: (writer: JsonWriter, text: string) =>
      writer.string(text.toUpperCase()),
  };
  assert.equal(stringify("a", { type: upper }), '"A"');
  assert.throws(
    () => serialize(1, { type: { write() {} } }),
    /one whole value/,
  );
  assert.throws(
    () => serialize(1, { type: {} as never }),
    /"type" is an Object/,
  );
});

test("a subclass's own toJSON comes before the rule for its kind", () => {
  const toJSON = (): string => "own";
  class Hex extends Uint8Array {
    toJSON(): string {
      return "own";
    }
  }
  class Money extends JsonNumber {
    override toJSON(): string {
      return "own";
    }
  }
  const values = [
    new Hex(1),
    new Money("1.0"),
    Object.assign(Buffer.from("a"), { toJSON }),
    Object.assign(new JsonRaw("1"), { toJSON }),
    Object.assign(new Date(NaN), { toJSON }),
  ];
  for (const value of values) assertAsNative(among(value));
  assert.equal(
    stringify([new class extends Uint8Array {}(1), Buffer.of(0)]),
    '["AA==","AA=="]',
  );
});

test("methods that a program has replaced on Date.prototype are followed", () => {
  const rows = Array.from(
    { length: 300 },
    (_, id) => ({ id, at: new Date(id) }),
  );
  for (const name of ["toJSON", "toISOString"] as const) {
    const builtIn = Date.prototype[name];
    Date.prototype[name] = () => "replaced";
    try {
      for (const value of [rows[0], rows]) {
        assert.equal(stringify(value), JSON.stringify(value));
      }
    } finally {
      Date.prototype[name] = builtIn;
    }
    assert.equal(stringify(rows), JSON.stringify(rows));
  }
});

test("JSON.stringify of ready JSON is exact, or throws where it cannot be", () => {
  const canBeExact = "rawJSON" in JSON;
  for (
    const number of [
      "9007199254740993",
      "0.1234567890123456789012",
      "1e999",
      "1e-999",
    ]
  ) {
    const text = `{"a":[${number},1]}`;
    const cases: [unknown, string][] = [
      [new JsonNumber(number), number],
      [new JsonRaw(number), number],
      [new JsonRaw(text), text],
      [JsonDocument.parse(number, { numbers: "exact" }).root, number],
    ];
    const parsed = [JsonDocument.parse(text).root, JsonNode.parse(text)];
    for (const value of parsed) {
      if (/[.e]/.test(number)) cases.push([value, text]);
      else assert.throws(() => JSON.stringify(value), TypeError);
    }
    for (const [value, expected] of cases) {
      if (canBeExact) assert.equal(JSON.stringify([value]), `[${expected}]`);
      else assert.throws(() => JSON.stringify([value]), /would round it/);
    }
  }
  assert.deepEqual(new JsonRaw('{"kg": 81.0, "n": 1e21}').toJSON(), {
    kg: 81,
    n: 1e21,
  });
  assert.equal(
    JSON.stringify(JsonDocument.parse("[0.10000000000000001]").root),
    "[0.1]",
  );
  const bare = JsonDocument.parse("[NaN]", { nonFinite: "bare" }).root;
  assert.throws(() => JSON.stringify(bare), /would write null/);
});
