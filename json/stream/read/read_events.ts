import type { ByteSource } from "../../../memory/byte_source.ts";
import { choice, toSettings } from "../../_core/settings.ts";
import { checkCallback } from "../../reader/_utf8_chunks.ts";
import { readBatches } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { EventParser } from "./events/_event_parser.ts";
import type { ItemOf } from "./item_options.ts";
import type { ReadLinesOptions } from "./read_lines.ts";

const FORMS = ["value", "element", "bytes", "text"] as const;

/** Options for {@linkcode readEvents}. `onError` is called for each bad event. */
export interface ReadEventsOptions extends Omit<ReadLinesOptions, "as"> {
  /**
   * What each event's data is: JSON in one of the forms of other streams, or
   * the text as it was sent.
   *
   * @default {"value"}
   */
  as?: "value" | "element" | "bytes" | "text";
}

/** One server-sent event. */
export interface ServerEvent<T = unknown> {
  /** Its type, which is `"message"` unless the server names another. */
  event: string;
  /** The last `id` that the server has sent, or `""` if there is none. */
  id: string;
  /** Its data. */
  data: T;
}

/**
 * Streams server-sent events whose data is JSON, by the rules of the HTML standard.
 *
 * Data of `[DONE]` ends the stream and events with no data are passed over, except
 * under `as: "text"`. An event that the input leaves unfinished is delivered if
 * its data is a whole object, array or string, and is otherwise a `truncated`
 * error. Errors, memory and cancelling are as for `readLines`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readEvents } from "@ferrule/core/json";
 *
 * const reply = new Response('event: delta\ndata: {"text": "Hi"}\n\ndata: [DONE]\n\n');
 * const events = [];
 * for await (const event of readEvents(reply)) events.push(event);
 * assert.deepEqual(events, [{ event: "delta", id: "", data: { text: "Hi" } }]);
 * ```
 */
export function readEvents<
  const Options extends ReadEventsOptions = ReadEventsOptions,
>(
  source: ByteSource,
  options?: Options,
): AsyncIterableIterator<
  ServerEvent<Options extends { as: "text" } ? string : ItemOf<Options>>
> {
  const settings = toSettings(options);
  const onError = checkCallback("onError", options?.onError);
  const form = choice("as", options?.as, FORMS);
  if (form === "text" && options?.type !== undefined) {
    throw new TypeError(
      'Cannot use options: "type" and as: "text" exclude each other',
    );
  }
  const decoder = new ItemDecoder(
    settings,
    form === "text" ? undefined : options as ReadLinesOptions,
  );
  const parser = new EventParser(settings, form, decoder, onError);
  return readBatches(
    source,
    parser,
    settings,
    options,
  ) as AsyncIterableIterator<never>;
}
