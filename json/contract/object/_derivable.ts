import { checkOptions, typeError } from "../../../_internal/argument.ts";
import { foldCase } from "../../../_internal/fold_case.ts";
import { checkFunction, optionalString, toDescription } from "../_arguments.ts";
import { BaseContract, type Change, codecOf } from "../_base_contract.ts";
import type { ObjectShape } from "../_shapes.ts";
import { optional } from "../builders/presence.ts";
import { isStruct, type Struct } from "../codec/_kinds.ts";
import { builderOptions } from "../constraints/_reasons.ts";
import type { Contract, Field, Fields, FieldShape } from "../contract.ts";
import type {
  ConfigureOptions,
  ContractDescription,
  ObjectOptions,
} from "../contract_options.ts";
import { bound, type Target } from "./_bound.ts";
import { applyNaming } from "./_naming.ts";
import { objectCodec } from "./_object_codec.ts";
import { toConfiguration } from "./_options.ts";

type Entry = readonly [key: string, field: Field];

function refuseFields(detail: string): never {
  throw new TypeError(`Cannot build a contract: ${detail}`);
}

export function toEntries(fields: Fields): Entry[] {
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

/** What `t.object` gives. It is typed for any object; `ObjectContract` has the exact types. */
export class DerivableContract extends BaseContract<Struct, ObjectShape> {
  /** The fields as they were declared, with no policy applied to their names. */
  readonly #entries: readonly Entry[];

  constructor(
    entries: readonly Entry[],
    options: ObjectOptions,
    description?: ContractDescription,
  ) {
    toConfiguration(builderOptions(options)!);
    const fields = toShapes(entries, options);
    super(
      {
        kind: "object",
        fields,
        options: Object.freeze(options),
        ...description,
      },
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
      {
        ...field,
        name: optionalString("name", renamed.get(key)) ?? field.name,
      },
    ]));
  }

  bind(target: Target): Contract<Struct> {
    checkFunction("target", target);
    return bound(this, target);
  }

  override rebuild(change: Change): DerivableContract {
    return this.#vary(
      this.#entries.map((
        [key, field],
      ) => [key, { ...field, contract: change(field.contract) }]),
    );
  }

  /** The same object, with `defaults` for the options that it does not set itself. */
  withDefaults(defaults: ConfigureOptions): DerivableContract {
    const { options, fields } = this.shape;
    const merged = { ...options, ...defaults, ...toConfiguration(options) };
    // A rest field is the object's own word on unknown members.
    if (fields.some(({ rest }) => rest)) {
      merged.unknownMembers = options.unknownMembers;
    }
    return this.#vary(this.#entries, merged);
  }

  /** The same object, with one more field before the others. */
  withFirstField(key: string, field: Field): DerivableContract {
    return this.#vary([[key, field], ...this.#entries]);
  }

  protected override described(
    description: ContractDescription,
  ): DerivableContract {
    return this.#vary(this.#entries, this.shape.options, description);
  }

  /** Unlike a contract that is derived from this one, the result keeps its description. */
  #vary(
    entries: readonly Entry[],
    options: ObjectOptions = this.shape.options,
    description?: ContractDescription,
  ): DerivableContract {
    return new DerivableContract(entries, options, {
      ...toDescription(this.shape),
      ...description,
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
