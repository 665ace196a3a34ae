// `JsonWriter`, which wraps an `Emitter` and checks the arguments and the order of
// a user's calls. After the class come its helpers, for the `to` option and for
// whole values, and then the functions that lend a writer to a user's code in the
// middle of another call: to the `type` option, and to the converter of `t.custom`.

import { Unproxied } from "../../_internal/base_classes.ts";
import { typeError } from "../../_internal/argument.ts";
import { type BytesLike, bytesOf } from "../../_internal/bytes.ts";
import type { BufferWriter } from "../../memory/buffer_writer.ts";
import { shorten } from "../json_error.ts";
import { isNumberText, JsonNumber } from "../json_number.ts";
import type { JsonInput, NumberOptions } from "../options.ts";
import { Base64Pieces, Emitter, TextPieces } from "../writer/_emitter.ts";
import { CHUNK_BYTES } from "../writer/_output.ts";
import { flag, toWriteSettings } from "../writer/_settings.ts";
import {
  EXPECTS_ITEM,
  EXPECTS_MEMBER_VALUE,
  EXPECTS_NAME,
  EXPECTS_NOTHING,
  EXPECTS_PIECE,
  EXPECTS_ROOT,
} from "../writer/_structure.ts";
import { JsonEncodedText } from "../writer/json_encoded_text.ts";
import { checkRawByTokens, rawBytes } from "../writer/json_raw.ts";
import type { ValidateOptions, WriteOptions } from "../writer/write_options.ts";
import { isDate } from "./_to_json.ts";
import { writeValue } from "./_bulk_items.ts";
import { JSON_WRITER, TypedValue, type Write, Writing } from "./_writing.ts";

/** Options for {@linkcode JsonWriter}. */
export interface JsonWriterOptions extends WriteOptions, ValidateOptions {
  /** The stream or `BufferWriter` that `flush` sends the bytes to. Without it they stay, for `toBytes`. */
  to?: WritableStream<Uint8Array> | {
    reserve(minLength: number): Uint8Array;
    advance(count: number): void;
  };
}

/**
 * Writes JSON forward, a token at a time, straight to UTF-8.
 *
 * A call out of order is a `TypeError` that says what was expected, and a value
 * that JSON cannot hold is a `JsonError`. Either leaves the output as it was.
 * Whatever is passed in is copied before the call returns.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonWriter } from "@ferrule/core/json";
 *
 * const writer = new JsonWriter().startObject().name("id").bigint(2n ** 63n);
 * assert.throws(() => writer.number(1), /expected a name or endObject/);
 * writer.name("kg").raw("[81.0]").endObject();
 * assert.equal(writer.toString(), '{"id":9223372036854775808,"kg":[81.0]}');
 * ```
 */
export class JsonWriter extends Unproxied {
  #out: Emitter;
  /** Writes whole values. It is made when the first comes, unless the writer is lent by another call. */
  #target: WriterTarget | undefined;
  /** A value is being written, whose getters and `toJSON` could call this writer. */
  #busy = false;
  readonly #validate: boolean = true;
  #to: Destination | undefined;
  /** The latest write to a stream. Once one has failed, so does every later one: there would be a gap in the JSON. */
  #sent: Promise<void> | undefined;
  /** `reset` replaces this, so that a flush that is under way does not count towards the next value. */
  #committed = { bytes: 0 };
  /** A value that has more pieces to come. */
  #pieces: TextPieces | Base64Pieces | undefined;

  /** Makes a writer that expects one value. */
  constructor(options?: JsonWriterOptions) {
    super();
    if (options instanceof WriterTarget) {
      this.#target = options;
      this.#out = options.out;
      return;
    }
    this.#out = new Emitter(toWriteSettings(options));
    this.#validate = flag(options, "validate", true);
    this.#to = checkDestination(options?.to);
  }

  /** How many bytes are written but not yet flushed. */
  get bytesPending(): number {
    return this.#out.output.at;
  }

  /** How many bytes the destination has taken. */
  get bytesCommitted(): number {
    return this.#committed.bytes;
  }

  /** How many containers are open. */
  get depth(): number {
    return this.#out.depth;
  }

  /** Writes `{`. */
  startObject(): this {
    this.#forValue("startObject").startObject();
    return this;
  }

  /** Writes `}`. */
  endObject(): this {
    this.#expecting(EXPECTS_NAME, "endObject").endObject();
    return this;
  }

  /** Writes `[`. */
  startArray(): this {
    this.#forValue("startArray").startArray();
    return this;
  }

  /** Writes `]`. */
  endArray(): this {
    this.#expecting(EXPECTS_ITEM, "endArray").endArray();
    return this;
  }

  /** Writes the name of a member, whose value must follow. */
  name(name: string | JsonEncodedText): this {
    const out = this.#expecting(EXPECTS_NAME, "name");
    if (typeof name === "string") out.recurringName(name);
    else checkEncoded("name", name)["writeName"](out);
    return this;
  }

  /** Writes a string. With `partial` it is left open, and the next call of `string` adds to it. */
  string(
    text: string | JsonEncodedText,
    options?: { partial?: boolean },
  ): this {
    if (
      typeof text === "string" && options === undefined &&
      this.#pieces === undefined
    ) this.#forValue("string").string(text);
    else this.#otherString(text, flag(options, "partial", false));
    return this;
  }

  #otherString(text: string | JsonEncodedText, partial: boolean): void {
    if (typeof text !== "string" && !partial && this.#pieces === undefined) {
      checkEncoded("text", text);
      return text["writeSelf"](this.#forValue("string"));
    }
    if (typeof text !== "string") text = checkEncoded("text", text).toString();
    const pieces = this.#pieces instanceof TextPieces
      ? this.#pieces
      : new TextPieces(this.#forValue("string"));
    pieces.put(text, !partial);
    this.#pieces = partial ? pieces : undefined;
  }

  /** Writes bytes as a base64 string. With `partial` it is left open, as for `string`. */
  bytes(bytes: BytesLike, options?: { partial?: boolean }): this {
    bytes = bytesOf("write JSON", "bytes", bytes);
    const partial = flag(options, "partial", false);
    let pieces = this.#pieces;
    if (!(pieces instanceof Base64Pieces)) {
      const out = this.#forValue("bytes");
      if (!partial) {
        out.base64(bytes);
        return this;
      }
      pieces = new Base64Pieces(out);
    }
    pieces.put(bytes, !partial);
    this.#pieces = partial ? pieces : undefined;
    return this;
  }

  /** Writes a number. `quoted` overrules `quotedNumbers` for this call. */
  number(value: number, options?: { quoted?: boolean }): this {
    if (typeof value !== "number") throw wrongKind("value", value, "a number");
    const out = this.#forValue("number");
    if (options === undefined) out.number(value);
    else out.number(value, this.#quoted(options));
    return this;
  }

  /** Writes every digit of a bigint. */
  bigint(value: bigint, options?: { quoted?: boolean }): this {
    if (typeof value !== "bigint") throw wrongKind("value", value, "a bigint");
    this.#forValue("bigint").decimal(`${value}`, this.#quoted(options));
    return this;
  }

  /** Writes a number exactly as `text` spells it, such as `"19.90"`. */
  decimal(text: string | JsonNumber, options?: { quoted?: boolean }): this {
    if (text instanceof JsonNumber) text = text.text;
    else if (!isNumberText(text)) {
      throw wrongKind("text", text, 'a JSON number as text, such as "-12.50"');
    }
    this.#forValue("decimal").decimal(text, this.#quoted(options));
    return this;
  }

  #quoted(options: { quoted?: boolean } | undefined): boolean {
    return flag(options, "quoted", this.#out.settings.quotedNumbers);
  }

  /** Writes `true` or `false`. */
  boolean(value: boolean): this {
    if (typeof value !== "boolean") {
      throw wrongKind("value", value, "a boolean");
    }
    this.#forValue("boolean").boolean(value);
    return this;
  }

  /** Writes `null`. */
  null(): this {
    this.#forValue("null").null();
    return this;
  }

  /** Writes a date as an ISO 8601 string, in UTC. */
  date(date: Date): this {
    if (!isDate(date)) throw wrongKind("date", date, "a Date");
    this.#forValue("date").date(date);
    return this;
  }

  /**
   * Writes a block comment, which strict readers refuse. Inside a container it
   * appears with the next token, after the comma. A slash that would end it
   * early gets a space before it.
   */
  comment(text: string): this {
    if (typeof text !== "string") throw wrongKind("text", text, "a string");
    if (this.#out.expects === EXPECTS_PIECE || this.#busy) {
      this.#refuse("comment");
    }
    this.#out.comment(text);
    return this;
  }

  /** Writes any value as `serialize` does, a `JsonElement` or `JsonNode` included. */
  value(value: unknown): this {
    const out = this.#forValue("value");
    const target = this.#target ??= new WriterTarget(new Writing(out));
    this.#busy = true;
    try {
      target.write(value);
    } finally {
      this.#busy = false;
    }
    this.#out = target.out;
    return this;
  }

  /** Writes a name and its value, such as an entry of a `JsonElement`, or neither. */
  member(name: string | JsonEncodedText, value: unknown): this {
    const mark = this.#expecting(EXPECTS_NAME, "member").mark();
    try {
      return this.name(name).value(value);
    } catch (error) {
      this.#out.rewind(mark);
      throw error;
    }
  }

  /**
   * Places ready JSON untouched: it is neither indented nor escaped. Unless this
   * call says `validate: false`, it must be exactly one value of strict JSON in
   * UTF-8, and the `JsonError` otherwise gives the place within it.
   */
  raw(json: JsonInput, options?: ValidateOptions): this {
    const out = this.#forValue("raw");
    const bytes = rawBytes(json);
    if (flag(options, "validate", true)) {
      checkRawByTokens(bytes, out.settings.maxDepth - out.depth);
    }
    out.raw(bytes);
    return this;
  }

  /**
   * Sends the pending bytes to the destination: to a `BufferWriter` at once,
   * and to a stream in chunks that it owns, waiting until it has taken them.
   * The stream is never closed, and is locked only meanwhile.
   */
  async flush(): Promise<void> {
    this.#checkIdle("flush");
    const to = this.#to;
    if (to === undefined) return;
    const committed = this.#committed;
    const { output } = this.#out;
    const pending = output.bytes.subarray(0, output.at);
    if ("getWriter" in to) {
      output.at = 0;
      await (this.#sent = writeAfter(this.#sent, to, pending));
    } else {
      to.reserve(pending.length).set(pending);
      to.advance(pending.length);
      output.at = 0;
    }
    committed.bytes += pending.length;
  }

  /** A copy of the JSON, which must be complete. A writer with a destination has `flush` instead. */
  toBytes(): Uint8Array<ArrayBuffer> {
    if (this.#to !== undefined) {
      throw new TypeError(
        'Cannot call toBytes(): the bytes go to the "to" option; call flush()',
      );
    }
    return this.#expecting(EXPECTS_NOTHING, "toBytes").output.copy();
  }

  /** The pending bytes as text, complete or not. */
  override toString(): string {
    return this.#out.output.text();
  }

  /** Drops the pending bytes and expects a new value. The buffer stays, as does the destination unless `to` gives another. */
  reset(options?: Pick<JsonWriterOptions, "to">): this {
    this.#checkIdle("reset");
    const to = checkDestination(options?.to);
    if (to !== undefined) {
      this.#to = to;
      this.#sent = undefined;
    }
    this.#out.reset();
    this.#committed = { bytes: 0 };
    this.#pieces = undefined;
    return this;
  }

  /** @ignore */
  protected get ferruleBrand(): symbol {
    return JSON_WRITER;
  }

  #forValue(method: string): Emitter {
    const out = this.#out;
    if (out.expects > EXPECTS_ROOT || this.#busy) this.#refuse(method);
    return out;
  }

  #expecting(expect: number, method: string): Emitter {
    const out = this.#out;
    if (out.expects !== expect || this.#busy) this.#refuse(method);
    return out;
  }

  #checkIdle(method: string): void {
    if (!this.#busy) return;
    throw new TypeError(
      `Cannot call ${method}(): the writer is in the middle of writing a value; use another writer inside a getter or toJSON`,
    );
  }

  /** Throws for a call that is out of order, unless such checks are off. */
  #refuse(method: string): void {
    this.#checkIdle(method);
    if (!this.#validate) return;
    const out = this.#out;
    const pointer = out.expects === EXPECTS_NAME
      ? out.pointerAt(out.depth - 1)
      : out.nextPointer();
    const where = pointer && !this.#pieces
      ? ` at ${shorten(pointer, 120)}`
      : "";
    throw new TypeError(
      `Cannot call ${method}()${where}: expected ${this.#expected()}`,
    );
  }

  #expected(): string {
    if (this.#pieces !== undefined) {
      const method = this.#pieces instanceof TextPieces ? "string" : "bytes";
      return `the next piece, from ${method}(); the last is the one without "partial"`;
    }
    switch (this.#out.expects) {
      case EXPECTS_MEMBER_VALUE:
        return "the member's value";
      case EXPECTS_ITEM:
        return "an item or endArray()";
      case EXPECTS_NAME:
        return "a name or endObject()";
      case EXPECTS_ROOT:
        return "a value";
      default:
        return "nothing more, since the value is complete; call reset() to write another";
    }
  }
}

function wrongKind(name: string, value: unknown, expected: string): TypeError {
  return typeError("write JSON", name, value, expected);
}

function checkEncoded(name: string, text: JsonEncodedText): JsonEncodedText {
  if (text instanceof JsonEncodedText) return text;
  throw wrongKind(name, text, "a string or JsonEncodedText");
}

/** Where a writer's bytes go when it is flushed. */
type Destination =
  | Pick<BufferWriter, "reserve" | "advance">
  | WritableStream<Uint8Array>;

function checkDestination(to: unknown): Destination | undefined {
  if (to === undefined) return undefined;
  const { getWriter, reserve } = Object(to);
  if (typeof (getWriter ?? reserve) === "function") return to as Destination;
  throw typeError("use options", "to", to, "a BufferWriter or WritableStream");
}

/** Copies `bytes` at once, and sends them after the `earlier` writes. The stream is locked only while it is written to. */
async function writeAfter(
  earlier: Promise<void> | undefined,
  stream: WritableStream<Uint8Array>,
  bytes: Uint8Array,
): Promise<void> {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(bytes.slice(at, at + CHUNK_BYTES));
  }
  await earlier;
  const writer = stream.getWriter();
  try {
    for (const chunk of chunks) await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}

/**
 * Where a `JsonWriter` writes. Its caller cannot be suspended, so when a value
 * is, the calls that follow go to a buffer of their own, which the stream
 * takes up when the value is finished.
 */
class WriterTarget {
  readonly #first: Writing;
  #current: Writing;

  constructor(to: Writing) {
    this.#first = this.#current = to;
  }

  /** The emitter for the next call. */
  get out(): Emitter {
    return this.#current.out;
  }

  /** Writes any value or, if that throws, nothing. */
  write(value: unknown): void {
    const to = this.#current;
    const { streaming } = to;
    const mark = streaming && to.out.mark();
    // The caller may reuse what it passes, so nothing small is left for later.
    if (value instanceof TypedValue) {
      to.attempt(value.write, value.value, CHUNK_BYTES);
    } else to.attempt(writeValue, value);
    if (to.suspended) {
      this.#current = streaming!.sequel!(this.#first, to, mark!);
    }
  }
}

/** A contract, or anything else that writes a `T` as one value. */
export interface WriteType<T> {
  /** Writes `value` as the writer's next one. */
  write(writer: JsonWriter, value: T, options?: NumberOptions): void;
}

/** Has `type` write the next value, and tells whether it wrote exactly one. */
export function writeByHand<T>(
  to: Writing,
  type: WriteType<T>,
  value: T,
): boolean {
  const mark = to.out.mark();
  const target = new WriterTarget(to);
  type.write(new JsonWriter(target as JsonWriterOptions), value);
  return target.out.hasOneValueSince(mark);
}

/** How a top-level value is written: by `type`, or without one as `serialize` does. */
export function writerFor<T>(type: WriteType<T> | undefined): Write {
  if (type === undefined) return writeValue;
  if (typeof type?.write !== "function") {
    // Programs share one options object between reading and writing.
    if ("~standard" in Object(type)) return writeValue;
    const expected = "a contract, or have a write method";
    throw typeError("use options", "type", type, expected);
  }
  return (to, value) => {
    if (writeByHand(to, type, value as T)) return;
    throw new TypeError(
      'Cannot write JSON: "type" did not write one whole value',
    );
  };
}
