import type { ByteSource } from "../../../memory/byte_source.ts";
import {
  errorAt,
  type Fault,
  missingKey,
  type Place,
} from "../../_core/fault.ts";
import { parsePointer } from "../../_core/pointer.ts";
import {
  BOOLEANS,
  choice,
  type Settings,
  toSettings,
} from "../../_core/settings.ts";
import { ARRAY, OBJECT } from "../../_core/tag.ts";
import { Utf8Chunks } from "../../reader/_door.ts";
import { kindOfTag } from "../../document/_tape.ts";
import { wrongType } from "../../_core/mismatch.ts";
import { type Batch, BatchIterator, mapBatch } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { type Match, Selector } from "./_selector.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";

/** Options for {@linkcode readItems}. */
export interface ReadItemsOptions extends ItemOptions {
  /**
   * The JSON Pointer of the array or object.
   *
   * @default {""}
   */
  at?: string;
  /**
   * Whether an object is expected (`true`) or an array (`false`). Left out,
   * either will do for plain values, and `as` and `type` expect an array.
   */
  members?: boolean;
}

/** What {@linkcode readItems} gives under `Options`. */
export type EntryOf<Options> = Options extends { members: true }
  ? [name: string, value: ItemOf<Options>]
  : ItemOf<Options>;

const REPEATED_TARGET: Fault = {
  code: "duplicate",
  detail:
    "this name occurs twice, and the items under its first occurrence have been " +
    'delivered; pass duplicates: "first", or use select to get both',
};

class ItemSelector extends Selector<unknown> {
  readonly #at: string;
  readonly #keys: string[];
  readonly #decoder: ItemDecoder;
  #members: boolean | undefined;
  /** The deepest value reached on the way, for the error if the way ends there. */
  #reached: { depth: number; tag: number; place: Place } | undefined;

  constructor(settings: Settings, options: ReadItemsOptions | undefined) {
    const at = options?.at ?? "";
    const keys = parsePointer(at, "at");
    super([[...keys, undefined]], settings);
    this.#at = at;
    this.#keys = keys;
    this.#decoder = new ItemDecoder(options);
    if (options?.members !== undefined || !this.#decoder.untyped) {
      this.#members = choice("members", options?.members, BOOLEANS);
    }
  }

  protected override onPath(depth: number): void {
    const { bytes, start, at: end, tag } = this.tokenizer;
    const place = this.tokenizer.placeAt(start);
    if (this.#reached?.depth === this.#keys.length) {
      throw errorAt(REPEATED_TARGET, place);
    }
    this.#reached = { depth, tag, place };
    if (depth < this.#keys.length) return;

    const expected = this.#members;
    this.#members = tag === OBJECT;
    if (tag >= ARRAY && (expected ?? this.#members) === this.#members) return;
    const fault = wrongType(
      expected === undefined
        ? "an array or an object"
        : expected
        ? "an object"
        : "an array",
      { bytes, start, end, tag },
      tag === OBJECT
        ? 'point "at" to an array inside it, pass members: true for its members, or read JSON Lines with readLines'
        : undefined,
    );
    throw errorAt(fault, place);
  }

  protected override onEnd(): void {
    const { depth, tag, place } = this.#reached!;
    if (depth === this.#keys.length) return;
    throw errorAt(missingKey(kindOfTag(tag), this.#keys[depth]!), {
      ...place,
      pointer: this.#at,
    });
  }

  protected *deliver({ tape, keyOf }: Match): Iterable<Batch<unknown>> {
    let ordinal = 0;
    for (const batch of this.#decoder.decode(tape)) {
      yield this.#members
        ? mapBatch(batch, (value) => [keyOf(ordinal++), value])
        : batch;
    }
  }
}

/**
 * Streams the items of an array, or the members of an object as `[name, value]`.
 *
 * Each item comes as soon as it is complete, memory stays flat, and the source
 * is read only as items are asked for. Every good item before a fault is
 * delivered, and then the fault is thrown as a `JsonError`: `missing` if `at`
 * matches nothing. Leaving the loop in any way cancels the source and releases
 * its lock. Chunks are copied, so the source may reuse them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readItems } from "@ferrule/core/json";
 *
 * const reply = new Response('{"rows": [{"id": 9007199254740993}, {"id": 2}]}');
 * const rows = [];
 * for await (const row of readItems(reply, { at: "/rows" })) rows.push(row);
 * assert.deepEqual(rows, [{ id: 9007199254740993n }, { id: 2 }]);
 * ```
 */
export function readItems<
  const Options extends ReadItemsOptions = ReadItemsOptions,
>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<EntryOf<Options>> {
  const settings = toSettings(options);
  const selector = new ItemSelector(settings, options);
  const chunks = new Utf8Chunks(source, settings, options);
  return new BatchIterator(
    chunks,
    selector,
    options?.signal,
  ) as AsyncIterableIterator<EntryOf<Options>>;
}
