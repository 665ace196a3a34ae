// How a union writes a value that several of its variants might take.

import { JsonError } from "../../json_error.ts";
import type { Streaming, Writing } from "../../values/_door.ts";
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

/** Writes with the first variant that takes the value, or throws the error that lies deepest. */
export function writeVariants(
  union: object,
  variants: readonly Codec[],
  to: Writing,
  value: unknown,
): void {
  // Without what an outer union remembers, unions inside unions would take exponential time.
  const outer = to.choices;
  const known = outer?.get(union)?.get(value) as Codec | undefined;
  if (known !== undefined) return known.write(to, value);
  const mark = to.out.mark();
  const rehearsal = to.streaming && new Rehearsal();
  let choice: Codec | undefined;
  let deepest: JsonError | undefined;
  to.choices ??= new Map();
  try {
    for (const variant of variants) {
      try {
        to.attempt(variant.write, value, Infinity, rehearsal);
        choice = variant;
        deepest = undefined;
        break;
      } catch (error) {
        if (!(error instanceof JsonError) || isLimit(error)) throw error;
        if (deepest === undefined || depthOf(error) > depthOf(deepest)) {
          choice = variant;
          deepest = error;
        }
      }
    }
  } finally {
    to.choices = outer;
  }
  if (typeof value === "object") {
    outer?.set(union, (outer.get(union) ?? new Map()).set(value, choice));
  }
  if (deepest !== undefined) throw deepest;
  if (rehearsal?.passedOver) {
    to.out.rewind(mark);
    choice!.write(to, value);
  }
}

function depthOf({ pointer }: JsonError): number {
  return pointer.split("/").length;
}
