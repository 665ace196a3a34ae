import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import {
  all,
  chunked,
  drain,
  expectedValue,
  jsonText,
  utf8,
} from "../../_testing.ts";
import { Kernel } from "../../kernel/_kernel.ts";
import { NEEDS_KERNEL } from "../../kernel/_testing.ts";
import {
  type JsonElement,
  readItems,
  type ReadItemsOptions,
  ReadItemsStream,
} from "../../mod.ts";

/** The outcome of reading `text`, which must be the same in chunks of every size. */
async function read(text: string, options?: ReadItemsOptions) {
  const whole = await drain(readItems([utf8(text)], options));
  for (const size of [1, 2, 7, 100]) {
    assert.deepEqual(
      await drain(readItems(chunked(text, size), options)),
      whole,
    );
  }
  return whole;
}

/** A source that gives `chunks` and then stays open. */
function openSource(...chunks: string[]) {
  const log = { pulls: 0, cancels: [] as unknown[] };
  const stream = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (log.pulls < chunks.length) {
        controller.enqueue(utf8(chunks[log.pulls++]));
      }
    },
    cancel: (reason) => void log.cancels.push(reason),
  }, { highWaterMark: 0 });
  return { stream, log };
}

test("gives generated items as values, elements and bytes, in any chunks", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(jsonText()),
      fc.integer({ min: 1, max: 300 }),
      async (texts, size) => {
        const source = () =>
          chunked(
            `{"skip": [${texts}], "a": [0, {"rows": [${texts}]}], "z": 1}`,
            size,
          );
        const at = "/a/1/rows";
        assert.deepEqual(
          await all(readItems(source(), { at })),
          texts.map((text) => expectedValue(text)),
        );
        assert.deepEqual(
          await all(readItems(source(), { at, as: "bytes" })),
          texts.map((text) => utf8(text.trim())),
        );
        const elements = await all(readItems(source(), { at, as: "element" }));
        assert.deepEqual(
          elements.map((item) => [item.pointer, item.rawText()]),
          texts.map((text, i) => [`${at}/${i}`, text.trim()]),
        );
      },
    ),
    SEEDED,
  );
});

test("reads every kind of source", async () => {
  const bytes = utf8("[1,2]");
  const sources = [
    new Response(bytes),
    new Blob([bytes]),
    new Blob([bytes]).stream(),
    [bytes],
    (async function* () {
      yield bytes;
    })(),
  ];
  for (const source of sources) {
    assert.deepEqual(await all(readItems(source)), [1, 2]);
  }
  assert.throws(() => readItems("[1]" as never), /"source"/);
  assert.throws(() => readItems([], { at: "rows" }), /"at"/);
  assert.throws(() => readItems([], AbortSignal.abort() as never), /"options"/);
  assert.throws(
    () => readItems([], { onProgress: 1 as never }),
    /"onProgress"/,
  );
});

test("gives an object's members as pairs", async () => {
  const text = '{"b": 1, "a": [12345678901234567890], "b": "x"}';
  assert.deepEqual((await read(text)).items, [["b", 1], ["a", [
    12345678901234567890n,
  ]], ["b", "x"]]);
  assert.deepEqual((await read(text, { duplicates: "first" })).items.length, 2);
  assert.equal(
    (await read(text, { duplicates: "reject" })).fault?.code,
    "duplicate",
  );
  assert.deepEqual(
    (await read('{"a": 1}', { members: true, as: "bytes" })).items,
    [["a", utf8("1")]],
  );
  assert.match(
    (await read(text, { as: "bytes" })).fault!.message,
    /expected an array.*members: true/,
  );
  assert.match(
    (await read("[]", { members: true })).fault!.message,
    /expected an object/,
  );
});

test("a pointer that matches nothing, a scalar or two places is an error", async () => {
  const fault = async (text: string) => {
    const { code, pointer, offset } = (await read(text, { at: "/a/rows" }))
      .fault!;
    return [code, pointer, offset].join(" ");
  };
  assert.equal(await fault('{"a": {"row": []}}'), "missing /a/rows 6");
  assert.equal(await fault("[]"), "missing /a/rows 0");
  assert.equal(await fault('{"a": {"rows": null}}'), "type /a/rows 15");
  assert.equal(await fault('{"a": {"rows": []}, "a": {}}'), "duplicate /a 25");
  assert.deepEqual(
    await read('{"r": [1], "r": [2]}', { at: "/r", duplicates: "first" }),
    { items: [1] },
  );
  assert.deepEqual(await read('{"r": []}', { at: "/r" }), { items: [] });
});

test("every good item comes before the fault, and no doubtful one", async () => {
  const cases: [string, unknown[], string, ReadItemsOptions?][] = [
    ['[{"q":1},{"q":2}', [{ q: 1 }, { q: 2 }], "truncated"],
    ["[1,23", [1], "truncated"],
    ["[1,2,03]", [1, 2], "syntax"],
    ["[1,2] x", [1, 2], "syntax"],
    [`[1,2,${"9".repeat(10_001)},3]`, [1, 2], "limit"],
    ['[1,{"a":1,"a":2},3]', [1], "duplicate", { duplicates: "reject" }],
    ["[1,[],[[]]]", [1, []], "limit", { maxDepth: 2 }],
  ];
  for (const [text, items, code, options] of cases) {
    const result = await read(text, options);
    assert.deepEqual([result.items, result.fault?.code], [items, code], text);
  }
});

test("maxValueBytes limits an item, not the stream", async () => {
  const text = `[${"[1,2,3,4],".repeat(50)} [1,2,3,45], 0]`;
  const { items, fault } = await read(text, { maxValueBytes: 9 });
  assert.deepEqual([items.length, fault?.code, fault?.offset, fault?.pointer], [
    50,
    "limit",
    502,
    "/50",
  ]);
  assert.equal((await read(text, { maxValueBytes: 10 })).items.length, 52);
});

test("a fault at the very limit is the same error, however far it takes to see it", async () => {
  for (
    const fault of ["/x", "nux", "-Infinity", "é", '"\\u00zz"', "-x", "1.x"]
  ) {
    const codes = new Set();
    for (let maxValueBytes = 1; maxValueBytes < 16; maxValueBytes++) {
      codes.add(
        (await read(`[[1,2,${fault}]]`, { comments: "skip", maxValueBytes }))
          .fault?.code,
      );
    }
    assert.deepEqual([...codes], ["limit", "syntax"]);
  }
});

test("lenient input is read, and positions stay right far into it", async () => {
  const row = '{"é": 1, /* c */ "b": [NaN,],},\r\n';
  const options = {
    comments: "skip",
    trailingCommas: true,
    nonFinite: "bare",
  } as const;
  const { items, fault } = await read(`[${row.repeat(400)}"é", ?]`, options);
  assert.deepEqual([items.length, items[399]], [401, { é: 1, b: [NaN] }]);
  assert.deepEqual([fault?.line, fault?.column, fault?.pointer], [
    401,
    6,
    "/401",
  ]);
});

test("items far larger than a chunk or a window are read", async () => {
  const items = [
    { s: "é\n".repeat(100_000), n: Array(50_000).fill(1) },
    "x".repeat(200_000),
    1,
  ];
  for (const size of [1000, 65_536, 1e7]) {
    assert.deepEqual(
      await all(readItems(chunked(JSON.stringify(items), size))),
      items,
    );
  }
});

test("an item comes as soon as it is complete, and the source is read only on demand", async () => {
  const { stream, log } = openSource('[{"a":1}', ',"b', '",true', ",4");
  const progress: number[] = [];
  const items = readItems(stream, {
    onProgress: (bytes) => progress.push(bytes),
  });
  assert.deepEqual([(await items.next()).value, log.pulls], [{ a: 1 }, 1]);
  assert.deepEqual(
    (await Promise.all([items.next(), items.next()])).map((step) => step.value),
    ["b", true],
  );
  assert.deepEqual([log.pulls, progress], [3, [8, 11, 17]]);
  const pending = items.next();
  await items.return!();
  assert.deepEqual([(await pending).done, (await items.next()).done], [
    true,
    true,
  ]);
});

test("break, a fault and an abort each cancel the source once and release it", async () => {
  const left = openSource("[1,2,");
  for await (const _ of readItems(left.stream)) break;
  const unread = openSource();
  await readItems(unread.stream).return!();
  const bad = openSource("[1,?");
  assert.equal((await drain(readItems(bad.stream))).fault?.code, "syntax");

  const sources = [left, unread, bad];
  for (const text of ["[1,2,3,", "[1,"]) {
    const controller = new AbortController();
    sources.push(openSource(text));
    const items = readItems(sources.at(-1)!.stream, {
      signal: controller.signal,
    });
    await items.next();
    const hanging = text === "[1," ? items.next() : undefined;
    controller.abort(new Error("enough"));
    await assert.rejects(hanging ?? items.next(), /enough/);
  }
  for (const { stream, log } of sources) {
    assert.deepEqual([log.cancels.length, stream.locked], [1, false]);
  }
});

test("a source's own error comes after the items before it", async () => {
  function* failing() {
    yield utf8("[1,2,");
    throw new Error("network");
  }
  const seen: unknown[] = [];
  await assert.rejects(async () => {
    for await (const item of readItems(failing())) seen.push(item);
  }, /network/);
  assert.deepEqual(seen, [1, 2]);
});

test("two streams interleaved never see each other's data", async () => {
  const rows = (letter: string) =>
    Array.from(
      { length: 3000 },
      (_, i) => ({ [letter]: letter.repeat(i % 40) }),
    );
  const [a, b] = ["a", "b"].map((letter) =>
    readItems(chunked(JSON.stringify(rows(letter)), 9000), { as: "element" })
  );
  const seen: JsonElement[][] = [];
  for await (const item of a) seen.push([item, (await b.next()).value]);
  assert.deepEqual(
    [0, 1].map((side) => seen.map((pair) => pair[side].toValue())),
    [rows("a"), rows("b")],
  );
});

test("ReadItemsStream loses no item to a fault, and cancels upstream", async () => {
  const piped = new Blob(['[{"q":1},{"q":2}']).stream().pipeThrough(
    new ReadItemsStream(),
  );
  await new Promise((resolve) => setTimeout(resolve, 5));
  const { items, fault } = await drain(piped);
  assert.deepEqual([items, fault?.code], [[{ q: 1 }, { q: 2 }], "truncated"]);

  const { stream, log } = openSource("[1,2,");
  const transform = new ReadItemsStream();
  const piping = stream.pipeTo(transform.writable).catch((reason) => reason);
  const reader = transform.readable.getReader();
  assert.equal((await reader.read()).value, 1);
  await reader.cancel("enough");
  assert.deepEqual([await piping, log.cancels], ["enough", ["enough"]]);
});

test(
  "an item that comes in many small chunks is not scanned again at each",
  NEEDS_KERNEL,
  async () => {
    const item = Array(3000).fill(0);
    const text = JSON.stringify([item, item]);
    const { fillWindow } = Kernel.prototype;
    let scanned = 0;
    Kernel.prototype.fillWindow = function (bytes, start, end) {
      scanned += end - start;
      return fillWindow.call(this, bytes, start, end);
    };
    try {
      assert.deepEqual(await all(readItems(chunked(text, 16))), [item, item]);
    } finally {
      Kernel.prototype.fillWindow = fillWindow;
    }
    assert.ok(scanned < 5 * text.length, `${scanned}`);
  },
);
