// `t.tagged`, which chooses a variant by one member and so need not try any. Tags
// that are in JSON only have a file of their own, `_wire_tags.ts`.

import { builderOptions, buildError, variantList } from "../_arguments.ts";
import { typeError } from "../../../_internal/argument.ts";
import type { Writing } from "../../values/_writing.ts";
import { BaseContract, codecOf } from "../_base_contract.ts";
import { nearestDistance } from "../_classes.ts";
import {
  type Codec,
  OBJECT_TAGS,
  withHandling,
  withReasons,
} from "../_codec.ts";
import { AN_OBJECT, missingMember, type Reasons, refuse } from "../_faults.ts";
import type { Flat, InputOf } from "../_input_types.ts";
import { isPlain, isStruct, propertyOf } from "../_kinds.ts";
import { NameTable } from "../_name_table.ts";
import type { Reading } from "../_reading.ts";
import {
  formatFor,
  isDeferred,
  type TaggedShape,
  tagOfVariant,
  WIRE_TAG_KEY,
} from "../_shapes.ts";
import type {
  Contract,
  Infer,
  LiteralValue,
  TaggedOptions,
} from "../contract.ts";
import { VariantFinder, withWireTag } from "./_wire_tags.ts";
import { enum as enumOf } from "./literals.ts";

/** @internal The input type of each variant, with its tag. */
type TaggedInput<Tag extends string, V> = {
  [K in keyof V]: Flat<
    & { [Name in Tag]: `${K & (string | number)}` }
    & (unknown extends InputOf<V[K]> ? unknown : InputOf<V[K]>)
  >;
}[keyof V];

/** @internal The input type of a fallback, if there is one. */
type FallbackInput<F, Input> = [F] extends [never] ? never : Input;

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
  Input = unknown,
>(
  tag: Tag,
  variants: C,
  options?: TaggedOptions<F, Input>,
): Contract<
  Infer<C[number]> | NoInfer<F>,
  InputOf<C[number]> | NoInfer<FallbackInput<F, Input>>
>;
/**
 * As above, with the variants by tag. The tag is then in JSON only, and is written
 * first, as .NET's `$type` is. An instance is written by the variant that is bound
 * to its most derived class, and a plain object by the one that fits it best.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * class Dog {}
 * class Puppy extends Dog {}
 * const Pet = t.tagged("$type", { dog: t.object({}).bind(Dog), puppy: t.object({}).bind(Puppy) });
 * assert.equal(Pet.stringify(new Puppy()), '{"$type":"puppy"}');
 * assert.ok(Pet.deserialize('{"$type":"puppy"}') instanceof Puppy);
 * ```
 */
export function tagged<
  Tag extends string,
  V extends Readonly<Record<string, Contract>>,
  F = never,
  Input = unknown,
>(
  tag: Tag,
  variants: V,
  options?: TaggedOptions<F, Input>,
): Contract<
  Infer<V[keyof V]> | NoInfer<F>,
  TaggedInput<Tag, V> | NoInfer<FallbackInput<F, Input>>
>;
export function tagged(
  tag: string,
  variants: readonly Contract[] | Readonly<Record<string, Contract>>,
  options?: TaggedOptions<unknown>,
): Contract {
  if (typeof tag !== "string") {
    throw typeError("build a contract", "tag", tag, "a string");
  }
  const { fallback, reason } = builderOptions(options) ?? {};
  const wireOnly = isPlain(variants);
  const list = variantList(
    wireOnly
      ? Object.entries(variants).map(([value, variant]) =>
        withWireTag(variant as Contract, tag, value)
      )
      : variants as readonly Contract[],
  );
  return taggedContract({
    kind: "tagged",
    tag,
    ...wireOnly && { wireOnly },
    variants: list,
    fallback,
  }, reason);
}

function taggedContract(
  shape: TaggedShape,
  reasons: Reasons | undefined,
): Contract {
  return new BaseContract(
    shape,
    withReasons(taggedCodec(shape, reasons), reasons),
    (change) =>
      taggedContract({
        ...shape,
        variants: variantList(shape.variants.map((each) => change(each))),
        fallback: shape.fallback && change(shape.fallback),
      }, reasons),
  );
}

function taggedCodec(shape: TaggedShape, reasons: Reasons | undefined): Codec {
  const { variants, wireOnly } = shape;
  const key = wireOnly ? WIRE_TAG_KEY : shape.tag;
  const fallback = shape.fallback && codecOf(shape.fallback, "fallback");
  const all = [
    ...variants.map((variant) => codecOf(variant, "variants")),
    ...fallback ? [fallback] : [],
  ];
  // A lazy variant may not be declared yet.
  let made = variants.some(isDeferred) ? undefined : toTagTable(key, variants);
  const table = (): TagTable => made ??= toTagTable(key, variants);
  /** A base class has no tag in .NET. */
  const untagged = wireOnly ? fallback : undefined;

  function read(from: Reading, at: unknown): unknown {
    const object = from.object(at);
    if (object === undefined) return from.mismatch(at, AN_OBJECT);
    const { name, names, tags, codecs } = table();
    const found = names.ignoreCase
      ? quietly(from, () => names.find(from, object)[0])
      : from.member(object, name);
    const variant = found === undefined
      ? untagged
      : codecs.get(from.string(found)) ??
        codecs.get(quietly(from, () => tags.read(from, found))) ?? fallback;
    if (variant !== undefined) return variant.read(from, at);
    if (found !== undefined) {
      const { read } = withReasons(tags, reasons);
      return from.entry(read, found, names.spelledIn(from, object, 0));
    }
    const fault = () => missingMember(name, { ...tags, reasons });
    return from.raise({ at, member: name, isAbsent: true, fault });
  }

  return {
    tags: OBJECT_TAGS,
    expected: () => AN_OBJECT,
    read,
    classDistance: (instance) => nearestDistance(all, instance),
    ...wireOnly
      ? writingByClass(table, fallback)
      : writingByTag(key, table, fallback),
  };
}

/** Looks at a tag and raises nothing. The variant finds the tag again, and raises whatever is wrong with it then. */
function quietly(from: Reading, look: () => unknown): unknown {
  const outer = from.beginTrial();
  const result = look();
  from.endTrial(outer);
  return result;
}

type WritingHalf = Pick<Codec, "accepts" | "write">;

function writingByTag(
  key: string,
  table: () => TagTable,
  fallback: Codec | undefined,
): WritingHalf {
  const variantFor = (value: unknown): Codec | undefined =>
    (isStruct(value)
      ? table().codecs.get(propertyOf(value, key))
      : undefined) ??
      (fallback?.accepts(value) ? fallback : undefined);
  return {
    accepts: (value) => variantFor(value) !== undefined,
    write(to: Writing, value: unknown): void {
      const variant = variantFor(value);
      if (variant !== undefined) return variant.write(to, value);
      const { out } = to;
      if (!isStruct(value)) refuse(out, value, AN_OBJECT);
      // Only so that the error has the tag's pointer.
      out.startObject();
      out.name(table().name);
      refuse(
        out,
        propertyOf(value, key),
        table().tags.expected(),
        undefined,
        "enum",
      );
    },
  };
}

function writingByClass(
  table: () => TagTable,
  fallback: Codec | undefined,
): WritingHalf {
  let made: VariantFinder | undefined;
  const finder = (): VariantFinder =>
    made ??= new VariantFinder(table().variants, fallback);
  return {
    accepts: (value) => isStruct(value) || fallback?.accepts(value) === true,
    write(to: Writing, value: unknown): void {
      const candidates = finder().candidates(value);
      if (candidates.length === 1) candidates[0]!.write(to, value);
      else finder().refuse(to.out, value, candidates);
    },
  };
}

/** How a tagged union tells its variants apart in JSON. */
interface TagTable {
  /** The tag's name in JSON. */
  readonly name: string;
  readonly names: NameTable;
  /** Reads a tag that some variant has. */
  readonly tags: Codec;
  readonly variants: ReadonlyMap<unknown, Contract>;
  readonly codecs: ReadonlyMap<unknown, Codec>;
}

/** The table of variants whose tag is the field `key`. */
function toTagTable(key: string, list: readonly Contract[]): TagTable {
  const variants = new Map<LiteralValue, Contract>();
  const names = new Set<string>();
  let ignoreCase = false;
  let quotedNumbers: boolean | undefined;
  for (const [index, variant] of list.entries()) {
    const tag = tagOfVariant(variant, key);
    if (tag === undefined) {
      throw buildError(
        `variant ${index} must be an object whose "${key}" is t.literal or t.enum`,
      );
    }
    const { field, options } = tag;
    names.add(field.name!);
    ignoreCase ||= options.ignoreCase === true;
    quotedNumbers ||= formatFor(field.numbers, "read")?.quotedNumbers ??
      formatFor(options, "read")?.quotedNumbers;
    for (const value of tag.values) {
      if (variants.has(value)) {
        throw buildError(
          `two variants have ${String(value)} as their "${key}"`,
        );
      }
      variants.set(value, variant);
    }
  }
  const [name, other] = names;
  if (other !== undefined) {
    throw buildError(
      `the variants name their tag both "${name}" and "${other}"`,
    );
  }
  return {
    name: name!,
    names: new NameTable([name!], { ignoreCase }),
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
