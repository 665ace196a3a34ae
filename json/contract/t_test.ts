import assert from "node:assert/strict";
import { test } from "node:test";
import * as t from "./t.ts";

test("a wrong declaration is refused at once, by name", () => {
  const n = t.int32();
  const One = t.object({ a: n });
  const wrong: [() => unknown, RegExp][] = [
    [
      () => t.object({ a: t.int32 as never }),
      /"a" is a function but must be a contract/,
    ],
    [() => t.object(One as never), /"fields"/],
    [() => t.object({}, "snake" as never), /"options"/],
    [() => t.object({}, { naming: "upper" as never }), /"naming"/],
    [() => t.object({}, { unknownMembers: "keep" as never }), /t\.rest/],
    [
      () => t.object({ aB: n, a_b: n }, { naming: "snake" }),
      /"aB" and "a_b" both have the name "a_b"/,
    ],
    [() => t.object({ a: n, A: n }, { ignoreCase: true }), /"a" and "A"/],
    [() => t.object({ a: t.rest(), b: t.rest() }), /both t\.rest/],
    [
      () => t.object({ a: t.rest() }, { unknownMembers: "reject" }),
      /"unknownMembers"/,
    ],
    [() => t.field(n, { name: 1 as never }), /"name"/],
    [() => One.pick(["b" as never]), /"keys" has "b"/],
    [() => One.omit("a" as never), /"keys" is a string/],
    [() => One.rename({ b: "c" } as never), /"names" has "b"/],
    [() => One.bind(1 as never), /"target"/],
    [() => t.default(n, "1" as never), /default "value"/],
    [() => t.array(t.field(n, {}) as never), /"item"/],
    [() => t.tuple(n as never), /"items"/],
    [() => t.union([]), /"variants" is empty/],
    [() => t.enum([]), /"values" is empty/],
    [() => t.enum("a" as never), /"values"/],
    [() => t.literal(NaN), /"value"/],
    [() => t.map(t.boolean(), n), /"key" is for a boolean/],
    [() => t.collection({} as never, n), /"target"/],
    [() => t.lazy(n as never), /"resolve"/],
    [() => t.custom({} as never), /"converter.read"/],
    [() => n.refine(() => true, undefined as never), /"expected"/],
  ];
  for (const [declare, message] of wrong) {
    assert.throws(
      declare,
      (error) =>
        (error instanceof TypeError || error instanceof RangeError) &&
        message.test(error.message),
      `${message}`,
    );
  }
});
