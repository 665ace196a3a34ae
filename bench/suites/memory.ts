/** Searching a `ByteSequence`, and renting from a `BufferPool`. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { BufferList } from "bl";
import { Uint8ArrayList } from "uint8arraylist";
import { seededRandom } from "../../_tools/testing.ts";
import { BufferPool, ByteSequence } from "../../memory/mod.ts";
import type { Comparison } from "../comparison.ts";

const TEXT_BYTES = 256 * 1024;

/** Lines of lower-case words, each ended by CRLF. */
function lines(): string {
  const random = seededRandom(1);
  const letters = "eeeetttaaooiinnsshrdlcumwfgypbvk      --";
  let text = "";
  while (text.length < TEXT_BYTES) {
    for (let left = 20 + random() * 100; left > 0; left--) {
      text += letters[Math.floor(random() * letters.length)];
    }
    text += "\r\n";
  }
  return text;
}

function countMatches(find: (start: number) => number): number {
  let count = 0;
  for (let index = find(0); index >= 0; index = find(index + 1)) count++;
  return count;
}

/** Counts every `needle` in the lines, which also have one at their end. */
function search(what: string, needle: string, size: number): Comparison {
  return {
    name: `ByteSequence.indexOf: ${what}, ${size}-byte segments`,
    prepare() {
      const text = lines() + needle;
      const chunks: Buffer[] = [];
      for (let i = 0; i < text.length; i += size) {
        chunks.push(Buffer.from(text.slice(i, i + size)));
      }
      const bytes = Buffer.from(needle);
      const sequence = ByteSequence.from(chunks);
      const bufferList = new BufferList(chunks);
      const arrayList = Uint8ArrayList.fromUint8Arrays(chunks);
      const expected = countMatches((start) => text.indexOf(needle, start));
      return {
        ferrule: () => countMatches((start) => sequence.indexOf(bytes, start)),
        peers: {
          bl: () => countMatches((start) => bufferList.indexOf(bytes, start)),
          uint8arraylist: () =>
            countMatches((start) => arrayList.indexOf(bytes, start)),
        },
        check: (count) => assert.equal(count, expected),
      };
    },
  };
}

function rent(size: number): Comparison {
  return {
    name: `BufferPool.rent: ${size} bytes`,
    prepare() {
      const pool = new BufferPool();
      return {
        ferrule() {
          const lease = pool.rent(size);
          const { length } = lease.bytes.fill(1, 0, 16);
          lease.dispose();
          return length;
        },
        peers: {
          "new Uint8Array": () => new Uint8Array(size).fill(1, 0, 16).length,
        },
        check: (length) => assert.equal(length, size),
      };
    },
  };
}

export const comparisons: Comparison[] = [
  ...[1024, 65536].flatMap((size) => [
    search("one rare byte", "\0", size),
    search("every line end", "\r\n", size),
    search("a blank line", "\r\n\r\n", size),
    search("a word", "the end!", size),
    search("a multipart boundary", "------FormBoundary7MA4YWxkTrZu0gW", size),
  ]),
  rent(4096),
];
