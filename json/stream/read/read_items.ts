import type { ByteSource } from "../../../memory/byte_source.ts";
import { toSettings } from "../../_core/settings.ts";
import { readBatches } from "./_batch_iterator.ts";
import { ItemsPlan } from "./_items_plan.ts";
import { Walk } from "./_walk.ts";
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
  const walk = new Walk(new ItemsPlan(settings, options), settings);
  return readBatches(source, walk, settings, options) as AsyncIterableIterator<
    EntryOf<Options>
  >;
}
