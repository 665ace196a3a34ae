/** Recognises bytes, whichever realm or subclass they come from. */
import { typeError } from "./argument.ts";
import { checkAttached } from "./attached.ts";

/** Whether `value` is a `Uint8Array`, which a Node `Buffer` is too. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && tagOf(value) === "Uint8Array");
}

/** Whether `value` is an `ArrayBuffer` or a `SharedArrayBuffer`. */
export function isBuffer(value: unknown): value is ArrayBufferLike {
  const tag = tagOf(value);
  return tag === "ArrayBuffer" || tag === "SharedArrayBuffer";
}

/** The `Symbol.toStringTag` of a value, which names a built-in in any realm. */
export function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: unknown } | null | undefined)
    ?.[Symbol.toStringTag];
}

/** Throws unless `value` is a `Uint8Array` that still has its memory. */
export function checkBytes(action: string, name: string, value: unknown): void {
  if (!isBytes(value)) throw typeError(action, name, value, "a Uint8Array");
  if (value.length === 0) checkAttached(action, name, value);
}

/**
 * The same memory as a plain `Uint8Array`. A Node `Buffer` will not do as it
 * is: its `slice` does not copy, and its `indexOf` and `toString` differ.
 */
export function plainBytes(view: ArrayBufferView): Uint8Array {
  return view.constructor === Uint8Array
    ? view as Uint8Array
    : new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** The memory of any buffer or view as a plain `Uint8Array`, with no copy. */
export function viewBytes(
  action: string,
  name: string,
  value: ArrayBufferView | ArrayBufferLike,
): Uint8Array {
  if (!ArrayBuffer.isView(value) && !isBuffer(value)) {
    throw typeError(action, name, value, "an ArrayBuffer or a view of one");
  }
  checkAttached(action, name, value);
  return ArrayBuffer.isView(value) ? plainBytes(value) : new Uint8Array(value);
}

/** `bytes`, or a copy if their buffer is shared or resizable, which `Blob` and some text decoders refuse. */
export function unshared(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const buffer = bytes.buffer as { resizable?: boolean };
  return buffer.resizable || tagOf(buffer) !== "ArrayBuffer"
    ? new Uint8Array(bytes)
    : bytes as Uint8Array<ArrayBuffer>;
}
