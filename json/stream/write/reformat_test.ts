import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import {
  chunked,
  factsOf,
  faultOf,
  jsonText,
  utf16,
  utf8,
} from "../../_testing.ts";
import { deserialize } from "../../values/deserialize.ts";
import {
  chunksOf,
  pause,
  streamText,
  stringifiable,
} from "../../writer/_testing.ts";
import { reformat, type ReformatOptions, ReformatStream } from "./reformat.ts";

function reformatted(
  input: string | Uint8Array,
  size: number,
  options?: ReformatOptions,
): Promise<string> {
  return streamText(reformat(chunked(input, size), options));
}

test("minifying removes white space and nothing else, at any chunk size", async () => {
  await fc.assert(
    fc.asyncProperty(
      jsonText(),
      fc.integer({ min: 1, max: 40 }),
      async (text, size) => {
        assert.equal(
          await reformatted(text, size),
          text.replace(/("(?:[^"\\]|\\[^])*")|\s+/g, "$1"),
        );
      },
    ),
    SEEDED,
  );
});

test("indenting is that of JSON.stringify", async () => {
  await fc.assert(
    fc.asyncProperty(stringifiable(), async (value) => {
      assert.equal(
        await reformatted(JSON.stringify(value), 99, { indent: "\t" }),
        JSON.stringify(value, null, "\t"),
      );
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("comments are kept on their lines, or dropped, at every cut", async () => {
  const text =
    '// head\n{"a": 1, // one\n  // about b\n"b" /* x */ : // y\n[2 /* two */, 3, // end\n]} // tail';
  for (let size = 1; size <= text.length; size++) {
    const options = { trailingCommas: true, comments: "keep" } as const;
    assert.equal(
      await reformatted(text, size, { ...options, indent: 2 }),
      '// head\n{\n  "a": 1, // one\n  // about b\n  "b": /* x */ // y\n    [\n    2, /* two */\n    3 // end\n  ]\n} // tail',
    );
    assert.equal(
      await reformatted(text, size, options),
      '// head\n{"a":1,// one\n// about b\n"b":/* x */// y\n[2,/* two */3// end\n]}// tail\n',
    );
    assert.equal(
      await reformatted(text, size, { ...options, comments: "skip" }),
      '{"a":1,"b":[2,3]}',
    );
  }
});

test("a long run of comments is passed on, and swallows no comma", async () => {
  for (const indent of [0, 1]) {
    const text = await reformatted(`[1,${"// note\n".repeat(30_000)}2]`, 4096, {
      comments: "keep",
      indent,
    });
    assert.equal(text.match(/\/\/ note\n/g)!.length, 30_000);
    assert.deepEqual(deserialize(text, { comments: "skip" }), [1, 2]);
  }
});

test("a string of any length passes through without being held", async () => {
  const text = JSON.stringify({ a: ["é😀\n\0<".repeat(120_000), 1] });
  const output = await reformatted(text, 50_001, {
    maxValueBytes: 2 ** 20,
    escape: "html",
  });
  assert.ok(output === text.replaceAll("<", "\\u003c"));
  await assert.rejects(reformatted(text, 50_001, { maxValueBytes: 100_000 }), {
    code: "limit",
  });
});

test("other encodings come out as UTF-8", async () => {
  assert.equal(await reformatted(utf16('\ufeff[ "é" ]', false), 3), '["é"]');
  assert.equal(await reformatted("\ufeff 1", 1), "1");
});

test("bad input errors the stream as it would fail deserialize", async () => {
  for (
    const text of [
      "",
      '{"a": [1,',
      "[1,]",
      "[1] 2",
      "// a\n1",
      "[NaN]",
      "[".repeat(1001),
    ]
  ) {
    const { error } = await chunksOf(reformat(chunked(text, 2)));
    assert.deepEqual(factsOf(error), faultOf(() => deserialize(text)));
  }
  assert.throws(
    () => reformat([], { comments: "emit" as never }),
    /"comments"/,
  );
});

test("the source is read only as fast as the output, and is cancelled with it", async () => {
  let pulls = 0;
  let reason: unknown;
  const source = new ReadableStream<Uint8Array>({
    pull: (controller) =>
      controller.enqueue(utf8(pulls++ ? "1, ".repeat(8192) : "[")),
    cancel: (why) => void (reason = why),
  }, { highWaterMark: 0 });
  const reader = reformat(source).getReader();
  await reader.read();
  await pause();
  assert.equal(pulls, 5);
  await reader.cancel("enough");
  assert.deepEqual([reason, source.locked], ["enough", false]);
});

test("ReformatStream pipes", async () => {
  const stream = new Blob(["[1.50,", "{}]"]).stream().pipeThrough(
    new ReformatStream({ indent: 1 }),
  );
  assert.equal(await streamText(stream), "[\n 1.50,\n {}\n]");
});

test("a comment stays with the entry that it stands before or behind", async () => {
  const long = JSON.stringify("x".repeat(200_000));
  for (
    const [text, expected] of [
      ["[1, /* about 2 */ 2]", "[\n 1,\n /* about 2 */\n 2\n]"],
      ["[1 /* about 1 */, 2]", "[\n 1, /* about 1 */\n 2\n]"],
      ["[1, /* a */ /* b */\n2]", "[\n 1, /* a */ /* b */\n 2\n]"],
      ["[1, /* a */\n/* b */ 2]", "[\n 1, /* a */\n /* b */\n 2\n]"],
      ["[1, /* last */]", "[\n 1 /* last */\n]"],
      [
        '{/* a */"a":1,/* b */"b":2}',
        '{\n /* a */\n "a": 1,\n /* b */\n "b": 2\n}',
      ],
      [`[1, /* long */ ${long}]`, `[\n 1,\n /* long */\n ${long}\n]`],
    ] as const
  ) {
    const options = {
      indent: 1,
      comments: "keep",
      trailingCommas: true,
    } as const;
    for (const size of text.length < 99 ? [1, 2, 7, 99] : [999]) {
      assert.equal(await reformatted(text, size, options), expected);
    }
    assert.equal(await reformatted(expected, 999, options), expected);
  }
});

test("a long line of comments is passed on before its end has come", async () => {
  let chunks = 0;
  function* endless() {
    yield utf8("[1,");
    for (; chunks < 1000; chunks++) yield utf8("/* note */".repeat(1000));
  }
  const reader = reformat(endless(), { comments: "keep" }).getReader();
  assert.equal((await reader.read()).value!.length, 65_536);
  assert.ok(chunks < 50);
  await reader.cancel();
});
