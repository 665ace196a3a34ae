import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { NEEDS_FAST_PATHS } from "../_tools/testing.ts";
import { BinaryData } from "../binary/mod.ts";
import {
  bytesOf,
  withAndWithoutBuiltIns,
  withoutStandardCodecs,
} from "../memory/_testing.ts";
import { ByteSequence, Span } from "../memory/mod.ts";
import { decodeByTranscoding, nativeBuffer } from "./host.ts";

const ON_DENO = "Deno" in globalThis;

test(
  "long text that is not ASCII goes by UTF-16 where Node's decoder is slow",
  NEEDS_FAST_PATHS,
  () => {
    const isOldNode = !ON_DENO && !("Bun" in globalThis) &&
      parseInt(process.versions.node) < 24 && "getBuiltinModule" in process;
    const text = "\ufeffnaïve 東京 😀".repeat(40);
    const bytes = bytesOf(text);
    assert.equal(decodeByTranscoding(bytes), isOldNode ? text : undefined);
    for (
      const other of [
        bytesOf("a".repeat(600)),
        bytesOf("é"),
        bytes.subarray(0, -1),
      ]
    ) assert.equal(decodeByTranscoding(other), undefined);
  },
);

/** How often `work` calls one method of `Buffer`. */
function callsOf(name: string, work: () => unknown): number {
  const original = Reflect.get(Buffer.prototype, name);
  let calls = 0;
  Reflect.set(Buffer.prototype, name, function (this: unknown, ...args: []) {
    calls++;
    return original.apply(this, args);
  });
  try {
    work();
  } finally {
    Reflect.set(Buffer.prototype, name, original);
  }
  return calls;
}

test(
  "Buffer does the codecs and the searches, except on Deno",
  NEEDS_FAST_PATHS,
  () => {
    assert.equal(nativeBuffer() === undefined, ON_DENO);
    const bytes = bytesOf("ab".repeat(500) + "\r\n");
    const data = BinaryData.fromBytes(bytes);
    const [base64, hex] = [data.toBase64(), data.toHex()];
    const uses: [string, () => unknown][] = [
      ["base64Slice", () => data.toBase64()],
      ["base64urlSlice", () => data.toBase64Url()],
      ["hexSlice", () => data.toHex()],
      ["base64Write", () => BinaryData.fromBase64(base64)],
      ["hexWrite", () => BinaryData.fromHex(hex)],
      ["indexOf", () => ByteSequence.from(bytes).indexOf(10)],
      ["indexOf", () => ByteSequence.from(bytes).indexOf(bytesOf("b\r\n"))],
      ["indexOf", () => Span.of(bytes).indexOf(10)],
      ["indexOf", () => Span.of(bytes).indexOfSequence(bytesOf("b\r\n"))],
    ];
    withoutStandardCodecs(() => {
      for (const [name, use] of uses) {
        assert.equal(callsOf(name, use), ON_DENO ? 0 : 1, `${use}`);
      }
    });
  },
);

test("no character that Buffer would let pass is taken for a digit", () => {
  const formats = [
    [BinaryData.fromBase64, /[A-Za-z0-9+/]/],
    [BinaryData.fromBase64Url, /[\w-]/],
    [BinaryData.fromHex, /[0-9a-fA-F]/],
  ] as const;
  withAndWithoutBuiltIns(() => {
    for (const [decode, digit] of formats) {
      for (let code = 0; code < 0x170; code++) {
        const character = String.fromCharCode(code);
        if (digit.test(character)) continue;
        for (const [before, after] of [[1, 2], [0, 199], [101, 98], [198, 1]]) {
          const text = "A".repeat(before) + character + "A".repeat(after);
          assert.throws(() => decode(text), SyntaxError, text);
        }
      }
    }
  });
});

test("long text is decoded and checked across its blocks", () => {
  const bytes = Uint8Array.from(
    { length: 100_001 },
    (_, i) => i * 7 + (i >> 8),
  );
  const data = BinaryData.fromBytes(bytes);
  const text = data.toBase64();
  withoutStandardCodecs(() => {
    assert.ok(BinaryData.fromBase64(text).equals(bytes));
    assert.ok(BinaryData.fromHex(data.toHex()).equals(bytes));
    for (const index of [65_535, 65_536, text.length - 3]) {
      for (const bad of "=- ") {
        const spoilt = text.slice(0, index) + bad + text.slice(index + 1);
        assert.throws(() => BinaryData.fromBase64(spoilt), SyntaxError);
      }
    }
  });
});

test("decoded bytes have a buffer to themselves", () => {
  withAndWithoutBuiltIns(() => {
    for (const decode of [BinaryData.fromBase64, BinaryData.fromHex]) {
      for (const length of [8, 400, 40_000]) {
        const bytes = decode("A".repeat(length)).toBytes();
        assert.equal(bytes.constructor, Uint8Array);
        assert.equal(bytes.buffer.byteLength, bytes.length);
      }
    }
  });
});

test("a search stays within its window, whoever does it", () => {
  const needle = bytesOf("xyz");
  withAndWithoutBuiltIns(() => {
    for (const after of [0, 10, 1000]) {
      const bytes = bytesOf("xyz" + "x".repeat(97) + "xyz" + ".".repeat(after));
      for (const [length, index] of [[101, -1], [102, 99]]) {
        const window = ByteSequence.from(bytes).slice(1, length);
        assert.equal(window.indexOf(needle), index);
        assert.equal(window.indexOf(0x7a, 2), index < 0 ? -1 : 101);
        const span = Span.of(bytes, 1, length);
        assert.equal(span.indexOfSequence(needle), index);
        assert.equal(span.indexOf(0x7a, 2), index < 0 ? -1 : 101);
        assert.equal(span.indexOf(0x17a), -1);
      }
    }
  });
});
