// What the options `as` and `type` make of a stream's matches. Finding them is
// the job of `Walk`, or for lines and events of `LineValues`. Either gets its
// items from an `ItemDecoder` in one of two ways:
//
// - `decode` takes values that are indexed already, and serves every option.
// - `builds`, `scan` and `takeBuilt` are the fast path, on which the kernel builds
//   items with no index. It serves plain values, and contracts that can convert
//   them. It raises no error: an item that does not fit is left to `decode`.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { choice, type Settings } from "../../_core/settings.ts";
import type { BaseContract } from "../../contract/_base_contract.ts";
import type { KernelRoute } from "../../contract/_kernel_route.ts";
import { checkNames, type Tape } from "../../document/_tape.ts";
import {
  needsNoIndex,
  toValue,
  toValues,
  valueScan,
} from "../../document/_values.ts";
import { elementAt } from "../../document/json_element.ts";
import { JsonError } from "../../json_error.ts";
import type { ValueScan } from "../../kernel/_value_scan.ts";
import {
  type ReadingContract,
  toReadType,
  unwrapResult,
} from "../../values/_read_type.ts";
import type { StandardSchema } from "../../values/standard_schema.ts";
import type { Batches } from "./_batch_iterator.ts";
import type { ItemOptions } from "./item_options.ts";

/** What the option `as` may be. `readEvents` allows `"text"` too, which it decodes itself. */
export const FORMS = ["value", "element", "bytes"] as const;

/** A batch ends once its items have this many bytes, since matches inside each other can have far more than their chunk. */
const BATCH_BYTES = 0x20000;

/** Takes the error of a bad item, so that reading can go on. It may return a promise. */
export type ErrorHandler = (error: JsonError) => unknown;

type DecoderOptions = Pick<ItemOptions, "type"> & { as?: string };

/** Turns values of a tape into the items that the options ask for. */
export class ItemDecoder {
  readonly form: string;
  readonly batchSize: BatchSize = new BatchSize();
  readonly #settings: Settings;
  readonly #contract: ReadingContract | undefined;
  readonly #schema: StandardSchema["~standard"] | undefined;
  /** The contract's way through the kernel's values, until that turns out not to suit this stream. */
  #route: KernelRoute | undefined;
  #routeChosen = false;

  constructor(
    settings: Settings,
    options: DecoderOptions | undefined,
    forms: readonly string[] = FORMS,
  ) {
    this.#settings = settings;
    this.form = choice("as", options?.as, forms);
    const type = options?.type;
    if (type === undefined) return;
    if (this.form !== "value") {
      throw new TypeError(
        `Cannot use options: "type" and as: "${this.form}" exclude each other`,
      );
    }
    const { contract, schema } = toReadType(type);
    this.#contract = contract;
    this.#schema = schema;
    this.#route = (contract as BaseContract<unknown> | undefined)?.kernelRoute;
  }

  /** Whether items are plain values, of which TypeScript knows nothing. */
  get untyped(): boolean {
    return this.form === "value" && this.#contract === undefined &&
      this.#schema === undefined;
  }

  /** Whether the kernel is to build the items that come next, from `start` on, in a `scan`. */
  builds(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.#route === undefined) {
      return this.untyped && needsNoIndex(this.#settings);
    }
    if (!this.#routeChosen) {
      const suits = this.#route.suits(
        bytes.subarray(start, end),
        this.#settings,
      );
      if (suits === false) this.#route = undefined;
      this.#routeChosen = suits === true;
    }
    return this.#routeChosen;
  }

  /** A scan that builds items, inside `depth` containers. */
  scan(mode: number, depth = 0): ValueScan {
    return valueScan(mode, this.#settings, depth);
  }

  /**
   * Takes the latest scan's whole entries, of which it must have at least one. If
   * the contract refuses any, the result is `undefined`, and the rest of the
   * stream is read from an index.
   */
  takeBuilt(scan: ValueScan): unknown[] | undefined {
    this.batchSize.note(scan.entries, scan.entriesEnd);
    if (this.#route === undefined) return scan.take();
    const items = this.#route.take(scan, this.#settings);
    if (items === undefined) this.#route = undefined;
    return items;
  }

  /**
   * Gives the items at `tokens` in batches. Elements need their tape for good,
   * and so mark it as kept. A bad item ends a batch; then its error is thrown,
   * or passed to `onError`.
   */
  *decode(
    tape: Tape,
    tokens: readonly number[],
    onError?: ErrorHandler,
  ): Batches<unknown> {
    if (this.form === "element" && tokens.length > 0) tape.keep();
    for (let from = 0, to = 0; from < tokens.length; from = to) {
      for (let size = 0; to < tokens.length && size < BATCH_BYTES; to++) {
        size += tape.end(tokens[to]!) - tape.start(tokens[to]!);
      }
      yield* this.#decodeBatch(tape, tokens.slice(from, to), onError);
    }
  }

  *#decodeBatch(
    tape: Tape,
    tokens: readonly number[],
    onError: ErrorHandler | undefined,
  ): Batches<unknown> {
    let batch = this.#decodeAtOnce(tape, tokens);
    if (batch === undefined || this.#schema !== undefined) {
      const values = batch;
      batch = [];
      for (let i = 0; i < tokens.length; i++) {
        const token = tokens[i]!;
        try {
          const item = values ? values[i] : this.#decodeOne(tape, token);
          let result = this.#schema?.validate(item);
          if (result !== undefined && "then" in result) {
            // What came before goes out first, and the next item waits its turn.
            const ready = batch;
            batch = [];
            const pending = settle(result);
            yield ready;
            result = yield* pending;
          }
          batch.push(
            result === undefined ? item : unwrapResult(result, tape, token),
          );
        } catch (error) {
          yield batch;
          batch = [];
          yield* report(error, onError);
        }
      }
    }
    yield batch;
  }

  /** Fast path: the plain values of many small matches, from one call of the kernel. It may decline. */
  #decodeAtOnce(tape: Tape, tokens: readonly number[]): unknown[] | undefined {
    if (
      !fastPaths || this.form !== "value" || this.#contract !== undefined ||
      tape.settings.duplicates === "reject"
    ) {
      return undefined;
    }
    try {
      return toValues(tape, tokens);
    } catch (error) {
      // One item is bad. Going through them in turn delivers the others.
      if (error instanceof JsonError) return undefined;
      throw error;
    }
  }

  #decodeOne(tape: Tape, token: number): unknown {
    checkNames(tape, token);
    if (this.#contract !== undefined) {
      return this.#contract.deserialize(elementAt(tape, token));
    }
    if (this.form === "value") return toValue(tape, token);
    return this.form === "element"
      ? elementAt(tape, token)
      : tape.bytes.slice(tape.start(token), tape.end(token));
  }
}

/** Passes a fault in the data to `onError` and waits for that, or throws it. */
export function* report(
  error: unknown,
  onError: ErrorHandler | undefined,
): Batches<never> {
  if (onError === undefined || !(error instanceof JsonError)) throw error;
  const result = onError(error) as Partial<PromiseLike<unknown>> | undefined;
  if (typeof result?.then === "function") yield* settle(result);
}

/**
 * The steps that have the iterator await `promise`, and then return or throw as
 * that did. A rejection is handled at once, even if they are never taken.
 */
function settle<T>(promise: T): Batches<never, Awaited<T>> {
  let outcome!: () => Awaited<T>;
  const settled = Promise.resolve(promise).then(
    (result) => void (outcome = () => result),
    (error) =>
      void (outcome = () => {
        throw error;
      }),
  );
  return function* () {
    yield settled;
    return outcome();
  }();
}

/** A stream is long once it has passed 128 MiB. Tests lower this. */
export const longStream = { fromBytes: 0x800_0000 };
/** A batch of a long stream has about this many items, and at least this many bytes. */
const FEW_ITEMS = 48;
const MIN_BYTES = 4096;

/**
 * How much of one stream's input the kernel is to build at a time. This holds
 * the documented memory of `readItems` over gigabytes.
 *
 * V8 doubles its young generation, up to 64 MiB, whenever the objects that have
 * survived its collections add up to that generation's size. The items of the
 * batch in hand always survive, and over gigabytes even they add up. So a long
 * stream of small items takes small batches, which costs it 15% of its speed
 * and saves a quarter of the process's memory.
 */
export class BatchSize {
  bytes = Infinity;
  #total = 0;

  /** Notes that a batch had `count` items in `size` bytes. */
  note(count: number, size: number): void {
    this.#total += size;
    if (this.#total < longStream.fromBytes) return;
    this.bytes = Math.max(MIN_BYTES, Math.ceil(FEW_ITEMS * size / count));
  }
}
