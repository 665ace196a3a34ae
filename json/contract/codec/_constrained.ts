import { type Constraint, firstBroken } from "../constraints/_constraint.ts";
import type { Codec } from "./_codec.ts";
import { UNFIT } from "./_parsed.ts";

/** A codec of strings or numbers that also holds each value to `constraints`. */
export function constrained<T>(
  codec: Codec<T>,
  constraints: readonly Constraint<T>[],
): Codec<T> {
  const { read, convert, accepts, write } = codec;
  return constraints.length === 0 ? codec : {
    ...codec,
    constraints,
    convertUnconstrained: convert,
    read(from, token): T {
      const value = read(from, token);
      if (value !== undefined) from.check(constraints, value, token);
      return value;
    },
    convert(call, parsed) {
      const value = convert(call, parsed);
      return value === UNFIT || firstBroken(constraints, value) ? UNFIT : value;
    },
    write(to, value): void {
      const fault = accepts(value) && firstBroken(constraints, value as T);
      if (fault) throw to.out.errorAtNext(fault);
      write(to, value);
    },
  };
}
