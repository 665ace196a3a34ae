// What a contract is to its user. `_base_contract.ts` implements it.

import type { ByteSource } from "../../memory/byte_source.ts";
import type { JsonElement } from "../document/json_element.ts";
import type { JsonError } from "../json_error.ts";
import type { JsonInput, NumberOptions, StreamOptions } from "../options.ts";
import type { JsonReader } from "../reader/json_reader.ts";
import type { WithCollections } from "../values/_with_collections.ts";
import type { DeserializeOptions } from "../values/deserialize.ts";
import type { JsonWriter } from "../values/json_writer.ts";
import type { WriteOptions } from "../writer/write_options.ts";
import type {
  ContractOf,
  Extended,
  Flat,
  MadeOptional,
  MembersOf,
  ObjectInput,
  Overlooked,
  Picked,
  Renamed,
} from "./_input_types.ts";
import type {
  ContractDescription,
  IssueOptions,
  JsonSchema,
  LengthBounds,
  NumberConstraints,
  NumberHandling,
  ObjectOptions,
  ReasonOptions,
  RefineOptions,
  StringConstraints,
} from "./contract_options.ts";
import type { StandardProperties } from "./standard/_standard_types.ts";

/**
 * One declaration that reads, checks and writes values of type `T`. Build one with `t`.
 *
 * What it returns shares nothing with its input. A value that does not fit, in
 * reading or in writing, is a `JsonError` with its pointer.
 *
 * `Input` is the type of its JSON once parsed, for Standard Schema. Builders infer
 * it, and an annotation that leaves it out leaves it unchecked.
 */
export interface Contract<T = unknown, Input = Unchecked> {
  /** What the contract is made of, as frozen data. */
  readonly shape: ContractShape;

  /** Standard Schema and Standard JSON Schema, by which frameworks check a value that they have parsed. */
  readonly "~standard": StandardProperties<T, Overlooked<Input>>;

  /**
   * Reads whole input, an element, or the value that a reader stands on or
   * before. A reader is left on the value's last token. An element or a reader
   * lends its own options to those that are not given.
   */
  deserialize(
    input: JsonInput | JsonElement | JsonReader,
    options?: DeserializeOptions,
  ): T;

  /** Copies a source of up to `maxValueBytes` into memory, and reads it. */
  deserializeStream(
    source: ByteSource,
    options?: DeserializeOptions & StreamOptions,
  ): Promise<T>;

  /** As `deserialize`, but it returns every fault in the data instead of throwing the first. */
  validate(
    input: JsonInput | JsonElement | JsonReader,
    options?: DeserializeOptions & IssueOptions,
  ): Validated<T>;

  /**
   * As `deserialize`, for a value that is parsed already and has the names of the
   * JSON. A `Date`, a `Map` or a bigint may stand where its JSON would, and
   * `t.unknown()` passes anything on as it is. `value` is not changed.
   */
  deserializeValue(value: unknown, options?: DeserializeOptions): T;

  /** As `validate`, for such a value. Its issues have a pointer, but no line or column. */
  validateValue(
    value: unknown,
    options?: DeserializeOptions & IssueOptions,
  ): Validated<T>;

  /** As below, with other collections in place of arrays, maps and sets. */
  serialize(
    value: NoInfer<WithCollections<T>>,
    options?: WriteOptions,
  ): Uint8Array<ArrayBuffer>;
  /** Checks a value and writes it as UTF-8, in a new array. */
  serialize(value: T, options?: WriteOptions): Uint8Array<ArrayBuffer>;

  /** As below, with other collections in place of arrays, maps and sets. */
  stringify(value: NoInfer<WithCollections<T>>, options?: WriteOptions): string;
  /** As `serialize`, but as a string. */
  stringify(value: T, options?: WriteOptions): string;

  /** As below, with other collections in place of arrays, maps and sets. */
  write(
    writer: JsonWriter,
    value: NoInfer<WithCollections<T>>,
    options?: NumberOptions,
  ): void;
  /** Writes a value as a writer's next one. If it is refused, the output is as it was. */
  write(writer: JsonWriter, value: T, options?: NumberOptions): void;

  /**
   * A contract that converts what this one reads, and converts back to write.
   * What either function throws becomes the `cause` of a `JsonError`. Without
   * `write`, the contract only reads.
   */
  map<U>(read: (value: T) => U, write?: (value: U) => T): Contract<U, Input>;

  /** A contract that also wants `test` to pass, both ways. `expected` is a phrase such as `"a port"`. */
  refine<U extends T>(
    test: (value: T) => value is U,
    expected: string,
    options?: RefineOptions<KeyOf<T>>,
  ): Contract<U, Input>;
  /** As above, for a test that does not narrow the type. */
  refine(
    test: (value: T) => boolean,
    expected: string,
    options?: RefineOptions<KeyOf<T>>,
  ): Contract<T, Input>;

  /** The same contract with a description, which reaches its `shape` and its JSON Schema. */
  describe(description: string | ContractDescription<T>): this;
}

/**
 * @internal The input type of an annotated contract. `T` does not tell it, since the
 * JSON may have other names and types, and form libraries refuse `unknown`.
 */
// deno-lint-ignore no-explicit-any
type Unchecked = any;

/** @internal The keys of each object in `T`. */
type KeyOf<T> = T extends infer Each
  ? unknown extends Each ? string : keyof Each & string
  : never;

/** The type of the values that a contract reads and writes. */
export type Infer<C> = C extends { deserialize(input: never): infer T } ? T
  : never;

/** What `validate` gives. */
export type Validated<T> =
  | { readonly ok: true; readonly value: T }
  | { readonly ok: false; readonly issues: readonly JsonError[] };

/** A contract for a member that may be absent. */
export interface OptionalContract<T, Input = Unchecked>
  extends Contract<T | undefined, Input | undefined> {
  /** Its kind tells it from a contract whose values merely include `undefined`. */
  readonly shape: Extract<ContractShape, { kind: "optional" }>;
}

/** A contract with settings that only make sense in an object, from `t.field` or `t.rest`. */
export interface Field<C extends Contract = Contract> {
  /** The member's contract. */
  readonly contract: C;
  /** The member's name in JSON, if that is not to come from its key. */
  readonly name?: string | undefined;
  /** How the numbers in the member are read and written. */
  readonly numbers?: NumberHandling | undefined;
  /** Whether the field holds all the members that no other field names. */
  readonly rest?: boolean | undefined;
}

/** The fields of an object contract, by key. */
export type Fields = Readonly<Record<string, Contract | Field>>;

/** The type of the objects that have these fields. */
export type ObjectOf<F extends Fields> = Flat<
  & {
    -readonly [
      K in keyof F as IsOptional<ContractOf<F[K]>> extends true ? never : K
    ]: Infer<ContractOf<F[K]>>;
  }
  & {
    -readonly [
      K in keyof F as IsOptional<ContractOf<F[K]>> extends true ? K : never
    ]?: Infer<ContractOf<F[K]>>;
  }
>;

/** @internal */
type IsOptional<C> = C extends { shape: { kind: "optional" } } ? true
  : unknown extends Infer<C> ? false
  : undefined extends Infer<C> ? true
  : false;

/**
 * A contract for an object with named fields, from which others can be derived.
 * `Members` and `Naming` are inferred, and serve only its input type.
 */
export interface ObjectContract<T, Members = Unchecked, Naming = unknown>
  extends Contract<T, ObjectInput<Members, Naming>> {
  /** Its fields and options. */
  readonly shape: Extract<ContractShape, { kind: "object" }>;

  /** Adds or replaces fields, and overrides options. */
  extend<F extends Fields, N extends ObjectOptions["naming"] = never>(
    fields: F,
    options?: ObjectOptions | ObjectOptions & { naming?: N },
  ): ObjectContract<
    Extended<T, keyof F, ObjectOf<F>>,
    unknown extends Members ? Members
      : Extended<Members, keyof F, MembersOf<F>>,
    [N] extends [never] ? Naming : N
  >;

  /** Keeps only these fields. */
  pick<K extends keyof T & string>(
    keys: readonly K[],
  ): ObjectContract<Flat<Pick<T, K>>, Picked<Members, K>, Naming>;

  /** Drops these fields. */
  omit<K extends keyof T & string>(
    keys: readonly K[],
  ): ObjectContract<
    Flat<Omit<T, K>>,
    Picked<Members, Exclude<keyof Members, K>>,
    Naming
  >;

  /** Makes every field optional. An absent member then stays absent, even if it had a default. */
  partial(): ObjectContract<Flat<Partial<T>>, MadeOptional<Members>, Naming>;

  /** Gives fields other names in JSON. Their keys stay. */
  rename<const Names extends { readonly [K in keyof T]?: string }>(
    names: Names & { readonly [K in Exclude<keyof Names, keyof T>]: never },
  ): ObjectContract<T, Renamed<Members, Names>, Naming>;
  /** As above, where the names are not known to the compiler. */
  rename(
    names: { readonly [K in keyof T]?: string },
  ): ObjectContract<T, unknown>;

  /**
   * Hands what was read to a constructor or a factory. Writing takes the same
   * properties from its result, where they may be getters.
   */
  bind<C extends T>(
    target: (new (fields: T) => C) | ((fields: T) => C),
  ): Contract<C, ObjectInput<Members, Naming>>;
}

/** A value that `t.literal` and `t.enum` can name. */
export type LiteralValue = string | number | bigint | boolean | null;

/** One field of an object contract, with all that its options settle. */
export interface FieldShape extends Field {
  /** The property that holds it. */
  readonly key: string;
  /** Its name in JSON, after the naming policy. A rest field has none. */
  readonly name: string | undefined;
  /** Whether reading insists on the member. */
  readonly required: boolean;
}

/** What a contract is made of, with the constraints and the description that it was given. */
export type ContractShape = Readonly<
  & ContractDescription
  & (
    | { kind: "string"; pattern?: RegExp } & Omit<StringConstraints, "pattern">
    | {
      kind:
        | "boolean"
        | "date"
        | "bytes"
        | "unknown"
        | "element"
        | "raw";
    }
    | {
      kind: "number" | "integer" | "int32" | "float32" | "bigint" | "decimal";
      numbers: NumberHandling | undefined;
    } & NumberConstraints
    | { kind: "enum"; values: readonly LiteralValue[] }
    | { kind: "array" | "set" | "collection"; item: Contract } & LengthBounds
    | { kind: "tuple"; items: readonly Contract[] }
    | { kind: "record" | "map"; key: Contract; value: Contract }
    | {
      kind: "object";
      fields: readonly FieldShape[];
      options: Readonly<ObjectOptions>;
    }
    | { kind: "optional"; inner: Contract }
    | { kind: "nullable" | "mapped"; inner: Contract }
    | { kind: "refined"; inner: Contract; expected: string }
    | { kind: "default"; inner: Contract; value: unknown }
    | { kind: "union"; variants: readonly Contract[] }
    | {
      kind: "tagged";
      tag: string;
      /** Whether `tag` is a name in JSON that values have no key for. Each variant then has it as its first field. */
      wireOnly?: boolean;
      variants: readonly Contract[];
      fallback: Contract | undefined;
    }
    | { kind: "lazy"; resolve: () => Contract }
    | { kind: "custom"; schema: JsonSchema | undefined }
  )
>;

/** A class that `t.collection` can fill with items of type `T`. */
export interface CollectionClass<C, T> {
  /** Makes an instance that iterates over `items`, in their order. */
  from(items: T[]): C;
}

/** A contract that is written by hand, for `t.custom`. */
export interface Converter<T> {
  /** Reads a value. The reader stands on its first token, and ends with its last. */
  read(reader: JsonReader): T;
  /** Writes exactly one value. The writer is good until this returns. */
  write(writer: JsonWriter, value: T): void;
  /** What `toJsonSchema` gives for it. Without this, anything matches. */
  schema?: JsonSchema;
}

/** Options for `t.tagged`. */
export interface TaggedOptions<F, Input = unknown> extends ReasonOptions {
  /**
   * Takes an object whose tag is none of the variants', or where the tag is in
   * JSON only, is absent. `t.raw()` keeps its bytes, to be written back.
   */
  fallback?: Contract<F, Input>;
}
