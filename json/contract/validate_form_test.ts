import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { type Contract, JsonError, t, validateForm } from "../mod.ts";

type Options = Parameters<typeof validateForm>[2];

function check(contract: Contract, form: string | FormData, options?: Options) {
  const entries = typeof form === "string" ? new URLSearchParams(form) : form;
  return validateForm(contract, entries, options);
}

function gives(
  contract: Contract,
  form: string | FormData,
  value: unknown,
  options?: Options,
) {
  assert.deepEqual(check(contract, form, options), { ok: true, value });
}

/** Each issue is given as its pointer and its rule. */
function refuses(
  contract: Contract,
  form: string | FormData,
  issues: string[],
  options?: Options,
) {
  const result = check(contract, form, options);
  assert.ok(!result.ok, `${form} was accepted`);
  assert.deepEqual(
    result.issues.map(({ pointer, rule }) => `${pointer} ${rule}`),
    issues,
  );
  assert.ok(
    result.issues.every((issue) => issue instanceof JsonError && issue.reason),
  );
  return result.issues;
}

const a = (contract: Contract) => t.object({ a: contract });
const typed = (text: string) => `a=${encodeURIComponent(text)}`;

test("numbers are read as people type them, and never guessed", () => {
  const cases = {
    ".5": 0.5,
    " 20 ": 20,
    "+3": 3,
    "5.": 5,
    "007": 7,
    "000": 0,
    "1E3": 1000,
    "-.5e-1": -0.05,
    "5.e1": 50,
  };
  for (const [text, value] of Object.entries(cases)) {
    gives(a(t.number()), typed(text), { a: value });
  }
  for (
    const text of [
      "1,5",
      "1,200",
      "1 200",
      "0x10",
      ".",
      "-",
      "+-1",
      "e3",
      "1e",
      "1.2.3",
      "NaN",
      "Infinity",
      "12px",
      "1e999",
    ]
  ) {
    refuses(a(t.number()), typed(text), ["/a type"]);
  }
  refuses(a(t.int32()), "a=1.5", ["/a type"]);
  refuses(a(t.int32({ min: 1 })), "a=00", ["/a min"]);
  gives(a(t.number()), "a=NaN", { a: NaN }, { nonFinite: "quoted" });
});

test("64-bit ids and decimals stay exact", () => {
  gives(a(t.bigint()), "a=09007199254740993", { a: 9007199254740993n });
  gives(a(t.decimal()), "a=.10000000000000000010", {
    a: "0.10000000000000000010",
  });
  refuses(a(t.number()), "a=9007199254740993", ["/a type"]);
  gives(a(t.number()), "a=9007199254740993", { a: 2 ** 53 }, {
    numbers: "float",
  });
});

test("a blank input is absent, but for a required string", () => {
  gives(a(t.string()), "a=", { a: "" });
  gives(a(t.optional(t.string())), "a=+007+", { a: " 007 " });
  gives(a(t.optional(t.string())), "a=+", { a: " " });
  refuses(a(t.string()), "", ["/a required"]);
  refuses(a(t.string({ minLength: 1 })), "a=", ["/a minLength"]);
  for (
    const inner of [
      t.number(),
      t.date(),
      t.enum(["x"]),
      t.bytes(),
    ] as Contract[]
  ) {
    refuses(a(inner), "a=+", ["/a required"]);
  }
  for (const form of ["", "a="]) {
    for (
      const inner of [
        t.string(),
        t.number(),
        t.boolean(),
        t.array(t.string()),
        a(t.string()),
      ] as Contract[]
    ) {
      gives(a(t.optional(inner)), form, {});
      gives(a(t.nullable(inner)), form, { a: null });
      gives(a(t.nullable(t.optional(inner))), form, {});
    }
    gives(a(t.default(t.string(), "x")), form, { a: "x" });
  }
});

test("a checkbox is on or absent, with or without a hidden field", () => {
  for (
    const form of [
      "a=on",
      "a=True",
      "a=1",
      "a=0&a=1",
      "a=true&a=false",
      "a=&a=on",
    ]
  ) {
    gives(a(t.boolean()), form, { a: true }, { duplicates: "reject" });
  }
  for (const form of ["", "a=", "a=false", "a=0", "a=off"]) {
    gives(a(t.boolean()), form, { a: false });
  }
  gives(a(t.default(t.boolean(), true)), "", { a: true });
  gives(a(t.default(t.boolean(), true)), "a=false", { a: false });
  refuses(a(t.boolean()), "a=maybe", ["/a type"]);
  refuses(a(t.boolean()), "a=maybe&a=on", ["/a duplicate"]);

  const Terms = a(t.literal(true, { reason: "must be accepted" }));
  gives(Terms, "a=on", { a: true });
  assert.equal(refuses(Terms, "", ["/a enum"])[0]!.reason, "must be accepted");
});

test("enums and dates", () => {
  gives(a(t.enum([1, 2])), "a=02", { a: 2 });
  gives(a(t.enum([1, "1"])), "a=1", { a: "1" });
  gives(a(t.literal(9007199254740993n)), "a=9007199254740993", {
    a: 9007199254740993n,
  });
  gives(a(t.enum(["", "x"])), "a=", { a: "" });
  gives(a(t.enum(["x", null])), "a=", { a: null });
  refuses(a(t.enum([1, 2])), "a=3", ["/a enum"]);
  gives(a(t.date()), "a=2026-04-03", { a: new Date("2026-04-03") });
  gives(a(t.date()), "a=2026-04-03T09:30+", {
    a: new Date("2026-04-03T09:30Z"),
  });
  refuses(a(t.date()), "a=03/04/2026", ["/a type"]);
});

test("one value or several fill an array, a set, a collection or a tuple", () => {
  const List = a(t.array(t.int32()));
  for (
    const form of [
      "a=1&a=2",
      "a[]=1&a[]=2",
      "a[1]=2&a.0=1",
      "a=1&a=&a=2",
      "a[0]=1&a[1]=2&a[2]=",
      "a=&a[0]=1&a[1]=2",
    ]
  ) {
    gives(List, form, { a: [1, 2] });
  }
  gives(List, "a=1", { a: [1] });
  gives(List, "", { a: [] });
  gives(a(t.array(t.string())), "a=", { a: [] });
  gives(a(t.array(t.string())), "a[0]=&a[1]=x", { a: ["", "x"] });
  gives(a(t.array(t.nullable(t.int32()))), "a=&a=2", { a: [null, 2] });
  gives(a(t.array(t.optional(t.int32()))), "a=&a=2", { a: [2] });
  gives(a(t.array(t.boolean())), "a[2]=on", { a: [false, false, true] });
  gives(a(t.set(t.int32())), "a=1&a=01", { a: new Set([1]) });
  gives(a(t.collection(Uint8Array, t.int32())), "a=1&a=2", {
    a: Uint8Array.of(1, 2),
  });
  refuses(a(t.array(t.string(), { minLength: 1 })), "", ["/a minLength"]);
  refuses(List, "a=1&a=x", ["/a/1 type"]);
  refuses(List, "a[0]=1&a[2]=3", ["/a/1 required"]);
  refuses(a(t.array(t.unknown())), "a[1]=x", ["/a/0 required"]);
  refuses(List, "a[0]=1&a[0]=2", ["/a/0 duplicate"]);

  const Pair = a(t.tuple([t.string(), t.int32()]));
  gives(Pair, "a=&a=2", { a: ["", 2] });
  gives(Pair, "a[1]=2&a[0]=1", { a: ["1", 2] });
  refuses(Pair, "a=x", ["/a/1 required"]);
  refuses(Pair, "a=x&a=2&a=3", ["/a type"]);
});

test("names nest", () => {
  const Rows = a(t.array(t.object({ b: t.int32(), on: t.boolean() })));
  for (const name of ["a[0].b", "a.0.b", "a[0][b]", "a.0[b]"]) {
    gives(Rows, `${name}=1`, { a: [{ b: 1, on: false }] });
  }
  refuses(Rows, "a[1].b=1", ["/a/0/b required"]);
  gives(a(a(t.boolean())), "", { a: { a: false } });
  gives(a(t.optional(a(t.string()))), "a.a=", {});
  gives(t.array(a(t.int32())), "[0].a=1&1.a=2", [{ a: 1 }, { a: 2 }]);
  gives(a(t.record(t.int32())), "a.x=1&a[y.z]=2&a.example.com=3&a.w=", {
    a: { x: 1, "y.z": 2, "example.com": 3 },
  });
  gives(a(t.map(t.bigint(), a(t.int32()))), "a[9007199254740993].a=1", {
    a: new Map([[9007199254740993n, { a: 1 }]]),
  });
  gives(t.unknown(), "a.b=1&c[0]=2&d[7]=3&e=4&e=5&f[]=6&g=", {
    a: { b: "1" },
    c: ["2"],
    d: { 7: "3" },
    e: ["4", "5"],
    f: ["6"],
  });
  gives(t.unknown(), "", {});
});

test("names are those of JSON, and may have dots and brackets", () => {
  const Dotted = t.object({
    a: a(t.int32()),
    "a.b": t.int32(),
    "c[]": t.array(t.int32()),
    "d.e": a(t.int32()),
  });
  gives(Dotted, "a.a=1&a.b=2&c[]=3&d.e.a=4", {
    a: { a: 1 },
    "a.b": 2,
    "c[]": [3],
    "d.e": { a: 4 },
  });
  const Loose = t.object({ pageSize: t.int32(), "x.y": t.boolean() }, {
    naming: "snake",
    ignoreCase: true,
  });
  gives(Loose, "PAGE_size=5&X.Y=on", { pageSize: 5, "x.y": true });
  refuses(Loose, "page_size=5&PAGE_SIZE=6", ["/page_size duplicate"]);
});

test("unknown members are skipped, refused or kept", () => {
  gives(a(t.int32()), "a=1&b=2&b.c=3&d[=4", { a: 1 });
  const Strict = t.object({ a: t.int32() }, { unknownMembers: "reject" });
  refuses(Strict, "a=1&b.c=2", ["/b unknownMember"]);
  refuses(Strict, "a=1&b=2&b.c=3", ["/b duplicate"]);
  gives(
    t.object({ a: t.int32(), more: t.rest(t.int32()) }),
    "a=1&more=2&x.y=3",
    { a: 1, more: new Map([["more", 2], ["x.y", 3]]) },
  );
});

test("what has no place is an issue, beside the others", () => {
  const Form = t.object({ a: t.int32(), b: t.int32() });
  const [repeated] = refuses(Form, "a=1&a=2&b=x", ["/a duplicate", "/b type"]);
  assert.equal(repeated!.reason, "must not be repeated");
  gives(Form, "a=1&a=2&b=3", { a: 1, b: 3 }, { duplicates: "first" });
  gives(Form, "a=1&a=2&b=3", { a: 2, b: 3 }, { duplicates: "last" });
  for (
    const inner of [
      t.string(),
      t.unknown(),
      t.array(t.string()),
      t.record(t.string()),
    ] as Contract[]
  ) {
    refuses(a(t.optional(inner)), "a=1&a[0]=2", ["/a duplicate"]);
  }
  refuses(a(t.optional(t.string())), "a.b=1", ["/a type"]);
  refuses(a(t.object({})), "a=1", ["/a type"]);
  for (const name of ["a.x", "a[-1]", "a[01]", "a[].a", "a[0"]) {
    refuses(a(t.array(t.unknown())), `${name}=1`, ["/a type"]);
  }
  for (const form of ["a=1&a=2&b=x", "a=1&a=2&b=3&b=4"]) {
    const { issues } = check(Form, form, { maxIssues: 1 }) as {
      issues: readonly JsonError[];
    };
    assert.deepEqual(issues.map(({ rule }) => rule), [
      "duplicate",
      "maxIssues",
    ]);
  }
});

test("indexes and depth are bounded, and no name reaches a prototype", () => {
  const Grid = a(t.array(t.array(t.boolean())));
  assert.ok(check(Grid, "a[0][1000]=on").ok);
  refuses(Grid, "a[0][1001]=on", ["/a/0 limit"]);
  refuses(Grid, "a[0][600]=on&a[1][600]=on", ["/a/1 limit"]);
  refuses(Grid, `a[${"9".repeat(400)}][0]=on`, ["/a limit"]);
  assert.ok(
    check(
      a(t.array(t.int32())),
      Array.from({ length: 3000 }, (_, i) => `a[${i}]=1`).join("&"),
    ).ok,
  );
  assert.ok(check(t.unknown(), `a${".a".repeat(63)}=1`).ok);
  refuses(t.unknown(), `a${".a".repeat(100_000)}=1`, [
    `${"/a".repeat(65)} limit`,
  ]);

  const form = "__proto__.x=1&constructor[prototype][x]=2";
  const expected = JSON.parse(
    '{"__proto__":{"x":"1"},"constructor":{"prototype":{"x":"2"}}}',
  );
  gives(t.unknown(), form, expected);
  gives(t.record(t.unknown()), form, expected);
  gives(t.object({ x: t.optional(t.string()) }), form, {});
  assert.ok(!("x" in {}));
  gives(t.record(t.string()), "toJSON=1&rawJSON=2", {
    toJSON: "1",
    rawJSON: "2",
  });
});

test("a union converts for the first variant that fits", () => {
  const Size = a(t.union([t.int32({ min: 10 }), t.string()]));
  gives(Size, "a=10", { a: 10 });
  gives(Size, "a=05", { a: "05" });
  gives(a(t.union([t.int32(), t.null()])), "a=", { a: null });
  refuses(a(t.union([t.int32(), t.literal("all")])), "", ["/a required"]);
  const Some = a(t.union([t.int32(), t.array(t.int32())]));
  gives(Some, "a=1", { a: 1 });
  gives(Some, "a=1&a=2", { a: [1, 2] });
  refuses(Some, "a=1&a=x", ["/a/1 type"]);

  const Either = t.union([
    t.object({ id: t.int32(), x: t.int32() }),
    t.object({ id: t.string(), y: t.optional(t.int32()) }),
  ]);
  gives(Either, "id=07&x=1", { id: 7, x: 1 });
  gives(Either, "id=07&y=1", { id: "07", y: 1 });
  assert.ok(!check(Either, "id=a&x=1&y=b").ok);
  refuses(
    a(t.union([t.string(), t.object({ x: t.int32(), y: t.int32() })])),
    "a.x=p&a.y=q",
    ["/a/x type", "/a/y type"],
  );
});

test("a tagged union converts for the variant of its tag", () => {
  const variants = [
    t.object({ v: t.literal(1), x: t.int32() }),
    t.object({ v: t.literal(2), x: t.string() }),
  ] as const;
  const Versioned = t.tagged("v", variants);
  gives(Versioned, "x=07&v=1", { v: 1, x: 7 });
  gives(Versioned, "x=07&v=2", { v: 2, x: "07" });
  refuses(Versioned, "v=3", ["/v enum"]);
  refuses(Versioned, "v=1&v=2&x=1", ["/v duplicate"]);
  refuses(a(Versioned), "", ["/a/v required"]);
  gives(t.tagged("v", variants, { fallback: t.unknown() }), "v=3", { v: "3" });
  gives(t.tagged("$type", { n: a(t.int32()), b: a(t.boolean()) }), "$type=b", {
    a: false,
  });
  const Shipping = t.tagged("ship", [
    t.object({ ship: t.literal(true), to: t.string() }),
    t.object({ ship: t.literal(false) }),
  ]);
  gives(Shipping, "to=", { ship: false });
  gives(Shipping, "ship=on&to=x", { ship: true, to: "x" });
});

test("recursive contracts end, however their unions nest", () => {
  const Tree: Contract = t.lazy(() =>
    t.object({ on: t.boolean(), kids: t.array(Tree) })
  );
  gives(Tree, "", { on: false, kids: [] });
  gives(Tree, "kids[0].on=on", { on: false, kids: [{ on: true, kids: [] }] });
  const Nested: Contract = t.lazy(() => t.union([t.int32(), t.array(Nested)]));
  gives(a(Nested), "a[0]=1&a[1][]=2&a[1][]=3", { a: [1, [2, 3]] });
  assert.ok(!check(a(Nested), "a=x").ok);
  const Chain: Contract = t.lazy(() =>
    t.union([
      t.object({ a: Chain, b: Chain }),
      t.object({ a: Chain }),
      t.int32(),
    ])
  );
  assert.ok(check(Chain, `a${".a".repeat(40)}=1`).ok);
});

test("each function of the user's runs once", () => {
  const calls: unknown[] = [];
  const seen = <T>(value: T) => (calls.push(value), value);
  const Inner = t.object({
    n: t.int32().map(seen).refine((n) => seen(n) > 0, "positive"),
  }).bind(({ n }) => seen({ n }));
  gives(a(t.union([t.string(), Inner])), "a.n=01", { a: { n: 1 } });
  assert.deepEqual(calls, [1, 1, { n: 1 }]);
});

test("files pass through t.unknown, and an untouched input is absent", async () => {
  const [file, empty] = [new File(["abc"], "a.txt"), new File([], "empty.txt")];
  const form = new FormData();
  form.append("a", file);
  form.append("list", empty);
  form.append("none", new File([], ""));
  const result = validateForm(
    t.object({
      a: t.unknown(),
      list: t.array(t.unknown()),
      none: t.optional(t.unknown()),
    }),
    form,
  );
  assert.ok(result.ok);
  assert.equal(await (result.value.a as File).text(), "abc");
  assert.deepEqual(result.value.list.map((each) => (each as File).name), [
    "empty.txt",
  ]);
  assert.ok(!("none" in result.value));
  refuses(t.object({ more: t.rest() }), form, ["/a type", "/list type"]);
  gives(t.object({ none: t.array(t.unknown()) }), form, { none: [] });
  refuses(
    a(t.unknown().refine((each) => (each as File).size < 3, "small")),
    form,
    ["/a refine"],
  );
  for (
    const inner of [
      t.string(),
      t.number(),
      t.object({}),
      t.element(),
      t.raw(),
    ] as Contract[]
  ) {
    refuses(a(inner), form, ["/a type"]);
  }
});

test("a polyfill is a form, and nothing else is", () => {
  const polyfill = {
    getAll: () => ["1"],
    forEach: (visit: (value: string, name: string) => void) => visit("1", "a"),
  };
  assert.deepEqual(validateForm(a(t.int32()), polyfill), {
    ok: true,
    value: { a: 1 },
  });
  for (
    const form of [
      undefined,
      null,
      "a=1",
      { a: "1" },
      { getAll: "1", forEach: "2" },
      [["a", "1"]],
      new Map(),
      new Headers(),
      Promise.resolve(),
    ]
  ) {
    assert.throws(() => validateForm(a(t.int32()), form as never), {
      name: "TypeError",
      message: /"form" is .* but must be a FormData or URLSearchParams/,
    });
  }
  assert.throws(
    () => validateForm({} as never, new FormData()),
    /"contract" is/,
  );
  assert.throws(
    () => check(a(t.int32()), "a=1&a=2", { duplicates: "all" as never }),
    /duplicates/,
  );
});

test("a value comes back from its entries, in either notation", () => {
  const Order = t.object({
    rows: t.array(
      t.object({
        id: t.bigint(),
        name: t.string(),
        on: t.boolean(),
        sizes: t.array(t.number()),
      }),
    ),
  });
  const row = fc.record({
    id: fc.bigInt(),
    name: fc.string(),
    on: fc.boolean(),
    sizes: fc.array(fc.integer().map((n) => n / 8)),
  }, { noNullPrototype: true });
  fc.assert(
    fc.property(fc.array(row), fc.boolean(), (rows, dots) => {
      const form = new FormData();
      for (const [index, { id, name, on, sizes }] of rows.entries()) {
        const add = (key: string, value: unknown) =>
          form.append(
            dots ? `rows.${index}.${key}` : `rows[${index}][${key}]`,
            `${value}`,
          );
        add("id", id);
        add("name", name);
        if (on) add("on", "on");
        for (const size of sizes) add("sizes", size);
      }
      gives(Order, form, { rows });
    }),
    SEEDED,
  );
});
