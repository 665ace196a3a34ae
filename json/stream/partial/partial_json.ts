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

import { Unproxied } from "../../../_internal/base_classes.ts";
import { toBytes } from "../../_core/input.ts";
import { START, toLocation } from "../../_core/place.ts";
import { toExtractSettings } from "../../_core/settings.ts";
import { decodeString } from "../../_core/strings.ts";
import { ARRAY, END, OBJECT } from "../../_core/tag.ts";
import type { Contract } from "../../contract/contract.ts";
import { Tape } from "../../document/_tape.ts";
import type { JsonElement } from "../../document/json_element.ts";
import { duplicateName, errorAt } from "../../json_error.ts";
import type { ExtractOptions, JsonInput } from "../../options.ts";
import { tooLarge } from "../../reader/_syntax.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";
import {
  toReadType,
  unwrapResult,
  validateNow,
} from "../../values/_read_type.ts";
import type { StandardSchema } from "../../values/standard_schema.ts";
import { indexValid } from "./_closed_value.ts";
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
export interface PartialJsonOptions<T = unknown> extends ExtractOptions {
  /**
   * A contract, which converts and checks each part of the value when that
   * closes. Or a Standard Schema that is not async, which checks the plain value
   * at the end: what it converts shows only in the result of `end`.
   */
  type?: Contract<T> | StandardSchema<T>;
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
export class PartialJson<T = unknown> extends Unproxied {
  readonly #tokenizer: Tokenizer;
  readonly #fragments: Fragments;
  readonly #live = new LiveValue();
  readonly #builder: Builder;
  readonly #nameCheck: NameCheck | undefined;
  readonly #type: StandardSchema | undefined;
  /** What `end` returns. */
  #result: unknown;
  #failure: { error: unknown } | undefined;

  /** Starts with no input. */
  constructor(options?: PartialJsonOptions<T>) {
    super();
    const settings = toExtractSettings(options);
    const tokenizer = this.#tokenizer = new Tokenizer(settings);
    this.#fragments = new Fragments(tokenizer);
    const string = new GrowingString(tokenizer, this.#fragments, this.#live);
    const type = this.#type = options?.type;
    this.#builder = type === undefined || toReadType(type).schema
      ? new PlainBuilder(tokenizer, this.#live, string)
      : new TypedBuilder(type as Contract, tokenizer, this.#live, string);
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

  /**
   * Ends the input, and returns the whole value as `deserialize` would, or throws
   * a `JsonError`. For empty input, as a tool with no parameters streams, it
   * returns the default of `type`, if that has one.
   */
  end(): T {
    if (this.#failure) throw this.#failure.error;
    if (!this.#tokenizer.ended) {
      this.#fragments.end();
      try {
        this.#result = this.#takeDefault() ? this.#live.value : this.#finish();
      } catch (error) {
        this.#failure = { error };
        throw error;
      }
    }
    return this.#result as T;
  }

  /** Shows the default if the input is empty and there is one. It is what a contract or a schema makes of `undefined`. */
  #takeDefault(): boolean {
    if (this.#type === undefined || !this.#tokenizer.blank) return false;
    const result = validateNow(this.#type["~standard"], undefined);
    if (result.issues || result.value === undefined) return false;
    this.#live.add(result.value);
    return true;
  }

  /** Reads the last of the input, and returns the whole value. */
  #finish(): unknown {
    this.#read();
    const { value } = this.#live;
    if (!this.#type || this.#builder instanceof TypedBuilder) return value;
    const result = validateNow(this.#type["~standard"], value);
    if (!result.issues) return result.value;
    // Only an index can give the issues their places.
    const { bytes, length, settings } = this.#tokenizer;
    const tape = new Tape(bytes.subarray(0, length), settings);
    indexValid(tape, settings);
    return unwrapResult(result, tape, 0);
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
    if (misfit) throw misfit.error;
  }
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
