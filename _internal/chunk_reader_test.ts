import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { ChunkReader } from "./chunk_reader.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import type { ByteSource } from "../memory/byte_source.ts";

async function drain(
  source: ByteSource,
  signal?: AbortSignal,
): Promise<number[]> {
  const reader = new ChunkReader(source, signal);
  const bytes = [];
  for (let chunk; (chunk = await reader.read()) !== undefined;) {
    assert.equal(chunk.constructor, Uint8Array);
    bytes.push(...chunk);
  }
  assert.equal(await reader.read(), undefined);
  return bytes;
}

/** A stream that gives `chunks` and then hangs, as its cancel does too. */
function stuck(...chunks: unknown[]) {
  const reasons: unknown[] = [];
  const stream = new ReadableStream({
    start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)),
    cancel: (reason) => new Promise<void>(() => reasons.push(reason)),
  });
  return { stream, reasons };
}

test("every kind of source gives its bytes", async () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const chunks = [Buffer.from([1]), new Uint8Array(0), Uint8Array.of(2, 3)];
  const sources: ByteSource[] = [
    bytes,
    bytes.buffer,
    chunks,
    ByteSequence.from(chunks),
    Readable.from(chunks),
    new Blob([bytes]),
    new Blob([bytes]).stream(),
    new Response(bytes),
    new Request("http://localhost/", { method: "POST", body: bytes }),
  ];
  for (const source of sources) {
    assert.deepEqual(await drain(source), [1, 2, 3]);
  }
  assert.deepEqual(await drain(new Response(null)), []);
});

test("what cannot be read is refused at once", async () => {
  const locked = new ReadableStream();
  locked.getReader();
  const used = new Response("x");
  await used.text();
  for (
    const source of [
      "{}",
      null,
      undefined,
      1,
      {},
      new Int16Array(1),
      locked,
      used,
    ]
  ) {
    assert.throws(
      () => new ChunkReader(source as ByteSource),
      /^TypeError.*"source"/,
    );
  }
  assert.throws(
    () => new ChunkReader([], {} as AbortSignal),
    /^TypeError.*"signal"/,
  );
});

test("a chunk that is not bytes fails and cancels the source", async () => {
  const { stream, reasons } = stuck("text");
  await assert.rejects(drain(stream), /^TypeError.*gave a string/);
  assert.equal(reasons.length, 1);
  assert.equal(stream.locked, false);
});

test("the lock and the listener go at the end, on error and on cancel", async () => {
  const error = new Error("broken");
  for (const ending of ["end", "error", "cancel"]) {
    const listeners = new Set();
    const signal = {
      addEventListener: (_: string, listener: unknown) =>
        listeners.add(listener),
      removeEventListener: (_: string, listener: unknown) =>
        listeners.delete(listener),
    } as unknown as AbortSignal;
    const stream = new ReadableStream({
      pull: (controller) =>
        ending === "error" ? controller.error(error) : controller.close(),
    }, { highWaterMark: 0 });
    const reader = new ChunkReader(stream, signal);
    assert.equal(listeners.size, 1);
    if (ending === "cancel") await reader.cancel();
    const result = await reader.read().catch((thrown) => thrown);
    assert.equal(result, ending === "error" ? error : undefined);
    assert.equal(listeners.size, 0);
    assert.equal(stream.locked, false);
  }
});

test("an abort cancels once, whenever it comes", async () => {
  const reason = new Error("stop");
  for (const when of ["before", "idle", "pending"]) {
    const { stream, reasons } = stuck();
    const controller = new AbortController();
    if (when === "before") controller.abort(reason);
    const reader = new ChunkReader(stream, controller.signal);
    const pending = when === "pending" ? reader.read() : undefined;
    controller.abort(reason);
    assert.deepEqual(reasons, [reason]);
    await assert.rejects(pending ?? reader.read(), reason);
    await reader.cancel();
    assert.deepEqual(reasons, [reason]);
    assert.equal(stream.locked, false);
  }
});

test("cancel settles a pending read though the source is stuck", async () => {
  const { stream, reasons } = stuck();
  const reader = new ChunkReader(stream);
  const pending = reader.read();
  await assert.rejects(reader.read(), /another read is pending/);
  await Promise.all([reader.cancel("first"), reader.cancel("second")]);
  assert.equal(await pending, undefined);
  assert.deepEqual(reasons, ["first"]);
});

test("cancel waits for a generator to clean up, and hides its failure", async () => {
  let closed = false;
  const close = async () => {
    await Promise.resolve();
    closed = true;
    throw new Error("while closing");
  };
  const reader = new ChunkReader((async function* () {
    try {
      yield Uint8Array.of(1);
    } finally {
      await close();
    }
  })());
  await reader.read();
  await reader.cancel();
  assert.ok(closed);
});

test("a generator that aborts its own signal is closed", async () => {
  const controller = new AbortController();
  let closed = false;
  function* source() {
    try {
      controller.abort();
      yield Uint8Array.of(1);
    } finally {
      closed = true;
    }
  }
  await assert.rejects(drain(source(), controller.signal), {
    name: "AbortError",
  });
  assert.ok(closed);
});

test("an iterator that throws fails the read", async () => {
  function* source() {
    yield Uint8Array.of(1);
    throw new Error("broken");
  }
  await assert.rejects(drain(source()), /broken/);
});

test("cancel destroys a Node stream, read from or not", async () => {
  for (const reading of [false, true]) {
    const stream = new Readable({ read() {} });
    const reader = new ChunkReader(stream);
    const pending = reading ? reader.read() : undefined;
    await reader.cancel();
    assert.equal(await pending, undefined);
    assert.ok(stream.destroyed);
  }
});

test("a Node stream that was already read is refused, but not one that was begun", async () => {
  const read = Readable.from([Buffer.from([1])]);
  await drain(read);
  assert.throws(() => new ChunkReader(read), /^TypeError.*already read/);

  const left = Readable.from([Buffer.from([1])]);
  await new ChunkReader(left).cancel();
  assert.throws(() => new ChunkReader(left), /^TypeError.*already read/);

  const broken = Readable.from([Buffer.from([1]), Buffer.from([2])]);
  for await (const _ of broken) break;
  assert.throws(() => new ChunkReader(broken), /^TypeError.*already read/);

  const begun = new Readable({ read() {} });
  begun.push(Buffer.from([1, 2, 3]));
  begun.push(null);
  begun.read(1);
  assert.deepEqual(await drain(begun), [2, 3]);
});

test("a Blob without a stream method is read in slices", async () => {
  const bytes = Uint8Array.from({ length: 2 ** 20 + 5 }, (_, i) => i % 251);
  const blob = Object.defineProperty(new Blob([bytes]), "stream", {
    value: undefined,
  });
  const reader = new ChunkReader(blob);
  assert.deepEqual(await reader.read(), bytes.subarray(0, 2 ** 20));
  assert.deepEqual(await reader.read(), bytes.subarray(2 ** 20));
  assert.equal(await reader.read(), undefined);
});
