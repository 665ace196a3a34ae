// One emitter is kept between calls, since a fresh buffer costs more than
// writing a small message, and a large one more in page faults than filling it.
// A call takes it away, so one that starts meanwhile, in a `toJSON`, makes its own.

import { Emitter } from "./_emitter.ts";
import type { Output } from "./_output.ts";
import { toWriteSettings, type WriteSettings } from "./_settings.ts";

/** A larger buffer is kept only until the garbage collector wants it. */
const KEPT_BYTES = 262_144;

let small: Emitter | undefined;
let large: WeakRef<Emitter> | undefined;

/** Runs `write` on an empty emitter, which it must not keep, and returns `finish` of the bytes. */
function withScratch<T, Result>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
  finish: (output: Output) => Result,
): Result {
  const reference = large;
  const revived = small === undefined ? reference?.deref() : undefined;
  const out = small ?? revived ?? new Emitter(settings);
  small = large = undefined;
  try {
    out.reset(settings);
    write(out, value);
    return finish(out.output);
  } finally {
    small = out.output.capacity <= KEPT_BYTES ? out : undefined;
    // workerd has no WeakRef under older compatibility dates.
    if (small === undefined && typeof WeakRef !== "undefined") {
      large = revived ? reference : new WeakRef(out);
    }
  }
}

const copy = (output: Output): Uint8Array<ArrayBuffer> => output.copy();
const decode = (output: Output): string => output.text();

/** What `write` writes for `value`, as bytes that the caller owns. */
export function emitBytes<T>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
): Uint8Array<ArrayBuffer> {
  return withScratch(settings, write, value, copy);
}

/** What `write` writes for `value`, as a string. */
export function emitText<T>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
): string {
  return withScratch(settings, write, value, decode);
}

/** What `put` appends, as bytes that the caller owns. */
export function collectBytes(
  put: (output: Output) => void,
): Uint8Array<ArrayBuffer> {
  return emitBytes(toWriteSettings(undefined), (out) => put(out.output), null);
}
