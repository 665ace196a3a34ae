import { Unproxied } from "../../_internal/base_classes.ts";
import {
  asBigInt,
  asBoolean,
  asBytes,
  asDate,
  asDecimal,
  asInt32,
  asNumber,
  asString,
  mismatch,
  type ScalarType,
  type Token,
} from "../_core/scalars.ts";
import type { NumberRules } from "../_core/settings.ts";
import { withPlace } from "../_core/utf8.ts";
import { errorAt, type Place } from "../json_error.ts";

/**
 * The typed getters that readers, elements and nodes share.
 *
 * Each `get` method throws a `JsonError` for a value that is not of its type,
 * and the matching `tryGet` method returns `undefined` instead. None converts between
 * kinds, except that number getters honour `quotedNumbers` and `nonFinite`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonDocument, type JsonGetters } from "@ferrule/core/json";
 *
 * const toId = (value: JsonGetters) => value.tryGetBigInt() ?? value.getString();
 * const { root } = JsonDocument.parse('[1e2, "a7"]');
 * assert.deepEqual([...root].map(toId), [100n, "a7"]);
 * ```
 */
export abstract class JsonGetters extends Unproxied {
  /** @ignore */
  protected abstract currentToken(): Token;
  /** @ignore */
  protected abstract currentPlace(): Place;
  /** @ignore */
  protected abstract numberRules(): NumberRules;

  /** The string, unescaped. It keeps none of the input alive. */
  getString(): string {
    return this.tryGetString() ?? this.#refuse("string");
  }

  /** As `getString`, or `undefined`. Text too long for a string is still a `limit` error. */
  tryGetString(): string | undefined {
    const token = this.currentToken();
    try {
      return asString(token);
    } catch (error) {
      throw withPlace(error, this.currentPlace());
    }
  }

  /** `true` or `false`. */
  getBoolean(): boolean {
    return this.tryGetBoolean() ?? this.#refuse("boolean");
  }

  /** As `getBoolean`, or `undefined`. */
  tryGetBoolean(): boolean | undefined {
    return asBoolean(this.currentToken());
  }

  /** The nearest double, as `JSON.parse` gives it. */
  getNumber(): number {
    return this.tryGetNumber() ?? this.#refuse("number");
  }

  /** As `getNumber`, or `undefined`. */
  tryGetNumber(): number | undefined {
    return asNumber(this.currentToken(), this.numberRules());
  }

  /** A number that is exactly a 32-bit integer, such as `12`, `12.0` or `1e2`. It never rounds. */
  getInt32(): number {
    return this.tryGetInt32() ?? this.#refuse("int32");
  }

  /** As `getInt32`, or `undefined`. */
  tryGetInt32(): number | undefined {
    return asInt32(this.currentToken(), this.numberRules());
  }

  /** A number that is exactly an integer of up to 10,000 digits. It never rounds. */
  getBigInt(): bigint {
    return this.tryGetBigInt() ?? this.#refuse("bigint");
  }

  /** As `getBigInt`, or `undefined`. */
  tryGetBigInt(): bigint | undefined {
    return asBigInt(this.currentToken(), this.numberRules());
  }

  /** A number's exact text, such as `"19.90"`. */
  getDecimal(): string {
    return this.tryGetDecimal() ?? this.#refuse("decimal");
  }

  /** As `getDecimal`, or `undefined`. */
  tryGetDecimal(): string | undefined {
    return asDecimal(this.currentToken(), this.numberRules());
  }

  /** An ISO 8601 date or time, to the millisecond. Without an offset it is UTC. */
  getDate(): Date {
    return this.tryGetDate() ?? this.#refuse("date");
  }

  /** As `getDate`, or `undefined`. */
  tryGetDate(): Date | undefined {
    return asDate(this.currentToken());
  }

  /** The bytes of a base64 string, in a new array. */
  getBytes(): Uint8Array {
    return this.tryGetBytes() ?? this.#refuse("bytes");
  }

  /** As `getBytes`, or `undefined`. */
  tryGetBytes(): Uint8Array | undefined {
    return asBytes(this.currentToken());
  }

  #refuse(type: ScalarType): never {
    throw errorAt(
      mismatch(type, this.currentToken(), this.numberRules()),
      this.currentPlace(),
    );
  }
}
