import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import * as t from "../contract/t.ts";
import { deserialize } from "./deserialize.ts";

const REPLY = '{"data": {"id": 9007199254740993, "pin": "x"},\n"n": "7"}';

test("deserialize reads with a contract, from the bytes and under the options", () => {
  const type = t.object({ id: t.bigint() });
  const user: { id: bigint } = deserialize(REPLY, { type, at: "/data" });
  assert.deepEqual(user, { id: 9007199254740993n });
  assert.equal(deserialize("19.90", { type: t.decimal() }), "19.90");
  const n = { type: t.int32(), at: "/n" };
  assert.equal(deserialize(REPLY, { ...n, quotedNumbers: true }), 7);
  assert.throws(() => deserialize(REPLY, n), { pointer: "/n", line: 2 });
});

test("deserialize checks with a Standard Schema, and places its issues", () => {
  const n: number = deserialize(REPLY, {
    type: z.string().transform(Number),
    at: "/n",
  });
  const { data } = deserialize(REPLY, {
    type: v.object({ data: v.object({ id: v.bigint() }) }),
  });
  assert.deepEqual([n, data.id], [7, 9007199254740993n]);
  assert.throws(
    () => deserialize(REPLY, { type: z.object({ n: z.number() }) }),
    { name: "JsonError", pointer: "/n", line: 2 },
  );
});

test("a type that cannot be honoured is refused, not ignored", () => {
  const slow = z.string().refine(() => Promise.resolve(false));
  assert.throws(() => deserialize('"a"', { type: slow }), /async schema/);
  for (const type of [null, t.string, {}]) {
    assert.throws(() => deserialize("1", { type: type as never }), {
      name: "TypeError",
      message: /"type" .* must be a contract or a Standard Schema/,
    });
  }
});
