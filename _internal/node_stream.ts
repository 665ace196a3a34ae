/** What reading a Node stream takes beyond its async iterator. */

/** The members of Node's `Readable`, and of a server's request, that matter here. */
export interface NodeStream {
  pipe(): unknown;
  destroy?(): unknown;
  resume?(): unknown;
  once?(event: "unpipe", listener: (from: NodeStream) => void): unknown;
  readonly destroyed?: boolean;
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

/** Whether a stream's bytes have gone to an earlier reader. Its iterator would just end, or speak of an abort. */
export function wasRead(stream: NodeStream): boolean {
  return abandoned.has(stream) ||
    stream.readableEnded === true && stream.readableDidRead !== false ||
    stream.destroyed === true && stream.readableDidRead === true;
}

function isRequest({ method, respond }: NodeStream): boolean {
  return typeof method === "string" || typeof respond === "function";
}

/**
 * Stops reading a stream partway. A server's request shares its connection with
 * the answer, so it is not destroyed. Nor is it left unread, since many clients
 * look for an answer only once their upload is through.
 */
export function abandon(
  stream: NodeStream,
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
): unknown {
  abandoned.add(stream);
  if (isRequest(stream)) return void discardRest(iterator);
  // As in `request.pipe(createGunzip())`, where the request would stay paused.
  stream.once?.("unpipe", (from) => {
    if (isRequest(from)) from.resume?.();
  });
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
