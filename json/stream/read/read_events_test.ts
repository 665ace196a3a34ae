import assert from "node:assert/strict";
import { test } from "node:test";
import { createParser } from "eventsource-parser";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import {
  all,
  chunked,
  drain,
  factsOf,
  jsonText,
  latin1,
  utf16,
  utf8,
} from "../../_testing.ts";
import { kernel } from "../../kernel/_kernel.ts";
import {
  deserialize,
  readEvents,
  type ReadEventsOptions,
  type ServerEvent,
  t,
} from "../../mod.ts";

/** The data and faults of a stream in their order, which must be the same however it is cut. */
async function read(
  input: string | Uint8Array,
  options?: ReadEventsOptions,
): Promise<unknown[]> {
  const results = [];
  for (const size of [4096, 1, 2, 7]) {
    const seen: unknown[] = [];
    const onError = (error: unknown) => seen.push(factsOf(error));
    for await (
      const { data } of readEvents(chunked(input, size), {
        ...options,
        onError,
      })
    ) {
      seen.push(data);
    }
    results.push(seen);
    assert.deepEqual(seen, results[0]);
  }
  return results[0]!;
}

/** As `read`, with each fault as `code@line:column`. */
async function brief(
  input: string | Uint8Array,
  options?: ReadEventsOptions,
): Promise<unknown[]> {
  return (await read(input, options)).map((result) => {
    const { code, line, column } = Object(result);
    return code ? `${code}@${line}:${column}` : result;
  });
}

function byPeer(text: string): ServerEvent<string>[] {
  const events: ServerEvent<string>[] = [];
  createParser({
    onEvent: ({ event, data }) =>
      events.push({ event: event || "message", id: "", data }),
    // The last line feed settles a final carriage return, which the peer holds back.
  }).feed(text.replace(/^\ufeff/, "") + (text.endsWith("\r") ? "\n" : ""));
  return events;
}

const lineEnd = fc.constantFrom("\n", "\n", "\r\n", "\r");

test("text events are those of eventsource-parser, at every cut", async () => {
  const line = fc.tuple(
    fc.constantFrom(
      "data",
      "data",
      "data",
      "event",
      "id",
      "retry",
      "",
      "Data",
      "data ",
      "dat",
      "other",
    ),
    fc.constantFrom("", ":", ": ", ":  "),
    fc.constantFrom(
      "",
      "a",
      "é😀",
      "a: b",
      "[DONE]",
      "12",
      "\t",
      "\0",
      "\ufeff",
    ),
    lineEnd,
  ).map((parts) => parts.join(""));
  const stream = fc.tuple(
    fc.constantFrom("", "\ufeff"),
    fc.array(fc.oneof(line, line, lineEnd), { maxLength: 12 }),
  )
    .map(([mark, lines]) => `${mark}:\n${lines.join("")}\n\n`);
  await fc.assert(
    fc.asyncProperty(stream, async (text) => {
      const bytes = utf8(text);
      const whole = await all(readEvents(bytes, { as: "text" }));
      // The peer does not carry ids over.
      assert.deepEqual(
        whole.map((event) => ({ ...event, id: "" })),
        byPeer(text),
      );
      assert.deepEqual(
        await all(readEvents(chunked(bytes, 1), { as: "text" })),
        whole,
      );
      for (let at = 1; at < bytes.length; at++) {
        assert.deepEqual(
          await all(
            readEvents([bytes.subarray(0, at), bytes.subarray(at)], {
              as: "text",
            }),
          ),
          whole,
        );
      }
    }),
    SEEDED,
  );
});

test("JSON events are what deserialize makes of their text", async () => {
  const event = fc.tuple(
    jsonText(),
    lineEnd,
    fc.constantFrom("", "event: é", ": ping", '{"a": 1}', "id: 1"),
  )
    .map(([text, end, other]) =>
      text.split(/\r\n|\r|\n/).map((line) =>
        `${other && other + end}data: ${line}${end}`
      ).join("") + end
    );
  await fc.assert(
    fc.asyncProperty(
      fc.array(event, { maxLength: 5 }),
      fc.integer({ min: 1, max: 300 }),
      async (events, size) => {
        const text = `:\n${events.join("")}`;
        const texts = await all(readEvents(utf8(text), { as: "text" }));
        const expected = texts.map((event) => ({
          ...event,
          data: deserialize(event.data),
        }));
        assert.equal(texts.length, events.length);
        assert.deepEqual(await all(readEvents(chunked(text, size))), expected);
        assert.deepEqual(
          await all(readEvents(chunked(text, size), { type: t.unknown() })),
          expected,
        );
        assert.deepEqual(
          await all(readEvents(chunked(text, size), { as: "bytes" })),
          texts.map((event) => ({ ...event, data: utf8(event.data.trim()) })),
        );
      },
    ),
    SEEDED,
  );
});

test("the type is reset after each event, and the id carries over", async () => {
  const text =
    "data: 1\n\nevent: a\nid: 7\ndata: 2\n\ndata: 3\n\nid: 8\nevent: b\n\ndata: 4\n\n" +
    "id: x\0\ndata: 5\n\ndata: 6\nid\n\n";
  for (const input of [utf8(text), utf16(`\ufeff${text}`, true)]) {
    const events = await all(readEvents(chunked(input, 3)));
    assert.deepEqual(
      events.map(({ event, id, data }) => `${event} ${id} ${data}`),
      [
        "message  1",
        "a 7 2",
        "message 7 3",
        "message 8 4",
        "message 8 5",
        "message  6",
      ],
    );
  }
});

test("[DONE] ends the stream and empty data is passed over, unless as text", async () => {
  const text =
    'data:\n\ndata: 1\n\ndata\ndata\n\ndata: "[DONE]"\n\ndata: [DONE]\n\ndata: 2\n\n';
  assert.deepEqual(await read(text), [1, "[DONE]"]);
  assert.deepEqual(await read(text, { as: "text" }), [
    "",
    "1",
    "\n",
    '"[DONE]"',
    "[DONE]",
    "2",
  ]);
  assert.deepEqual(await read("data: 1\n\ndata: [DONE]"), [1]);

  let cancelled = false;
  const neverEnds = new ReadableStream({
    start: (controller) =>
      controller.enqueue(utf8("data: 1\r\rdata: [DONE]\r\r")),
    cancel: () => void (cancelled = true),
  });
  assert.equal((await all(readEvents(neverEnds))).length, 1);
  assert.ok(cancelled);
});

test("an unfinished event counts only if no more could have belonged to its value", async () => {
  for (const end of ["", "\n"]) {
    assert.deepEqual(await read(`data: {"a":\ndata: 1}${end}`), [{ a: 1 }]);
    assert.deepEqual(await read(`data: [1]${end}`, { as: "text" }), ["[1]"]);
    assert.deepEqual(await read(`data: "a"${end}`), ["a"]);
    for (const rest of [": ping", "retry: 5", " "]) {
      assert.deepEqual(await read(`data: 1\n\n${rest}${end}`), [1]);
    }
    for (
      const rest of [
        "data: 12",
        "data: true",
        'data: {"a"',
        'data: "a',
        "data: hi",
        "data: [DON",
        "data:",
        "event: a",
      ]
    ) {
      for (const as of ["value", "text"] as const) {
        const { items, fault } = await drain(
          readEvents(utf8(`data: 1\n\n${rest}${end}`), { as }),
        );
        assert.deepEqual([items.length, fault?.code], [1, "truncated"], rest);
      }
    }
  }
  assert.deepEqual(await brief("data: 1\n\nda"), [1, "truncated@3:3"]);
  assert.deepEqual(await read(""), []);
});

test("a bad event has its place in the stream, and under onError the others go on", async () => {
  const text =
    'event: é\ndata: {"n": 1}\n\ndata: {"n": x}\n\n: é\r\ndata: {\r\ndata:"n": "a"}\r\n\r\n' +
    'data: {"n":\n\ndata: {"n": 2}\ndata: {"n": 3}\n\ndata: hi\n\nevent: last\ndata: {"n": 4}\n\n';
  const type = t.object({ n: t.number() });
  assert.deepEqual(await brief(text, { type }), [
    { n: 1 },
    "syntax@4:13",
    "type@8:11",
    "syntax@10:12",
    "syntax@13:7",
    "syntax@15:7",
    { n: 4 },
  ]);
  const messages = JSON.stringify(await read(text));
  assert.match(messages, /into a PartialJson.*blank line.*not JSON, pass as/);

  const events = await all(readEvents(utf8(text), { type, onError() {} }));
  assert.deepEqual(events.map(({ event, data }) => [event, data.n]), [
    ["é", 1],
    ["last", 4],
  ]);
  const { items, fault } = await drain(readEvents(utf8(text)));
  assert.deepEqual([items.length, fault?.line, fault?.pointer], [1, 4, "/n"]);
});

test("each item keeps its own fields when those around it fail their type", async () => {
  const text = [1, "a", 2, "b", "c", 3].map((data, id) =>
    `id: ${id}\ndata: ${JSON.stringify(data)}\n\n`
  ).join("");
  const events = await all(
    readEvents(utf8(text), {
      type: t.number(),
      onError: () => Promise.resolve(),
    }),
  );
  assert.deepEqual(events.map(({ id, data }) => [id, data]), [["0", 1], [
    "2",
    2,
  ], ["5", 3]]);
});

test("limits, bad bytes and reading options hold for each event", async () => {
  const long = `data: 1\n\ndata: "${
    "x".repeat(30)
  }"\ndata: 5\n\ndata: [1,\ndata: 2,\ndata: 3]\n\ndata: "12345678"\n\n`;
  assert.deepEqual(await brief(long, { maxValueBytes: 10 }), [
    1,
    "limit@3:1",
    "limit@6:1",
    "12345678",
  ]);
  assert.deepEqual(await brief("data: [[1]]\n\n", { maxDepth: 1 }), [
    "limit@1:8",
  ]);
  assert.deepEqual(
    await brief("data: /**/\n\ndata: [1,]\n\n", {
      comments: "skip",
      trailingCommas: true,
    }),
    [[1]],
  );

  const damaged = latin1(
    ': \xff\ndata: "\xff"\n\nevent: \xff\ndata: 1\n\ndata: "\xef\xbf\xbd"\n\n',
  );
  assert.deepEqual(await brief(damaged), [
    "encoding@2:8",
    "encoding@4:8",
    "\ufffd",
  ]);
  assert.deepEqual(await brief(damaged, { as: "text" }), [
    "encoding@2:8",
    "encoding@4:8",
    '"\ufffd"',
  ]);
  assert.throws(
    () => readEvents([], { as: "text", type: t.string() }),
    /^TypeError.*exclude each other/,
  );
});

test("a body in another format is an error that names it, also under onError", async () => {
  const bodies = {
    '{"error": {"message": "bad key"}}':
      /plain JSON.*"bad key"}}; .*deserialize/,
    '\n {\n  "error": 1\n}\n\n': /plain JSON.*{ "error": 1 };/,
    '{"a": 1}\n{"a": 2}\n': /plain JSON.*readLines or readValues/,
    [`[${"1,".repeat(999)}1]`]: /plain JSON.*1,1…;/,
    'data: 1\n\n{\n"error": "overloaded"}\n': /line 3.*plain JSON.*overloaded/,
    'data: 1\n\n{"error": "overloaded"}\n\n\n':
      /line 3.*plain JSON.*overloaded/,
    'event: error\r\n{"code": 529}\r\n\r\n': /line 2.*plain JSON.*529/,
    "\x1e{}\n": /RFC 7464.*readValues/,
    "<!DOCTYPE html>\n\n": /HTML page/,
    "Bad Gateway\n": /not server-sent events: Bad Gateway/,
  };
  for (const [body, message] of Object.entries(bodies)) {
    const { fault } = await drain(readEvents(utf8(body), { onError() {} }));
    assert.match(fault!.message, message);
    assert.deepEqual((await drain(readEvents(chunked(body, 1)))).fault, fault);
  }
});

test("a line of JSON that the stream goes on after is ignored, as the standard says", async () => {
  for (const after of [": ping\n\n", "id: 2\n\n", "data: [DONE]\n\n"]) {
    const body = `data: 1\n\n{"a": 1}\n\n${after}`;
    assert.deepEqual(await all(readEvents(chunked(body, 1))), [
      { event: "message", id: "", data: 1 },
    ]);
  }
});

test("the kernel builds the data of a chunk's events in one go", {
  skip: !kernel(),
}, async () => {
  const text = 'event: a\ndata: {"n": 1}\n\n'.repeat(500);
  const before = { ...kernel()!.scanned };
  assert.equal((await all(readEvents(utf8(text)))).length, 500);
  const { values, index } = kernel()!.scanned;
  assert.ok(
    values - before.values > 0.9 * text.length &&
      values - before.values < 1.5 * text.length,
  );
  assert.equal(index, before.index);
});
