import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { SEEDED } from "../../../_tools/testing.ts";
import { JsonError, readLines, splitLines } from "../../mod.ts";

/** The text of each range. */
async function pieces(text: string, parts: number) {
  const bytes = Buffer.from(text);
  const ranges = await splitLines(new Blob([bytes]), parts);
  return ranges.map(({ start, end }) => bytes.toString("utf8", start, end));
}

/** The rows that `readLines` finds, with `"bad"` for each bad line. */
async function rowsOf(bytes: Uint8Array) {
  const rows: unknown[] = [];
  const onError = () => rows.push("bad");
  for await (const row of readLines(bytes, { onError })) rows.push(row);
  return rows;
}

/** A source of `size` bytes in lines of `width`, which counts what is read of it. */
function counted(size: number, width: number) {
  const source = {
    size,
    reads: 0,
    bytesRead: 0,
    largestRead: 0,
    slice(start: number, end: number) {
      assert.ok(start >= 0 && start <= end && end <= size);
      source.reads++;
      source.bytesRead += end - start;
      source.largestRead = Math.max(source.largestRead, end - start);
      const bytes = new Uint8Array(end - start).fill(0x31);
      for (let at = width - 1 - start % width; at < bytes.length; at += width) {
        bytes[at] = 0x0a;
      }
      return { arrayBuffer: () => Promise.resolve(bytes.buffer) };
    },
  };
  return source;
}

test("splitLines cuts after LF, CR and CRLF, and never inside CRLF", async () => {
  for (const end of ["\n", "\r", "\r\n"]) {
    const lines = ["1", "", '"é\u2028"', "3"].map((line) => line + end);
    assert.deepEqual(await pieces(lines.join(""), 100), lines);
  }
  assert.deepEqual(await pieces("123\r\n4\r\n", 2), ["123\r\n", "4\r\n"]);
});

test("splitLines finds a CRLF wherever one read ends and the next starts", async () => {
  const lengths = [1024, 3072].flatMap((edge) =>
    [-3, -2, -1, 0, 1, 2, 3].map((step) => edge + step)
  );
  for (const length of lengths) {
    const line = `${"1".repeat(length)}\r\n`;
    assert.deepEqual(await pieces(`${line}2`, 1e6), [line, "2"]);
    assert.deepEqual(await pieces(`${line}2\0`, 1e6), [`${line}2\0`]);
  }
});

test("splitLines gives no empty range, however few the lines are", async () => {
  assert.deepEqual(await pieces("", 4), []);
  assert.deepEqual(await pieces("\n", 4), ["\n"]);
  assert.deepEqual(await pieces("12345678", 4), ["12345678"]);
  assert.deepEqual(await pieces("1\n2\n3", 1), ["1\n2\n3"]);
  assert.deepEqual(await pieces("1\n2\n3", 2 ** 50), ["1\n", "2\n", "3"]);
});

test("splitLines shares what follows a long line among the other parts", async () => {
  const long = `${"1".repeat(100)}\n`;
  assert.deepEqual(
    await pieces(`${long}1\n2\n3\n4\n`, 3),
    [long, "1\n2\n", "3\n4\n"],
  );
});

test("splitLines leaves a byte-order mark in the first range, and starts no other with one", async () => {
  assert.deepEqual(await pieces("\ufeff", 3), ["\ufeff"]);
  assert.deepEqual(
    await pieces("\ufeff1\n2\n\ufeff3\n4\n", 100),
    ["\ufeff1\n", "2\n\ufeff3\n", "4\n"],
  );
});

test("splitLines keeps a last array that has no line end with the line before", async () => {
  assert.deepEqual(await pieces("1\n2\n[{},{}]", 100), ["1\n", "2\n[{},{}]"]);
  assert.deepEqual(await pieces("1\n[{},{}]\n", 100), ["1\n", "[{},{}]\n"]);
  assert.deepEqual(await pieces("12345\n[]\n[]", 2), ["12345\n", "[]\n[]"]);
});

test("readLines finds the same rows and faults in the ranges as in the whole", async () => {
  // In Latin-1, so that each character is one byte.
  const line = fc.constantFrom(
    ...["", " ", "1", '{"a":"\xc3\xa9\\n"}', "[{},{}]", " [{},{}]", "{oops"],
    ...["\xef\xbb\xbf2", "\xff\xfe3\0", "\x004", "5\0", "\0\0\x006", "\0"],
  );
  const ending = fc.constantFrom("\n", "\r", "\r\n");
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(ending, line)),
      fc.integer({ min: 1, max: 40 }),
      async (lines, parts) => {
        const bytes = Buffer.from(`true${lines.flat().join("")}`, "latin1");
        const ranges = await splitLines(new Blob([bytes]), parts);
        assert.ok(ranges.length <= parts);
        const rows = [];
        let at = 0;
        for (const { start, end } of ranges) {
          assert.ok(start === at && end > start);
          rows.push(...await rowsOf(bytes.subarray(start, at = end)));
        }
        assert.equal(at, bytes.length);
        assert.deepEqual(rows, await rowsOf(bytes));
      },
    ),
    SEEDED,
  );
});

test("splitLines makes equal parts of a terabyte by reading a few kilobytes", async () => {
  const source = counted(1e12, 100);
  const ranges = await splitLines(source, 7);
  assert.equal(ranges.length, 7);
  for (const { start, end } of ranges) {
    assert.equal(start % 100, 0);
    assert.ok(Math.abs(end - start - 1e12 / 7) <= 100);
  }
  assert.ok(source.reads <= 8 && source.bytesRead < 7000);
});

test("splitLines passes over a long line once, in few reads of bounded size", async () => {
  const source = counted(5e6, 5e6);
  assert.deepEqual(await splitLines(source, 1000), [{ start: 0, end: 5e6 }]);
  assert.ok(source.bytesRead <= 5e6 && source.reads < 20);
  assert.ok(source.largestRead < 1.1e6);
});

test("splitLines refuses UTF-16, UTF-32 and gzip, even for one part", async () => {
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const cases = [
    [utf16("\ufeff1\n2\n"), "UTF-16LE; save it as UTF-8"],
    [utf16("{}\n{}\n"), "UTF-16LE; save it as UTF-8"],
    [utf16("\ufeff1\n2\n").swap16(), "UTF-16BE; save it as UTF-8"],
    [utf16("{}\n{}\n").swap16(), "UTF-16BE; save it as UTF-8"],
    [utf16("\ufeff\x001\0\n\0"), "UTF-32; save it as UTF-8"],
    [utf16("1\0\n\0").swap32(), "UTF-32; save it as UTF-8"],
    [gzipSync("1\n2\n"), "gzip data; decompress the file first"],
  ] as const;
  for (const [bytes, message] of cases) {
    for (const parts of [1, 2]) {
      await assert.rejects(
        splitLines(new Blob([new Uint8Array(bytes)]), parts),
        (error) =>
          error instanceof JsonError && error.code === "encoding" &&
          error.message.endsWith(`splitLines cannot divide ${message}`),
      );
    }
  }
});

test("splitLines rejects bad arguments, and passes on a failure to read", async () => {
  for (const blob of [undefined, null, "a.jsonl", Buffer.of(1), new Set()]) {
    await assert.rejects(splitLines(blob as never, 2), {
      name: "TypeError",
      message: /^Cannot split lines: "blob" .*a Blob/,
    });
  }
  for (const parts of [0, -1, 1.5, NaN, Infinity, "2", undefined]) {
    await assert.rejects(
      splitLines(new Blob(["1\n"]), parts as never),
      /Cannot split lines: "parts"/,
    );
  }
  await assert.rejects(splitLines(counted(Infinity, 2), 2), /of known size/);
  const slice = () => ({
    arrayBuffer: () => Promise.reject(new Error("gone")),
  });
  await assert.rejects(splitLines({ size: 9, slice }, 2), /gone/);
});
