import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { SEEDED, seededRandom } from "../_tools/testing.ts";
import * as compat from "./compat.ts";
import { deserialize } from "./mod.ts";

// The tests pass what the declarations forbid, as JavaScript can.
type Loose = (...args: unknown[]) => ReturnType<typeof JSON.parse>;
type Holder = Record<string, unknown>;
const parse = compat.parse as Loose;
const stringify = compat.stringify as Loose;
const { rawJSON } = JSON as { rawJSON?: (text: string) => object };

const NAMES = ["a", "b", "0", "7", "", "é", "\ud800", "__proto__", "length"];
const scalarText = fc.oneof(
  fc.constantFrom("null", "true", "-0", "1", "1.0", "1e400", "-2.50E+1"),
  fc.constantFrom('"\\u0061\\"\\\\"', '"é😀"', '"\udc00"', '"\\ud83d\ude00"'),
  fc.string().map((text) => JSON.stringify(text)),
);
/** Texts with repeated names, and with raw lone surrogates. */
const { text: jsonText } = fc.letrec<{ text: string }>((tie) => ({
  text: fc.oneof(
    { maxDepth: 3 },
    scalarText,
    fc.array(tie("text"), { maxLength: 5 }).map((items) => `[ ${items}]`),
    fc.array(fc.tuple(fc.constantFrom(...NAMES), tie("text")), { maxLength: 5 })
      .map((members) => `{${members.map(([k, v]) => `"${k}" :${v}`)}}`),
  ),
}));

/** Wraps an object so that each step taken on it is logged. */
function spied(target: object, log: unknown[]) {
  const handler = new Proxy({}, {
    get: (_, trap: "get") => (target: object, key: string, arg: unknown) => {
      log.push([trap, key]);
      return Reflect[trap](target, key, arg);
    },
  });
  return new Proxy(target, handler);
}

/** A reviver or replacer that logs its calls, and at random changes its value and its holder. */
function meddler(seed: number, log: unknown[], withContext: boolean) {
  const random = seededRandom(seed);
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)]!;
  let turns = 12;
  const other = () =>
    pick<unknown>([
      ...[undefined, null, 1, NaN, "é", Symbol.iterator, [1, , 2], { a: {} }],
      ...[new Date(0), new Map([[1, 2]]), Object(2), Object("s"), () => {}],
      ...[spied({ a: 1, b: [] }, log), spied([1, {}], log)],
      { toJSON: (key: string) => [key] },
    ]);
  return function (this: Holder, key: string, value: unknown, context: object) {
    const shown = Object(value) === value ? typeof value : value;
    log.push([key, shown, Object.keys(this), withContext && context]);
    if (random() < 0.6 || turns-- <= 0) return value;
    const name = pick([key, "1", "2", ...Object.keys(this)]);
    pick([
      () => Reflect.deleteProperty(this, name),
      () => Reflect.defineProperty(this, name, { value: other() }),
      () => Reflect.defineProperty(this, name, { enumerable: false }),
      () => Reflect.defineProperty(this, name, { get: () => log.push("got") }),
      () => Reflect.set(Object(this[name]), pick(["a", "0"]), other()),
      () => Array.isArray(this) && Reflect.set(this, "length", 1),
      () => Object.freeze(this),
      () => value = other(),
      () => value = other(),
    ])();
    return value;
  };
}

test("parse calls a reviver as the built-in does, whatever that does to its holder", () => {
  const hasSource = JSON.parse("1", (...args: unknown[]) => args.length > 2);
  fc.assert(
    fc.property(jsonText, fc.nat(), (text, seed) => {
      const [ours, theirs] = [parse, JSON.parse as Loose].map((parse) => {
        const log: unknown[] = [];
        const value = parse(text, meddler(seed, log, hasSource));
        return [parse(text), JSON.stringify(value), log];
      });
      assert.deepEqual(ours, theirs);
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

test("a reviver that cannot see its holder is called as one that can", () => {
  fc.assert(
    fc.property(jsonText, fc.nat(), (text, seed) => {
      const revived = (wrap: (reviver: Loose) => Loose) => {
        const random = seededRandom(seed);
        const log: unknown[] = [];
        const value = parse(
          text,
          wrap((...args) => {
            log.push(structuredClone(args));
            return [args[1], args[1], undefined, 0][Math.floor(random() * 4)];
          }),
        );
        return [value, log];
      };
      // A bound function hides its source, and so takes the plain walk.
      for (
        const wrap of [
          (f: Loose): Loose => (key, value) => f(key, value),
          (f: Loose): Loose => (key, value, context = 1) =>
            f(key, value, context),
          (f: Loose): Loose => (...args) => f(...args),
          (f: Loose): Loose =>
            function () {
              return f(...arguments);
            },
        ]
      ) assert.deepEqual(revived(wrap), revived((f) => wrap(f).bind(null)));
    }),
    SEEDED,
  );
});

test("stringify writes and calls as the built-in does, under any replacer and space", () => {
  const space = fc.constantFrom<unknown>(
    ...[undefined, 0, -1, 2, 3.9, 99, NaN, true, {}, Object(1), Object("ab")],
    ...["", "\t", "$&", "é", "123456789😀"],
  );
  const list = fc.array(
    fc.constantFrom<unknown>(...NAMES, 7, null, {}, Object("b"), Object(0)),
  );
  const replacer = fc.oneof(fc.nat(), fc.nat(), list, fc.constant(null));
  fc.assert(
    fc.property(jsonText, replacer, space, (text, replacer, space) => {
      const [ours, theirs] = [stringify, JSON.stringify as Loose].map((run) => {
        const log: unknown[] = [];
        const replace = typeof replacer === "number"
          ? meddler(replacer, log, false)
          : replacer;
        return [run(JSON.parse(text), replace, space), log];
      });
      assert.deepEqual(ours, theirs);
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

test("a reviver gets the source of each primitive that is still the text's", () => {
  const sources: unknown[] = [];
  compat.parse(
    '{"é\ud800": 1.0, "d": 1, "d": 1e0, "s": "\\n😀\udc00", "0": -0, "x": [2], "y": 3}',
    function (key, value, context) {
      if (key === "d") this.x = [2];
      sources.push(context.source);
      return value;
    },
  );
  const none = undefined;
  const expected = ["-0", "1.0", "1e0", '"\\n😀\udc00"', none, none, "3", none];
  assert.deepEqual(sources, expected);
});

test("an unsafe integer of any length is a bigint, and is written as its digits", () => {
  const long = "9".repeat(10_001);
  const text = `[9007199254740991,9007199254740992,-${long},${long}]`;
  const value = [2 ** 53 - 1, 2n ** 53n, -BigInt(long), BigInt(long)];
  assert.deepEqual(parse(text), value);
  assert.deepEqual(parse(text, (_: string, item: unknown) => item), value);
  assert.equal(stringify(value), text);
  assert.deepEqual(parse("[-0, 1e20, 9007199254740993.0]"), [
    -0,
    1e20,
    2 ** 53,
  ]);
});

test("boxes of any realm are opened, and what only looks like one is not", () => {
  const boxes = runInNewContext("[1, 's', false, 5n].map(Object)");
  assert.equal(stringify(boxes), '[1,"s",false,5]');
  const bare = Object.setPrototypeOf(Object(5n), null);
  const fakes = [{ [Symbol.toStringTag]: "Number" }, new Proxy(Object(1), {})];
  assert.equal(stringify([bare, ...fakes]), "[5,{},{}]");
  const valueOf = () => assert.fail("thrown by valueOf");
  assert.throws(
    () => stringify(Object.assign(Object(1), { valueOf })),
    /by valueOf/,
  );
});

test("a toJSON of BigInt.prototype is called", () => {
  const prototype = BigInt.prototype as { toJSON?: unknown };
  prototype.toJSON = function (this: bigint, key: string) {
    return `${key}:${this}`;
  };
  try {
    assert.equal(stringify([1n, Object(2n)]), '["0:1","1:2"]');
  } finally {
    delete prototype.toJSON;
  }
});

test("raw JSON is written as it is", { skip: !rawJSON && "no rawJSON" }, () => {
  const value = [rawJSON!("1.0"), rawJSON!('"\ud800$&"'), { rawJSON: "1" }];
  assert.equal(stringify(value, null, "-"), JSON.stringify(value, null, "-"));
  assert.equal(stringify([value[0]], null, "\0"), "[\n\x001.0\n]");
});

test("arguments are converted as by the built-in", () => {
  assert.equal(parse(null), null);
  assert.equal(parse({ toString: () => "1", valueOf: () => "2" }, {}), 1);
  assert.throws(() => parse(Symbol()), TypeError);
  assert.throws(() => parse(), SyntaxError);
  assert.throws(() => parse(new TextEncoder().encode("[1]")), SyntaxError);
  assert.equal(stringify(), undefined);
  assert.equal(stringify(() => {}), undefined);
});

test("the functions have the built-in's names and lengths, and are not constructors", () => {
  for (const name of ["parse", "stringify"] as const) {
    assert.equal(compat[name].name, name);
    assert.equal(compat[name].length, JSON[name].length);
    assert.throws(() => Reflect.construct(compat[name], ["1"]), TypeError);
  }
});

test("a SyntaxError has a place, and advises no option", () => {
  for (
    const [text, line, column, end] of [
      ["[1,\n 2,]", 2, 4, "remove the trailing comma"],
      ["// c\n1", 1, 1, "remove the comment"],
      ["[NaN]", 1, 2, "which is not JSON"],
      ["Sure: {}", 1, 1, "in lower case"],
      ["{} ?", 1, 4, 'found "?"'],
      ["1 2", 1, 3, "with readLines"],
      ["```json\n{}", 1, 1, "remove the ``` lines"],
      ['"a\nb"', 1, 3, "write the break as \\n"],
      ["\ufeff1", 1, 1, "byte-order mark; remove it"],
      ["[\0]\0", 1, 2, "remove them"],
      ['["\ud800" 1]', 1, 6, "a comma may be missing"],
      ["[".repeat(2000), 1, 2001, "it may have been cut off"],
    ] as const
  ) {
    assert.throws(() => parse(text), (error: SyntaxError & Holder) => {
      assert.equal(Object.getPrototypeOf(error), SyntaxError.prototype);
      assert.deepEqual([error.line, error.column], [line, column]);
      assert.ok(error.message.includes(`line ${line}, column ${column}`));
      assert.ok(error.message.endsWith(end), error.message);
      return true;
    });
  }
});

test("a cycle is a TypeError with its place, and a repeated value is none", () => {
  const value: Holder = { list: [] };
  assert.equal(stringify([value, value]), '[{"list":[]},{"list":[]}]');
  let nested: unknown = value;
  for (let i = 0; i < 40; i++) nested = [nested];
  assert.equal(stringify([nested, nested]), JSON.stringify([nested, nested]));
  value.list = [value];
  assert.throws(() => stringify(nested), TypeError);
  assert.throws(
    () => stringify(value),
    /^TypeError: .* at \/list\/0: found a cycle/,
  );
});

test("nesting may be deeper than the call stack, but not endless", () => {
  const text = `${'[{"a":'.repeat(20_000)}1${"}]".repeat(20_000)}`;
  assert.equal(stringify(parse(text)), text);
  assert.equal(stringify(parse(text, (_: string, v: unknown) => v)), text);
  const endless = { toJSON: (): unknown => [endless] };
  assert.throws(() => stringify(endless), RangeError);
  assert.throws(() =>
    compat.parse("[1, 2]", function () {
      this[1] = this;
    }), RangeError);
});

test("they can be put in the place of the global functions", () => {
  const saved = { parse: JSON.parse, stringify: JSON.stringify };
  const value = Array.from({ length: 3000 }, (_, i) => ({
    id: 2n ** 60n,
    [`n${i % 9}`]: `${i}\n`.repeat(i % 70),
  }));
  Object.assign(JSON, compat);
  try {
    assert.deepEqual(JSON.parse(JSON.stringify(value)), value);
    assert.deepEqual(deserialize(JSON.stringify(value)), value);
    assert.deepEqual(JSON.parse("[1]"), [1]);
  } finally {
    Object.assign(JSON, saved);
  }
});
