import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { PartialJson, readItems, serializeToStream } from "../../mod.ts";
import {
  assertBothWays,
  refused,
  rulesBroken,
  samples,
  testBothWays,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import type { JsonSchema } from "../contract_options.ts";
import * as t from "../t.ts";
import { rewriteSchemas } from "./_schema_document.ts";
import { strictOutput } from "./strict_output.ts";
import { toJsonSchema } from "./to_json_schema.ts";

const ajv = new Ajv2020({ strict: true, ownProperties: true });

/** Asserts the rules of strict mode on each schema of a contract, and that the schema accepts `text`. */
function assertStrict(contract: Contract, text: string): void {
  const schema = toJsonSchema(contract);
  const { input, output } = contract["~standard"].jsonSchema;
  for (const each of [input, output]) {
    assert.deepEqual(each({ target: "draft-2020-12" }), schema);
  }
  for (const root of [schema, input({ target: "draft-07" })]) {
    assert.equal(root.type, "object");
    rewriteSchemas(root, (each) => {
      for (
        const keyword of ["oneOf", "allOf", "not", "default", "contentEncoding"]
      ) {
        assert.ok(!(keyword in each), keyword);
      }
      assert.ok(
        each.$ref ? Object.keys(each).length === 1 : each.type ?? each.anyOf,
      );
      if (each.type === "object") {
        assert.equal(each.additionalProperties, false);
        assert.deepEqual(each.required, Object.keys(each.properties!));
      }
      return each;
    });
  }
  assert.ok(ajv.validate(schema, JSON.parse(text)), text);
}

const custom = (schema?: JsonSchema) =>
  t.custom({
    read: (reader) => reader.getString(),
    write: (writer, value) => writer.string(String(value)),
    ...schema && { schema },
  });

class Dog {
  name?: string | undefined;
}
class Puppy extends Dog {}

testBothWays(
  "null stands for an absent member, however the contract is read or written",
  async () => {
    const note = t.optional(t.string());
    const Note = t.object({ note });
    const Link: Contract = t.object({
      next: t.optional(t.lazy(() => Link).describe("More")),
    });
    const pet = (Class: typeof Dog) =>
      t.object({ name: note }).bind((fields) =>
        Object.assign(new Class(), fields)
      );
    const none = '{"note":null}';
    // Each row has a field, its JSON and its value.
    const table: [Contract, string, unknown][] = [
      [note, "null", undefined],
      [note, '"a"', "a"],
      [t.optional(t.nullable(t.string())), "null", null],
      [t.nullable(t.default(t.int32(), 1)), "null", null],
      [t.optional(t.lazy(() => t.enum(["a", null]))), "null", null],
      [t.union([note, t.nullable(t.int32())]), "null", null],
      [note.refine((text) => text!.length > 0, "some text"), "null", undefined],
      [note.map((text) => text ?? 0, (text) => text || undefined), "null", 0],
      [t.optional(t.string().map(Number, String)), "null", undefined],
      [t.optional(t.string().map(() => null, () => "")), '""', null],
      [t.optional(t.lazy(() => custom({ type: "string" }))), "null", undefined],
      [t.optional(t.bytes()), '"AQ=="', new Uint8Array([1])],
      [t.string({ format: "url" }), '"a:b"', "a:b"],
      [t.array(Note), `[${none}]`, [{}]],
      [t.set(Note.refine(() => true, "a note")), `[${none}]`, new Set([{}])],
      [Note.map((it) => [it], ([it]) => it!), none, [{}]],
      [Link, '{"next":{"next":null}}', { next: {} }],
      [t.union([t.object({ n: t.int32() }), Note]), none, {}],
      [
        t.tagged("k", [Note.extend({ k: t.literal(1) })]),
        '{"note":null,"k":1}',
        { k: 1 },
      ],
      [
        t.tagged("$type", { dog: pet(Dog), puppy: pet(Puppy) }),
        '{"$type":"puppy","name":null}',
        new Puppy(),
      ],
      [
        t.optional(
          t.union([
            t.object({ dog: note }).bind(() => new Dog() as never),
            pet(Puppy),
          ]),
        ),
        '{"name":null}',
        new Puppy(),
      ],
      [t.object({ aB: note }, { naming: "snake" }), '{"a_b":null}', {}],
      [
        t.object({ a: t.nullable(t.int32()) }, { omitNulls: true }),
        '{"a":null}',
        { a: null },
      ],
      [
        t.object({ a: t.default(t.int32(), 1) }, { omitDefaults: true }),
        '{"a":1}',
        { a: 1 },
      ],
    ];
    for (const [it, json, member] of table) {
      const contract: Contract = strictOutput(t.object({ it }));
      const text = `{"it":${json}}`;
      const value = member === undefined ? {} : { it: member };
      assertStrict(contract, text);
      assertBothWays(contract, text, value);
      assert.deepEqual(contract["~standard"].validate(JSON.parse(text)), {
        value,
      });
      for await (
        const item of readItems(new Response(`[${text}]`), { type: contract })
      ) {
        assert.deepEqual(item, value);
      }
      assert.equal(
        await new Response(serializeToStream(value, { type: contract })).text(),
        text,
      );
      const partial = new PartialJson({ type: contract });
      for (const character of text) partial.push(character);
      assert.deepEqual(partial.end(), value);
    }
  },
);

test("null reads as a fresh default, and so does a member that is left out", () => {
  let count = 0;
  const Page = strictOutput(t.object({
    tags: t.default(t.array(t.string()), ["a"]),
    id: t.default(t.int32(), () => ++count),
  }));
  const [first, second] = ['{"tags":null,"id":null}', "{}"].map((text) =>
    Page.deserialize(text)
  );
  assert.deepEqual([first, second], [{ tags: ["a"], id: 1 }, {
    tags: ["a"],
    id: 2,
  }]);
  assert.notEqual(first!.tags, second!.tags);
});

test("an optional member is shown while it grows", () => {
  const type = strictOutput(
    t.object({
      lines: t.optional(t.array(t.object({ text: t.optional(t.string()) }))),
    }),
  );
  const partial = new PartialJson({ type });
  partial.push('{"lines":[{"text":null},{"text":"Hel');
  assert.deepEqual(partial.value, { lines: [{}, { text: "Hel" }] });
});

test("constraints still hold, and the original is as it was", () => {
  const Loose = t.object({
    a: t.optional(t.string({ minLength: 2 })),
    b: t.int32(),
  });
  const Strict = strictOutput(Loose);
  assert.deepEqual(rulesBroken(Strict, '{"a":"x","b":null,"c":1}').sort(), [
    "/a minLength",
    "/b type",
    "/c unknownMember",
  ]);
  assert.match(refused(Strict, { a: "x", b: 1 }).message, /at least 2/);
  assert.equal(refused(Strict, { a: null, b: 1 }).pointer, "/a");
  assert.deepEqual(rulesBroken(Loose, '{"a":null,"b":1,"c":1}'), ["/a type"]);
});

test("the schema stays strict under a lazy root, describe, refine and configure", () => {
  const Tree: Contract = t.object({
    kidList: t.optional(t.array(t.lazy(() => Tree))),
  }).describe("A tree");
  const Strict = strictOutput(t.lazy(() => Tree));
  assert.equal(toJsonSchema(Strict).description, "A tree");
  for (
    const contract of [
      Strict.describe("It"),
      Strict.refine(() => true, "it"),
      strictOutput(Strict),
    ]
  ) {
    assertStrict(contract, '{"kidList":[{"kidList":null}]}');
  }
  assertStrict(t.configure(Strict, { naming: "snake" }), '{"kid_list":null}');
});

test("what strict mode cannot express is refused with its pointer", () => {
  const table: [Contract, string][] = [
    [t.record(t.string()), "t.record"],
    [t.optional(t.map(t.string(), t.string())), "t.map"],
    [t.tuple([t.string()]), "t.tuple"],
    [t.lazy(() => t.nullable(t.lazy(t.unknown))), "t.unknown"],
    [t.optional(t.lazy(t.element)), "t.element"],
    [t.union([t.null(), t.raw()]), "t.raw"],
    [t.object({ others: t.rest() }), "t.rest"],
    [
      t.tagged("k", { a: t.object({}) }, { fallback: t.object({}) }),
      "a fallback",
    ],
    ...[undefined, { type: "array" }, {
      type: "string",
      not: { type: "null" },
    }]
      .map((
        schema,
      ): [Contract, string] => [
        custom(schema),
        "t.custom with no scalar schema",
      ]),
  ];
  for (const [part, what] of table) {
    const contract = t.object({ rowList: t.array(t.object({ "a/b": part })) })
      .rename({ rowList: "rows" });
    assert.throws(() => strictOutput(contract), {
      name: "TypeError",
      message:
        `Cannot build a contract: strict mode cannot express ${what} at /rows/*/a~1b`,
    });
  }
  assert.throws(
    () => strictOutput(t.array(t.string())),
    /root that is no object/,
  );
  assert.throws(() => strictOutput({} as never), /"contract"/);
  const endless = (): Contract => t.object({ next: t.lazy(endless) });
  assert.throws(() => strictOutput(endless()), /declared once/);
});

test("generated contracts write what their strict schema says, and read it back", () => {
  fc.assert(
    fc.property(samples(), ([it, value]) => {
      let contract: Contract;
      try {
        contract = strictOutput(t.object({ it: t.optional(it) }));
      } catch (error) {
        assert.match(`${error}`, /strict mode cannot express/);
        return fc.pre(false);
      }
      // ajv passes over a property of this name, on purpose.
      fc.pre(!JSON.stringify(toJsonSchema(contract)).includes("__proto__"));
      const text = contract.stringify({ it: value });
      assertStrict(contract, text);
      assert.equal(contract.stringify(contract.deserialize(text)), text);
    }),
    SEEDED,
  );
});
