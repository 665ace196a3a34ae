import type { Fault } from "../../json_error.ts";
import type { Write } from "../../values/_writing.ts";
import type { Emitter } from "../../writer/_emitter.ts";
import { packName } from "../../writer/_names.ts";
import { codecOf } from "../_base_contract.ts";
import { nullIsAbsence } from "../_shapes.ts";
import type { Codec } from "../codec/_codec.ts";
import { missingMember } from "../codec/_faults.ts";
import { withHandling } from "../codec/_number_handling.ts";
import { UNFIT } from "../codec/_parsed.ts";
import type { Read } from "../codec/_reading.ts";
import { callQuietly, callReading } from "../codec/_user_code.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";

/** All that an object does for one field. Its loop over them, plain or unrolled, adds no logic. */
export interface Member {
  readonly key: string;
  readonly name: string;
  /** Whether its key is left out when its value is `undefined`. */
  readonly optional: boolean;
  readonly read: Read;
  /** The value when the object at the given token lacks the member. */
  readonly readAbsent: Read;
  /** The codec of its value, under the field's number handling. */
  readonly codec: Codec;
  /** The value when a parsed object lacks the member, or `UNFIT`. */
  readonly convertAbsent: () => unknown;
  /** Writes the name and the value, unless the member is to be left out. */
  readonly write: Write;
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
  const spelling = packName(name);
  const mayOmit = absence !== undefined || omitNulls;

  // Settled at first use, since the contract may refer to one that is still being declared.
  let dropsNull: boolean | undefined;
  let writesUndefined = absence === undefined ? undefined : true;
  const nullIsAbsent = (): boolean =>
    dropsNull ??= nullIsAbsence(field, options);

  // All the objects that lack the member share one fault.
  let missing: Fault | undefined;
  const fault = (): Fault => missing ??= missingMember(name, codec);

  const omits = (value: unknown): boolean =>
    value === null && nullIsAbsent() ||
    absence !== undefined && absence.omits(value, omitDefaults);

  return {
    key: field.key,
    name,
    optional: absence !== undefined,
    read: codec.read,
    readAbsent(from, object): unknown {
      if (absence !== undefined) {
        return callReading(from, object, absence.value, undefined);
      }
      return nullIsAbsent()
        ? null
        : from.raise({ token: object, absent: name, fault });
    },
    codec,
    convertAbsent(): unknown {
      if (absence !== undefined) return callQuietly(absence.value, undefined);
      return nullIsAbsent() ? null : UNFIT;
    },
    write(to, value): void {
      if (mayOmit && omits(value)) return;
      const { out } = to;
      if (out.settings.escape !== 0) out.name(name);
      else out.packedName(spelling, name);
      if (
        value === undefined && !(writesUndefined ??= spellsUndefined(field))
      ) refuseAbsent(out, codec, fault());
      write(to, value);
    },
  };
}

function refuseAbsent(out: Emitter, codec: Codec, missing: Fault): never {
  throw out.errorAtNext({
    ...missing,
    detail: `expected ${codec.expected()} but found undefined`,
    remedy: "supply it, or make the field optional",
  });
}
