import { tagOf, typeError } from "../_internal/argument.ts";
import { type MemoryLike, memoryOf } from "../_internal/bytes.ts";

/** The constructor of a typed array, or `DataView`. */
export interface ViewConstructor<V extends ArrayBufferView> {
  /** Makes a view of part of a buffer. */
  new (buffer: ArrayBuffer, byteOffset: number, length: number): V;
  /** What the constructor makes. */
  readonly prototype: V;
  /** The size of one item; a `DataView` has none. */
  readonly BYTES_PER_ELEMENT?: number;
}

/**
 * Sees the memory of a buffer, view, span or `BinaryData` as another kind of
 * view, with no copy and in the machine's byte order. A `ByteSequence` of several
 * segments is joined into a copy first.
 *
 * Throws a `RangeError` unless the memory starts and ends on a whole item.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { castView } from "@ferrule/core/memory";
 *
 * const bits = castView(Float32Array.of(1), Uint32Array);
 * assert.equal(bits[0], 0x3f800000);
 * ```
 */
export function castView<V extends ArrayBufferView>(
  source: MemoryLike,
  Type: ViewConstructor<V>,
): V {
  const bytes = memoryOf("cast view", "source", source);
  const { buffer, byteOffset, length } = bytes;
  const size = tagOf(Type?.prototype) === "DataView"
    ? 1
    : Type?.BYTES_PER_ELEMENT;
  if (size === undefined) {
    throw typeError("cast view", "Type", Type, "a class of typed array");
  }
  if (byteOffset % size !== 0) {
    throw misaligned("byteOffset", byteOffset, size, "; copy the bytes first");
  }
  if (length % size !== 0) throw misaligned("byteLength", length, size);
  return new Type(buffer as ArrayBuffer, byteOffset, length / size);
}

function misaligned(
  name: string,
  value: number,
  size: number,
  remedy = "",
): RangeError {
  return new RangeError(
    `Cannot cast view: "source.${name}" is ${value} but must be a multiple of ${size} to be aligned${remedy}`,
  );
}
