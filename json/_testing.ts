/** What the tests of `json/` share. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { JsonError } from "./json_error.ts";
import { firstInput } from "./kernel/_built_in.ts";
import { JsonReader, type JsonReaderOptions } from "./reader/json_reader.ts";

// Otherwise `JSON.parse` would read most of the tests' input, in place of the kernel.
firstInput.left = 0;

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function utf16(
  text: string,
  littleEndian: boolean,
): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** Text whose characters are bytes, for input that is not UTF-8. */
export function latin1(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** `input` in chunks of `size`, from one buffer that is spoiled as soon as the next is asked for. */
export function* chunked(
  input: string | Uint8Array,
  size: number,
): Generator<Uint8Array> {
  const bytes = typeof input === "string" ? utf8(input) : input;
  const buffer = new Uint8Array(Math.min(size, bytes.length));
  for (let at = 0; at < bytes.length; at += size) {
    const chunk = bytes.subarray(at, at + size);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    buffer.fill(0x21);
  }
}

/** All that tells one error from another. Anything but a `JsonError` is thrown on. */
export interface FaultFacts {
  code: string;
  offset: number | undefined;
  line: number | undefined;
  column: number | undefined;
  pointer: string;
  message: string;
}

export function factsOf(error: unknown): FaultFacts {
  if (!(error instanceof JsonError)) throw error;
  const { code, offset, line, column, pointer, message } = error;
  return { code, offset, line, column, pointer, message };
}

/** What an action gave, or how it failed. */
export function outcome<T>(action: () => T): { value?: T; fault?: FaultFacts } {
  try {
    return { value: action() };
  } catch (error) {
    return { fault: factsOf(error) };
  }
}

/** The fault of an action that must fail. */
export function faultOf(action: () => unknown): FaultFacts {
  return outcome(action).fault ?? assert.fail("expected a JsonError");
}

/** The items of a stream, and the fault that ended it, if one did. */
export async function drain<T>(
  items: AsyncIterable<T>,
): Promise<{ items: T[]; fault?: FaultFacts }> {
  const result: T[] = [];
  try {
    for await (const item of items) result.push(item);
    return { items: result };
  } catch (error) {
    return { items: result, fault: factsOf(error) };
  }
}

/** The items of a stream that must not fail. */
export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const result: T[] = [];
  for await (const item of items) result.push(item);
  return result;
}

/** Each token as `kind@offset:text`, read whole or from chunks, and the fault that ended them. */
export function tokensOf(
  input: Uint8Array | Iterable<Uint8Array>,
  options?: JsonReaderOptions,
): { tokens: string[]; fault?: FaultFacts } {
  const whole = input instanceof Uint8Array;
  const reader = whole
    ? new JsonReader(input, options)
    : JsonReader.incremental(options);
  const tokens: string[] = [];
  const readOn = (): void => {
    while (reader.read()) {
      tokens.push(`${reader.token}@${reader.offset}:${reader.rawText()}`);
    }
  };
  const { fault } = outcome(() => {
    for (const chunk of whole ? [] : input) {
      reader.push(chunk);
      readOn();
    }
    reader.end();
    readOn();
  });
  return fault ? { tokens, fault } : { tokens };
}

/** Strict JSON text in every spelling: odd white space, escapes, long numbers, repeated names. */
export function jsonText(): fc.Arbitrary<string> {
  const space = fc.constantFrom(
    "",
    "",
    "",
    " ",
    "\n  ",
    "\r\n\t",
    "\r",
    " ".repeat(20),
  );
  const padded = (text: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    fc.tuple(space, text, space).map((parts) => parts.join(""));
  const string = fc.oneof(
    fc.string({ unit: "binary" }).map((text) => JSON.stringify(text)),
    fc.string({ maxLength: 70, size: "max" }).map((text) =>
      JSON.stringify(text)
    ),
    fc.constantFrom(
      '"a"',
      '"\\u0061"',
      '"0"',
      '"__proto__"',
      '"\\ud83d\\ude00\\/"',
      '"\\udc00"',
      '"a/~b"',
    ),
  );
  const number = fc.oneof(
    fc.integer().map(String),
    fc.bigInt({ min: -(10n ** 22n), max: 10n ** 22n }).map(String),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.constantFrom(
      "-0",
      "1.50",
      "1E+2",
      "0e0",
      "9007199254740991",
      "-9007199254740992",
    ),
  );
  return fc.letrec<{ value: string }>((tie) => ({
    value: padded(fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("true", "false", "null"),
      string,
      number,
      fc.array(tie("value"), { maxLength: 5 }).map((items) => `[${items}]`),
      fc.array(fc.tuple(padded(string), tie("value")), { maxLength: 5 })
        .map((members) => `{${members.map((member) => member.join(":"))}}`),
    )),
  })).value;
}

/** What `deserialize` should give for valid text, worked out with `JSON.parse` alone. */
export function expectedValue(
  text: string,
  toBig: (digits: string) => unknown = BigInt,
): unknown {
  const MARK = "\u0000big:";
  // Names are stood in for by their place in this list, since V8 can misread an escaped one.
  const names: string[] = [];
  const marked = text.replace(
    /("(?:[^"\\]|\\.)*")(\s*:)?|-?\d[\d.eE+-]*/g,
    (token, string, colon) => {
      if (colon) return `"n${names.push(JSON.parse(string)) - 1}":`;
      const unsafe = /^-?\d+$/.test(token) &&
        !Number.isSafeInteger(Number(token));
      return unsafe ? JSON.stringify(MARK + token) : token;
    },
  );
  return JSON.parse(marked, (_name, value) => {
    if (typeof value === "string" && value.startsWith(MARK)) {
      return toBig(value.slice(MARK.length));
    }
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      return value;
    }
    return Object.fromEntries(
      Object.entries(value).map((
        [key, item],
      ) => [names[Number(key.slice(1))], item]),
    );
  });
}

/** How often a method is called during `action`. */
export function callsOf<T extends object>(
  owner: T,
  method: keyof T,
  action: () => void,
): number {
  const original = owner[method] as (...args: unknown[]) => unknown;
  const own = Object.hasOwn(owner, method);
  let calls = 0;
  owner[method] = function (this: unknown, ...args: unknown[]) {
    calls++;
    return original.apply(this, args);
  } as T[keyof T];
  try {
    action();
  } finally {
    if (own) owner[method] = original as T[keyof T];
    else delete owner[method];
  }
  return calls;
}
