/** Searching a `ByteSequence`, renting from a `BufferPool`, and decoding base64. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { BufferList } from "bl";
import { seededRandom } from "../../_tools/testing.ts";
import { BinaryData } from "../../binary/mod.ts";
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
    name: `ByteSequence.indexOf: ${what}`,
    against: ["bl"],
    prepare() {
      const text = lines() + needle;
      const chunks: Buffer[] = [];
      for (let i = 0; i < text.length; i += size) {
        chunks.push(Buffer.from(text.slice(i, i + size)));
      }
      const bytes = Buffer.from(needle);
      const sequence = ByteSequence.from(chunks);
      const bufferList = new BufferList(chunks);
      const expected = countMatches((start) => text.indexOf(needle, start));
      return {
        ferrule: () => countMatches((start) => sequence.indexOf(bytes, start)),
        peers: [
          () => countMatches((start) => bufferList.indexOf(bytes, start)),
        ],
        check: (count) => assert.equal(count, expected),
      };
    },
  };
}

function rent(size: number): Comparison {
  return {
    name: `BufferPool.rent: ${size} bytes`,
    against: ["new Uint8Array"],
    prepare() {
      const pool = new BufferPool();
      return {
        ferrule() {
          const lease = pool.rent(size);
          const { length } = lease.bytes.fill(1, 0, 16);
          lease.dispose();
          return length;
        },
        peers: [() => new Uint8Array(size).fill(1, 0, 16).length],
        check: (length) => assert.equal(length, size),
      };
    },
  };
}

const base64: Comparison = {
  name: "BinaryData.fromBase64: 1 MiB",
  against: ["the built-in"],
  prepare() {
    const random = seededRandom(1);
    const bytes = Buffer.from(
      Uint8Array.from({ length: 1024 * 1024 }, () => random() * 256),
    );
    const text = bytes.toString("base64");
    return {
      ferrule: () => BinaryData.fromBase64(text).toBytes(),
      peers: [
        () => Uint8Array.fromBase64?.(text) ?? Buffer.from(text, "base64"),
      ],
      check: (result) => assert.ok(bytes.equals(result as Uint8Array)),
    };
  },
};

export const comparisons: Comparison[] = [
  search("line ends", "\r\n", 65_536),
  rent(4096),
  base64,
];
