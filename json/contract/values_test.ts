import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { JsonDocument } from "../document/json_document.ts";
import { JsonNumber } from "../json_number.ts";
import { JsonNode } from "../node/json_node.ts";
import { stringify } from "../values/serialize.ts";
import { testBothWays } from "./_testing.ts";
import type { Contract } from "./contract.ts";
import * as t from "./t.ts";

/** Each issue of a value, as its pointer and its reason. */
function issuesOf(contract: Contract, value: unknown): string[] {
  const result = contract.validateValue(value);
  return result.ok
    ? []
    : result.issues.map(({ pointer, reason }) => `${pointer} ${reason}`);
}

const upload = (size: number) => new File(["x".repeat(size)], "a.txt");

test("a value is checked with the errors of text, but no position", () => {
  const Order = t.object({ orderId: t.bigint() }, { naming: "snake" });
  assert.deepEqual(Order.deserializeValue({ order_id: 7 }), { orderId: 7n });
  assert.throws(() => Order.deserializeValue({ order_id: "7" }), {
    name: "JsonError",
    code: "type",
    pointer: "/order_id",
    line: undefined,
    message: /found the string "7"; pass quotedNumbers: true/,
  });
  const options = { at: "/rows/0", quotedNumbers: true };
  assert.deepEqual(
    Order.validateValue({ rows: [{ order_id: "7" }] }, options),
    { ok: true, value: { orderId: 7n } },
  );
  assert.throws(() => Order.deserializeValue({ rows: [{}] }, options), {
    pointer: "/rows/0/order_id",
  });
  assert.throws(() => Order.deserializeValue({ rows: [] }, options), {
    code: "missing",
  });
  assert.deepEqual(issuesOf(Order, undefined), [" is required"]);
});

testBothWays("what JSON cannot hold passes through t.unknown()", () => {
  const file = upload(3);
  const Form = t.object({ at: t.date(), file: t.unknown() });
  const result = Form.deserializeValue({ at: new Date(0), file });
  assert.equal(result.file, file);
  assert.deepEqual(result.at, new Date(0));
  // Nothing else takes it for an empty object.
  assert.deepEqual(issuesOf(t.raw(), file), [" must be a JSON value"]);
  assert.deepEqual(issuesOf(t.record(t.unknown()), file), [
    " must be an object",
  ]);
  assert.equal(
    t.union([t.object({}), t.unknown()]).deserializeValue(file),
    file,
  );
});

testBothWays("a user's function runs once for a value", () => {
  const seen: unknown[] = [];
  const small = t.unknown().refine((file) => {
    seen.push(file);
    return !(file instanceof File) || file.size <= 1000;
  }, "small");
  const file = upload(1001);
  for (
    const contract of [
      t.object({ file: small }),
      t.union([
        t.object({ file: small }),
        t.object({ file: small, n: t.null() }),
      ]),
    ]
  ) {
    seen.length = 0;
    assert.deepEqual(issuesOf(contract, { file }), ["/file must be small"]);
    assert.deepEqual(seen, [file]);
  }
});

testBothWays("equal values in a union share no result", () => {
  let calls = 0;
  const boxes = t.array(t.string().map((text) => ({ text, call: ++calls })));
  const Either = t.union([
    t.object({ boxes, n: t.null() }),
    t.object({ boxes }),
  ]);
  const result = Either.deserializeValue({ boxes: ["a", "a"] });
  assert.deepEqual(result.boxes.map(({ call }) => call), [1, 2]);
  assert.equal(calls, 2);
});

testBothWays("a union sees a Date as a date", () => {
  const Row = t.union([
    t.object({ id: t.int32(), at: t.date() }),
    t.object({ id: t.int32() }),
  ]);
  const row = { id: 1, at: new Date(0) };
  assert.deepEqual(Row.deserializeValue(row), row);
});

testBothWays("an invalid Date or a NaN is one issue among the others", () => {
  const Row = t.object({
    at: t.date({ reason: "must be a day" }),
    n: t.number({ reason: "must be a count" }),
    name: t.string(),
  });
  assert.deepEqual(issuesOf(Row, { at: new Date(NaN), n: NaN }), [
    "/at must be a day",
    "/n must be a count",
    "/name is required",
  ]);
});

testBothWays("only own enumerable properties are members", () => {
  const User = t.object({ admin: t.default(t.boolean(), false) });
  const Users = t.array(User);
  const hidden = Object.defineProperty({}, "admin", { value: true });
  assert.deepEqual(User.deserializeValue(hidden), { admin: false });
  const text = JSON.stringify(Array(200).fill({ other: "0123456789" }));
  Object.assign(Object.prototype, { admin: true });
  try {
    assert.equal(User.deserializeValue({}).admin, false);
    assert.ok(Users.deserialize(text).every(({ admin }) => !admin));
  } finally {
    Reflect.deleteProperty(Object.prototype, "admin");
  }
});

testBothWays("what a contract reads, it takes as a value, and copies", () => {
  const Row = t.object({
    id: t.bigint(),
    at: t.date(),
    blob: t.bytes(),
    tags: t.set(t.string()),
    days: t.map(t.date(), t.array(t.int32())),
  });
  const row = {
    id: 2n ** 64n,
    at: new Date(0),
    blob: Uint8Array.of(1),
    tags: new Set(["a"]),
    days: new Map([[new Date(0), [1]]]),
  };
  const copy = Row.deserializeValue(row);
  assert.deepEqual(copy, row);
  for (const key of ["at", "blob", "tags", "days"] as const) {
    assert.notEqual(copy[key], row[key]);
  }
  const exact = new JsonNumber("19.90");
  assert.equal(t.decimal().deserializeValue(exact), "19.90");
  const { root } = JsonDocument.parse('{"a": 19.90}');
  assert.deepEqual(t.record(t.decimal()).deserializeValue(root), {
    a: "19.90",
  });
});

testBothWays("a quoted number is the same in small and large input", () => {
  const Items = t.array(t.union([t.number(), t.string()]));
  const options = { quotedNumbers: true, numbers: "float" } as const;
  for (const count of [1, 500]) {
    const text = JSON.stringify(Array(count).fill("9007199254740993"));
    assert.equal(Items.deserialize(text, options)[0], 2 ** 53);
  }
});

testBothWays(
  "a refinement runs once the fields that it needs are sound",
  () => {
    const Signup = t.object({
      email: t.string({ format: "email" }),
      password: t.string({ minLength: 2 }),
      confirmPassword: t.string(),
    }, { naming: "snake", unknownMembers: "reject" }).refine(
      (form) => form.password === form.confirmPassword,
      "the same",
      { field: "confirmPassword", needs: ["password", "confirmPassword"] },
    );
    for (
      const [value, pointers] of [
        [{ email: "x", password: "ab", confirm_password: "b", other: 1 }, [
          "/other",
          "/email",
          "/confirm_password",
        ]],
        [{ password: "ab", confirm_password: "ab" }, ["/email"]],
        [{ email: 1, password: "a", confirm_password: "b" }, [
          "/email",
          "/password",
        ]],
        [{ email: "a@b.co", password: "ab" }, ["/confirm_password"]],
      ] as const
    ) {
      for (
        const result of [
          Signup.validateValue(value),
          Signup.validate(JSON.stringify(value)),
        ]
      ) {
        assert.deepEqual(
          !result.ok && result.issues.map(({ pointer }) => pointer),
          pointers,
        );
      }
    }
    assert.throws(
      () => t.object({}).refine(() => true, "", { needs: ["a" as never] }),
      /"needs" has "a", which is not a field/,
    );
  },
);

test("a union takes neither a scalar element nor a boxed string for an array", () => {
  const Either = t.union([t.array(t.int32()), t.element()]);
  for (const text of ["1", '"a"', "{}", '["a"]', "[1]"]) {
    assert.equal(Either.stringify(Either.deserialize(text)), text);
  }
  for (const list of [t.array(t.string()), t.collection(Array, t.string())]) {
    const Any = t.union([list as Contract, t.unknown()]);
    assert.equal(Any.stringify(Object("ab")), '"ab"');
    assert.equal(Any.stringify(JsonNode.parse("1")), "1");
  }
});

test("writing ignores a Standard Schema that cannot write", () => {
  const options = { type: z.object({ a: z.number() }) };
  assert.equal(stringify({ a: 1, b: 2 }, options as object), '{"a":1,"b":2}');
});

testBothWays(
  "a plain object or an array stands for what its toJSON gives",
  () => {
    const wrapped = { cents: 200, toJSON: () => ({ a: 2 }) };
    for (
      const contract of [
        t.object({ a: t.int32() }),
        t.object({ a: t.optional(t.int32()) }),
        t.record(t.int32()),
      ]
    ) assert.deepEqual(contract.deserializeValue(wrapped), { a: 2 });
    assert.deepEqual(issuesOf(t.object({}), { toJSON: () => [] }), [
      " must be an object",
    ]);
    const list = Object.assign(["a"], { toJSON: () => [2] });
    assert.deepEqual(t.array(t.int32()).deserializeValue(list), [2]);
  },
);

test("the names of a Map or an element keep their order", () => {
  const element = t.element().deserialize('[{"b": 1, "1": 2}]');
  const [map] = t.array(t.map(t.string(), t.int32())).deserializeValue(element);
  assert.deepEqual([...map!.keys()], ["b", "1"]);
  const { rest } = t.object({ rest: t.rest() }).deserializeValue(map);
  assert.deepEqual([...rest.keys()], ["b", "1"]);
});

test("a key that has no name in JSON is not taken for a string", () => {
  for (const key of [undefined, Symbol("a"), () => 1]) {
    const map = new Map([[key, 1]]);
    assert.match(
      issuesOf(t.map(t.string(), t.int32()), map).join(),
      /must be a string$/,
    );
  }
});

test("an iterator's items reach whichever variant takes it", () => {
  const items = () => [1, 2].values();
  const Strings = t.array(t.string());
  for (const contract of [t.raw(), t.union([Strings, t.raw()])]) {
    const raw = contract.deserializeValue(items()) as Uint8Array;
    assert.equal(new TextDecoder().decode(raw), "[1,2]");
  }
  const Any = t.union([Strings, t.unknown()]);
  assert.deepEqual(Any.deserializeValue(items()), [1, 2]);
});

test("a union does not give -0 the result that it had for 0", () => {
  const Same = t.number().map((value) => value);
  const Either = t.union([
    t.object({ a: Same, c: t.null() }),
    t.object({ b: Same }),
  ]);
  assert.deepEqual(Either.deserializeValue({ a: 0, b: -0 }), { b: -0 });
});

testBothWays("a default that variants share is made once", () => {
  let last = 0;
  const id = t.default(t.int32(), () => ++last);
  const Either = t.union([t.object({ id, c: t.null() }), t.object({ id })]);
  assert.deepEqual(Either.deserializeValue({}), { id: 1 });
  assert.deepEqual(Either.deserialize("{}"), { id: 2 });
});

test("a variant that refuses a value is closer than one that refuses its name", () => {
  const Either = t.union([t.map(t.date(), t.null()), t.record(t.string())]);
  assert.deepEqual(issuesOf(Either, { a: 1 }), ["/a must be a string"]);
});

test("a collection's length counts towards which variant is closest", () => {
  const Either = t.union([
    t.set(t.int32(), { maxLength: 2 }),
    t.tuple([t.string(), t.string()]),
  ]);
  assert.deepEqual(issuesOf(Either, ["a", "b", "c"]), [
    " must be an array of 2 items",
  ]);
});
