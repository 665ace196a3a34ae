// One emitter is kept between calls, since a fresh buffer costs more than
// writing a small message, and a large one more in page faults than filling it.

import { Emitter } from "./_emitter.ts";
import type { WriteSettings } from "./_settings.ts";

/** A larger buffer is kept only until the garbage collector wants it. */
const KEPT_BYTES = 256 * 1024;

let small: Emitter | undefined;
let large: WeakRef<Emitter> | undefined;
let busy = false;

/** Runs `write` on an empty emitter, which it must not keep, and returns `finish` of that. */
function withScratch<T, Result>(
  settings: WriteSettings,
  write: (out: Emitter, value: T) => void,
  value: T,
  finish: (out: Emitter) => Result,
): Result {
  // A `toJSON` may serialize something else in the middle of a call.
  const nested = busy;
  const kept = nested ? undefined : small ?? large?.deref();
  const out = kept ?? new Emitter(settings);
  busy = true;
  try {
    out.reset(settings);
    write(out, value);
    return finish(out);
  } finally {
    busy = nested;
    if (!nested) keep(out);
  }
}

function keep(out: Emitter): void {
  small = out.capacity <= KEPT_BYTES ? out : undefined;
  if (small === undefined && large?.deref() !== out) large = new WeakRef(out);
}

const copy = (out: Emitter): Uint8Array<ArrayBuffer> => out.copy();
const decode = (out: Emitter): string => out.text();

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
