import { constructorError } from "../../_internal/argument.ts";
import { DisposableBase } from "../../_internal/base_classes.ts";
import type { ByteSource } from "../../memory/byte_source.ts";
import { toSettings } from "../_core/settings.ts";
import type { JsonInput, ParseOptions, StreamOptions } from "../options.ts";
import { readWhole } from "../reader/_utf8_chunks.ts";
import type { JsonReader } from "../reader/json_reader.ts";
import { takeValue, takeWholeValue } from "./_capture.ts";
import { type JsonSink, READY_JSON } from "./_handle.ts";
import { indexUtf8, parseTape } from "./_parse.ts";
import { Tape } from "./_tape.ts";
import { elementAt, type JsonElement, tapeOf } from "./json_element.ts";

/**
 * Read-only JSON: fully validated, indexed at 8 bytes a token, decoded on demand.
 *
 * Disposing gives the index back to a pool. Forgetting to costs speed only.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonDocument } from "@ferrule/core/json";
 *
 * using doc = JsonDocument.parse('{"rows": [{"id": 9007199254740993}]}');
 * assert.equal(doc.root.at("/rows/0/id")?.getBigInt(), 9007199254740993n);
 * ```
 */
export class JsonDocument extends DisposableBase {
  /** The top-level value. */
  readonly root: JsonElement;
  readonly #tape: Tape;

  /** @ignore */
  private constructor(tape: Tape) {
    super();
    if (!(tape instanceof Tape)) {
      throw constructorError("JsonDocument", "JsonDocument.parse(json)");
    }
    this.#tape = tape;
    this.root = elementAt(tape, 0);
  }

  /** Parses whole input. UTF-8 bytes are not copied: leave them unchanged while the document is in use. */
  static parse(input: JsonInput, options?: ParseOptions): JsonDocument {
    return new JsonDocument(parseTape(input, toSettings(options)));
  }

  /** Copies a source of up to `maxValueBytes` into memory, and parses it. */
  static async parseStream(
    source: ByteSource,
    options?: StreamOptions,
  ): Promise<JsonDocument> {
    const settings = toSettings(options);
    return new JsonDocument(
      await readWhole(
        source,
        settings,
        options,
        (input) => indexUtf8(input, settings),
      ),
    );
  }

  /**
   * Parses the value that `reader` stands on, or from a name, a comment or no
   * token, the next one. The reader is left on the value's last token, with
   * what follows unread. Bytes are copied only from an incremental reader.
   */
  static parseValue(reader: JsonReader): JsonDocument {
    return new JsonDocument(takeWholeValue(reader));
  }

  /** As `parseValue`, but if the input runs out it gives `undefined` and leaves the reader as it was. */
  static tryParseValue(reader: JsonReader): JsonDocument | undefined {
    const tape = takeValue(reader);
    return tape && new JsonDocument(tape);
  }

  /** Gives the index back, as `using` does. The document's elements throw from then on. */
  dispose(): void {
    this.#tape.release();
  }

  /** @ignore */
  protected get ferruleBrand(): symbol {
    return READY_JSON;
  }

  /** @ignore */
  protected writeSelf(sink: JsonSink): void {
    sink.tokens(() => tapeOf(this.root), 0);
  }
}
