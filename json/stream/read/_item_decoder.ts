// What the options `as` and `type` make of a stream's matches. Finding them is
// the job of `Walk`, or for lines and events of `LineValues`. Either gets its
// items from an `ItemDecoder` in one of two ways:
//
// - `decode` takes values that are indexed already, and serves every option.
// - `builds`, `scan` and `takeBuilt` are the fast path, on which the kernel builds
//   items with no index. It serves plain values, and contracts that can convert
//   them. It raises no error, since only an index can give that its place. So a
//   batch with an item that does not fit is set aside, and its input is indexed.
//   `decode` then hands out the items that were built, and reads only the others.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import { choice, type Settings } from "../../_core/settings.ts";
import type { BaseContract } from "../../contract/_base_contract.ts";
import type { KernelRoute } from "../../contract/_kernel_route.ts";
import { checkNames, copyBytes, type Tape } from "../../document/_tape.ts";
import {
  needsNoIndex,
  toValue,
  toValues,
  valueScan,
} from "../../document/_values.ts";
import { elementAt } from "../../document/json_element.ts";
import { issueMaker, JsonError, withNote } from "../../json_error.ts";
import { MEMBERS } from "../../kernel/_protocol.ts";
import { advanceByKernel } from "../../kernel/_text.ts";
import type { ValueScan } from "../../kernel/_value_scan.ts";
import { checkCallback } from "../../reader/_utf8_chunks.ts";
import {
  type ReadingContract,
  toReadType,
  unwrapResult,
} from "../../values/_read_type.ts";
import type { StandardSchema } from "../../values/standard_schema.ts";
import { BadItem, type Batches, type ErrorHandler } from "./_batch_iterator.ts";
import type { ItemOptions } from "./item_options.ts";

/** What the option `as` may be. `readEvents` allows `"text"` too, which it decodes itself. */
export const FORMS = ["value", "element", "bytes"] as const;

/** A batch ends once its items have this many bytes, since matches inside each other can have far more than their chunk. */
const BATCH_BYTES = 0x20000;

const PASS_OVER = "to pass over the items that do not fit, give onInvalid";

type DecoderOptions = Pick<ItemOptions, "type" | "onInvalid"> & { as?: string };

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
  /** Whether the route declined the whole of the last batch. */
  #declined = false;
  /** The items that are set aside, the next one last. Each that did not fit is `undefined`. */
  #setAside: unknown[] = [];
  readonly #onInvalid: ErrorHandler | undefined;

  constructor(
    settings: Settings,
    options: DecoderOptions | undefined,
    forms: readonly string[] = FORMS,
  ) {
    this.form = choice("as", options?.as, forms);
    this.#onInvalid = checkCallback("onInvalid", options?.onInvalid);
    // Errors that are reported come in numbers, and need no stack trace.
    this.#settings = this.#onInvalid && options?.type
      ? { ...settings, makeError: issueMaker() }
      : settings;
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

  /** Whether the items that come next are set aside, and wait for `decode`. */
  get hasSetAside(): boolean {
    return this.#setAside.length > 0;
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
    return this.#routeChosen && !this.hasSetAside;
  }

  /** A scan that builds items, inside `depth` containers. */
  scan(mode: number, depth = 0): ValueScan {
    return valueScan(mode, this.#settings, depth);
  }

  /**
   * Takes the latest scan's whole entries, of which it must have at least one. If
   * the result is `undefined`, the same entries must go to `decode` next.
   */
  takeBuilt(scan: ValueScan): unknown[] | undefined {
    this.batchSize.note(scan.entries, scan.entriesEnd);
    if (this.#route === undefined) return scan.take();
    const { entries } = scan;
    const items = this.#route.take(scan, this.#settings);
    // One odd number can make the route decline a batch. Twice in a row, it is the stream's habit.
    if (items === undefined && this.#declined) this.#route = undefined;
    this.#declined = items === undefined;
    if (items === undefined) {
      this.#setAside = new Array(entries);
      return undefined;
    }
    if (!items.includes(undefined)) return items;
    // A member is a name and then a value.
    this.#setAside =
      (scan.mode === MEMBERS ? items.filter((_, i) => i % 2 === 1) : items)
        .reverse();
    return undefined;
  }

  /**
   * Gives the items at `tokens` in batches. Elements need their tape for good,
   * and so mark it as kept. A bad item comes between two batches. Its
   * handler is `onInvalid` if it does not fit, and otherwise `onError`.
   */
  *decode(
    tape: Tape,
    tokens: readonly number[],
    onError?: ErrorHandler,
  ): Batches<unknown> {
    tape.advance = advanceByKernel;
    if (this.#onInvalid) tape.settings = this.#settings;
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
        let isSound = false;
        try {
          checkNames(tape, token);
          let item = values
            ? values[i]
            : this.#contract
            ? this.#setAside.pop()
            : this.#untypedItem(tape, token);
          isSound = true;
          if (this.#schema !== undefined) {
            let result = this.#schema.validate(item);
            if ("then" in result) {
              // What came before goes out first, and the next item waits its turn.
              const pending = settle(result);
              yield batch.splice(0);
              result = yield* pending;
            }
            item = unwrapResult(result, tape, token);
          } else if (item === undefined) {
            item = this.#contract!.deserialize(elementAt(tape, token));
          }
          batch.push(item);
        } catch (error) {
          yield batch;
          batch = [];
          yield isSound
            ? this.#misfit(error, onError)
            : new BadItem(error, onError);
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

  #misfit(error: unknown, onError: ErrorHandler | undefined): BadItem {
    const bad = new BadItem(error, this.#onInvalid ?? onError, true);
    if (bad.handler === undefined) bad.error = withNote(bad.error, PASS_OVER);
    return bad;
  }

  #untypedItem(tape: Tape, token: number): unknown {
    if (this.form === "value") return toValue(tape, token);
    return this.form === "element"
      ? elementAt(tape, token)
      : copyBytes(tape, token);
  }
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
