import assert from "node:assert/strict";
import { test } from "node:test";
import { ChunkReader } from "./chunk_reader.ts";
import { detach } from "../memory/_testing.ts";
import { BufferWriter, ByteSequence, castView, Span } from "../memory/mod.ts";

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
