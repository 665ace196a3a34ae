import { appendPointer } from "../_core/pointer.ts";
import { CLOSE_BRACE } from "../_core/ascii.ts";
import { decodeStringAt } from "../_core/strings.ts";

/** In place of a name's index when its bytes have gone, and only its text is left. */
const DECODED = -1;

/** The open containers, and where in each the tokenizer is. No name is decoded until it must be. */
export class Path {
  depth = 0;
  /** The byte that closes the innermost container. */
  closer = 0;
  /** In an array, the current item's index. In an object, where its current name starts. */
  key = 0;
  /** `closer` and `key` of each level above, from the top level down. */
  #outer: number[] = [];
  /** The text of decoded names, by level. */
  #names: string[] = [];
  /** The least depth since names were last decoded. No name above it has changed. */
  #shallowest = 0;

  enter(closer: number): void {
    this.#outer[2 * this.depth] = this.closer;
    this.#outer[2 * this.depth + 1] = this.key;
    this.depth++;
    this.closer = closer;
    this.key = closer === CLOSE_BRACE ? DECODED : 0;
  }

  leave(): void {
    if (--this.depth < this.#shallowest) this.#shallowest = this.depth;
    this.closer = this.#outer[2 * this.depth]!;
    this.key = this.#outer[2 * this.depth + 1]!;
  }

  /** The current index or name in the container at `level`, counted from 1. */
  keyAt(level: number, bytes: Uint8Array): string | number {
    const key = this.#keyAt(level);
    if (!this.#isObject(level)) return key;
    return key === DECODED ? this.#names[level]! : decodeStringAt(bytes, key);
  }

  /** The pointer through the first `levels` containers. */
  pointer(levels: number, bytes: Uint8Array): string {
    let pointer = "";
    for (let level = 1; level <= levels; level++) {
      pointer = appendPointer(pointer, this.keyAt(level, bytes));
    }
    return pointer;
  }

  /** Decodes the current names, because `bytes` are about to move. */
  decodeNames(bytes: Uint8Array): void {
    for (let level = this.#shallowest; level <= this.depth; level++) {
      if (!this.#isObject(level) || this.#keyAt(level) === DECODED) continue;
      this.#names[level] = decodeStringAt(bytes, this.#keyAt(level));
      if (level === this.depth) this.key = DECODED;
      else this.#outer[2 * level + 1] = DECODED;
    }
    this.#shallowest = this.depth;
  }

  clone(): Path {
    const copy = new Path();
    copy.depth = this.depth;
    copy.closer = this.closer;
    copy.key = this.key;
    copy.#outer = this.#outer.slice(0, 2 * this.depth);
    copy.#names = this.#names.slice(0, this.depth + 1);
    return copy;
  }

  #keyAt(level: number): number {
    return level === this.depth ? this.key : this.#outer[2 * level + 1]!;
  }

  #isObject(level: number): boolean {
    return (level === this.depth ? this.closer : this.#outer[2 * level]) ===
      CLOSE_BRACE;
  }
}
