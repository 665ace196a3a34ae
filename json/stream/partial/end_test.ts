import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { outcome, utf8 } from "../../_testing.ts";
import * as t from "../../contract/t.ts";
import { deserialize } from "../../values/deserialize.ts";
import { cut, finish } from "./_testing.ts";
import { PartialJson } from "./partial_json.ts";

test("empty input gives the default of the type", () => {
  const Page = t.object({ page: t.optional(t.int32()) });
  for (
    const type of [
      t.default(Page, {}),
      t.default(Page, () => ({})),
      z.object({}).default({}),
    ]
  ) {
    for (const fragments of [[], [""], ["", " \n"], cut(utf8("\ufeff"), [1])]) {
      for (const extract of [false, true]) {
        assert.deepEqual(finish(fragments, { type, extract }), {
          result: { value: {} },
          shown: {},
        });
      }
    }
    for (const text of ["{", "// none"]) {
      assert.equal(
        finish([text], { type, comments: "skip" }).result.fault?.code,
        "truncated",
      );
    }
    assert.equal(
      finish(["No."], { type, extract: true }).result.fault?.code,
      "truncated",
    );
  }
  for (
    const options of [{}, { type: Page }, { type: t.optional(Page) }, {
      type: z.any(),
    }]
  ) {
    assert.match(
      finish([""], options).result.fault!.message,
      /the input is empty/,
    );
  }
});

test("a Standard Schema checks the value at the end, as deserialize has it do", () => {
  const type = z.object({
    city: z.string().transform((city) => city.length),
    days: z.number(),
  });
  for (
    const text of [
      'So:\n{"city": "Évora", "days": 2}.',
      'So:\n{"city": 1,\n"more": []}.',
    ]
  ) {
    const options = { type, extract: true };
    const expected = outcome(() => deserialize(text, options));
    for (let size = 1; size <= text.length; size++) {
      assert.deepEqual(
        finish(cut(utf8(text), [size]), options).result,
        expected,
      );
    }
  }
  assert.equal(finish([" 1"], { type }).result.fault?.column, 2);

  const reply = new PartialJson({ type });
  reply.push('{"city": "Évora", "days": 2}');
  const result: { city: number; days: number } = reply.end();
  assert.deepEqual(result, { city: 5, days: 2 });
  assert.equal(reply.end(), result);
  assert.deepEqual(reply.value, { city: "Évora", days: 2 });
});

test("what a schema throws at the end is thrown again, and an async one is refused", () => {
  for (
    const [type, name] of [[z.string(), "JsonError"], [
      z.number().refine(() => Promise.resolve(true)),
      "TypeError",
    ]] as const
  ) {
    const reply = new PartialJson<unknown>({ type });
    reply.push("1 ");
    assert.throws(() => reply.end(), { name });
    assert.throws(() => reply.end(), { name });
  }
});
