import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { readChunks } from "./_testing.ts";
import { streamFromText } from "./stream_from_text.ts";

const SIZE = fc.integer({ min: 1, max: 12 });
const TEXT = fc.string({
  unit: fc.constantFrom(..."aé\ufeff€😀😀"),
  size: "medium",
});

test("text streams as Buffer encodes it, to both kinds of reader", async () => {
  await fc.assert(
    fc.asyncProperty(
      TEXT,
      SIZE,
      fc.option(SIZE, { nil: undefined }),
      async (text, chunkSize, viewSize) => {
        const narrow = text.replace(/[^aé]/gu, "\x80");
        for (
          const [encoding, input, expected] of [
            ["utf-8", text, Buffer.from(text)],
            ["utf-16le", text, Buffer.from(text, "utf16le")],
            ["utf-16be", text, Buffer.from(text, "utf16le").swap16()],
            ["latin1", narrow, Buffer.from(narrow, "latin1")],
          ] as const
        ) {
          const chunks = await readChunks(
            streamFromText(input, { encoding, chunkSize }),
            viewSize,
          );
          assert.deepEqual(Buffer.concat(chunks), expected);
        }
      },
    ),
    { ...SEEDED, numRuns: 100 },
  );
});

test("a chunk holds whole characters, within its size unless there is just one", async () => {
  const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be");
  await fc.assert(
    fc.asyncProperty(
      TEXT,
      SIZE,
      encodings,
      async (text, chunkSize, encoding) => {
        const decoder = new TextDecoder(encoding, {
          fatal: true,
          ignoreBOM: true,
        });
        for (
          const chunk of await readChunks(
            streamFromText(text, { encoding, chunkSize }),
          )
        ) {
          const characters = [...decoder.decode(chunk)];
          assert.ok(chunk.length <= chunkSize || characters.length === 1);
        }
      },
    ),
    SEEDED,
  );
});

test("what an encoding cannot hold fails the stream once it is reached", async () => {
  for (
    const [encoding, text, message] of [
      ["latin1", "abcd€", /^RangeError.*Latin-1: U\+20AC at position 4/],
      ["latin1", "abcde😀", /^RangeError.*Latin-1: U\+1F600 at position 5/],
      ["utf-8", "abcd\ud83d", /^RangeError.*U\+D83D at position 4/],
      ["utf-8", "abcd\ude00a", /^RangeError.*U\+DE00 at position 4/],
    ] as const
  ) {
    const reader = streamFromText(text, { encoding, chunkSize: 3 }).getReader();
    assert.deepEqual((await reader.read()).value, Uint8Array.of(97, 98, 99));
    await assert.rejects(async () => {
      while (!(await reader.read()).done);
    }, message);
  }
});

test("UTF-16 carries half a surrogate pair as it is", async () => {
  const chunks = await readChunks(
    streamFromText("\ud83d", { encoding: "utf-16be" }),
  );
  assert.deepEqual(chunks, [Uint8Array.of(0xd8, 0x3d)]);
});

test("streamFromText refuses bad arguments by name", () => {
  assert.throws(() => streamFromText(1 as never), /^TypeError.*"text"/);
  assert.throws(
    () => streamFromText("", { encoding: "ascii" as never }),
    /^RangeError.*"encoding"/,
  );
  assert.throws(
    () => streamFromText("", { chunkSize: 0.5 }),
    /^RangeError.*"chunkSize"/,
  );
});
