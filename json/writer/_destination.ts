import { typeError } from "../../_internal/argument.ts";
import type { BufferWriter } from "../../memory/buffer_writer.ts";
import type { Output } from "./_output.ts";

/** The most bytes in one chunk of any stream that Ferrule's writing makes. */
export const CHUNK_BYTES = 65_536;

/** Where a writer's bytes go when it is flushed. */
type Destination =
  | Pick<BufferWriter, "reserve" | "advance">
  | WritableStream<Uint8Array>;

export function checkDestination(to: unknown): Destination | undefined {
  if (to === undefined) return undefined;
  const { getWriter, reserve } = Object(to);
  if (typeof (getWriter ?? reserve) === "function") return to as Destination;
  throw typeError("use options", "to", to, "a BufferWriter or WritableStream");
}

/** Hands output over in order. A stream is locked only while it is written to. */
export class Sender {
  readonly #to: Destination;
  /** Once a write has failed, so does every later one: there would be a gap in the JSON. */
  #sent: Promise<void> | undefined;

  constructor(to: Destination) {
    this.#to = to;
  }

  /** A sender for the next value, which waits for this one's writes. */
  successor(): Sender {
    const next = new Sender(this.#to);
    next.#sent = this.#sent;
    return next;
  }

  /** Empties `output` at once. The promise is fulfilled when the destination has taken it all. */
  send(output: Output): Promise<void> | undefined {
    const to = this.#to;
    if (!("getWriter" in to)) {
      to.reserve(output.at).set(output.bytes.subarray(0, output.at));
      to.advance(output.at);
      output.at = 0;
      return undefined;
    }
    const chunks: Uint8Array[] = [];
    for (let at = 0; at < output.at; at += CHUNK_BYTES) {
      chunks.push(
        output.bytes.slice(at, Math.min(at + CHUNK_BYTES, output.at)),
      );
    }
    output.at = 0;
    return this.#sent = writeAfter(this.#sent, to, chunks);
  }
}

async function writeAfter(
  earlier: Promise<void> | undefined,
  stream: WritableStream<Uint8Array>,
  chunks: Uint8Array[],
): Promise<void> {
  await earlier;
  const writer = stream.getWriter();
  try {
    for (const chunk of chunks) await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}
