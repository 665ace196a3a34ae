import type { ByteSource } from "../../../memory/byte_source.ts";
import type { Settings } from "../../_core/settings.ts";
import { readBatches } from "./_batch_iterator.ts";
import { ItemDecoder } from "./_item_decoder.ts";
import { eachEntry, type Matcher } from "./_matcher.ts";
import { Walk } from "./_walk.ts";
import type { ItemOptions } from "./item_options.ts";

/**
 * Streams what `root` selects, each with its pointer. Under `multipleValues`,
 * the top-level values are the items of the array that `root` stands for.
 */
export function selectMatches<T>(
  source: ByteSource,
  root: Matcher,
  settings: Settings,
  options: ItemOptions | undefined,
): AsyncIterableIterator<{ pointer: string; value: T }> {
  const walk = new Walk({
    top: settings.multipleValues ? root : eachEntry(root),
    numbered: settings.multipleValues,
    decoder: new ItemDecoder(settings, options),
    present: (values, where, first) =>
      values.map((value, i) => ({
        pointer: where.pointer(first + i),
        value: value as T,
      })),
  }, settings);
  return readBatches(source, walk, settings, options);
}
