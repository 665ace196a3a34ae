import { addDistance, probedDistance } from "./_classes.ts";
import { acceptsAll, type Codec, OBJECT_TAGS } from "./_codec.ts";
import { callWriting, followedBy } from "./_user_code.ts";

/** The codec of `contract.map(read, write)`. */
export function mappedCodec<T, U>(
  inner: Codec<T>,
  read: (value: T) => U,
  write: ((value: U) => T) | undefined,
): Codec<U> {
  const { absence } = inner;
  const classDistance = write === undefined || inner.tags !== OBJECT_TAGS
    ? undefined
    : probedDistance((instance: U) => read(write(instance)));
  return {
    ...inner,
    ...followedBy(inner, read),
    accepts: acceptsAll,
    classDistance,
    write(to, value): void {
      if (write === undefined) {
        throw new TypeError(
          'Cannot write with this contract: map was given no "write" function',
        );
      }
      if (classDistance !== undefined) addDistance(to, classDistance, value);
      inner.write(to, callWriting(to.out, write, value));
    },
    absence: absence && {
      value: () => read(absence.value()),
      omits(value, omitDefaults): boolean {
        try {
          return absence.omits(write!(value as U), omitDefaults);
        } catch {
          // Writing the member meets the same error, and knows its place.
          return false;
        }
      },
    },
  };
}
