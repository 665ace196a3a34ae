import { writerFor, type WriteType } from "../../values/write/_hand_written.ts";
import { type AsyncSource, isIterable } from "../../values/write/_to_json.ts";
import { Walker } from "../../values/write/_walker.ts";
import type { Write, Writing } from "../../values/write/_writing.ts";
import { writeEach } from "./_streaming.ts";

/** Writes items as JSON Lines. */
export class Lines<T> {
  readonly #to: Writing;
  /** Without a type, one walker serves all lines, and learns from each what to try on the next. */
  readonly #walker: Walker | undefined;
  readonly #write: Write;

  constructor(to: Writing, type: WriteType<T> | undefined) {
    const walker = type === undefined ? new Walker(to) : undefined;
    this.#to = to;
    this.#walker = walker;
    this.#write = walker ? (_, item) => walker.root(item) : writerFor(type);
  }

  /** Leaves the writing of `items` for later. An async source is opened now, so that cancelling reaches it. */
  start(items: Iterable<T> | AsyncSource<T>): void {
    const to = this.#to;
    to.out.nextLine();
    if (!isIterable(items)) writeEach(to, items, this.#line);
    else if (items[Symbol.iterator] !== Array.prototype.values) {
      to.later(() => writeEach(to, items, this.#line));
    } else this.#arrayLater(items as T[], 0);
  }

  readonly #line: Write = (to, item) => {
    this.#write(to, item);
    if (to.suspended) to.later(this.#endLine);
    else to.out.nextLine();
  };

  readonly #endLine = (): void => this.#to.out.nextLine();

  /** Unlike a generator, an array can be looked ahead in, so its lines go in runs. */
  #array(items: readonly T[], index: number): void {
    const to = this.#to;
    while (index < items.length) {
      if (to.mustPause) return this.#arrayLater(items, index);
      const run = this.#walker?.tryLines(items, index) ?? 0;
      if (run === 0) this.#line(to, items[index]);
      index += run || 1;
    }
  }

  #arrayLater(items: readonly T[], index: number): void {
    this.#to.later(() => this.#array(items, index));
  }
}
