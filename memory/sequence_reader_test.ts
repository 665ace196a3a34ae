import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { bytesOf, cutAt, CUTS } from "./_testing.ts";
import { BufferWriter } from "./buffer_writer.ts";
import { ByteSequence } from "./byte_sequence.ts";
import { SequenceReader } from "./sequence_reader.ts";

const SIZES = {
  Uint8: 1,
  Int8: 1,
  Uint16: 2,
  Int16: 2,
  Uint32: 4,
  Int32: 4,
  BigUint64: 8,
  BigInt64: 8,
  Float32: 4,
  Float64: 8,
};

test("numbers read as from a DataView, and a failed read does not advance", () => {
  const bytes = fc.uint8Array({ maxLength: 30, size: "max" });
  fc.assert(
    fc.property(bytes, CUTS, fc.boolean(), (bytes, cuts, littleEndian) => {
      const view = new DataView(bytes.buffer);
      for (const type of Object.keys(SIZES) as (keyof typeof SIZES)[]) {
        const reader = new SequenceReader(
          ByteSequence.from(cutAt(bytes, cuts)),
        );
        let position = 0;
        for (
          ;
          position + SIZES[type] <= bytes.length;
          position += SIZES[type]
        ) {
          const expected = view[`get${type}`](position, littleEndian);
          assert.equal(reader[`tryRead${type}`](littleEndian), expected);
          reader.rewind(SIZES[type]);
          assert.equal(reader[`read${type}`](littleEndian), expected);
        }
        assert.equal(reader[`tryRead${type}`](littleEndian), undefined);
        assert.throws(() => reader[`read${type}`](littleEndian), RangeError);
        assert.equal(reader.position, position);
      }
    }),
    SEEDED,
  );
});

test("reading to a delimiter splits as a string does", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "\r", "\n", "\r\n") });
  fc.assert(
    fc.property(texts, CUTS, fc.boolean(), (text, cuts, crlf) => {
      const reader = new SequenceReader(
        ByteSequence.from(cutAt(bytesOf(text), cuts)),
      );
      const parts = [];
      for (
        let part;
        (part = reader.tryReadUntil(crlf ? bytesOf("\r\n") : 10));
      ) parts.push(part.toBytes());
      parts.push(reader.unread.toBytes());
      assert.deepEqual(parts, text.split(crlf ? "\r\n" : "\n").map(bytesOf));
    }),
    SEEDED,
  );
});

test("a reader peeks, reads, skips and rewinds", () => {
  const reader = new SequenceReader(Uint8Array.of(1, 2, 3, 4, 5));
  assert.deepEqual([reader.peek(), reader.peek(4), reader.peek(5)], [
    1,
    5,
    undefined,
  ]);
  reader.skip(1);
  assert.deepEqual([...reader.tryRead(2)!], [2, 3]);
  assert.equal(reader.tryRead(3), undefined);
  assert.deepEqual([reader.position, reader.remaining], [3, 2]);
  reader.rewind();
  assert.deepEqual([...reader.readUntil(3)], [1, 2]);
  assert.equal(reader.peek(), 4);
});

test("a reader refuses bad arguments by name, and stays where it was", () => {
  const reader = new SequenceReader(Uint8Array.of(1, 2));
  assert.throws(() => reader.read(3), /^RangeError.*"count" is 3/);
  assert.throws(() => reader.tryRead(NaN), /^RangeError.*"count"/);
  assert.throws(() => reader.skip(3), /^RangeError.*"count"/);
  assert.throws(() => reader.rewind(1), /^RangeError.*"count"/);
  assert.throws(() => reader.peek(-1), /^RangeError.*"offset"/);
  assert.throws(() => reader.readUntil(9), /^RangeError.*"delimiter" is not/);
  assert.throws(
    () => reader.tryReadUntil(bytesOf("")),
    /^RangeError.*"delimiter.length"/,
  );
  assert.throws(() => new SequenceReader([] as never), /^TypeError.*"source"/);
  assert.equal(reader.position, 0);
});

test("a byte order that is not a boolean is refused, and nothing is read", () => {
  const reader = new SequenceReader(Uint8Array.of(1, 2, 3, 4));
  for (const order of [2, "big", { littleEndian: false }] as never[]) {
    assert.throws(() => reader.readUint16(order), /^TypeError.*"littleEndian"/);
    assert.throws(() => reader.tryReadFloat32(order), /"littleEndian"/);
  }
  assert.equal(reader.readUint16(false), 0x0102);
});

test("varints are LEB128, with zigzag for signed ones, at every size and cut", () => {
  const leb128 = (n: bigint): number[] =>
    n < 128n ? [Number(n)] : [Number(n % 128n) + 128, ...leb128(n / 128n)];
  const safe = 2n ** 53n - 1n;
  const values = Array.from({ length: 65 }, (_, bits) => 2n ** BigInt(bits))
    .flatMap((n) => [n - 1n, n, n / 3n, -n, 1n - n, -1n - n]);
  for (
    const [kind, min, max] of [
      ["VarUint", 0n, safe],
      ["VarInt", -safe, safe],
      ["BigVarUint", 0n, 2n ** 64n - 1n],
      ["BigVarInt", -(2n ** 63n), 2n ** 63n - 1n],
    ] as const
  ) {
    for (const n of values) {
      const value = (kind.startsWith("Big") ? n : Number(n)) as never;
      const code = min === 0n ? n : n < 0n ? -2n * n - 1n : 2n * n;
      const bytes = code < 0n ? [] : leb128(code);
      const readerOf = (bytes: number[]) =>
        new SequenceReader(
          ByteSequence.from(bytes.map((b) => Uint8Array.of(b))),
        );
      const writer = new BufferWriter();
      const reader = readerOf([...bytes, 0xff]);
      if (n < min || n > max) {
        assert.throws(() => writer[`write${kind}`](value), RangeError);
        if (code < 0n) continue;
        assert.throws(() => reader[`tryRead${kind}`](), /too large|64 bits/);
        assert.deepEqual([writer.length, reader.position], [0, 0]);
        continue;
      }
      writer[`write${kind}`](value);
      assert.deepEqual([...writer.written], bytes);
      assert.equal(reader[`read${kind}`](), value);
      assert.equal(reader.remaining, 1);
      const cut = readerOf(bytes.slice(0, -1));
      assert.equal(cut[`tryRead${kind}`](), undefined);
      assert.throws(() => cut[`read${kind}`](), /does not end/);
      assert.equal(cut.position, 0);
    }
  }
});

test("a varint may be padded, up to ten bytes", () => {
  const padded = new SequenceReader(Uint8Array.of(0x81, 0x80, 0x80, 0));
  assert.equal(padded.readVarUint(), 1);
  const endless = new SequenceReader(new Uint8Array(10).fill(0x80));
  assert.throws(() => endless.tryReadBigVarUint(), /longer than 10 bytes/);
  assert.equal(endless.position, 0);
});
