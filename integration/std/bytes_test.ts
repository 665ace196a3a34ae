import { BufferWriter, ByteSequence, Span } from "@ferrule/core";
import { assertEquals } from "@std/assert";
import {
  concat,
  endsWith,
  equals,
  indexOfNeedle,
  startsWith,
} from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Samples } from "./_samples.ts";

/** Chunks and a needle over two byte values, so that matches cross the chunks' edges. */
function* cases() {
  const samples = new Samples();
  for (let run = 0; run < 2000; run++) {
    const chunks = samples.chunks(2);
    const bytes = concat(chunks);
    yield {
      chunks,
      bytes,
      sequence: ByteSequence.from(chunks),
      span: Span.of(bytes),
      needle: samples.bytes(1 + samples.below(8), 2),
      start: samples.below(bytes.length + 1),
    };
  }
}

describe("@std/bytes", () => {
  it("joins chunks as a ByteSequence and a BufferWriter do", () => {
    for (const { chunks, bytes, sequence } of cases()) {
      const writer = new BufferWriter();
      for (const chunk of chunks) writer.write(chunk);
      assertEquals(sequence.toBytes(), bytes);
      assertEquals(writer.written, bytes);
    }
  });

  it("finds a needle where a ByteSequence and a Span do", () => {
    for (const { bytes, sequence, span, needle, start } of cases()) {
      const expected = indexOfNeedle(bytes, needle, start);
      assertEquals(sequence.indexOf(needle, start), expected);
      assertEquals(span.indexOfSequence(needle, start), expected);
    }
  });

  it("agrees with them on prefixes and suffixes", () => {
    for (const { bytes, sequence, span, needle } of cases()) {
      for (const view of [sequence, span]) {
        assertEquals(view.startsWith(needle), startsWith(bytes, needle));
        assertEquals(view.endsWith(needle), endsWith(bytes, needle));
      }
    }
  });

  it("agrees with them on equality", () => {
    for (const { bytes, sequence, span, needle, start } of cases()) {
      for (
        const other of [
          bytes.slice(),
          bytes.slice().fill(0, start, start + 1),
          needle,
        ]
      ) {
        assertEquals(sequence.equals(other), equals(bytes, other));
        assertEquals(span.equals(other), equals(bytes, other));
      }
    }
  });
});
