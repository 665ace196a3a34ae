import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { bytesOf, cutAt, CUTS } from "./_testing.ts";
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
