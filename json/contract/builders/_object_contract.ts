// The contract that `t.object` builds: the class that derives one object from
// another, then `bind`, the options, and the naming policies. The work of reading
// and writing is in `_object_codec.ts`.

import { checkOptions, typeError } from "../../../_internal/argument.ts";
import { foldCase } from "../../../_internal/fold_case.ts";
import { BOOLEANS, choice } from "../../_core/settings.ts";
import {
  builderOptions,
  buildError,
  checkFunction,
  optionalString,
  toDescription,
} from "../_arguments.ts";
import { BaseContract, type Change, codecOf } from "../_base_contract.ts";
import { addDistance, distanceTo, probedDistance } from "../_classes.ts";
import { isStruct, propertyOf, type Struct } from "../_kinds.ts";
import { coreOf, type ObjectShape } from "../_shapes.ts";
import { followedBy } from "../_user_code.ts";
import type { Contract, Field, Fields, FieldShape } from "../contract.ts";
import type {
  ConfigureOptions,
  ContractDescription,
  ObjectOptions,
} from "../contract_options.ts";
import { objectCodec } from "./_object_codec.ts";
import { optional } from "./presence.ts";

type Entry = readonly [key: string, field: Field];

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
        throw buildError(
          `the fields "${owners.get(match)}" and "${key}" ${
            rest ? "are both t.rest" : `both have the name "${name}"`
          }`,
        );
      }
      owners.set(match, key);
      if (rest && options.unknownMembers === "reject") {
        throw buildError(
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

/** A class, or a function that makes an instance. */
type Target =
  | (new (fields: Struct) => Struct)
  | ((fields: Struct) => Struct);

/** The contract that `object.bind(target)` gives. */
function bound(
  object: Contract,
  target: Target,
): Contract<Struct, never> {
  const codec = codecOf(object as Contract<Struct>, "this");
  const { prototype } = target;
  // Arrows and methods have no prototype. With `new`, any other factory still gives what it returns.
  const make = (fields: Struct): Struct =>
    prototype === undefined
      ? Reflect.apply(target, undefined, [fields])
      : Reflect.construct(target, [fields]);

  // Only `class` makes a prototype that cannot be replaced.
  const isClass =
    Object.getOwnPropertyDescriptor(target, "prototype")?.writable === false;
  const classDistance = isClass
    ? (instance: object) => distanceTo(prototype, instance)
    : probedDistance((instance: Struct) => make(fieldsIn(object, instance)));

  return new BaseContract(
    { kind: "mapped", inner: object },
    {
      ...codec,
      ...followedBy(codec, make),
      classDistance,
      write(to, value): void {
        addDistance(to, classDistance, value);
        codec.write(to, value);
      },
    },
    (change) => bound(change(object), target),
  );
}

/** What reading would hand to a factory for `instance`. It throws rather than hand it too little. */
function fieldsIn(object: Contract, instance: Struct): Struct {
  const { fields } = coreOf(object) as ObjectShape;
  return Object.fromEntries(fields.flatMap(({ key, required }) => {
    const value = propertyOf(instance, key);
    if (value !== undefined) return [[key, value]];
    if (required) throw new TypeError(`The instance has no "${key}"`);
    return [];
  }));
}

const UNKNOWN_MEMBER_CHOICES = ["skip", "reject"] as const;
const FLAGS = ["ignoreCase", "omitNulls", "omitDefaults"] as const;

/** Those of an object's options that `t.configure` can set too, checked, and with no key for one that is not set. */
export function toConfiguration(options: ConfigureOptions): ConfigureOptions {
  if (typeof options.naming !== "function") {
    choice("naming", options.naming, NAMINGS);
  }
  if (options.unknownMembers as string === "keep") {
    throw buildError(
      "to keep unknown members, add a field such as `extra: t.rest()`",
    );
  }
  choice("unknownMembers", options.unknownMembers, UNKNOWN_MEMBER_CHOICES);
  for (const name of FLAGS) choice(name, options[name], BOOLEANS);
  return Object.fromEntries(
    (["naming", "unknownMembers", ...FLAGS] as const)
      .filter((name) => options[name] !== undefined)
      .map((name) => [name, options[name]]),
  );
}

/** The values of the `naming` option, beside a function. The first leaves keys as they are. */
const NAMINGS = [
  undefined,
  "camel",
  "pascal",
  "snake",
  "kebab",
  "upper-snake",
  "upper-kebab",
] as const;

/** A run of capitals is one word, so `parseXMLFile` has three. Digits stay with the word before. */
const WORD_BREAK =
  /[_\s-]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

/** Letter for letter, as .NET's policies do it, so that `ß` does not become `SS`. */
function toUpper(text: string): string {
  return text.replace(/./gsu, (letter) => {
    const upper = letter.toUpperCase();
    return upper.length === letter.length ? upper : letter;
  });
}

/** The name that a policy gives a key. Leading underscores, as in `_id`, are kept. */
export function applyNaming(
  key: string,
  naming: ConfigureOptions["naming"],
): string {
  if (naming === undefined) return key;
  if (typeof naming === "function") {
    const name = naming(key);
    if (typeof name === "string") return name;
    throw typeError("build a contract", `naming("${key}")`, name, "a string");
  }
  const bare = key.replace(/^_+/, "");
  const prefix = key.slice(0, key.length - bare.length);
  const words = bare.split(WORD_BREAK).filter((word) => word !== "")
    .map((word) => word.toLowerCase());
  if (naming === "snake") return prefix + words.join("_");
  if (naming === "kebab") return prefix + words.join("-");
  if (naming === "upper-snake") return prefix + toUpper(words.join("_"));
  if (naming === "upper-kebab") return prefix + toUpper(words.join("-"));
  return prefix +
    words.map((word, index) =>
      index === 0 && naming === "camel"
        ? word
        : word.replace(/^./u, (first) => first.toUpperCase())
    ).join("");
}
