import { seededRandom } from "../../_tools/testing.ts";

/** Repeatable input for the tests of this folder. */
export class Samples {
  readonly #random = seededRandom(4648);

  /** An integer in `[0, limit)`. */
  below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  /** Bytes that take `values` different values. With few, a search has many near misses. */
  bytes(length: number, values = 256): Uint8Array<ArrayBuffer> {
    return Uint8Array.from({ length }, () => this.below(values));
  }

  /** Up to a dozen short chunks, some of them empty. */
  chunks(values?: number): Uint8Array<ArrayBuffer>[] {
    return Array.from(
      { length: this.below(13) },
      () => this.bytes(this.below(20), values),
    );
  }

  /** Records with 64-bit ids, escapes and characters of every UTF-8 length. */
  rows(length: number): { id: bigint; note: string }[] {
    return Array.from({ length }, () => ({
      id: 2n ** 63n + BigInt(this.below(2 ** 32)),
      note: 'a"é\n€🦀'.repeat(this.below(9)),
    }));
  }
}
