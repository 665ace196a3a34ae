// Tagged unions whose tag is in JSON only, as .NET's `$type` is.
//
// Each variant gets the tag as a first field that is always written and never
// kept, so reading and writing its object need no special case. But a value has
// no tag to look at, so its variant is found by its class, or by its properties.

import { buildError } from "../_arguments.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { BaseContract, checkContract, codecOf } from "../_base_contract.ts";
import { boundTo, isInstance } from "../_classes.ts";
import { acceptsAll, type Codec } from "../_codec.ts";
import { describeValue, either, withRule } from "../_faults.ts";
import { isStruct, propertyOf, type Struct } from "../_kinds.ts";
import { coreOf, type ObjectShape, WIRE_TAG_KEY } from "../_shapes.ts";
import { followedBy } from "../_user_code.ts";
import type { Contract } from "../contract.ts";
import { DerivableContract } from "./_object_contract.ts";
import { literal } from "./literals.ts";

/** The contract of the field that holds the tag `value`. */
function tagContract(value: string): Contract {
  const inner = literal(value);
  const codec = codecOf(inner, "tag");
  return new BaseContract<unknown>({ kind: "mapped", inner }, {
    ...codec,
    ...followedBy(codec, () => undefined),
    accepts: acceptsAll,
    write: (to) => codec.write(to, value),
    absence: { value: () => undefined, omits: () => false },
  });
}

/** `variant` with the member `name`, whose value is `value`, at the start of its object. */
export function withWireTag(
  variant: Contract,
  name: string,
  value: string,
): Contract {
  const contract = checkContract(variant, value);
  if (contract instanceof DerivableContract) {
    if (contract.shape.fields.every((field) => field.name !== name)) {
      const field = { contract: tagContract(value), name };
      return contract.withFirstField(WIRE_TAG_KEY, field);
    }
    throw buildError(
      `the variant "${value}" has its own member "${name}"; ` +
        "remove that, or give the variants as an array to keep the tag in their values",
    );
  }
  if (["mapped", "refined", "lazy"].includes(contract.shape.kind)) {
    return contract.rebuild((part) => withWireTag(part, name, value));
  }
  throw buildError(
    `the variant "${value}" must be an object, which may be bound to a class`,
  );
}

/** How many of an object's fields `value` has, or -1 if one is lacking or of the wrong kind. */
function countFields({ fields }: ObjectShape, value: Struct): number {
  let count = 0;
  for (const { key, contract, required } of fields) {
    const property = propertyOf(value, key);
    if (property === undefined) {
      if (required) return -1;
    } else if (codecOf(contract, key).accepts(property)) count++;
    else return -1;
  }
  return count;
}

/** Finds the variant with which to write a value. */
export class VariantFinder {
  readonly #shapes = new Map<Codec, ObjectShape>();
  readonly #tags = new Map<Codec, string>();
  readonly #variants: Codec[];
  readonly #fallback: Codec | undefined;
  /** The variants and the fallback, which may be bound to their base class. */
  readonly #all: Codec[];

  /** `variants` is by tag. */
  constructor(
    variants: ReadonlyMap<unknown, Contract>,
    fallback: Codec | undefined,
  ) {
    for (const [tag, variant] of variants) {
      const codec = codecOf(variant, "variants");
      this.#shapes.set(codec, coreOf(variant) as ObjectShape);
      this.#tags.set(codec, JSON.stringify(tag));
    }
    this.#variants = [...this.#shapes.keys()];
    this.#fallback = fallback;
    this.#all = fallback ? [...this.#variants, fallback] : this.#variants;
  }

  /** The codecs that `value` may be meant for. Only a single one will do. */
  candidates(value: unknown): Codec[] {
    const bound = boundTo(this.#all, value);
    if (bound?.length === 1) return bound;
    const found = isStruct(value)
      ? this.#byProperties(bound ?? this.#unbound(value), value)
      : [];
    return found.length === 0 && this.#fallback?.accepts(value)
      ? [this.#fallback]
      : found;
  }

  /** Throws for a value that has no candidate, or several. */
  refuse(out: Emitter, value: unknown, candidates: readonly Codec[]): never {
    const list = (codecs: readonly Codec[]): string =>
      either(codecs.map((codec) => this.#tags.get(codec)!));
    const found = describeValue(value);
    throw out.errorAtNext(withRule(
      candidates.length === 0
        ? {
          code: "type",
          detail: `expected a value of the variant ${
            list(this.#variants)
          } but found ${found}`,
          remedy: isInstance(value) ? "bind a variant to its class" : undefined,
        }
        : {
          code: "type",
          detail: `found ${found} that could be the variant ${
            list(candidates)
          }`,
          remedy: "bind each to a class of its own, or give the variants as " +
            "an array to keep the tag in their values",
        },
    ));
  }

  /** An instance is never written as one of another class. */
  #unbound(value: Struct): Codec[] {
    return isInstance(value)
      ? this.#variants.filter(({ classDistance }) =>
        classDistance?.(value) === undefined
      )
      : this.#variants;
  }

  /** Of the variants that `value` fits, those that leave out the fewest of its properties. */
  #byProperties(codecs: readonly Codec[], value: Struct): Codec[] {
    const counts = codecs.map((codec) => {
      const shape = this.#shapes.get(codec);
      return shape === undefined ? -1 : countFields(shape, value);
    });
    const most = Math.max(0, ...counts);
    return codecs.filter((_, index) => counts[index] === most);
  }
}
