import { builderOptions, impossible, type OrIndex } from "../_arguments.ts";
import { typeError } from "../../../_internal/argument.ts";
import { decimalsEqual } from "../../_core/numbers.ts";
import { NULL, TRUE } from "../../_core/tag.ts";
import { shorten } from "../../json_error.ts";
import { putString } from "../../writer/_strings.ts";
import { BaseContract } from "../_base_contract.ts";
import {
  BOOLEAN_TAGS,
  type Codec,
  NULL_TAGS,
  NUMBER_TAGS,
  putIf,
  STRING_TAGS,
  withReasons,
} from "../_codec.ts";
import { either, refuse } from "../_faults.ts";
import { finiteText, type Reading } from "../_reading.ts";
import { refusedAsRounded } from "../_value_reading.ts";
import type { Contract, LiteralValue } from "../contract.ts";
import type { ReasonOptions } from "../contract_options.ts";

/** @internal A literal as JSON may have it: a bigint comes as a number, or quoted. */
type Spelled<T> = T extends bigint ? T | number | string : T;

/** Generated code compares a value with up to this many literals. */
const FEW_LITERALS = 8;

function tagsOf(value: unknown, argument: string): number {
  if (typeof value === "string") return STRING_TAGS;
  if (typeof value === "boolean") return BOOLEAN_TAGS;
  if (typeof value === "bigint" || Number.isFinite(value)) return NUMBER_TAGS;
  if (value === null) return NULL_TAGS;
  throw typeError(
    "build a contract",
    argument,
    value,
    "a string, finite number, bigint, boolean or null",
  );
}

function oneOf<T extends LiteralValue>(
  list: readonly T[],
  argument: string,
  options: OrIndex<ReasonOptions> | undefined,
): Contract<T, never> {
  const values = new Set<unknown>(list);
  const strings = list.filter((value) => typeof value === "string");
  const numbers = list.filter((value) =>
    typeof value === "number" || typeof value === "bigint"
  );
  let phrase: string | undefined;
  const expected = (): string =>
    phrase ??= either(
      list.map((value) =>
        typeof value === "string" ? shorten(JSON.stringify(value)) : `${value}`
      ),
    );

  /** The listed number that a value spells, if there is one. */
  function findNumber(from: Reading, at: unknown): unknown {
    const short = from.shortInteger(at) + 0;
    if (values.has(short)) return short;
    const text = numbers.length === 0 ? undefined : finiteText(from, at);
    if (text === undefined) return undefined;
    // Two spellings of one number give one double, so only that one is compared exactly.
    const double = Number(text);
    return numbers.find((value) =>
      Number(value) === double && decimalsEqual(text, `${value}`)
    );
  }

  function read(from: Reading, at: unknown): T {
    const tag = from.tag(at);
    let value: unknown = tag > TRUE
      ? from.string(at)
      : tag === NULL
      ? null
      : tag === TRUE;
    if (values.has(value)) return value as T;
    value = findNumber(from, at);
    if (typeof value === "bigint" && refusedAsRounded(from, at)) {
      return undefined as never;
    }
    return value as T ?? from.mismatch(at, expected, undefined, "enum");
  }

  const codec: Codec<T> = {
    tags: list.reduce((tags, value) => tags | tagsOf(value, argument), 0),
    expected,
    read,
    passes(value, constants): string {
      // A number may be another spelling of a literal, or may have been rounded.
      const plain = list.filter((each) => !numbers.includes(each as never));
      return plain.length > FEW_LITERALS
        ? `typeof ${value} === "string" && ${
          constants.of(values)
        }.has(${value})`
        : `(${
          plain.map((each) => `${value} === ${constants.of(each)}`)
            .join(" || ") || false
        })`;
    },
    put: (site) =>
      strings.length < list.length ? undefined : putIf(
        site,
        `${site.constants.of(values)}.has(${site.value})`,
        putString,
        ", 0",
      ),
    accepts: (value) => values.has(value),
    write(to, value): void {
      if (!values.has(value)) {
        refuse(to.out, value, expected(), undefined, "enum");
      }
      const { out } = to;
      if (typeof value === "string") out.string(value);
      else if (typeof value === "number") out.number(value);
      else if (typeof value === "bigint") out.decimal(`${value}`);
      else if (typeof value === "boolean") out.boolean(value);
      else out.null();
    },
  };
  return new BaseContract(
    { kind: "enum", values: Object.freeze([...values] as T[]) },
    withReasons(codec, builderOptions(options)?.reason),
  );
}

/**
 * Exactly one string, number, bigint or boolean.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.literal("v2").deserialize('"v2"'), "v2");
 * assert.throws(() => t.literal(2).deserialize("3"), /expected 2 but found the number 3/);
 * ```
 */
export function literal<const T extends LiteralValue>(
  value: T,
  options?: OrIndex<ReasonOptions>,
): Contract<T, Spelled<T>> {
  return oneOf([value], "value", options);
}

/**
 * Null, as `t.null`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * assert.equal(t.null().deserialize("null"), null);
 * ```
 */
function nullValue(): Contract<null, null> {
  return literal(null);
}

/**
 * One of a list of values, or of the values of an object or a TypeScript enum, as `t.enum`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Size = t.enum(["s", "m", "l"]);
 * assert.equal(Size.deserialize('"m"'), "m");
 * assert.throws(() => Size.deserialize('"xl"'), /expected "s", "m" or "l"/);
 * ```
 */
function enumOf<const T extends LiteralValue>(
  values: readonly T[],
  options?: OrIndex<ReasonOptions>,
): Contract<T, Spelled<T>>;
/** As above, for an object or a TypeScript enum. */
function enumOf<const E extends Readonly<Record<keyof E, LiteralValue>>>(
  values: E & object,
  options?: OrIndex<ReasonOptions>,
): Contract<E[keyof E], Spelled<E[keyof E]>>;
function enumOf(
  values: readonly LiteralValue[] | Readonly<Record<string, LiteralValue>>,
  options?: OrIndex<ReasonOptions>,
): Contract {
  if (typeof values !== "object" || values === null) {
    throw typeError(
      "build a contract",
      "values",
      values,
      "an array or an object",
    );
  }
  const named = values as Readonly<Record<string, LiteralValue>>;
  // A numeric enum also maps each number back to its name.
  const list = Array.isArray(values) ? [...values] : Object.entries(named)
    .filter(([key, value]) =>
      !(typeof value === "string" && typeof named[value] === "number" &&
        `${named[value]}` === key)
    )
    .map(([, value]) => value);
  if (list.length === 0) {
    throw impossible('"values" is empty');
  }
  return oneOf(list, "values", options);
}

export { enumOf as enum, nullValue as null };
