import { checkOptions, typeError } from "../../_internal/argument.ts";
import { Unproxied } from "../../_internal/base_classes.ts";
import { foldCase } from "../../_internal/fold_case.ts";
import type { ByteSource } from "../../memory/byte_source.ts";
import { toExtractSettings } from "../_core/settings.ts";
import { issueMaker } from "../json_error.ts";
import type { NumberOptions, StreamOptions } from "../options.ts";
import { readWhole } from "../reader/_utf8_chunks.ts";
import {
  isJsonWriter,
  TypedValue,
  writeWhole,
  type Writing,
} from "../values/_writing.ts";
import type { DeserializeOptions } from "../values/deserialize.ts";
import type { JsonWriter } from "../values/json_writer.ts";
import { emitBytes, type Emitter, emitText } from "../writer/_emitter.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import type { WriteOptions } from "../writer/write_options.ts";
import {
  checkFunction,
  impossible,
  keyList,
  optionalString,
  toDescription,
} from "./_arguments.ts";
import {
  CALL_COST,
  isOverflow,
  TOO_RECURSIVE,
  writeRecursively,
} from "./_call_stack.ts";
import type { Codec } from "./_codec.ts";
import { KernelRoute } from "./_kernel_route.ts";
import {
  collectIssues,
  type ContractInput,
  readInput,
  readUtf8,
  readValue,
  standardProperties,
  validateValue,
} from "./_read_input.ts";
import type { Read } from "./_reading.ts";
import { coreOf, isDeferred, nameOfField, override } from "./_shapes.ts";
import { mappedCodec, type NamedField, refinedCodec } from "./_user_code.ts";
import type { Contract, ContractShape, Validated } from "./contract.ts";
import type {
  ContractDescription,
  IssueOptions,
  RefineOptions,
} from "./contract_options.ts";
import type { StandardProperties } from "./standard/_standard_types.ts";

/** Gives the contract that is to take the place of `part`. */
export type Change = (part: Contract) => Contract;

/** Declares a contract again, with each contract directly inside it changed. */
type Rebuild = (change: Change) => Contract;

/**
 * A shape and a codec, behind the methods that `Contract` documents. Its input
 * type is `never`, which passes for whichever its builder declares.
 */
export class BaseContract<T, Shape extends ContractShape = ContractShape>
  extends Unproxied
  implements Contract<T, never> {
  readonly shape: Shape;
  declare readonly "~standard": StandardProperties<T, never>;
  readonly #codec: Codec<T>;
  readonly #route: KernelRoute<T>;
  readonly #rebuild: Rebuild | undefined;

  /** A contract that has others inside it needs `rebuild`. */
  constructor(shape: Shape, codec: Codec<T>, rebuild?: Rebuild) {
    super();
    this.shape = Object.freeze(shape);
    this.#codec = codec;
    this.#route = new KernelRoute(this, codec.read);
    this.#rebuild = rebuild;
    // A member of the class with such a name would keep it in every bundle of the published code.
    Object.defineProperty(this, "~standard", {
      value: standardProperties(this, codec),
    });
  }

  static codecOf<T>(contract: BaseContract<T>): Codec<T> {
    return contract.#codec;
  }

  /** For streams, which use it on their items. */
  get kernelRoute(): KernelRoute<T> {
    return this.#route;
  }

  deserialize(input: ContractInput, options?: DeserializeOptions): T {
    return readInput(this.#route, input, options);
  }

  async deserializeStream(
    source: ByteSource,
    options?: DeserializeOptions & StreamOptions,
  ): Promise<T> {
    const settings = toExtractSettings(options);
    return await readWhole(
      source,
      settings,
      options,
      (input) => readUtf8(this.#route, input, settings, options),
    );
  }

  validate(
    input: ContractInput,
    options?: DeserializeOptions & IssueOptions,
  ): Validated<T> {
    return collectIssues(
      (report) => readInput(this.#route, input, options, report),
      options,
      issueMaker(),
    );
  }

  deserializeValue(value: unknown, options?: DeserializeOptions): T {
    return readValue(this.#codec, value, options);
  }

  validateValue(
    value: unknown,
    options?: DeserializeOptions & IssueOptions,
  ): Validated<T> {
    return validateValue(this.#codec, value, options, issueMaker);
  }

  serialize(value: unknown, options?: WriteOptions): Uint8Array<ArrayBuffer> {
    return emitBytes(toWriteSettings(options), this.#emit, value);
  }

  stringify(value: unknown, options?: WriteOptions): string {
    return emitText(toWriteSettings(options), this.#emit, value);
  }

  write(writer: JsonWriter, value: unknown, options?: NumberOptions): void {
    if (!isJsonWriter(writer)) {
      throw typeError("write JSON", "writer", writer, "a JsonWriter");
    }
    if (options === undefined) {
      writer.value(new TypedValue(this.#write, value));
      return;
    }
    toWriteSettings(options);
    const write = (to: Writing): void =>
      to.out.withSettings(
        override(to.out.settings, options),
        this.#write,
        to,
        value,
      );
    writer.value(new TypedValue(write, value));
  }

  map<U>(read: (value: T) => U, write?: (value: U) => T): Contract<U, never> {
    checkFunction("read", read);
    if (write !== undefined) checkFunction("write", write);
    return new BaseContract(
      { kind: "mapped", inner: this },
      mappedCodec(this.#codec, read, write),
      (change) => (change(this) as Contract<T>).map(read, write),
    );
  }

  refine<U extends T>(
    test: (value: T) => boolean,
    expected: string,
    options?: RefineOptions,
  ): Contract<U, never> {
    checkFunction("test", test);
    if (typeof expected !== "string") {
      throw typeError(
        "build a contract",
        "expected",
        expected,
        'a phrase such as "a port"',
      );
    }
    checkOptions("build a contract", options, '{ field: "confirm" }');
    const reason = optionalString("reason", options?.reason);
    const key = optionalString("field", options?.field);
    const field = key === undefined
      ? undefined
      : namedField(this, "field", key);
    const keys = options?.needs && keyList("needs", options.needs);
    const needs = keys && neededNames(this, keys);
    const refinement = { test, expected, reason, field, needs };
    return new BaseContract(
      { kind: "refined", inner: this, expected },
      refinedCodec(this.#codec, refinement) as Codec<U>,
      (change) =>
        change(this).refine(test as (value: unknown) => boolean, expected, {
          reason,
          field: key,
          needs: keys,
        }),
    );
  }

  describe(description: string | ContractDescription): this {
    return this.described(toDescription(description)) as this;
  }

  /** A copy with more in its shape. A subclass gives one of its own class. */
  protected described(description: ContractDescription): Contract {
    const shape = { ...this.shape, ...description };
    return new BaseContract(shape, this.#codec, this.#rebuild);
  }

  /**
   * The same declaration, with `change` applied to each contract directly inside
   * it. That of a lazy contract is changed when it is first needed.
   */
  rebuild(change: Change): Contract {
    if (this.#rebuild === undefined) return this;
    const other = this.#rebuild(change);
    const description = toDescription(this.shape);
    return Object.keys(description).length === 0
      ? other
      : other.describe(description);
  }

  /** A contract of the same shape, which reads with what `wrap` makes of this one's way. */
  withRead(wrap: (read: Read<T>) => Read<T>): Contract {
    const codec = { ...this.#codec, read: wrap(this.#codec.read) };
    return new BaseContract(this.shape, codec, this.#rebuild);
  }

  readonly #emit = (out: Emitter, value: unknown): void =>
    writeWhole(out, this.#write, value);

  readonly #write = (to: Writing, value: unknown): void => {
    try {
      writeRecursively(to, this.#codec.write, value, CALL_COST);
    } catch (error) {
      throw isOverflow(error) ? to.out.errorAtNext(TOO_RECURSIVE) : error;
    }
  };
}

/** A contract as this library makes them. Anything else is a `TypeError` that names `argument`. */
export function checkContract<T>(
  contract: Contract<T>,
  argument: string,
): BaseContract<T> {
  if (contract instanceof BaseContract) return contract;
  throw typeError(
    "use a contract",
    argument,
    contract,
    "a contract, such as t.string()",
  );
}

/** A contract's codec. Anything else is a `TypeError` that names `argument`. */
export function codecOf<T>(contract: Contract<T>, argument: string): Codec<T> {
  return BaseContract.codecOf(checkContract(contract, argument));
}

/** A field that the option `argument` of a refinement names. */
function namedField(
  contract: Contract,
  argument: string,
  key: string,
): NamedField {
  if (
    !isDeferred(contract) && coreOf(contract).kind === "object" &&
    nameOfField(contract, key) === undefined
  ) {
    throw impossible(
      `"${argument}" ${
        argument === "field" ? "is" : "has"
      } "${key}", which is not a field`,
    );
  }
  return { key, name: () => nameOfField(contract, key) ?? key };
}

/** A test of whether a member's name is that of one of the fields `keys`. It errs on the side of yes. */
function neededNames(
  contract: Contract,
  keys: readonly string[],
): (name: string) => boolean {
  const fields = keys.map((key) => namedField(contract, "needs", key));
  return (name) =>
    fields.some((field) => foldCase(field.name()) === foldCase(name));
}
