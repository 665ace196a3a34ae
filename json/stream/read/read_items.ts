// `readItems` is a `Walk` with a plan of its own. The plan makes one matcher for
// each key of `at`, and below them one that selects every entry. The walk reports
// each value that it reaches on that path, so that the plan can say where the
// path ended if it leads nowhere, or leads to a value of the wrong kind.

import type { BytesLike } from "../../../_internal/bytes.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import { parseIndex, parsePointer } from "../../_core/place.ts";
import { wrongType } from "../../_core/scalars.ts";
import {
  BOOLEANS,
  choice,
  type Settings,
  toSettings,
} from "../../_core/settings.ts";
import { ARRAY, OBJECT } from "../../_core/tag.ts";
import { kindOfTag } from "../../document/_tape.ts";
import {
  errorAt,
  type Fault,
  missingKey,
  type Place,
} from "../../json_error.ts";
import {
  copyChunks,
  DeferredTransformStream,
  pullThrough,
} from "../_transform_stream.ts";
import { BatchIterator } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { eachEntry, type Matcher, type Site, WHOLE_VALUE } from "./_matcher.ts";
import { type MatchPaths, type Plan, Walk } from "./_walk.ts";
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
 * matches nothing. `onInvalid` passes over items that do not fit `type`, but
 * there is no `onError`. Leaving the loop in any way cancels the source and
 * releases its lock. Chunks are copied, so the source may reuse them.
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
  return new BatchIterator(source, walk as Walk<never>, settings, options);
}

/**
 * `readItems` as a `TransformStream`, for `pipeThrough`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ReadItemsStream } from "@ferrule/core/json";
 *
 * const rows = new Blob(['{"rows": [4, 5]}']).stream()
 *   .pipeThrough(new ReadItemsStream({ at: "/rows" }));
 * const kept = [];
 * for await (const row of rows) kept.push(row);
 * assert.deepEqual(kept, [4, 5]);
 * ```
 */
export class ReadItemsStream<
  const Options extends ReadItemsOptions = ReadItemsOptions,
> extends DeferredTransformStream<BytesLike, EntryOf<Options>> {
  /** Takes the options of `readItems`. */
  constructor(options?: Options) {
    super(copyChunks());
    pullThrough(this, (bytes) => readItems(bytes, options));
  }
}

const REPEATED_TARGET: Fault = {
  code: "duplicate",
  detail:
    "this name occurs twice, and the items under its first occurrence have been " +
    'delivered; pass duplicates: "first", or use select to get both',
};

/** The plan of `readItems`: it follows `at`, and insists on finding one container there. */
class ItemsPlan implements Plan<unknown> {
  readonly top: Matcher;
  readonly decoder: ItemDecoder;
  readonly #at: string;
  readonly #keys: string[];
  /** Whether the container is an object: as expected, and once it is reached, as found. */
  #members: boolean | undefined;
  /** The deepest value reached on the way, for the error if the way ends there. */
  #reached: { depth: number; tag: number; place: Place } | undefined;

  constructor(settings: Settings, options: ReadItemsOptions | undefined) {
    this.#at = options?.at ?? "";
    this.#keys = parsePointer(this.#at, "at");
    this.decoder = new ItemDecoder(settings, options);
    if (options?.members !== undefined || !this.decoder.untyped) {
      this.#members = choice("members", options?.members, BOOLEANS);
    }
    this.top = eachEntry(this.#keys.reduceRight(
      (inner, key, depth) => this.#watch(onlyEntry(key, inner), depth),
      this.#watch(eachEntry(WHOLE_VALUE), this.#keys.length),
    ));
  }

  present(values: unknown[], paths: MatchPaths, first: number): unknown[] {
    return this.#members
      ? values.map((value, i) => [paths.key(first + i), value])
      : values;
  }

  end(): void {
    const { depth, tag, place } = this.#reached!;
    if (depth === this.#keys.length) return;
    throw errorAt(missingKey(kindOfTag(tag), this.#keys[depth]!), {
      ...place,
      pointer: this.#at,
    });
  }

  /** Has the walk report when it comes to the value at `depth` on the way, and then go on with `matcher`. */
  #watch(matcher: Matcher, depth: number): Matcher {
    const start = (tag: number, site: Site): Matcher => {
      this.#reach(depth, tag, site);
      return matcher;
    };
    return { ...matcher, start };
  }

  #reach(depth: number, tag: number, site: Site): void {
    const place = site.place();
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
      site.token(),
      tag === OBJECT
        ? 'point "at" to an array inside it, pass members: true for its members, or read JSON Lines with readLines and joined values with readValues'
        : undefined,
    );
    throw errorAt(fault, place);
  }
}

/** Applies `inner` to the entry that one key of a JSON Pointer leads to. */
function onlyEntry(key: string, inner: Matcher): Matcher {
  const wanted = parseIndex(key);
  return {
    selects: false,
    descends: true,
    names: [key],
    every: undefined,
    member: (known) => known === 0 ? inner : undefined,
    item: (index) => index === wanted ? inner : undefined,
  };
}
