import assert from "node:assert/strict";
import { test } from "node:test";
import { assertBothWays, rulesBroken, testBothWays } from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

testBothWays("options reach an object inside any other contract", () => {
  const Leaf = t.object({ aB: t.int32({ min: 1 }) });
  const leaf = { aB: 1 };
  const LEAF = '{"a_b":1}';
  const table: [Contract, string, unknown][] = [
    [t.array(Leaf, { minLength: 1 }), `[${LEAF}]`, [leaf]],
    [t.tuple([Leaf]), `[${LEAF}]`, [leaf]],
    [t.set(Leaf), `[${LEAF}]`, new Set([leaf])],
    [t.collection(Array, Leaf), `[${LEAF}]`, [leaf]],
    [t.record(Leaf), `{"xY":${LEAF}}`, { xY: leaf }],
    [t.map(t.string(), Leaf), `{"xY":${LEAF}}`, new Map([["xY", leaf]])],
    [t.object({ r: t.rest(Leaf) }), `{"xY":${LEAF}}`, {
      r: new Map([["xY", leaf]]),
    }],
    [t.optional(t.default(t.nullable(Leaf), null)), LEAF, leaf],
    [
      Leaf.bind((it) => it).refine(() => true, "any").map(
        (it) => [it],
        ([it]) => it!,
      ),
      LEAF,
      [leaf],
    ],
    [t.union([t.null(), Leaf]), LEAF, leaf],
    [
      t.tagged("isA", [Leaf.extend({ isA: t.literal(1) })], { fallback: Leaf }),
      '{"a_b":1,"is_a":1}',
      { aB: 1, isA: 1 },
    ],
  ];
  for (const [contract, text, value] of table) {
    assertBothWays(t.configure(contract, { naming: "snake" }), text, value);
  }
  assert.deepEqual(rulesBroken(t.configure(table[0]![0], {}), "[]"), [
    "minLength",
  ]);
  assertBothWays(Leaf, '{"aB":1}', leaf);
});

testBothWays(
  "they reach a recursive contract at every level, with one copy of it",
  () => {
    const Tree: Contract = t.object({ subTrees: t.array(t.lazy(() => Tree)) });
    const named: string[] = [];
    const Loud = t.configure(Tree, {
      naming: (key) => (named.push(key), key.toUpperCase()),
    });
    assertBothWays(Loud, '{"SUBTREES":[{"SUBTREES":[{"SUBTREES":[]}]}]}', {
      subTrees: [{ subTrees: [{ subTrees: [] }] }],
    });
    assert.deepEqual(named, ["subTrees"]);
  },
);

testBothWays("an object's own setting wins", () => {
  const Model = t.configure(
    t.object({
      ownName: t.field(t.nullable(t.int32()), { name: "ownName" }),
      kebabPart: t.object({ aB: t.nullable(t.int32()) }, {
        naming: "kebab",
        omitNulls: false,
        unknownMembers: "skip",
      }),
      innerPart: t.configure(t.object({ aB: t.default(t.int32(), 0) }), {
        naming: "pascal",
      }),
    }, { naming: undefined }),
    {
      naming: "upper-snake",
      omitNulls: true,
      omitDefaults: true,
      ignoreCase: true,
      unknownMembers: "reject",
    },
  );
  assertBothWays(Model, '{"KEBAB_PART":{"a-b":null},"INNER_PART":{}}', {
    ownName: null,
    kebabPart: { aB: null },
    innerPart: { aB: 0 },
  });
  assert.deepEqual(
    rulesBroken(
      Model,
      '{"kebab_part":{"a-b":1,"x":1},"inner_part":{"ab":1,"x":1}}',
    ),
    ["/inner_part/x unknownMember"],
  );
  assert.deepEqual(
    Model.pick(["innerPart"]).shape.fields.map(({ name }) => name),
    ["INNER_PART"],
  );
});

test("names may be in upper case, or come from a function", () => {
  const Row = t.object({ sha512Hash: t.null(), _URLValue: t.null() });
  const names = (naming: never) =>
    Row.extend({}, { naming }).shape.fields.map(({ name }) => name);
  assert.deepEqual(names("upper-snake" as never), [
    "SHA512_HASH",
    "_URL_VALUE",
  ]);
  assert.deepEqual(names("upper-kebab" as never), [
    "SHA512-HASH",
    "_URL-VALUE",
  ]);
  assert.throws(
    () => names((() => 1) as never),
    /naming\("sha512Hash"\)" is a number/,
  );
  assert.throws(() => names((() => "a") as never), /both have the name "a"/);
  assert.throws(
    () => t.configure(t.null(), { naming: "upper" as never }),
    /"naming"/,
  );
  assert.throws(() => t.configure({} as never, {}), /"contract"/);
  assert.throws(() => t.configure(Row, undefined as never), /"options"/);
});

test("describe keeps the kind of a contract, and configure keeps the description", () => {
  const Bare = t.object({
    id: t.int32(),
    note: t.optional(t.string()).describe("Free text"),
  });
  const User = Bare.describe("A user").describe({
    title: "User",
    deprecated: true,
  });
  const { title, description, deprecated } =
    t.configure(User, { ignoreCase: true }).shape;
  assert.deepEqual([title, description, deprecated], ["User", "A user", true]);
  assert.equal(Bare.shape.description, undefined);
  const Note = User.omit(["id"]);
  assert.deepEqual(Note.deserialize("{}"), {});
  assert.equal(Note.shape.title, undefined);
  assert.equal(
    t.configure(Note, {}).shape.fields[0]!.contract.shape.description,
    "Free text",
  );
  for (const wrong of [undefined, 1, { title: 1 }, { examples: 1 }]) {
    assert.throws(() => User.describe(wrong as never), TypeError);
  }
});
