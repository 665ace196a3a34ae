// `PartialJson` keeps all of its input in one tokenizer, and builds a value from
// the tokens as they come, so it never starts over however many fragments there
// are. The tokenizer decides what is JSON and when a token is whole; the only
// thing shown before that is an open string.
//
// A push goes through three parts. `Fragments` adds it to the tokenizer's input. A
// `Builder` takes each token that this completes: `PlainBuilder`, or under a
// contract `TypedBuilder`. That changes the `LiveValue`, which is what users see.
//
// Nothing here uses the kernel, which keeps it out of a browser's bundle.

import { typeError } from "../../../_internal/argument.ts";
import { toBytes } from "../../_core/input.ts";
import { START, toLocation } from "../../_core/place.ts";
import { toSettings } from "../../_core/settings.ts";
import { decodeString } from "../../_core/strings.ts";
import { ARRAY, END, OBJECT } from "../../_core/tag.ts";
import type { Contract } from "../../contract/contract.ts";
import type { JsonElement } from "../../document/json_element.ts";
import { duplicateName, errorAt } from "../../json_error.ts";
import type { JsonInput, ParseOptions } from "../../options.ts";
import { tooLarge } from "../../reader/_syntax.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";
import { Fragments, GrowingString } from "./_fragments.ts";
import { type Builder, LiveValue, PlainBuilder } from "./_live_value.ts";
import { TypedBuilder } from "./_typed_builder.ts";

/**
 * What a `PartialJson` shows of a `T`: any member may be absent, and any array
 * short. Dates, bytes, elements, maps and sets appear only when whole.
 */
export type PartialOf<T> = unknown extends T ? T
  : T extends
    | Date
    | Uint8Array
    | JsonElement
    | ReadonlyMap<unknown, unknown>
    | ReadonlySet<unknown> ? T
  : T extends readonly (infer Item)[]
    ? number extends T["length"] ? PartialOf<Item>[]
    : { [K in keyof T]?: PartialOf<T[K]> }
  : T extends (...parameters: never) => unknown ? T
  : T extends object ? { [K in keyof T]?: PartialOf<T[K]> }
  : T;

/** Options for a {@linkcode PartialJson}. `maxValueBytes` bounds all of its input. */
export interface PartialJsonOptions<T = unknown> extends ParseOptions {
  /** A contract that converts and checks each part of the value when that closes. */
  type?: Contract<T>;
}

/**
 * One JSON value that is still arriving, such as a language model's reply.
 *
 * What it shows is never taken back, unless a name is repeated. A string only
 * grows, by whole characters. A number, boolean or null appears when it is
 * whole, and a member once its value has begun. Time is linear in the input,
 * however it is cut.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { PartialJson } from "@ferrule/core/json";
 *
 * const reply = new PartialJson();
 * reply.push('{"city": "Lis');
 * assert.deepEqual(reply.value, { city: "Lis" });
 * reply.push('bon", "days": 1');
 * assert.deepEqual(reply.value, { city: "Lisbon" });
 * reply.push("4}");
 * assert.deepEqual(reply.end(), { city: "Lisbon", days: 14 });
 * ```
 */
export class PartialJson<T = unknown> {
  readonly #tokenizer: Tokenizer;
  readonly #fragments: Fragments;
  readonly #live = new LiveValue();
  readonly #builder: Builder;
  readonly #nameCheck: NameCheck | undefined;
  #failure: { error: unknown } | undefined;

  /** Starts with no input. */
  constructor(options?: PartialJsonOptions<T>) {
    const settings = toSettings(options);
    const tokenizer = this.#tokenizer = new Tokenizer(settings);
    this.#fragments = new Fragments(tokenizer);
    const string = new GrowingString(tokenizer, this.#fragments, this.#live);
    const type = options?.type;
    if (type !== undefined && !isContract(type)) {
      throw typeError(
        "use options",
        "type",
        type,
        "a contract, such as t.object({ city: t.string() })",
      );
    }
    this.#builder = type === undefined
      ? new PlainBuilder(tokenizer, this.#live, string)
      : new TypedBuilder(type, tokenizer, this.#live, string);
    if (settings.duplicates === "reject") this.#nameCheck = new NameCheck();
  }

  /**
   * The value so far, or `undefined` before it has begun. Its arrays and objects
   * are live: later pushes change them, and nothing else should.
   */
  get value(): PartialOf<T> | undefined {
    return this.#live.value as PartialOf<T> | undefined;
  }

  /**
   * The value so far, which no later push changes. Finished parts are the same
   * objects in every snapshot, so the cost is a shallow copy of each open array
   * and object, or none if nothing has changed.
   */
  snapshot(): PartialOf<T> | undefined {
    return this.#live.snapshot() as PartialOf<T> | undefined;
  }

  /**
   * Adds text or bytes, which may be cut anywhere. It throws a `JsonError` as soon
   * as the input shows a fault. The value so far then stays as it is, and every
   * later `push` or `end` throws that error again, unless a repeated name goes on
   * to replace the value that did not fit the contract.
   */
  push(fragment: JsonInput): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#tokenizer.ended) {
      throw new TypeError('Cannot push "fragment": the input has ended');
    }
    if (typeof fragment === "string") this.#fragments.addText(fragment);
    else this.#fragments.addBytes(toBytes(fragment, "fragment"));
    this.#read();
  }

  /** Ends the input, and returns the whole value as `deserialize` would, or throws a `JsonError`. */
  end(): T {
    if (this.#failure) throw this.#failure.error;
    if (!this.#tokenizer.ended) {
      this.#fragments.end();
      this.#read();
    }
    return this.#live.value as T;
  }

  #read(): void {
    const tokenizer = this.#tokenizer;
    const { maxValueBytes } = tokenizer.settings;
    // What lies within the limit is read first, so that the error does not depend on the cuts.
    const tooLong = tokenizer.length > maxValueBytes;
    if (tooLong) {
      tokenizer.length = maxValueBytes;
      tokenizer.ended = false;
    }
    try {
      while (tokenizer.next()) {
        this.#nameCheck?.onToken(tokenizer);
        this.#builder.onToken();
      }
      if (tooLong) {
        throw errorAt(tooLarge("input", maxValueBytes), {
          pointer: "",
          location: toLocation(START),
        });
      }
    } catch (error) {
      this.#failure = this.#builder.misfit ?? { error };
      throw this.#failure.error;
    } finally {
      if (tokenizer.inStringValue) this.#builder.onOpenString();
    }
    const { misfit } = this.#builder;
    if (tokenizer.ended) this.#failure = misfit;
    if (misfit) throw misfit.error;
  }
}

/** A contract is known by its members, so that a program without one bundles none of their code. */
function isContract(type: unknown): boolean {
  return typeof (type as { withRead?: unknown } | null)?.withRead ===
    "function";
}

/** Enforces `duplicates: "reject"` token by token, also in parts that no value is built from. */
class NameCheck {
  /** The names so far of each open container that is an object. */
  readonly #open: (Set<string> | undefined)[] = [];
  #checkedTo = 0;

  onToken(tokenizer: Tokenizer): void {
    const { bytes, start, at, tag } = tokenizer;
    // A tagged object is read again from its start once its tag is known.
    if (at <= this.#checkedTo) return;
    this.#checkedTo = at;
    if (tag >= ARRAY) this.#open.push(tag === OBJECT ? new Set() : undefined);
    else if (tag === END) this.#open.pop();
    else if (tokenizer.atName) {
      const names = this.#open.at(-1)!;
      const name = decodeString(bytes, start, at, tag);
      if (names.has(name)) {
        throw errorAt(duplicateName(name), tokenizer.placeAt(start));
      }
      names.add(name);
    }
  }
}
