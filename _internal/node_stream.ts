/** What reading a Node stream takes beyond its async iterator. */

/** The members of Node's `Readable`, and of a server's request, that matter here. */
export interface NodeStream {
  pipe(): unknown;
  destroy?(): unknown;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  /** A string on a server's request, but not on a client's response. */
  readonly method?: unknown;
  /** A function on a server's HTTP/2 stream. */
  readonly respond?: unknown;
}

/** Streams that were left partway. The rest of a request may still be on its way. */
const abandoned = /* @__PURE__ */ new WeakSet<NodeStream>();

export function isNodeStream(source: object): source is NodeStream {
  return typeof (source as Partial<NodeStream>).pipe === "function";
}

/** Whether a stream's bytes have gone to an earlier reader. Its iterator would just end. */
export function wasRead(stream: NodeStream): boolean {
  return abandoned.has(stream) ||
    stream.readableEnded === true && stream.readableDidRead !== false;
}

/** Stops reading a stream partway. */
export function abandon(
  stream: NodeStream,
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
): unknown {
  abandoned.add(stream);
  // A request shares its connection with the answer, so it must not be destroyed.
  // Nor may it be left unread: many clients look for an answer only after their upload.
  if (
    typeof stream.method === "string" || typeof stream.respond === "function"
  ) {
    return void discardRest(iterator);
  }
  const returned = iterator.return?.();
  // The iterator closes the stream only between two reads.
  stream.destroy?.();
  return returned;
}

async function discardRest(
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
): Promise<void> {
  try {
    while (!(await iterator.next()).done);
  } catch {
    // The client hung up, as it may once it has its answer.
  }
}
