// How a union writes a value that several of its variants might take.

import { JsonError } from "../../json_error.ts";
import type { Streaming, Writing } from "../../values/_writing.ts";
import type { Codec } from "../codec/_codec.ts";
import { isLimit } from "../codec/_user_code.ts";

/**
 * Takes a stream's place while variants are tried. A source can be read only
 * once, so it is passed over, and the value is written again when one is chosen.
 */
class Rehearsal implements Streaming {
  passedOver = false;

  items({ out }: Writing): void {
    this.passedOver = true;
    out.null();
  }

  promised(to: Writing): void {
    this.items(to);
  }

  long({ out }: Writing, value: string | Uint8Array): void {
    if (typeof value === "string") out.string(value);
    else out.base64(value);
  }
}

/**
 * Writes with the variant that takes the value and whose classes are nearest to
 * those of the instances in it, or with the first of equals. If none takes it,
 * throws the error that lies deepest.
 */
export function writeVariants(
  union: object,
  variants: readonly Codec[],
  to: Writing,
  value: unknown,
): void {
  // Without what an outer union remembers, unions inside unions would take exponential time.
  const { choices: outer, classDistance: outerDistance } = to;
  const known = outer?.get(union)?.get(value) as Codec | undefined;
  if (known !== undefined) return known.write(to, value);
  const mark = to.out.mark();
  const rehearsal = to.streaming && new Rehearsal();
  let choice: Codec | undefined;
  let nearest = Infinity;
  let deepest: JsonError | undefined;
  to.choices ??= new Map();
  try {
    for (const variant of variants) {
      to.classDistance = 0;
      try {
        to.attempt(variant.write, value, Infinity, rehearsal);
      } catch (error) {
        if (!(error instanceof JsonError) || isLimit(error)) throw error;
        if (
          nearest === Infinity &&
          (deepest === undefined || depthOf(error) > depthOf(deepest))
        ) [choice, deepest] = [variant, error];
        continue;
      }
      if (to.classDistance < nearest) {
        [choice, nearest] = [variant, to.classDistance];
      }
      if (nearest === 0) break;
      to.out.rewind(mark);
    }
  } finally {
    to.choices = outer;
    to.classDistance = outerDistance;
  }
  if (typeof value === "object") {
    outer?.set(union, (outer.get(union) ?? new Map()).set(value, choice));
  }
  if (nearest === Infinity) throw deepest;
  if (nearest > 0 || rehearsal?.passedOver) {
    to.out.rewind(mark);
    choice!.write(to, value);
  }
}

function depthOf({ pointer }: JsonError): number {
  return pointer.split("/").length;
}
