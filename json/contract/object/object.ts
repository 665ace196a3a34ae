import { typeError } from "../../../_internal/argument.ts";
import { foldCase } from "../../../_internal/fold_case.ts";
import { checkOptions } from "../../../_internal/options.ts";
import { BOOLEANS, choice } from "../../_core/settings.ts";
import type { JsonElement } from "../../document/json_element.ts";
import { type Codec, isStruct } from "../codec/_codec.ts";
import { BaseContract, checkFunction, codecOf } from "../_base_contract.ts";
import { callReading, readThen } from "../codec/_user_code.ts";
import { applyNaming, NAMINGS } from "./_naming.ts";
import { toHandling } from "../codec/_number_handling.ts";
import { objectCodec } from "./_object_codec.ts";
import type {
  Contract,
  ContractShape,
  Field,
  Fields,
  FieldShape,
  ObjectContract,
  ObjectOf,
} from "../contract.ts";
import type { FieldOptions, ObjectOptions } from "../contract_options.ts";
import { map } from "../builders/maps.ts";
import { optional } from "../builders/presence.ts";
import { string } from "../builders/scalars.ts";
import { element } from "../builders/untyped.ts";

type Struct = Record<string, unknown>;
type Entry = readonly [key: string, field: Field];

const UNKNOWN_MEMBER_CHOICES = ["skip", "reject"] as const;

function refuseFields(detail: string): never {
  throw new TypeError(`Cannot build a contract: ${detail}`);
}

function toEntries(fields: Fields): Entry[] {
  if (!isStruct(fields) || fields instanceof BaseContract) {
    throw typeError(
      "build a contract",
      "fields",
      fields,
      "an object of contracts",
    );
  }
  return Object.entries(fields).map(([key, field]) => [
    key,
    isStruct(field) && "contract" in field
      ? field as Field
      : { contract: field as Contract },
  ]);
}

function checkObjectOptions(options: ObjectOptions): void {
  choice("naming", options.naming, NAMINGS);
  if (options.unknownMembers as string === "keep") {
    refuseFields(
      "to keep unknown members, add a field such as `extra: t.rest()`",
    );
  }
  choice("unknownMembers", options.unknownMembers, UNKNOWN_MEMBER_CHOICES);
  for (const name of ["ignoreCase", "omitNulls", "omitDefaults"] as const) {
    choice(name, options[name], BOOLEANS);
  }
}

/** Settles each field's name, and refuses two that could not be told apart. */
function toShapes(
  entries: readonly Entry[],
  options: ObjectOptions,
): readonly FieldShape[] {
  const owners = new Map<string | undefined, string>();
  return Object.freeze(
    entries.map(([key, { contract, name, numbers, rest = false }]) => {
      name = rest ? undefined : name ?? applyNaming(key, options.naming);
      const match = options.ignoreCase && name !== undefined
        ? foldCase(name)
        : name;
      if (owners.has(match)) {
        refuseFields(
          `the fields "${owners.get(match)}" and "${key}" ${
            rest ? "are both t.rest" : `both have the name "${name}"`
          }`,
        );
      }
      owners.set(match, key);
      if (rest && options.unknownMembers === "reject") {
        refuseFields(
          `the field "${key}" keeps unknown members, but "unknownMembers" is "reject"`,
        );
      }
      const required = codecOf(contract, key).absence === undefined && !rest;
      return Object.freeze({ key, name, contract, numbers, rest, required });
    }),
  );
}

/** It is typed for any object. `ObjectContract` has the exact types. */
class DerivableContract
  extends BaseContract<Struct, Extract<ContractShape, { kind: "object" }>> {
  /** The fields as they were declared, with no policy applied to their names. */
  readonly #entries: readonly Entry[];

  constructor(entries: readonly Entry[], options: ObjectOptions) {
    checkObjectOptions(options);
    const fields = toShapes(entries, options);
    super(
      { kind: "object", fields, options: Object.freeze(options) },
      objectCodec(fields, options),
    );
    this.#entries = entries;
  }

  extend(fields: Fields, options?: ObjectOptions): DerivableContract {
    checkOptions("derive a contract", options, '{ naming: "snake" }');
    const entries = new Map([...this.#entries, ...toEntries(fields)]);
    return new DerivableContract([...entries], {
      ...this.shape.options,
      ...options,
    });
  }

  pick(keys: readonly string[]): DerivableContract {
    this.#checkKeys("keys", keys);
    return this.#derive(this.#entries.filter(([key]) => keys.includes(key)));
  }

  omit(keys: readonly string[]): DerivableContract {
    this.#checkKeys("keys", keys);
    return this.#derive(this.#entries.filter(([key]) => !keys.includes(key)));
  }

  partial(): DerivableContract {
    return this.#derive(this.#entries.map(([key, field]) => [
      key,
      field.rest ? field : { ...field, contract: optional(field.contract) },
    ]));
  }

  rename(
    names: Readonly<Record<string, string | undefined>>,
  ): DerivableContract {
    if (!isStruct(names)) {
      throw typeError("derive a contract", "names", names, "an object");
    }
    this.#checkKeys("names", Object.keys(names));
    const renamed = new Map(Object.entries(names));
    return this.#derive(this.#entries.map(([key, field]) => [
      key,
      { ...field, name: checkName(renamed.get(key)) ?? field.name },
    ]));
  }

  bind(
    target: (new (fields: Struct) => Struct) | ((fields: Struct) => Struct),
  ): Contract<Struct> {
    checkFunction("target", target);
    // Arrows and methods have no prototype. With `new`, any other factory still gives what it returns.
    const make = (fields: Struct): Struct =>
      target.prototype === undefined
        ? Reflect.apply(target, undefined, [fields])
        : Reflect.construct(target, [fields]);
    const codec: Codec<Struct> = codecOf(this, "this");
    return new BaseContract({ kind: "mapped", inner: this }, {
      ...codec,
      read: readThen(codec.read, callReading(make)),
    });
  }

  #derive(entries: readonly Entry[]): DerivableContract {
    return new DerivableContract(entries, this.shape.options);
  }

  #checkKeys(argument: string, keys: readonly string[]): void {
    if (!Array.isArray(keys)) {
      throw typeError("derive a contract", argument, keys, "an array of keys");
    }
    for (const key of keys) {
      if (this.#entries.some(([known]) => known === key)) continue;
      throw new RangeError(
        `Cannot derive a contract: "${argument}" has "${key}", which is not a field`,
      );
    }
  }
}

function checkName(name: string | undefined): string | undefined {
  if (name === undefined || typeof name === "string") return name;
  throw typeError("build a contract", "name", name, "a string");
}

/**
 * An object with these fields. Reading builds no other member, and writing
 * takes no other property.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const User = t.object({ userId: t.bigint(), note: t.optional(t.string()) }, { naming: "snake" });
 * assert.deepEqual(User.deserialize('{"user_id": 7, "other": [1]}'), { userId: 7n });
 * assert.equal(User.stringify({ userId: 7n }), '{"user_id":7}');
 * ```
 */
export function object<F extends Fields>(
  fields: F,
  options?: ObjectOptions,
): ObjectContract<ObjectOf<F>> {
  checkOptions("build a contract", options, '{ naming: "snake" }');
  return new DerivableContract(toEntries(fields), {
    ...options,
  }) as unknown as ObjectContract<ObjectOf<F>>;
}

/**
 * A field of an object with its own name in JSON, or its own number handling.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Page = t.object({ ids: t.field(t.array(t.bigint()), { name: "@ids", quotedNumbers: true }) });
 * assert.equal(Page.stringify({ ids: [7n] }), '{"@ids":["7"]}');
 * ```
 */
export function field<C extends Contract>(
  contract: C,
  options: FieldOptions,
): Field<C> {
  codecOf(contract, "contract");
  return Object.freeze({
    contract,
    numbers: toHandling(options),
    name: checkName(options?.name),
  });
}

/**
 * A field that keeps the members that no other field names, in a `Map`, and
 * writes them back after the others. They are elements unless `value` is given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Item = t.object({ id: t.int32(), extra: t.rest() });
 * const item = Item.deserialize('{"kg": 81.0, "id": 1}');
 * assert.equal(Item.stringify({ ...item, id: 2 }), '{"id":2,"kg":81.0}');
 * ```
 */
export function rest<T = JsonElement>(
  value?: Contract<T>,
): Field<Contract<Map<string, T>>> {
  return Object.freeze({
    contract: map(string(), value ?? element() as Contract as Contract<T>),
    rest: true,
  });
}
