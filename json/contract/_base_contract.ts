import { typeError } from "../../_internal/argument.ts";
import type { ByteSource } from "../../memory/byte_source.ts";
import { toSettings } from "../_core/settings.ts";
import { readWhole } from "../reader/_door.ts";
import { indexUtf8 } from "../document/_parse.ts";
import { JsonError } from "../json_error.ts";
import type { NumberOptions, StreamOptions } from "../options.ts";
import {
  emitBytes,
  type Emitter,
  emitText,
  toWriteSettings,
  type WriteOptions,
} from "../writer/_door.ts";
import {
  JsonWriter,
  TypedValue,
  writeWhole,
  type Writing,
} from "../values/write/_door.ts";
import type { DeserializeOptions } from "../values/deserialize.ts";
import type { Codec } from "./codec/_codec.ts";
import { mapCodec, refineCodec } from "./codec/_user_code.ts";
import { override } from "./codec/_number_handling.ts";
import { readSource, type Source } from "./codec/_read_input.ts";
import {
  CALL_COST,
  enter,
  isOverflow,
  leave,
  TOO_RECURSIVE,
} from "./codec/_call_stack.ts";
import type { Contract, ContractShape, Validated } from "./contract.ts";

/** A contract's codec. Anything else is a `TypeError` that names `argument`. */
export let codecOf: <T>(contract: Contract<T>, argument: string) => Codec<T>;

/** Throws unless a builder's argument is a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") {
    throw typeError("build a contract", name, value, "a function");
  }
}

/** A frozen copy of a builder's list of contracts. */
export function contractList(
  name: string,
  list: readonly Contract[],
): readonly Contract[] {
  if (!Array.isArray(list)) {
    throw typeError("build a contract", name, list, "an array of contracts");
  }
  return Object.freeze([...list]);
}

/** As {@linkcode contractList}, for a union, which needs one variant at least. */
export function variantList(
  variants: readonly Contract[],
): readonly Contract[] {
  const list = contractList("variants", variants);
  if (list.length === 0) {
    throw new RangeError('Cannot build a contract: "variants" is empty');
  }
  return list;
}

/** A shape and a codec, behind the methods that `Contract` documents. */
export class BaseContract<T, Shape extends ContractShape = ContractShape>
  implements Contract<T> {
  readonly shape: Shape;
  readonly #codec: Codec<T>;

  static {
    codecOf = <T>(contract: Contract<T>, argument: string) => {
      if (contract instanceof BaseContract) return contract.#codec as Codec<T>;
      throw typeError(
        "use a contract",
        argument,
        contract,
        "a contract, such as t.string()",
      );
    };
  }

  constructor(shape: Shape, codec: Codec<T>) {
    this.shape = Object.freeze(shape);
    this.#codec = codec;
  }

  deserialize(input: Source, options?: DeserializeOptions): T {
    return readSource(this.#codec, input, options);
  }

  async deserializeStream(
    source: ByteSource,
    options?: DeserializeOptions & StreamOptions,
  ): Promise<T> {
    const settings = toSettings(options);
    const input = await readWhole(source, settings, options);
    return readSource(this.#codec, indexUtf8(input, settings), options);
  }

  validate(input: Source, options?: DeserializeOptions): Validated<T> {
    const issues: JsonError[] = [];
    try {
      const value = readSource(this.#codec, input, options, issues);
      if (issues.length === 0) return { ok: true, value };
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      issues.push(error);
    }
    return { ok: false, issues };
  }

  serialize(value: T, options?: WriteOptions): Uint8Array<ArrayBuffer> {
    return emitBytes(toWriteSettings(options), this.#emit, value);
  }

  stringify(value: T, options?: WriteOptions): string {
    return emitText(toWriteSettings(options), this.#emit, value);
  }

  write(writer: JsonWriter, value: T, options?: NumberOptions): void {
    if (!(writer instanceof JsonWriter)) {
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

  map<U>(read: (value: T) => U, write?: (value: U) => T): Contract<U> {
    checkFunction("read", read);
    if (write !== undefined) checkFunction("write", write);
    return new BaseContract(
      { kind: "mapped", inner: this },
      mapCodec(this.#codec, read, write),
    );
  }

  refine<U extends T>(
    test: (value: T) => boolean,
    expected: string,
  ): Contract<U> {
    checkFunction("test", test);
    if (typeof expected !== "string") {
      throw typeError(
        "build a contract",
        "expected",
        expected,
        'a phrase such as "a port"',
      );
    }
    return new BaseContract(
      { kind: "refined", inner: this, expected },
      refineCodec(this.#codec, test, expected) as Codec<U>,
    );
  }

  readonly #emit = (out: Emitter, value: T): void =>
    writeWhole(out, this.#write, value);

  readonly #write = (to: Writing, value: T): void => {
    const { out } = to;
    if (!enter(CALL_COST)) throw out.errorAtNext(TOO_RECURSIVE);
    try {
      this.#codec.write(to, value);
    } catch (error) {
      throw isOverflow(error) ? out.errorAtNext(TOO_RECURSIVE) : error;
    } finally {
      leave(CALL_COST);
    }
  };
}
