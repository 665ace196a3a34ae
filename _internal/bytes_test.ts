// These tests have types, since that the calls compile is half of what they show.

import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { bytesOf, cutAt, CUTS, detach } from "../memory/_testing.ts";
import {
  BinaryData,
  BufferWriter,
  ByteSequence,
  type ByteSource,
  castView,
  comparers,
  deserialize,
  Dictionary,
  HashSet,
  JsonDocument,
  JsonEncodedText,
  JsonNode,
  JsonRaw,
  JsonReader,
  JsonWriter,
  List,
  MemoryStream,
  readItems,
  ReadItemsStream,
  ReadonlySpan,
  SequenceReader,
  serialize,
  serializeToStream,
  Span,
  streamFromBytes,
  streamFromText,
  stringify,
  StringSpan,
  t,
  writableToBuffer,
  writableToWriter,
} from "../mod.ts";
import { ChunkReader } from "./chunk_reader.ts";

/** `text` in each of the library's types, with other bytes on both sides. */
function formsOf(text: string) {
  const padded = bytesOf(`<${text}>`);
  const length = padded.length - 2;
  return [
    ByteSequence.from(cutAt(padded, [2, 3])).slice(1, length),
    ByteSequence.from(padded).slice(1, length),
    BinaryData.fromBytes(padded).slice(1, length),
    Span.of(padded, 1, length),
    ReadonlySpan.of(padded, 1, length),
  ];
}

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

async function chunksOf(source: ByteSource): Promise<Uint8Array[]> {
  const reader = new ChunkReader(source);
  const chunks = [];
  for (let chunk; (chunk = await reader.read());) chunks.push(chunk);
  return chunks;
}

test("whole JSON is read from each type", () => {
  for (const input of formsOf('["é",1]')) {
    assert.deepEqual(deserialize(input), ["é", 1]);
    assert.deepEqual(JsonDocument.parse(input).root.toValue(), ["é", 1]);
    assert.equal(JsonNode.parse(input).toString(), '["é",1]');
    assert.deepEqual(t.array(t.unknown()).deserialize(input), ["é", 1]);
    assert.equal(new JsonRaw(input).toString(), '["é",1]');
    assert.deepEqual(new JsonWriter().raw(input).toBytes(), bytesOf('["é",1]'));
    const pushed = JsonReader.incremental();
    pushed.push(input);
    for (const reader of [new JsonReader(input), pushed]) {
      assert.ok(reader.read() && reader.read());
      assert.ok(formsOf("é").every((text) => reader.textEquals(text)));
      const target = new Uint8Array(3);
      assert.equal(reader.copyString(Span.of(target, 1)), 2);
      assert.deepEqual(target, bytesOf("\0é"));
    }
  }
  for (const bytes of formsOf("abc")) {
    assert.deepEqual(
      new JsonWriter().bytes(bytes).toBytes(),
      bytesOf('"YWJj"'),
    );
    assert.equal(JsonEncodedText.fromBytes(bytes).toString(), "abc");
  }
});

test("each type is a source, and a chunk of one", async () => {
  for (const bytes of formsOf("[1,22]")) {
    for (
      const items of [
        readItems(bytes),
        readItems([bytes]),
        readItems(ReadableStream.from([bytes])),
        readItems(MemoryStream.fromBytes(bytes)),
        ReadableStream.from([bytes]).pipeThrough(new ReadItemsStream()),
      ]
    ) assert.deepEqual(await all(items), [1, 22]);
  }
});

test("a source's chunks are views of its own memory", async () => {
  const bytes = bytesOf("abcdef");
  const sequence = ByteSequence.from(cutAt(bytes, [2, 4]));
  const sources: [ByteSource, number][] = [
    [sequence, 3],
    [[sequence, ByteSequence.from([])], 4],
    [MemoryStream.fromBytes(sequence), 3],
    [MemoryStream.fromBytes(bytes), 1],
    [BinaryData.fromBytes(bytes), 1],
    [Span.of(bytes), 1],
  ];
  for (const [source, count] of sources) {
    const chunks = await chunksOf(source);
    assert.equal(chunks.length, count);
    assert.ok(chunks.every((c) => c.length === 0 || c.buffer === bytes.buffer));
    assert.ok(ByteSequence.from(chunks).equals(bytes));
  }
});

test("a MemoryStream is a source from its position, which it moves", async () => {
  const file = new MemoryStream();
  file.writeSync(bytesOf("head" + JSON.stringify(Array(50_000).fill(7))));
  file.seekSync(4);
  assert.equal((await all(readItems(file))).length, 50_000);
  assert.equal(file.position, file.length);
  assert.deepEqual(await chunksOf(file), []);
});

test("memory, binary and collections take each type", async () => {
  const abc = bytesOf("abc");
  const text = ByteSequence.from(bytesOf("abc-abc"));
  for (const bytes of formsOf("abc")) {
    assert.ok(ByteSequence.from(bytes).equals(abc));
    assert.ok(ByteSequence.from([bytes, bytesOf("-"), bytes]).equals(text));
    assert.ok(text.startsWith(bytes) && text.endsWith(bytes));
    assert.ok(text.slice(4).equals(bytes) && !text.slice(3, 3).equals(bytes));
    assert.equal(text.indexOf(bytes, 1), 4);
    assert.equal(new SequenceReader(bytes).readUint16(), 0x6162);
    assert.equal(new SequenceReader(text.slice(1)).readUntil(bytes).length, 3);
    assert.ok(Span.of(abc).equals(bytes));
    assert.equal(Span.of(text.toBytes()).indexOfSequence(bytes, 1), 4);
    assert.deepEqual(castView(bytes, Int8Array), Int8Array.of(97, 98, 99));

    assert.equal(BinaryData.fromBytes(bytes).toString(), "abc");
    assert.ok(BinaryData.fromString("abc").equals(bytes));
    assert.ok(!BinaryData.fromString("abd").equals(bytes));
    assert.equal(await new Response(streamFromBytes(bytes)).text(), "abc");

    const [writer, file] = [new BufferWriter(), new MemoryStream()];
    const fixed = writableToBuffer(Span.of(new Uint8Array(9), 1));
    writer.write(bytes);
    file.writeSync(bytes);
    for (const sink of [writableToWriter(writer), file.writable, fixed]) {
      await sink.getWriter().write(bytes);
    }
    assert.deepEqual(writer.written, bytesOf("abcabc"));
    assert.equal(file.toBinaryData().toString(), "abcabc");
    assert.deepEqual(fixed.written, abc);

    assert.equal(Dictionary.from([["abc", 1]]).getByText(bytes), 1);
    const set = new HashSet<typeof bytes | Uint8Array>({
      comparer: comparers.bytes,
    });
    assert.ok(set.add(abc).has(bytes));
  }
});

test("a Span is written to, and what cannot be is refused", () => {
  const bytes = new Uint8Array(5);
  ByteSequence.from(bytesOf("ab")).copyTo(Span.of(bytes, 1));
  MemoryStream.fromBytes(bytesOf("cd")).readSync(Span.of(bytes, 3, 1));
  MemoryStream.fromBytes(Span.of(bytes, 4), { writable: true })
    .writeSync(bytesOf("e"));
  assert.deepEqual(bytes, bytesOf("\0abce"));
  for (const form of formsOf("abc").filter((form) => !("set" in form))) {
    for (
      const write of [
        () => ByteSequence.from([]).copyTo(form as never),
        () => Span.of([1]).copyTo(form as never),
        () => new MemoryStream().readSync(form as never),
        () => MemoryStream.fromBytes(form, { writable: true }),
        () => writableToBuffer(form as never),
      ]
    ) assert.throws(write, /must be (writable|a Uint8Array or a Span)/);
  }
});

test("what only looks like bytes is refused", () => {
  assert.throws(
    () => deserialize(Span.of(Float64Array.of(49)) as never),
    /"input" is a span over a Float64Array but must be one over a Uint8Array/,
  );
  for (
    const input of [Span.of([49]), JsonNode.parse("1"), StringSpan.of("1")]
  ) assert.throws(() => new BufferWriter().write(input as never), TypeError);
});

test("segments of the very buffer that is written are read first", () => {
  const swapped = (bytes: Uint8Array) =>
    ByteSequence.from([bytes.subarray(2), bytes.subarray(0, 2)]);
  const writer = new BufferWriter();
  writer.write(bytesOf("abcd"));
  const sequence = swapped(writer.written);
  writer.reset();
  writer.write(sequence);
  assert.deepEqual(writer.written, bytesOf("cdab"));
  const bytes = bytesOf("abcd");
  MemoryStream.fromBytes(bytes, { writable: true }).writeSync(swapped(bytes));
  assert.deepEqual(bytes, bytesOf("cdab"));
});

test("a StringSpan is text", async () => {
  const span = StringSpan.of("<c3a9>", 1, 4);
  assert.equal(await new Response(streamFromText(span)).text(), "c3a9");
  assert.equal(BinaryData.fromString(span).toString(), "c3a9");
  assert.equal(BinaryData.fromHex(span).toString(), "é");
  assert.throws(() => streamFromText(Span.of([1]) as never), /a StringSpan/);
});

test("a frame protocol needs no conversion, however its bytes are cut", () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.string())), CUTS, (messages, cuts) => {
      const wire = new BufferWriter();
      for (const message of messages) {
        const body = BinaryData.fromJson(message, { serialize });
        wire.writeUint32(body.length);
        wire.write(body);
      }
      const received = [];
      let pending = ByteSequence.from([]);
      for (const chunk of cutAt(wire.written, cuts)) {
        pending = pending.append(chunk);
        const reader = new SequenceReader(pending);
        for (let length; (length = reader.tryReadUint32()) !== undefined;) {
          const body = reader.tryRead(length);
          if (body === undefined) break;
          received.push(deserialize(body));
          pending = reader.unread;
        }
      }
      assert.deepEqual([received, pending.length], [messages, 0]);
    }),
    SEEDED,
  );
});

test("a contract writes bytes in any form", () => {
  const Frame = t.object({
    body: t.bytes(),
    either: t.union([t.int32(), t.bytes()]),
    json: t.raw(),
  });
  const Compiled = t.array(t.object({ body: t.bytes() }));
  for (const form of formsOf("[1,2]")) {
    assert.equal(
      Frame.stringify({ body: form, either: form, json: form }),
      '{"body":"WzEsMl0=","either":"WzEsMl0=","json":[1,2]}',
    );
    assert.equal(
      Compiled.stringify(Array(2000).fill({ body: form })),
      JSON.stringify(Array(2000).fill({ body: "WzEsMl0=" })),
    );
  }
  for (const body of [Span.of([1]), Span.of(Int16Array.of(1))]) {
    assert.throws(() => Compiled.stringify([{ body: body as never }]), {
      code: "type",
      pointer: "/0/body",
    });
  }
});

test("indexOfAny looks for bytes in any form", () => {
  const text = bytesOf("a,b;c");
  for (const form of formsOf(";,")) {
    assert.equal(Span.of(text).indexOfAny(form, 2), 3);
    assert.equal(ByteSequence.from(text).indexOfAny(form), 1);
  }
});

test("the type option takes what its contract writes", async () => {
  const type = t.object({
    body: t.bytes(),
    ids: t.array(t.int32()),
    counts: t.map(t.string(), t.int32()),
  });
  const value = {
    body: ByteSequence.from(bytesOf("a")),
    ids: List.from([1]),
    counts: Dictionary.from([["b", 2]]),
  };
  const json = '{"body":"YQ==","ids":[1],"counts":{"b":2}}';
  assert.equal(stringify(value, { type }), json);
  assert.deepEqual(serialize(value, { type }), bytesOf(json));
  const stream = serializeToStream(value, { type });
  assert.equal(await new Response(stream).text(), json);
  const wrong = { ...value, ids: List.from(["1"]) };
  // @ts-expect-error The items of a list are still checked.
  assert.throws(() => stringify(wrong, { type }), { pointer: "/ids/0" });
});

test("detached memory is refused, and not taken for empty", async () => {
  const lost = Uint8Array.of(1, 2);
  detach(lost);
  for (
    const use of [
      () => Span.of(lost),
      () => Span.of([1]).startsWith(lost),
      () => ByteSequence.from([Uint8Array.of(1), lost]),
      () => ByteSequence.from(Uint8Array.of(1)).indexOf(lost),
      () => castView(lost, Uint16Array),
      () => castView(lost.buffer, Uint16Array),
      () => new BufferWriter().write(lost),
    ]
  ) {
    assert.throws(use, /^TypeError.*" has been detached/);
  }
  await assert.rejects(new ChunkReader([lost]).read(), /has been detached/);
  assert.equal(Span.of(new Uint8Array(0)).length, 0);
  assert.equal(castView(new ArrayBuffer(0), Uint16Array).length, 0);
});

test("a writer whose buffer was taken says so, until it is reset", () => {
  const writer = new BufferWriter();
  detach(writer.reserve(4));
  for (
    const use of [
      () => writer.advance(1),
      () => writer.written,
      () => writer.reserve(),
      () => writer.write(Uint8Array.of(1)),
    ]
  ) {
    assert.throws(use, /^TypeError: Cannot use writer.*detached/);
  }
  writer.reset();
  writer.write(Uint8Array.of(7));
  assert.deepEqual([...writer.written], [7]);
});
