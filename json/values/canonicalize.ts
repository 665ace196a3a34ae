import { printsExactly } from "../_core/numbers.ts";
import { decodeString } from "../_core/strings.ts";
import { ESCAPED, INTEGER, NON_FINITE, STRING } from "../_core/tag.ts";
import { decodeAscii, decodeUtf8 } from "../_core/utf8.ts";
import { duplicateName, type Fault, shorten } from "../json_error.ts";
import { writeTape } from "../writer/_copy_tokens.ts";
import { collectBytes, Emitter } from "../writer/_emitter.ts";
import type { PackedName } from "../writer/_names.ts";
import type { Output } from "../writer/_output.ts";
import { toWriteSettings, type WriteSettings } from "../writer/_settings.ts";
import type { Name } from "../writer/_structure.ts";
import { indexRaw } from "../writer/json_raw.ts";
import { emitPlainly } from "./_walker.ts";

/**
 * Writes a value in the one form that RFC 8785 gives it, for hashing and
 * signing: UTF-8 with no white space, members in order, and one spelling for
 * each string and number.
 *
 * It takes what `serialize` takes. Elements, nodes and raw JSON are spelled
 * afresh, so equal values give equal bytes wherever they came from. What the
 * RFC cannot hold is a `JsonError` with its pointer: a lone surrogate, `NaN` or
 * an infinity, an integer that a double would change, or a repeated name.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { canonicalize, JsonDocument } from "@ferrule/core/json";
 *
 * const bytes = canonicalize(JsonDocument.parse('{"b": 4.50, "a": "\\u00e9"}'));
 * assert.equal(new TextDecoder().decode(bytes), '{"a":"é","b":4.5}');
 * assert.deepEqual(canonicalize({ b: 4.5, a: "é" }), bytes);
 * assert.throws(() => canonicalize({ id: 9007199254740993n }), { pointer: "/id" });
 * ```
 */
export function canonicalize(value: unknown): Uint8Array<ArrayBuffer> {
  return collectBytes((output) =>
    emitPlainly(new CanonicalEmitter(output), value)
  );
}

/** An integer with all its digits spelled out. With an exponent, a number is taken for a double. */
const WHOLE_NUMBER = /^(-?\d+)(?:\.0+)?$/;

let settings: WriteSettings | undefined;

/**
 * Writes tokens as RFC 8785 spells them, which is as `JSON.stringify` does. So
 * all that is left is to respell ready tokens, and refuse what the RFC forbids.
 */
class CanonicalEmitter extends Emitter {
  constructor(output: Output) {
    super(
      settings ??= toWriteSettings({ sortKeys: true, maxDepth: Infinity }),
      output,
    );
  }

  override name(name: string): void {
    super.name(name);
    this.#checkText(name);
  }

  override packedName(spelling: PackedName, name: Name): void {
    super.packedName(spelling, name);
    const text = name.toString();
    // With a byte for each character beside the quotes and the colon, it is ASCII.
    if (spelling.length !== text.length + 3) this.#checkText(text);
  }

  override string(text: string): void {
    this.#checkText(text);
    super.string(text);
  }

  override number(value: number): void {
    if (Number.isFinite(value)) return super.number(value);
    throw this.#refuse(`${value}`, "write it as a string or null");
  }

  override decimal(text: string): void {
    const value = Number(text);
    if (Number.isFinite(value) && keepsInteger(text, value)) {
      return super.number(value);
    }
    throw this.#refuse(
      `${shorten(text)}, which a double would change`,
      "write it as a string",
    );
  }

  override encodedString(content: Uint8Array): void {
    this.string(JSON.parse(`"${decodeUtf8(content, 0, content.length)}"`));
  }

  override raw(json: Uint8Array): void {
    const tape = indexRaw(json);
    try {
      writeTape(this, tape, 0);
    } finally {
      tape.release();
    }
  }

  override copyName(
    _: Uint8Array,
    _start: number,
    _end: number,
    token: Name,
  ): void {
    const name = token.toString();
    // The names are in order, so a repeated one comes right after the first.
    const repeated = name === this.nextKey && this.count > 0;
    this.name(name);
    if (repeated) throw this.errorAtNext(repeatedName(name));
  }

  override copyScalar(
    source: Uint8Array,
    start: number,
    end: number,
    tag: number,
  ): void {
    if (tag >= STRING && (tag & ESCAPED) !== 0) {
      this.string(decodeString(source, start, end, tag));
    } else if (tag >= INTEGER && tag < STRING) {
      const text = decodeAscii(source, start, end);
      if (tag === INTEGER || tag === NON_FINITE) this.number(Number(text));
      else this.decimal(text);
    } else super.copyScalar(source, start, end, tag);
  }

  #checkText(text: string): void {
    if (isWellFormed(text)) return;
    throw this.#refuse("lone surrogate", "mend the text with toWellFormed()");
  }

  #refuse(what: string, remedy: string): Error {
    const detail = `canonical JSON has no ${what}`;
    return this.errorAtNext({ code: "type", detail, remedy });
  }
}

function isWellFormed(text: string): boolean {
  const { isWellFormed } = String.prototype as { isWellFormed?(): boolean };
  // With the `u` flag, the halves of a pair do not match.
  return isWellFormed?.call(text) ?? !/\p{Surrogate}/u.test(text);
}

/** Whether `text` is no integer, or one that `value` is exactly or is printed as. */
function keepsInteger(text: string, value: number): boolean {
  const digits = WHOLE_NUMBER.exec(text)?.[1];
  return digits === undefined || Number.isSafeInteger(value) ||
    BigInt(digits) === BigInt(value) || printsExactly(digits);
}

function repeatedName(name: string): Fault {
  const { code, detail } = duplicateName(name);
  return {
    code,
    detail: `${detail}, which canonical JSON forbids`,
    remedy: "remove one",
  };
}
