import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { NEEDS_DATA, SEEDED } from "../../../_tools/testing.ts";
import { all, chunked, drain, faultOf, utf16, utf8 } from "../../_testing.ts";
import {
  deserialize,
  JsonPath,
  queryStream,
  type QueryStreamOptions,
  t,
} from "../../mod.ts";
import {
  anyPath,
  complianceCases,
  smallValue,
  streamOrder,
} from "../../query/_testing.ts";

/** Each match as `pointer=text`, and then the code of the fault, which must be the same at every cut. */
async function found(
  text: string,
  path: string,
  options?: QueryStreamOptions,
): Promise<string[]> {
  const read = (size: number) =>
    drain(queryStream(chunked(text, size), path, { ...options, as: "bytes" }));
  const whole = await read(text.length + 1);
  for (const size of text.length < 1000 ? [1, 2, 7, 30] : [1000]) {
    assert.deepEqual(await read(size), whole);
  }
  const matches = whole.items.map(({ pointer, value }) =>
    `${pointer}=${new TextDecoder().decode(value)}`
  );
  return whole.fault
    ? [...matches, `${whole.fault.code} at ${whole.fault.pointer}`]
    : matches;
}

test("each match comes once, in document order, before the matches inside it", async () => {
  assert.deepEqual(await found("[5, 6, 7]", "$[2, 0, 0, :1]"), [
    "/0=5",
    "/2=7",
  ]);
  assert.deepEqual(await found('{"b": {"a": 1}, "a": {"a": [2]}}', "$..a"), [
    "/b/a=1",
    '/a={"a": [2]}',
    "/a/a=[2]",
  ]);
  assert.deepEqual(await found("[[[1]]]", "$..*..*"), ["/0/0=[1]", "/0/0/0=1"]);
  assert.deepEqual(await found(" 1.50 ", "$"), ["=1.50"]);
  assert.deepEqual(await found("1", "$..*"), []);
});

test("a pointer has its index in full, however large", async () => {
  const indices = [0, 99, 100, 909, 10_000, 10_203, 1_000_001];
  const matches = await all(
    queryStream(utf8(`[${"0,".repeat(1_000_001)}0]`), `$[${indices}]`),
  );
  assert.deepEqual(
    matches.map(({ pointer }) => pointer),
    indices.map((index) => `/${index}`),
  );
});

test("an index chooses no member, and a name no item", async () => {
  const text = '[{"0": "name", "\\u00e9": 1, "é": 2, "*": 3}, ["item"]]';
  assert.deepEqual(await found(text, "$.*[0]"), ['/1/0="item"']);
  assert.deepEqual(await found(text, "$.*['0', '*']"), [
    '/0/0="name"',
    "/0/*=3",
  ]);
  assert.deepEqual(await found(text, "$..é"), ["/0/é=1", "/0/é=2"]);
});

test("random paths give what query gives, at any cut and as JSON Lines", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(smallValue(), { minLength: 1, maxLength: 4 }),
      anyPath({ streaming: true }),
      fc.integer({ min: 1, max: 200 }),
      async (values, path, size) => {
        const text = JSON.stringify(values);
        const expected = streamOrder(text, path);
        assert.deepEqual(
          await all(queryStream(chunked(text, size), path)),
          expected,
        );
        const lines = values.map((value) => JSON.stringify(value)).join("\n");
        assert.deepEqual(
          await all(
            queryStream(chunked(lines, size), path, { multipleValues: true }),
          ),
          expected,
        );
      },
    ),
    { ...SEEDED, numRuns: 400 },
  );
});

test(
  "the compliance suite's paths stream or are refused",
  NEEDS_DATA,
  async () => {
    let streamed = 0;
    for (const { name, selector, document } of complianceCases()) {
      if (document === undefined) continue;
      const text = JSON.stringify(document);
      let matches;
      try {
        matches = queryStream(chunked(text, 5), selector);
      } catch (error) {
        assert.ok(
          error instanceof TypeError && /-\d|.\$/s.test(selector),
          name,
        );
        continue;
      }
      assert.deepEqual(await all(matches), streamOrder(text, selector), name);
      streamed++;
    }
    assert.ok(streamed > 350);
  },
);

test("what cannot stream is refused with the remedy, and the source is untouched", () => {
  const source = new Blob(["[]"]).stream();
  for (
    const [path, remedy] of [
      ["$.rows[?@.a == $.b]", /write the value that it stands for/],
      ["$[?@[?count($.*) > 1]]", /\$ inside a filter/],
      ["$..[0, -1]", /-1 counts from the end .* write \[\*\]/],
      ["$[-2:]", /-2 counts from the end/],
      ["$[:-3]", /-3 counts from the end/],
      ["$[::-1]", /write a positive step/],
    ] as const
  ) {
    assert.throws(() => queryStream(source, path), {
      name: "TypeError",
      message: remedy,
    });
    assert.throws(
      () => queryStream(source, JsonPath.parse(path)),
      /or use query on input/,
    );
  }
  assert.throws(
    () => queryStream(source, "$", { multipleValues: true }),
    /write \$\[\*\]/,
  );
  assert.throws(() => queryStream(source, "rows"), SyntaxError);
  assert.throws(
    () => queryStream(source, "$", { maxSteps: 1.5 }),
    /"maxSteps"/,
  );
  assert.throws(
    () => queryStream(source, "$", { multipleValues: 1 as never }),
    /"multipleValues"/,
  );
  assert.equal(source.locked, false);
});

test("inside a filter an index may count from the end, and numbers are exact", async () => {
  const text = "[[1, 9007199254740992], [2, 9007199254740993]]";
  assert.deepEqual(await found(text, "$[?@[-1] == 9007199254740993][0]"), [
    "/1/0=2",
  ]);
});

test("top-level values count as the items of one array", async () => {
  const options = { multipleValues: true };
  const log =
    '{"level": "error", "msg": "a"}\r\n\n{"level": "info",\n"msg": "b"}{"level": "error", "msg": "c"} 7\n[8]';
  assert.deepEqual(await found(log, '$[?@.level == "error"].msg', options), [
    '/0/msg="a"',
    '/2/msg="c"',
  ]);
  assert.deepEqual(await found(log, "$[3:]", options), ["/3=7", "/4=[8]"]);
  assert.deepEqual(await found(log, "$..[0]", options), [
    '/0={"level": "error", "msg": "a"}',
    "/4/0=8",
  ]);
  assert.deepEqual(await found(log, "$.msg", options), []);
  assert.deepEqual(
    await found('\x1e{"n": 1}\n\x1e{"n": 2}\n', "$[1].n", options),
    ["/1/n=2"],
  );
  assert.deepEqual(await found(" \n", "$[*]", options), []);
  assert.deepEqual(await found('{"n": 1}\n{"n": oops}', "$[*].n", options), [
    "/0/n=1",
    "syntax at /1/n",
  ]);
  assert.deepEqual(await found("[1]\n[2]", "$[*]"), ["/0=1", "syntax at "]);
});

test("a fault's pointer starts with the index of its top-level value", async () => {
  const faultIn = async (
    last: string,
    path: string,
    options?: QueryStreamOptions,
  ) =>
    (await found(`1\n[2]\n${last}`, path, { ...options, multipleValues: true }))
      .at(-1);
  for (const path of ["$[*]", "$[0]", "$..a", "$[?@.a]"]) {
    assert.equal(await faultIn("oops", path), "syntax at /2");
    assert.equal(await faultIn('{"a": [1, }', path), "syntax at /2/a/1");
    assert.equal(await faultIn('{"a": [1', path), "truncated at /2/a/0");
    assert.equal(await faultIn('"cut', path), "truncated at /2");
  }
  assert.equal(
    await faultIn("[1, 2, 3, 4]", "$[*]", { maxValueBytes: 11 }),
    "limit at /2",
  );
  assert.equal(
    await faultIn('{"a": 1, "a": 2}', "$[*].a", { duplicates: "reject" }),
    "duplicate at /2/a",
  );
  const { fault } = await drain(
    queryStream(utf8("1\n[2]\n[3, x]"), "$[*]", { multipleValues: true }),
  );
  assert.equal(fault?.pointer, "/2/1");
});

test("a contract reads each match, and not the candidates", async () => {
  const text =
    '[{"id": "none"}, {"ok": true, "id": 9007199254740993}, {"ok": true, "id": "x"}]';
  const { items, fault } = await drain(
    queryStream(utf8(text), "$[?@.ok].id", { type: t.bigint() }),
  );
  assert.deepEqual(items, [{ pointer: "/1/id", value: 9007199254740993n }]);
  assert.deepEqual([fault?.code, fault?.pointer, fault?.column], [
    "type",
    "/2/id",
    75,
  ]);
});

test("elements have their places, and outlive their chunk", async () => {
  const text = '[{"n": 1},\n {"n": 2, "é": [3]}]';
  const matches = await all(
    queryStream(chunked(utf16(text, true), 9), "$[?@.n > 1]..*", {
      as: "element",
    }),
  );
  assert.deepEqual(
    matches.map(({ value }) =>
      `${value.pointer} ${value.location.line}:${value.location.column} ${value}`
    ),
    ["/1/n 2:8 2", "/1/é 2:16 [3]", "/1/é/0 2:17 3"],
  );
});

test("a fault comes after the matches before it, and is the one that deserialize gives", async () => {
  for (
    const text of [
      '[{"n": 1}, {"n": 2}, {"n": 3,]',
      '[{"n": 1}, {"n": 2}, {"n"',
      '[{"n": 1}, {"n": 2}] x',
    ]
  ) {
    const { items, fault } = await drain(
      queryStream(utf8(text), "$[?@.n > 1].n"),
    );
    assert.deepEqual(items, [{ pointer: "/1/n", value: 2 }]);
    assert.deepEqual(fault, faultOf(() => deserialize(text)));
  }
});

test("a filter sees repeated names as duplicates says", async () => {
  const text = '[{"n": 2, "id": 0}, {"n": 1, "n": 2, "id": 1}]';
  const path = "$[?@.n == 2].id";
  assert.deepEqual(await found(text, path), ["/0/id=0", "/1/id=1"]);
  assert.deepEqual(await found(text, path, { duplicates: "first" }), [
    "/0/id=0",
  ]);
  assert.deepEqual(await found(text, path, { duplicates: "reject" }), [
    "/0/id=0",
    "duplicate at /1/n",
  ]);
});

test("only a match or a candidate is held, and not one that the filter does not look into", async () => {
  const rows = Array.from({ length: 500 }, (_, n) => ({ n, s: `s${n}` }));
  const text = JSON.stringify({ rows });
  const options = { maxValueBytes: 200 };
  for (
    const path of [
      "$.rows[?@.n == 7].s",
      "$..[?@.n == 7].s",
      "$..[?@ == 's7']",
      "$..[?match(@, '.7')]",
      "$[?!@.n][7].s",
    ]
  ) {
    const [first, ...rest] = await found(text, path, options);
    assert.equal(first, '/rows/7/s="s7"', path);
    assert.deepEqual(rest, [], path);
  }
  assert.deepEqual(await found(text, "$[?length(@) > 1][7]", options), [
    "limit at /rows",
  ]);
});

test("a filter whose work explodes is a limit error at its candidate", async () => {
  const text = `[[[[1]]], ${"[".repeat(60)}${"]".repeat(60)}]`;
  assert.deepEqual(
    await found(text, "$[?@..*..*..*][0][0][0]", { maxSteps: 10_000 }),
    ["/0/0/0/0=1", "limit at /1"],
  );
});

test("depth, and a path with very many states, are no trouble", async () => {
  const deep = "[".repeat(20_000) + "7" + "]".repeat(20_000);
  for (const path of ["$..*..*..*..[?@ == 7]", "$[?@[0]]..[?@ == 7]"]) {
    const matches = await all(
      queryStream(utf8(deep), path, { maxDepth: Infinity }),
    );
    assert.deepEqual(matches.map(({ value }) => value), [7]);
  }

  // The state of a leaf tells which of its twelve ancestors are named a.
  const tree = (depth: number): unknown =>
    depth === 0 ? 0 : { a: tree(depth - 1), b: tree(depth - 1) };
  const text = JSON.stringify(tree(12));
  const path = `$..a${".*".repeat(11)}`;
  assert.deepEqual(
    await all(queryStream(utf8(text), path)),
    streamOrder(text, path),
  );
});

test("a match comes before more is read, and leaving or aborting cancels the source", async () => {
  for (const leave of ["break", "abort"]) {
    let pulls = 0;
    let cancels = 0;
    const source = new ReadableStream({
      pull: (controller) =>
        controller.enqueue(utf8(pulls++ === 0 ? '[{"n": 1}' : ', {"n": 1}')),
      cancel: () => void cancels++,
    }, { highWaterMark: 0 });
    const controller = new AbortController();
    const loop = async () => {
      for await (
        const _ of queryStream(source, "$[?@.n].n", {
          signal: controller.signal,
        })
      ) {
        if (leave === "break") break;
        controller.abort(new Error("enough"));
      }
    };
    await (leave === "break" ? loop() : assert.rejects(loop, /enough/));
    assert.deepEqual([pulls, cancels, source.locked], [1, 1, false]);
  }
});
