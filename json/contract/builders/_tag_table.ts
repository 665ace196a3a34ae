// How a tagged union tells its variants apart in JSON.

import { codecOf } from "../_base_contract.ts";
import { tagOfVariant } from "../_shapes.ts";
import type { Codec } from "../codec/_codec.ts";
import { formatFor, withHandling } from "../codec/_number_handling.ts";
import type { Contract, LiteralValue } from "../contract.ts";
import { MemberFinder } from "../object/_member_finder.ts";
import { enumOf } from "./literals.ts";

export interface TagTable {
  /** The tag's name in JSON. */
  readonly name: string;
  readonly ignoreCase: boolean;
  readonly finder: MemberFinder;
  /** Reads a tag that some variant has. */
  readonly tags: Codec;
  readonly variants: ReadonlyMap<unknown, Contract>;
  readonly codecs: ReadonlyMap<unknown, Codec>;
}

/** The table of variants whose tag is the field `key`. */
export function toTagTable(key: string, list: readonly Contract[]): TagTable {
  const variants = new Map<LiteralValue, Contract>();
  const names = new Set<string>();
  let ignoreCase = false;
  let quotedNumbers: boolean | undefined;
  for (const [index, variant] of list.entries()) {
    const tag = tagOfVariant(variant, key);
    if (tag === undefined) {
      throw new TypeError(
        `Cannot build a contract: variant ${index} must be an object whose "${key}" is t.literal or t.enum`,
      );
    }
    const { field, options } = tag;
    names.add(field.name!);
    ignoreCase ||= options.ignoreCase === true;
    quotedNumbers ||= formatFor(field.numbers, "read")?.quotedNumbers ??
      formatFor(options, "read")?.quotedNumbers;
    for (const value of tag.values) {
      if (variants.has(value)) {
        throw new TypeError(
          `Cannot build a contract: two variants have ${
            String(value)
          } as their "${key}"`,
        );
      }
      variants.set(value, variant);
    }
  }
  const [name, other] = names;
  if (other !== undefined) {
    throw new TypeError(
      `Cannot build a contract: the variants name their tag both "${name}" and "${other}"`,
    );
  }
  return {
    name: name!,
    ignoreCase,
    finder: new MemberFinder([name!], ignoreCase, false),
    tags: withHandling(codecOf(enumOf([...variants.keys()]), "tag"), {
      quotedNumbers: quotedNumbers || undefined,
    }),
    variants,
    codecs: new Map(
      [...variants].map((
        [tag, variant],
      ) => [tag, codecOf(variant, "variants")]),
    ),
  };
}
