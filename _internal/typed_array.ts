/** Any typed array, by the members that they all share. */
export interface TypedArray<T = number | bigint> extends ArrayBufferView {
  /** The item at an index. */
  [index: number]: T;
  /** How many items there are. */
  readonly length: number;
  /** The size of one item. */
  readonly BYTES_PER_ELEMENT: number;
  /** A view of part of the same memory. */
  subarray(start?: number, end?: number): TypedArray<T>;
  /** Copies `items` in, from `offset`. */
  set(items: ArrayLike<T>, offset?: number): void;
}

/** Whether `value` is a typed array, of any kind and from any realm. */
export function isTypedArray<T>(value: unknown): value is TypedArray<T> {
  return ArrayBuffer.isView(value) && "length" in value;
}
