import { utf8Encoder } from "../../_core/utf8.ts";
import { type Emitter, Literal } from "../../writer/_door.ts";
import type { Write } from "../../values/write/_door.ts";
import type { Codec } from "../codec/_codec.ts";
import { codecOf } from "../_base_contract.ts";
import { withHandling } from "../codec/_number_handling.ts";
import type { Reading } from "../codec/_reading.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

/** All that an object does for one field. Its loop over them, plain or unrolled, adds no logic. */
export interface Member {
  readonly key: string;
  readonly name: string;
  /** Whether its key is left out when its value is `undefined`. */
  readonly optional: boolean;
  readonly read: Codec["read"];
  /** The value when `object` lacks the member. */
  readonly readAbsent: (from: Reading, object: number) => unknown;
  /** Writes the name and the value, unless the member is to be left out. */
  readonly write: Write;
}

/** Whether `omitNulls` holds for a field: it reads null as null, and has no default to come back in its place. */
export function nullIsAbsence(
  { contract }: FieldShape,
  { omitNulls }: ObjectOptions,
): boolean {
  if (omitNulls !== true || hasDefault(contract)) return false;
  const result = contract.validate("null");
  return result.ok && result.value === null;
}

/** Whether a converter has a spelling for `undefined`, such as null, and reads that back. */
function spellsUndefined({ contract }: FieldShape): boolean {
  try {
    return contract.deserialize(contract.serialize(undefined)) === undefined;
  } catch {
    return false;
  }
}

export function toMember(field: FieldShape, options: ObjectOptions): Member {
  const name = field.name!;
  const codec = withHandling(codecOf(field.contract, field.key), field.numbers);
  const { absence, write } = codec;
  const { omitDefaults = false, omitNulls = false } = options;
  const spelling = new Literal(
    utf8Encoder().encode(`${JSON.stringify(name)}:`),
  );
  const mayOmit = absence !== undefined || omitNulls;

  // Settled at first use, since the contract may refer to one that is still being declared.
  let dropsNull: boolean | undefined;
  let writesUndefined = absence === undefined ? undefined : true;
  const nullIsAbsent = (): boolean =>
    dropsNull ??= nullIsAbsence(field, options);

  const omits = (value: unknown): boolean =>
    value === null && nullIsAbsent() ||
    absence !== undefined && absence.omits(value, omitDefaults);

  return {
    key: field.key,
    name,
    optional: absence !== undefined,
    read: codec.read,
    readAbsent: absence?.read ??
      ((from, object) =>
        nullIsAbsent() ? null : from.missing(object, name, codec.expected)),
    write(to, value): void {
      if (mayOmit && omits(value)) return;
      const { out } = to;
      if (out.settings.escape !== 0) out.name(name);
      else out.literalName(spelling, name);
      if (
        value === undefined && !(writesUndefined ??= spellsUndefined(field))
      ) refuseAbsent(out, codec);
      write(to, value);
    },
  };
}

function refuseAbsent(out: Emitter, codec: Codec): never {
  throw out.errorAtNext({
    code: "missing",
    detail:
      `expected ${codec.expected()} but found undefined; supply it, or make the field optional`,
  });
}

function hasDefault({ shape }: FieldShape["contract"]): boolean {
  if (shape.kind === "union") return shape.variants.some(hasDefault);
  return shape.kind === "default" ||
    shape.kind !== "optional" && "inner" in shape && hasDefault(shape.inner);
}

/** A property, unless it is only what every object inherits, such as `toString`. */
export function propertyOf(
  object: Record<string, unknown>,
  key: string,
): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key)
    ? undefined
    : object[key];
}
