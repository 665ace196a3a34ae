import assert from "node:assert/strict";
import { test } from "node:test";
import { List } from "../../../collections/mod.ts";
import { faultOf } from "../../_testing.ts";
import { assertBothWays, refused, testBothWays, written } from "../_testing.ts";
import type { Contract } from "../contract.ts";
import { toJsonSchema } from "../schema/to_json_schema.ts";
import * as t from "../t.ts";

testBothWays("optional, nullable and default are three things", () => {
  const Form = t.object({
    a: t.optional(t.int32()),
    b: t.nullable(t.int32()),
    c: t.default(t.int32(), 5),
    d: t.nullable(t.optional(t.int32())),
    e: t.default(t.array(t.date()), [new Date(0)]),
  });
  const form = Form.deserialize('{"b":null}');
  assert.deepEqual(form, { b: null, c: 5, e: [new Date(0)] });
  form.e.pop();
  assert.equal(Form.deserialize('{"b":1}').e.length, 1);
  assert.equal(
    written(Form, { ...form, a: undefined, d: null }),
    '{"b":null,"c":5,"d":null,"e":[]}',
  );
  assert.equal(faultOf(() => Form.deserialize("{}")).pointer, "/b");
  assert.equal(
    faultOf(() => Form.deserialize('{"a":null,"b":1}')).pointer,
    "/a",
  );
  assert.equal(
    faultOf(() => Form.deserialize('{"b":1,"c":null}')).pointer,
    "/c",
  );
  assert.equal(
    refused(t.array(t.optional(t.int32())), [undefined]).pointer,
    "/0",
  );
});

testBothWays("nulls and defaults can be left out, and still come back", () => {
  const Form = t.object({
    a: t.nullable(t.string()),
    b: t.default(t.nullable(t.int32()), 5),
    c: t.default(t.array(t.int32()), [1]),
    d: t.int32(),
  }, { omitNulls: true, omitDefaults: true });
  assertBothWays(Form, '{"d":0}', { a: null, b: 5, c: [1], d: 0 });
  assertBothWays(Form, '{"a":"","b":null,"c":[2],"d":0}', {
    a: "",
    b: null,
    c: [2],
    d: 0,
  });
  assert.equal(refused(Form, { a: null, b: 5, c: [1], d: null }).pointer, "/d");
  assert.equal(refused(Form, { a: null, b: 5, c: [""], d: 0 }).pointer, "/c/0");
  assert.equal(faultOf(() => Form.deserialize("{}")).pointer, "/d");
  const Sparse = t.object({ a: t.optional(t.nullable(t.int32())) }, {
    omitNulls: true,
  });
  assert.equal(written(Sparse, { a: null }), "{}");
});

testBothWays(
  "a default may be a function, and an object comes back as it was given",
  () => {
    let next = 0;
    const Row = t.object({
      id: t.default(t.int32(), () => ++next),
      codes: t.default(t.array(t.union([t.int32(), t.string()])), ["7", 7]),
      quoted: t.default(t.array(t.int32({ write: { quotedNumbers: true } })), [
        7,
      ]),
    }, { omitDefaults: true });
    const rows = t.array(Row).deserialize("[{}, {}]");
    assert.deepEqual(
      rows,
      [1, 2].map((id) => ({ id, codes: ["7", 7], quoted: [7] })),
    );
    assert.equal(written(Row, rows[0]!), '{"id":1}');
  },
);

/** What an absent member reads as, twice, and the object's contract. */
function defaults<T>(inner: Contract<T>, value: T): [T, T, Contract] {
  const Row = t.object({ it: t.default(inner as Contract, value) }, {
    omitDefaults: true,
  });
  toJsonSchema(Row);
  const [first, second] = t.array(Row).deserialize("[{}, {}]");
  assert.deepEqual([first!.it, second!.it], [value, value]);
  return [first!.it as T, second!.it as T, Row];
}

testBothWays("a default is copied as it is, not as it would be written", () => {
  const words = t.string().map(
    (text) => text.split(","),
    (list) => list.join(),
  );
  const [first, second, Row] = defaults(words, []);
  assert.notEqual(first, second);
  assert.equal(written(Row, { it: [] }), "{}");
  assert.equal(written(Row, { it: [""] }), '{"it":""}');
  defaults(t.string().map((text) => text.split(",")), ["a"]);

  const value = {
    at: new Date(0),
    map: new Map([[{}, new Set([[1n]])]]),
    bytes: Uint8Array.of(1),
    url: new URL("https://example.com"),
  };
  const [copy, other] = defaults(t.unknown(), value) as [
    typeof value,
    typeof value,
    Contract,
  ];
  copy.at.setTime(1);
  [...copy.map.values()][0]!.clear();
  copy.bytes[0] = 2;
  copy.url.port = "1";
  assert.deepEqual([
    other.at.getTime(),
    [...other.map.values()][0]!.size,
    other.bytes[0],
    other.url.port,
  ], [0, 1, 1, ""]);
});

testBothWays(
  "a default that holds an instance gets a new one, with all its properties",
  () => {
    class Cart {
      readonly #items: string[];
      note = "";
      constructor({ items }: { items: string[] }) {
        this.#items = items;
      }
      get items(): string[] {
        return this.#items;
      }
    }
    const Carts = t.array(t.object({ items: t.array(t.string()) }).bind(Cart));
    const cart = Object.assign(new Cart({ items: ["a"] }), {
      note: "not written",
    });
    const [[first], [second]] = defaults(Carts, [cart]);
    first!.items.pop();
    assert.deepEqual([second!.items, cart.items], [["a"], ["a"]]);
    // Nothing can make another, so it is shared.
    assert.equal(defaults(t.unknown(), cart)[0], cart);
  },
);

testBothWays(
  "a default that leaves out its fields' own defaults is completed",
  () => {
    let next = 0;
    const Paging = t.object({
      size: t.default(t.int32(), 50),
      id: t.default(t.int32(), () => ++next),
    });
    const Rows = t.array(t.object({ paging: t.default(Paging, {} as never) }));
    const [first, second] = Rows.deserialize("[{}, {}]");
    assert.deepEqual(
      [first!.paging.size, second!.paging.id - first!.paging.id],
      [50, 1],
    );
  },
);

test("a default is read as a value of its contract", () => {
  const absent = (contract: Contract, value: unknown) =>
    t.object({ a: t.default(contract, value) }).deserialize("{}").a;
  const Size = t.object({ x: t.int32(), y: t.default(t.int32(), 2) });
  assert.deepEqual(absent(Size, { x: 1, secret: 3 }), { x: 1, y: 2 });
  assert.deepEqual(absent(t.array(t.int32()), List.from([1])), [1]);
  assert.deepEqual(absent(t.array(t.number()), [-0, NaN]), [-0, NaN]);
  assert.throws(
    () => absent(t.array(t.int32()), ["x"]),
    /found the string "x"/,
  );
  assert.throws(
    () => absent(t.array(t.string({ minLength: 2 })), ["x"]),
    /at least 2 characters/,
  );
});

test("a default that has been used is not changed by its owner's later edits", () => {
  const sizes = [1];
  const Page = t.object({ sizes: t.default(t.array(t.int32()), sizes) });
  Page.deserialize("{}");
  sizes.push(2);
  assert.deepEqual(Page.deserialize("{}"), { sizes: [1] });
});
