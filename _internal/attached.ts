/** Tells memory that was lost from memory that is empty, as it then looks. */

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
