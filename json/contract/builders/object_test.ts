import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import {
  assertBothWays,
  assertFault,
  refused,
  testBothWays,
  written,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";
import { applyNaming } from "./_object_contract.ts";

testBothWays(
  "members come in any order and spelling, and keys in the declared order",
  () => {
    const Row = t.object({
      a: t.int32(),
      b: t.optional(t.int32()),
      é: t.string(),
      ab: t.boolean(),
    });
    for (
      const text of [
        '{"a":1,"b":2,"é":"x","ab":true}',
        '{"ab":true,"\\u00e9":"x","ac":{"a":[9]},"\\u0062":2,"a":1,"":0}',
      ]
    ) {
      assert.deepEqual(Object.entries(Row.deserialize(text)), [
        ["a", 1],
        ["b", 2],
        ["é", "x"],
        ["ab", true],
      ]);
    }
    assertBothWays(Row, '{"a":1,"é":"x","ab":true}', {
      a: 1,
      é: "x",
      ab: true,
    });
    assertBothWays(t.object({}), "{}", {});
    assertBothWays(t.object({ a: t.optional(t.int32()) }), "{}", {});
  },
);

testBothWays("a mismatch has its pointer, line and column", () => {
  const Page = t.object({ rows: t.array(t.object({ "a/b": t.int32() })) });
  assert.deepEqual(
    faultOf(() =>
      Page.deserialize('{"rows": [\n  {"a/b": 1},\n  {"é": 0, "a/b": "x"}]}')
    ),
    {
      code: "type",
      pointer: "/rows/1/a~1b",
      offset: 44,
      line: 3,
      column: 19,
      message:
        'Cannot read JSON at line 3, column 19 (/rows/1/a~1b): expected an integer from -2147483648 to 2147483647 but found the string "x"',
    },
  );
  const absent = faultOf(() => Page.deserialize('{"rows": [\n {}]}'));
  assertFault(
    absent,
    "missing",
    "/rows/0/a~1b",
    /line 2, column 2 .* no member "a\/b"; expected an integer/,
  );
  assertFault(
    faultOf(() => Page.deserialize("[]")),
    "type",
    "",
    /expected an object but found an array/,
  );
  assertFault(
    refused(Page, { rows: [{}] }),
    "missing",
    "/rows/0/a~1b",
    /found undefined/,
  );
  for (const value of [null, [], new Map(), new Date(0), "x"]) {
    assertFault(
      refused(Page, { rows: [value] }),
      "type",
      "/rows/0",
      /expected an object/,
    );
  }
});

testBothWays(
  "duplicates are honoured, and only the value that counts is checked",
  () => {
    const One = t.object({ a: t.int32() });
    assert.deepEqual(One.deserialize('{"a":"x","a":2}'), { a: 2 });
    assert.deepEqual(
      One.deserialize('{"a":1,"\\u0061":"x"}', { duplicates: "first" }),
      { a: 1 },
    );
    assert.equal(
      faultOf(() => One.deserialize('{"a":1,"a":1}', { duplicates: "reject" }))
        .code,
      "duplicate",
    );
    const AnyCase = One.extend({}, { ignoreCase: true });
    assert.deepEqual(AnyCase.deserialize('{"a":1,"A":2}'), { a: 2 });
    assert.deepEqual(
      AnyCase.deserialize('{"A":1,"a":2}', { duplicates: "first" }),
      { a: 1 },
    );
    assertFault(
      faultOf(() =>
        AnyCase.deserialize('{"a":1,"A":2}', { duplicates: "reject" })
      ),
      "duplicate",
      "/A",
      /twice/,
    );
  },
);

testBothWays("keys that every object inherits are ordinary", () => {
  const Odd: Contract = t.object({
    ["__proto__"]: t.object({ admin: t.boolean() }),
    toString: t.optional(t.string()),
  });
  const text = '{"__proto__":{"admin":true}}';
  assertBothWays(Odd, text, JSON.parse(text));
  assert.equal(refused(Odd, {}).code, "missing");
});

test("naming policies split keys into words", () => {
  const names = (key: string): string[] =>
    (["camel", "pascal", "snake", "kebab"] as const).map((naming) =>
      applyNaming(key, naming)
    );
  assert.deepEqual(names("parseXMLFile"), [
    "parseXmlFile",
    "ParseXmlFile",
    "parse_xml_file",
    "parse-xml-file",
  ]);
  assert.deepEqual(names("user_ID"), [
    "userId",
    "UserId",
    "user_id",
    "user-id",
  ]);
  assert.deepEqual(names("sha256Sum"), [
    "sha256Sum",
    "Sha256Sum",
    "sha256_sum",
    "sha256-sum",
  ]);
  assert.deepEqual(names("_étéÉtat"), [
    "_étéÉtat",
    "_ÉtéÉtat",
    "_été_état",
    "_été-état",
  ]);
});

testBothWays(
  "a field's own name beats the policy, and case can be ignored",
  () => {
    const User = t.object({
      userId: t.int32(),
      größe: t.int32(),
      at: t.field(t.int32(), { name: "@Time" }),
    }, { naming: "snake" });
    const user = { userId: 1, größe: 2, at: 3 };
    assertBothWays(User, '{"user_id":1,"größe":2,"@Time":3}', user);
    const shouted = '{"USER_ID":1,"GRÖßE":2,"@TIME":3}';
    assert.equal(faultOf(() => User.deserialize(shouted)).pointer, "/user_id");
    assert.deepEqual(
      User.extend({}, { ignoreCase: true }).deserialize(shouted),
      user,
    );
    assert.equal(refused(User, { ...user, userId: null }).pointer, "/user_id");
  },
);

testBothWays(
  "unknown members are skipped, rejected, or kept and written back",
  () => {
    const text = '{"x":[81.0,12345678901234567890.5],"item_id":1,"itemId":"é"}';
    const Item = t.object({ itemId: t.int32() }, { naming: "snake" });
    assert.deepEqual(Item.deserialize(text), { itemId: 1 });
    const Strict = Item.extend({}, { unknownMembers: "reject" });
    assertFault(
      faultOf(() => Strict.deserialize(text)),
      "type",
      "/x",
      /column 2 .*"x" is unknown; expected only "item_id"/,
    );

    const Kept = Item.extend({ extra: t.rest() });
    const item = Kept.deserialize(text);
    assert.equal(
      written(Kept, item),
      '{"item_id":1,"x":[81.0,12345678901234567890.5],"itemId":"é"}',
    );
    item.extra.set("item_id", item.extra.get("x")!);
    assertFault(refused(Kept, item), "duplicate", "/item_id", /twice/);
    assertFault(
      refused(Kept, { itemId: 1, extra: {} }),
      "type",
      "/extra",
      /a Map/,
    );
    assertFault(
      refused(Kept, { itemId: 1, extra: new Map([[1, 1]]) }),
      "type",
      "/extra",
      /string keys/,
    );

    const Counts = t.object({ counts: t.rest(t.int32()) });
    assertBothWays(Counts, '{"counts":1,"b":2}', {
      counts: new Map([["counts", 1], ["b", 2]]),
    });
    assert.equal(faultOf(() => Counts.deserialize('{"b":""}')).pointer, "/b");
  },
);

testBothWays(
  "derived contracts keep the options, and leave the original alone",
  () => {
    const User = t.object({
      userId: t.int32(),
      fullName: t.default(t.string(), "?"),
    }, { naming: "snake" });
    const user = { userId: 1, fullName: "A" };
    assertBothWays(
      User.extend({ userId: t.string(), isAdmin: t.boolean() }),
      '{"user_id":"1","full_name":"A","is_admin":true}',
      { userId: "1", fullName: "A", isAdmin: true },
    );
    assertBothWays(
      User.extend({}, { naming: "pascal" }),
      '{"UserId":1,"FullName":"A"}',
      user,
    );
    assertBothWays(User.pick(["userId"]), '{"user_id":1}', { userId: 1 });
    assertBothWays(User.omit(["userId"]), '{"full_name":"A"}', {
      fullName: "A",
    });
    assertBothWays(User.partial(), "{}", {});
    assertBothWays(
      User.rename({ userId: "ID" }),
      '{"ID":1,"full_name":"A"}',
      user,
    );
    assertBothWays(User, '{"user_id":1,"full_name":"A"}', user);
  },
);

test("a contract is inspectable, and frozen", () => {
  const id = t.bigint();
  const { shape } = t.object({ userId: id, note: t.optional(t.string()) }, {
    naming: "kebab",
  });
  assert.deepEqual(
    shape.fields.map((
      { key, name, required, contract },
    ) => [key, name, required, contract.shape.kind]),
    [["userId", "user-id", true, "bigint"], [
      "note",
      "note",
      false,
      "optional",
    ]],
  );
  assert.equal(shape.fields[0]!.contract, id);
  assert.ok(
    [shape, shape.fields, shape.fields[0], shape.options].every(
      Object.isFrozen,
    ),
  );
});

testBothWays("an object binds to a class or a factory", () => {
  class Money {
    readonly #cents: number;
    constructor({ cents }: { cents: number }) {
      if (cents < 0) throw new RangeError("money cannot be negative");
      this.#cents = cents;
    }
    get cents(): number {
      return this.#cents;
    }
  }
  const Fields = t.object({ cents: t.int32() });
  for (
    const contract of [
      Fields.bind(Money),
      Fields.bind((fields) => new Money(fields)),
    ]
  ) {
    const money = contract.deserialize('{"cents":5}');
    assert.ok(money instanceof Money);
    assert.equal(written(contract, money), '{"cents":5}');
    assertFault(
      faultOf(() => t.array(contract).deserialize('[{"cents":-1}]')),
      "type",
      "/0",
      /cannot be negative/,
    );
  }
});

testBothWays("wide objects and long names work", () => {
  for (const [count, prefix] of [[300, "f"], [20, "x".repeat(60)]] as const) {
    const keys = Array.from({ length: count }, (_, index) => prefix + index);
    const value = Object.fromEntries(keys.map((key, index) => [key, index]));
    assertBothWays(
      t.object(Object.fromEntries(keys.map((key) => [key, t.int32()]))),
      JSON.stringify(value),
      value,
    );
  }
});

testBothWays("writing follows indent, escape and maxDepth", () => {
  const Page = t.object({ "<": t.array(t.object({ é: t.string() })) });
  const page = { "<": [{ é: "</" }] };
  assert.equal(
    written(Page, page, { indent: 2 }),
    JSON.stringify(page, null, 2),
  );
  assert.equal(
    written(Page, page, { escape: "html+ascii" }),
    '{"\\u003c":[{"\\u00e9":"\\u003c/"}]}',
  );
  assert.equal(written(Page, page, { maxDepth: 3 }), JSON.stringify(page));
  assertFault(
    refused(Page, page, { maxDepth: 2 }),
    "limit",
    "/</0",
    /maxDepth/,
  );
});

testBothWays(
  "quoting an object's numbers leaves its kept members alone",
  () => {
    const Item = t.object({ id: t.int32(), extra: t.rest() }, {
      quotedNumbers: true,
    });
    assert.equal(
      written(Item, Item.deserialize('{"id":1,"kg":81.0}')),
      '{"id":"1","kg":81.0}',
    );
  },
);
