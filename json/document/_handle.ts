// How the code that writes and queries values knows the classes that hold JSON
// already, without importing them and so bundling the parser behind them.
//
// Elements, nodes, documents, `JsonRaw` and `JsonEncodedText` carry a brand, and
// write themselves: each hands its bytes or its tokens to a `JsonSink`. The brand
// is a getter with a plain name that gives a symbol. A method under a symbol would
// be a computed key, which keeps a class in every bundle of JSR's build.

import type { Tape } from "./_tape.ts";
import { JsonGetters } from "../reader/json_getters.ts";

/** The `ferruleBrand` of a value that is {@linkcode ReadyJson}. */
export const READY_JSON: symbol = /* @__PURE__ */ Symbol("ready JSON");

/** A value that holds JSON already. Its class keeps these members protected. */
export interface ReadyJson {
  readonly ferruleBrand: symbol;
  /** Makes one call of `sink`. */
  writeSelf(sink: JsonSink): void;
  /** Whether a program has put `toJSON` in the place of the class's own, and so wants it called. */
  isCustomToJson?(toJSON: unknown): boolean;
}

/** Takes the next value of some output, in one of the forms that ready JSON has. */
export interface JsonSink {
  /** Takes one whole value in UTF-8, to be placed untouched. */
  raw(json: Uint8Array): void;
  /** Takes what stands between the quotes of a string, with the escapes that the bits of `met` ask for. */
  encodedString(content: Uint8Array, met: number): void;
  /** Takes the value at `token` of a tape. `tape` is called at each use, and throws once the document is disposed. */
  tokens(tape: () => Tape, token: number): void;
}

/** Whether `value` holds JSON already, and writes itself. */
export function isReadyJson(value: unknown): value is ReadyJson {
  return (value as ReadyJson).ferruleBrand === READY_JSON;
}

/**
 * What elements and nodes share.
 *
 * @internal
 */
export interface HandleMembers<Item> extends JsonGetters {
  /**
   * An array's items as they stand now, whatever the loop then changes. Any other
   * kind is a `type` error.
   */
  [Symbol.iterator](): IterableIterator<Item>;
}

/**
 * The base of `JsonElement` and `JsonNode`, by which layers below nodes know one.
 * A subclass supplies `createIterator()`, `inspected()` for logs, and
 * `currentElement()`. They have plain names, and this class is made in a call,
 * for the reason that `IterableBase` gives.
 */
export const /** @internal */ Handle: abstract new <Item>() => HandleMembers<
  Item
> = /* @__PURE__ */ (() => {
  abstract class Handle extends JsonGetters {
    protected abstract createIterator(): unknown;
    protected abstract inspected(): string;
    protected abstract currentElement(): ReadyJson;

    get ferruleBrand(): symbol {
      return READY_JSON;
    }

    /** A node writes the element that it stands for. `JsonElement` overrides this. */
    writeSelf(sink: JsonSink): void {
      this.currentElement().writeSelf(sink);
    }

    [Symbol.iterator]() {
      return this.createIterator();
    }

    [Symbol.for("nodejs.util.inspect.custom")]() {
      return this.inspected();
    }
  }
  return Handle as never;
})();
