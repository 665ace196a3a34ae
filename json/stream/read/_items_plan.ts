import {
  errorAt,
  type Fault,
  missingKey,
  type Place,
} from "../../json_error.ts";
import { wrongType } from "../../_core/scalars.ts";
import { parseIndex, parsePointer } from "../../_core/place.ts";
import { BOOLEANS, choice, type Settings } from "../../_core/settings.ts";
import { ARRAY, OBJECT } from "../../_core/tag.ts";
import { kindOfTag } from "../../document/_tape.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { eachEntry, type Matcher, type Site, WHOLE_VALUE } from "./_matcher.ts";
import type { Plan, Whereabouts } from "./_walk.ts";
import type { ItemOptions } from "./item_options.ts";

const REPEATED_TARGET: Fault = {
  code: "duplicate",
  detail:
    "this name occurs twice, and the items under its first occurrence have been " +
    'delivered; pass duplicates: "first", or use select to get both',
};

/** The walk of `readItems`: it follows `at`, and insists on finding one container there. */
export class ItemsPlan implements Plan<unknown> {
  readonly top: Matcher;
  readonly decoder: ItemDecoder;
  readonly #at: string;
  readonly #keys: string[];
  /** Whether the container is an object: as expected, and once it is reached, as found. */
  #members: boolean | undefined;
  /** The deepest value reached on the way, for the error if the way ends there. */
  #reached: { depth: number; tag: number; place: Place } | undefined;

  constructor(
    settings: Settings,
    options: ItemOptions & { at?: string; members?: boolean } | undefined,
  ) {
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

  present(values: unknown[], where: Whereabouts, first: number): unknown[] {
    return this.#members
      ? values.map((value, i) => [where.key(first + i), value])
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
