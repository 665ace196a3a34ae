import { typeError } from "../../../_internal/argument.ts";
import { checkOptions } from "../../../_internal/options.ts";
import {
  AN_OBJECT,
  type Codec,
  isStruct,
  OBJECT_TAGS,
  refuse,
} from "../codec/_codec.ts";
import { BaseContract, codecOf, variantList } from "../_base_contract.ts";
import { MemberFinder } from "../object/_member_finder.ts";
import { formatFor, withHandling } from "../codec/_number_handling.ts";
import { propertyOf } from "../object/_member.ts";
import type { Contract, Infer, LiteralValue } from "../contract.ts";
import { tagOfVariant } from "./_variant_tag.ts";
import { enumOf } from "./literals.ts";

/** Options for `t.tagged`. */
export interface TaggedOptions<F> {
  /** Takes an object whose tag is none of the variants'. `t.raw()` keeps its bytes, to be written back. */
  fallback?: Contract<F>;
}

/** How the variants are told apart. */
interface Table {
  /** The tag's name in JSON. */
  readonly name: string;
  readonly finder: MemberFinder;
  /** Reads a tag that some variant has. */
  readonly tags: Codec;
  readonly variants: ReadonlyMap<unknown, Codec>;
}

function toTable(key: string, list: readonly Contract[]): Table {
  const variants = new Map<LiteralValue, Codec>();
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
      variants.set(value, codecOf(variant, "variants"));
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
    finder: new MemberFinder([name!], ignoreCase, false),
    tags: withHandling(codecOf(enumOf([...variants.keys()]), "tag"), {
      quotedNumbers: quotedNumbers || undefined,
    }),
    variants,
  };
}

/**
 * One of several objects, chosen by the field `tag`, which each declares as a
 * literal or an enum. In JSON the tag may stand anywhere among the members.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Shape = t.tagged("type", [
 *   t.object({ type: t.literal("circle"), radius: t.number() }),
 *   t.object({ type: t.literal("square"), side: t.number() }),
 * ], { fallback: t.raw() });
 * assert.deepEqual(Shape.deserialize('{"side": 2, "type": "square"}'), { type: "square", side: 2 });
 * assert.ok(Shape.deserialize('{"type": "star"}') instanceof Uint8Array);
 * ```
 */
export function tagged<
  Tag extends string,
  const C extends readonly Contract<{ readonly [K in Tag]: LiteralValue }>[],
  F = never,
>(
  tag: Tag,
  variants: C,
  options?: TaggedOptions<F>,
): Contract<Infer<C[number]> | NoInfer<F>> {
  if (typeof tag !== "string") {
    throw typeError("build a contract", "tag", tag, "a string");
  }
  checkOptions("build a contract", options, "{ fallback: t.raw() }");
  const list = variantList(variants);
  for (const variant of list) codecOf(variant, "variants");
  const fallback = options?.fallback && codecOf(options.fallback, "fallback");
  // A lazy variant may not be declared yet.
  let made = list.some(({ shape }) => shape.kind === "lazy")
    ? undefined
    : toTable(tag, list);
  const table = (): Table => made ??= toTable(tag, list);

  const variantFor = (value: unknown): Codec | undefined =>
    isStruct(value) ? table().variants.get(propertyOf(value, tag)) : undefined;

  return new BaseContract({
    kind: "tagged",
    tag,
    variants: list,
    fallback: options?.fallback,
  }, {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read(from, token): unknown {
      if (!from.tape.isObject(token)) return from.mismatch(token, AN_OBJECT);
      const { name, finder, tags, variants } = table();
      // The variant finds the tag again, and raises whatever is wrong with it then.
      const { issues } = from;
      from.issues = [];
      const found = finder.find(from, token)[0]!;
      const variant = found === 0
        ? undefined
        : variants.get(tags.read(from, found));
      from.issues = issues;
      if (found === 0) return from.missing(token, name, tags.expected);
      const chosen = variant ?? fallback;
      return chosen
        ? chosen.read(from, token)
        : from.mismatch(found, tags.expected);
    },
    accepts: (value) =>
      variantFor(value) !== undefined || fallback?.accepts(value) === true,
    write(to, value): void {
      const variant = variantFor(value);
      if (variant !== undefined) return variant.write(to, value);
      if (fallback?.accepts(value)) return fallback.write(to, value);
      const { out } = to;
      if (!isStruct(value)) refuse(out, value, AN_OBJECT);
      // Only so that the error has the tag's pointer.
      out.startObject();
      out.name(table().name);
      refuse(out, propertyOf(value, tag), table().tags.expected());
    },
  }) as Contract<Infer<C[number]> | F>;
}
