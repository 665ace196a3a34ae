import { describe } from "../../../_internal/argument.ts";
import { type Fault, shorten } from "../../_core/fault.ts";
import { JsonElement } from "../../document/json_element.ts";
import type { Emitter } from "../../writer/_door.ts";
import type { Write } from "../../values/write/_door.ts";
import type { Reading } from "./_reading.ts";

/**
 * The working half of a contract. None of its functions uses `this`, so that a
 * container can hold them directly and the engine can inline them.
 */
export interface Codec<T = unknown> {
  /** The tags that a value may have, as bits. A union tries no other variant. */
  readonly tags: number;
  /** A phrase for messages, such as `"a string"`. */
  readonly expected: () => string;
  readonly read: (from: Reading, token: number) => T;
  /** Whether a value is of the right kind to write, without looking inside it. */
  readonly accepts: (value: unknown) => boolean;
  /** Checks and writes exactly one value. It may leave part of it for later: see `Writing`. */
  readonly write: Write;
  /** Set if an object may lack the member. */
  readonly absence?: Absence<T> | undefined;
}

/** What it means for a member to be absent. */
export interface Absence<T = unknown> {
  /** Its value then. `object` is the token to blame. */
  readonly read: (from: Reading, object: number) => T;
  /** Whether a value is written by leaving the member out. */
  readonly omits: (value: unknown, omitDefaults: boolean) => boolean;
}

// Sets of the tags of `_tag.ts`, for `Codec.tags`.
export const NULL_TAGS = 0x0001;
export const BOOLEAN_TAGS = 0x0006;
export const STRING_TAGS = 0x0f00;
/** A number may be quoted. */
export const NUMBER_TAGS = 0x0f78;
export const ARRAY_TAGS = 0x5000;
export const OBJECT_TAGS = 0xa000;
export const ALL_TAGS = 0xffff;

export const AN_OBJECT = "an object";
export const ANY_VALUE = "a value";

export const acceptsAll = (): boolean => true;

/** Whether a value keeps its data in properties, unlike an array, a `Date` or a `Map`. */
export function isStruct(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return value.constructor === Object || !(
    Array.isArray(value) || ArrayBuffer.isView(value) ||
    value instanceof JsonElement ||
    /^\[object (?:Date|Map|Set|Promise|ArrayBuffer|Generator|AsyncGenerator)]$/
      .test(Object.prototype.toString.call(value))
  );
}

/** A value as a message names it: `the string "a"`, `null`, `a Map`. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") {
    return `the string ${shorten(JSON.stringify(value))}`;
  }
  if (typeof value === "number" || typeof value === "bigint") {
    return `the ${typeof value} ${shorten(String(value))}`;
  }
  if (Array.isArray(value)) return "an array";
  return typeof value === "boolean" ? String(value) : describe(value);
}

/** Throws for a value to write that is not what `expected` describes. */
export function refuse(
  out: Emitter,
  value: unknown,
  expected: string,
  hint?: string,
): never {
  const fault: Fault = {
    code: "type",
    detail: `expected ${expected} but found ${describeValue(value)}${
      hint ? `; ${hint}` : ""
    }`,
  };
  throw out.errorAtNext(fault);
}

/** Two entries of one object would be written under `name`. */
export function nameTaken(name: string): Fault {
  return {
    code: "duplicate",
    detail: `the name ${
      shorten(JSON.stringify(name))
    } would occur twice in one object; remove one`,
  };
}

/** Joins phrases as `a, b or c`, each once. */
export function either(phrases: readonly string[]): string {
  const distinct = [...new Set(phrases)];
  const last = distinct.pop()!;
  return distinct.length === 0
    ? last
    : `${shorten(distinct.join(", "), 200)} or ${last}`;
}
