// Bytes as arguments: recognising them, and reaching their memory with no copy.
//
// Whatever takes a `Uint8Array` also takes one of another realm or subclass, and
// the library's own types for bytes: a `ByteSequence`, a `BinaryData` or a span.
// Those are known by their members and not by their classes, so that no module
// imports another, or carries its code in a bundle.
//
// Code that can work on one segment at a time asks for `segmentsOf`; `bytesOf`
// joins the segments of a sequence. Memory that has been transferred away looks
// empty, so an empty argument is checked for that, and refused.

import { describe, tagOf, typeError } from "./argument.ts";

/**
 * A `ByteSequence` or a `BinaryData`. That it can be sliced tells it from a
 * value that `toBytes` would only encode, such as a `JsonNode`.
 *
 * @internal
 */
export interface ByteContainer {
  /** How many bytes there are. */
  readonly length: number;
  /** A part of the bytes. */
  slice(start?: number, length?: number): ByteContainer;
  /** The bytes as one array, which is a copy only if they lie in several. */
  toBytes(): Uint8Array;
  /** Views of the arrays in which the bytes lie, if there may be several. */
  segments?(): Iterable<Uint8Array>;
}

/**
 * A `ReadonlySpan` or a `Span` over a typed array, by default a `Uint8Array`.
 *
 * @internal
 */
export interface TypedSpan<View = Uint8Array> {
  /** How many items there are. */
  readonly length: number;
  /** A view of the items. */
  subarray(): View;
  /** A member that only spans have. */
  sameMemory(other: never): boolean;
}

/**
 * Bytes to read: a `Uint8Array`, `ByteSequence`, `BinaryData` or span of bytes.
 *
 * @internal
 */
export type BytesLike = Uint8Array | ByteContainer | TypedSpan;

/**
 * A `Span` over a typed array.
 *
 * @internal
 */
export interface WritableSpan<View = Uint8Array> extends TypedSpan<View> {
  /** Replaces one item. */
  set(index: number, value: never): void;
}

/**
 * Bytes to write to: a `Uint8Array` or a `Span` of bytes.
 *
 * @internal
 */
export type ByteTarget = Uint8Array | WritableSpan;

/**
 * Memory to read as bytes, whatever its items are.
 *
 * @internal
 */
export type MemoryLike =
  | ArrayBufferView
  | ArrayBufferLike
  | ByteContainer
  | TypedSpan<ArrayBufferView>;

/** How messages name a {@linkcode BytesLike}. */
export const BYTES_LIKE =
  "a Uint8Array, ByteSequence, BinaryData or span of bytes";

type Members = Partial<ByteContainer & WritableSpan> | null | undefined;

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

/** Whether `value` is a `ByteSequence` or a `BinaryData`. */
export function isContainer(value: unknown): value is ByteContainer {
  return typeof (value as Members)?.toBytes === "function" &&
    typeof (value as Members)?.slice === "function";
}

/** Whether `value` is a span. Its items may turn out not to be bytes. */
function isSpan(value: unknown): value is TypedSpan {
  return typeof (value as Members)?.sameMemory === "function" &&
    typeof (value as Members)?.subarray === "function";
}

/** Whether `value` is meant as bytes, so that {@linkcode bytesOf} is the one to judge it. */
export function isBytesLike(value: unknown): value is BytesLike {
  return isBytes(value) || isContainer(value) || isSpan(value);
}

/** As {@linkcode isBytesLike}, but false for a span whose items are not bytes. */
export function holdsBytes(value: unknown): value is BytesLike {
  return isBytes(value) || isContainer(value) ||
    isSpan(value) && isBytes((value as { store?(): unknown }).store?.());
}

/** Throws if the buffer of `view` has been transferred away. */
export function checkAttached(
  action: string,
  name: string,
  view: ArrayBufferView | ArrayBufferLike,
): void {
  if (view.byteLength > 0) return;
  try {
    // Node 20 has no `detached`, but every engine refuses to view such a buffer.
    new Uint8Array(ArrayBuffer.isView(view) ? view.buffer : view, 0, 0);
  } catch {
    throw new TypeError(`Cannot ${action}: "${name}" has been detached`);
  }
}

/** The error for an `owner` whose memory no longer covers what it held. */
export function lostMemoryError(owner: string): TypeError {
  return new TypeError(
    `Cannot use ${owner}: its memory has shrunk or been detached`,
  );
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

/**
 * The argument `name` as one array, or a `TypeError`. It is a copy only for a
 * sequence of several segments.
 */
export function bytesOf(
  action: string,
  name: string,
  value: BytesLike,
): Uint8Array {
  // The common case is kept small enough for an engine to inline.
  return isBytes(value) && value.length > 0
    ? value
    : unwrap(action, name, value);
}

function unwrap(action: string, name: string, value: BytesLike): Uint8Array {
  if (isBytes(value)) {
    checkAttached(action, name, value);
    return value;
  }
  if (isContainer(value)) return value.toBytes();
  if (!isSpan(value)) throw typeError(action, name, value, BYTES_LIKE);
  const view: unknown = value.subarray();
  if (isBytes(view)) return view;
  throw new TypeError(
    `Cannot ${action}: "${name}" is a span over ${
      describe(view)
    } but must be one over a Uint8Array; castView gives its bytes`,
  );
}

/** The argument `name` as the arrays in which it lies, with no copy, or a `TypeError`. */
export function segmentsOf(
  action: string,
  name: string,
  value: BytesLike,
): Iterable<Uint8Array> {
  return !isBytes(value) && isContainer(value) && value.segments
    ? value.segments()
    : [bytesOf(action, name, value)];
}

/**
 * As {@linkcode segmentsOf}, for a copy into `target`. Segments that lie in its
 * buffer are joined, since writing one could overwrite another before it is read.
 */
export function segmentsToCopy(
  action: string,
  name: string,
  value: BytesLike,
  target: Uint8Array,
): Uint8Array[] {
  if (isBytes(value)) return [bytesOf(action, name, value)];
  const segments = [...segmentsOf(action, name, value)];
  return segments.length > 1 &&
      segments.some(({ buffer }) => buffer === target.buffer)
    ? [bytesOf(action, name, value)]
    : segments;
}

/** `values`, or their bytes if they are a `BinaryData`, which cannot be iterated over. */
export function iterableOf<T>(
  values: Iterable<T> | ByteContainer,
): Iterable<T> {
  return (isContainer(values) ? values.toBytes() : values) as Iterable<T>;
}

/** The argument `name` as an array to write to, or a `TypeError`. */
export function targetOf(
  action: string,
  name: string,
  value: ByteTarget,
): Uint8Array {
  if (isBytes(value) || (isSpan(value) && "set" in value)) {
    return bytesOf(action, name, value);
  }
  throw typeError(action, name, value, "a Uint8Array or a Span of bytes");
}

/** As {@linkcode bytesOf}, for memory of any kind, which it gives as a plain `Uint8Array`. */
export function memoryOf(
  action: string,
  name: string,
  value: MemoryLike,
): Uint8Array {
  if (ArrayBuffer.isView(value)) return viewBytes(action, name, value);
  const memory = isContainer(value)
    ? value.toBytes()
    : isSpan(value)
    ? value.subarray()
    : value;
  return viewBytes(action, name, memory as ArrayBufferView);
}

/** As {@linkcode memoryOf}, for memory to write to. */
export function writableMemoryOf(
  action: string,
  name: string,
  value: MemoryLike,
): Uint8Array {
  if (isContainer(value) || (isSpan(value) && !("set" in value))) {
    throw typeError(
      action,
      name,
      value,
      "writable: a buffer, a view or a Span",
    );
  }
  return memoryOf(action, name, value);
}

/** Whether the `count` bytes at `aStart` of `a` equal those at `bStart` of `b`. */
export function sameBytes(
  a: Uint8Array,
  aStart: number,
  b: Uint8Array,
  bStart: number,
  count: number,
): boolean {
  for (let i = 0; i < count; i++) {
    if (a[aStart + i] !== b[bStart + i]) return false;
  }
  return true;
}

/** The least size that {@linkcode grow} gives. */
const MIN_CAPACITY = 256;

/**
 * A new buffer of at least `needed` bytes that starts with the first `used` of
 * `buffer`. It is at least twice the size, so that appending is amortised O(1).
 */
export function grow(
  buffer: Uint8Array,
  used: number,
  needed: number,
): Uint8Array<ArrayBuffer> {
  const grown = new Uint8Array(
    Math.max(needed, buffer.length * 2, MIN_CAPACITY),
  );
  grown.set(buffer.subarray(0, used));
  return grown;
}

/** A `DataView` of just these bytes. */
export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
