import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { bytesOf, cutAt, CUTS } from "../memory/_testing.ts";
import { ByteSequence } from "../memory/byte_sequence.ts";
import { readChunks } from "./_testing.ts";
import { MemoryStream } from "./memory_stream.ts";
import { streamFromText } from "./stream_from_text.ts";

test("a memory stream behaves as a file does", async () => {
  const step = fc.tuple(
    fc.constantFrom("read", "write", "seek", "truncate"),
    fc.nat(300),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { size: "medium" }), async (steps) => {
      const stream = new MemoryStream();
      let file: number[] = [];
      let position = 0;
      for (const [action, n] of steps) {
        if (action === "seek") assert.equal(await stream.seek(n), position = n);
        else if (action === "truncate") {
          await stream.truncate(n);
          file.length = n;
        } else if (action === "write") {
          const bytes = Uint8Array.from({ length: n }, (_, i) => n + i);
          assert.equal(await stream.write(bytes), n);
          for (const byte of bytes) file[position++] = byte;
        } else {
          const target = new Uint8Array(n);
          const expected = file.slice(position, position + n);
          assert.equal(
            await stream.read(target),
            n && (expected.length || null),
          );
          assert.deepEqual([...target.subarray(0, expected.length)], expected);
          position += expected.length;
        }
        file = Array.from(file, (byte) => byte ?? 0);
        assert.deepEqual([stream.position, stream.length], [
          position,
          file.length,
        ]);
      }
      assert.deepEqual([...stream.toBinaryData().toBytes()], file);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("a seek counts from the start, the position or the end", async () => {
  const stream = MemoryStream.fromBytes(new Uint8Array(10));
  assert.deepEqual([
    stream.seekSync(4n, 0),
    stream.seekSync(1, 1),
    stream.seekSync(-2, "current"),
    stream.seekSync(-1, 2),
  ], [4, 5, 3, 9]);
  await assert.rejects(stream.seek(-11, "end"), /^RangeError.*"offset" is -11/);
  assert.throws(() => stream.seekSync(2n ** 53n), /^RangeError.*"offset"/);
  assert.throws(() => stream.seekSync(0, 3 as never), /^RangeError.*"whence"/);
  assert.equal(stream.position, 9);
});

test("fixed memory is read-only by default", async () => {
  const memory = bytesOf("abc");
  const stream = MemoryStream.fromBytes(memory);
  assert.throws(() => stream.writeSync(bytesOf("x")), /^TypeError.*read-only/);
  assert.throws(() => stream.truncateSync(), /^TypeError.*read-only/);
  await assert.rejects(
    streamFromText("x").pipeTo(stream.writable),
    /read-only/,
  );
  assert.deepEqual(memory, bytesOf("abc"));
  assert.throws(() => new MemoryStream(memory as never), /fromBytes/);
});

test("writable fixed memory keeps what fitted, and never grows", () => {
  const memory = bytesOf("......");
  const stream = MemoryStream.fromBytes(memory.subarray(1, 5), {
    writable: true,
    length: 1,
  });
  stream.seekSync(9);
  assert.throws(
    () => stream.writeSync(bytesOf("a")),
    /^RangeError.*0 of these 1/,
  );
  assert.equal(stream.length, 1);
  stream.seekSync(2);
  assert.throws(
    () => stream.writeSync(bytesOf("abc")),
    /^RangeError.*2 of these 3/,
  );
  assert.throws(() => stream.truncateSync(5), /^RangeError.*"length"/);
  assert.deepEqual(memory, bytesOf("..\0ab."));
  assert.deepEqual([stream.position, stream.length], [4, 4]);
});

test("the web streams share the position, and are renewed once they end", async () => {
  const stream = new MemoryStream();
  assert.equal(stream.readable, stream.readable);
  assert.equal(stream.writable, stream.writable);
  await streamFromText("abc").pipeTo(stream.writable);
  await stream.writable.abort();
  await streamFromText("def").pipeTo(stream.writable);
  await stream.readable.cancel();
  for (const viewSize of [undefined, 2]) {
    stream.seekSync(1);
    const chunks = await readChunks(stream.readable, viewSize);
    assert.equal(Buffer.concat(chunks).toString(), "bcdef");
    assert.equal(stream.position, 6);
  }
});

test("its BinaryData sees overwrites, until the stream outgrows the buffer", () => {
  const stream = new MemoryStream({ capacity: 4 });
  stream.writeSync(bytesOf("ab"));
  const data = stream.toBinaryData({ mediaType: "text/plain" });
  stream.seekSync(1);
  stream.writeSync(bytesOf("XY"));
  assert.deepEqual([`${data}`, data.mediaType], ["aX", "text/plain"]);
  stream.seekSync(0);
  stream.writeSync(bytesOf("outgrown"));
  assert.equal(`${data}`, "aX");
});

test("a stream over a sequence seeks and reads as one over its joined bytes", () => {
  const steps = fc.array(fc.tuple(fc.nat(30), fc.nat(12)));
  fc.assert(
    fc.property(fc.uint8Array(), CUTS, steps, (bytes, cuts, steps) => {
      const [cut, whole] = [ByteSequence.from(cutAt(bytes, cuts)), bytes]
        .map((content) => MemoryStream.fromBytes(content));
      for (const [offset, size] of steps) {
        const [ours, theirs] = [cut, whole].map((stream) => {
          const target = new Uint8Array(size);
          if (offset % 2) stream.seekSync(offset >> 1);
          return [stream.readSync(target), target, stream.position];
        });
        assert.deepEqual(ours, theirs);
      }
      assert.ok(cut.toBinaryData().equals(bytes));
      const rest = bytes.subarray(cut.position);
      assert.ok(ByteSequence.from(cut.readSegments()).equals(rest));
      assert.throws(() => cut.writeSync(bytes), /read-only/);
    }),
    SEEDED,
  );
});
