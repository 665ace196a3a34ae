// How a tree is made from text, and how it becomes text again.
//
// A tree begins in one of three ways: from parsed input, from a plain value
// that is serialized, or as a copy of another value. Printing walks the edited
// values and copies all the others from their text, so an unedited byte comes
// out as it went in. The result is UTF-8, which is converted last if the input
// had another encoding.
//
// To read an edited value as a whole, the tree prints it and indexes the result
// (`indexedText`). Other layers therefore see a node as a token of an index,
// like an element, and know nothing of edits.

import { typeError } from "../../_internal/argument.ts";
import { sameBytes } from "../../_internal/bytes.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { newDecoder, utf8Encoder } from "../../_internal/host.ts";
import { toBytes, toUtf8 } from "../_core/input.ts";
import { advance, START, toLocation } from "../_core/place.ts";
import { MAX_BYTES, type Settings, toSettings } from "../_core/settings.ts";
import {
  BOM_LENGTH,
  decodeUtf8,
  encodedLength,
  startsWithBom,
} from "../_core/utf8.ts";
import { indexUtf8 } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import { errorAt, type JsonLocation } from "../json_error.ts";
import type { JsonInput } from "../options.ts";
import { emitPlainly } from "../values/_walker.ts";
import { collectBytes, emitBytes } from "../writer/_emitter.ts";
import type { Output } from "../writer/_output.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import {
  NO_SURROUNDINGS,
  type Surroundings,
  type TreeText,
  Value,
} from "./_tree.ts";
import { gapText, triviaStart } from "./layout/_gap.ts";
import { COMPACT, type Habits, habitsOf } from "./layout/_habits.ts";
import { styleAt } from "./layout/_style.ts";
import type { JsonNodeFromOptions, JsonNodeOptions } from "./node_options.ts";

/** The root for `JsonNode.parse`. */
export function parseRoot(
  input: JsonInput,
  options: JsonNodeOptions | undefined,
): Value {
  const settings = toNodeSettings(options);
  const bytes = typeof input === "string" ? undefined : toBytes(input);
  const text = toUtf8(bytes ?? input, settings.encoding);
  const tape = indexUtf8(text, settings);
  const { bytes: utf8, encoding } = text;
  const head = decodeUtf8(utf8, 0, tape.start(0));
  const tail = decodeUtf8(utf8, tape.end(0), utf8.length);
  let known: Habits | undefined;
  const habits = (): Habits => known ??= habitsOf(tape, head + tail);
  const root = new Value({ tape, from: "input", habits }, 0);
  root.surroundings = { head, tail, original: { encoding, bytes, utf8 } };
  return root;
}

/** The root for `JsonNode.from`. */
export function buildRoot<T>(
  plain: T,
  options: JsonNodeFromOptions<T> | undefined,
): Value {
  const settings = toNodeSettings(options);
  const { quotedNumbers, nonFinite, maxDepth, type } = options ?? {};
  if (type !== undefined && typeof type?.serialize !== "function") {
    throw typeError("build node", "type", type, "a contract");
  }
  const json = type === undefined
    ? writePlain(plain, settings)
    : type.serialize(plain, { quotedNumbers, nonFinite, maxDepth });
  return plainRoot(json, settings);
}

/** Unlike the other readers, a tree accepts comments and trailing commas by default. */
function toNodeSettings(options: JsonNodeOptions | undefined): Settings {
  return {
    ...toSettings(options),
    comments: options?.comments ?? "skip",
    trailingCommas: options?.trailingCommas ?? true,
  };
}

/** A plain value as compact JSON, under a tree's number options and depth limit. */
export function writePlain(
  plain: unknown,
  { quotedNumbers, nonFinite, maxDepth }: Settings,
): Uint8Array {
  const defaults = toWriteSettings(undefined);
  const settings = { ...defaults, quotedNumbers, nonFinite, maxDepth };
  return emitBytes(settings, emitPlainly, plain);
}

/** A root for compact JSON that is yet to be laid out. */
export function plainRoot(json: Uint8Array, settings: Settings): Value {
  const tape = reindex(json, settings);
  const root = new Value(
    { tape, from: "plain value", habits: compactHabits },
    0,
  );
  root.surroundings = { ...NO_SURROUNDINGS, style: COMPACT };
  return root;
}

function compactHabits(): Habits {
  return { ...COMPACT, eol: "\n" };
}

/** A root with the text of `value`. Text never changes, so what is unedited is shared. */
export function copyRoot(value: Value): Value {
  const { text, entry } = value;
  const [tape, token] = indexedText(value);
  const copy = new Value(value.edited ? editedText(text, tape) : text, token);
  copy.surroundings = entry && value.isContainer
    ? { ...NO_SURROUNDINGS, style: styleAt(entry, value) }
    : value.surroundings;
  return copy;
}

/** The text of `tape`, which an edit wrote into the same document as `host`. */
export function editedText(host: TreeText, tape: Tape): TreeText {
  const from = host.from === "input" ? "edit" : host.from;
  return { tape, from, habits: host.habits };
}

/** A value as it stands now, as a token of an index: O(1) unless it has been edited. */
export function indexedText(value: Value): [tape: Tape, token: number] {
  return value.edited
    ? [reindex(print(value), value.tape.settings), 0]
    : [value.tape, value.token];
}

/** Indexes text that the tree made. `maxDepth` limits the input and each new value, not their sum, so it is not checked again. */
export function reindex(bytes: Uint8Array, settings: Settings): Tape {
  const unlimited = { ...settings, maxDepth: MAX_BYTES };
  const tape = indexUtf8({ bytes, encoding: "utf-8" }, unlimited);
  return Object.assign(tape, { settings });
}

/** The text of a value, in UTF-8. */
export function print(
  value: Value,
  surroundings = NO_SURROUNDINGS,
): Uint8Array<ArrayBuffer> {
  return collectBytes((out) => printTo(out, value, surroundings));
}

/** The bytes in the text of a value: O(1) unless it has been edited. The text is not made. */
export function sizeOf(value: Value): number {
  if (!value.edited) return value.tape.byteLength(value.token);
  let size = 0;
  const counter: Sink = {
    putText(text) {
      for (const character of text) {
        size += encodedLength(character.codePointAt(0)!);
      }
    },
    putBytes(bytes, start = 0, end = bytes.length) {
      size += end - start;
    },
  };
  printTo(counter, value, NO_SURROUNDINGS);
  return size;
}

/** What text is printed to. */
type Sink = Pick<Output, "putText" | "putBytes">;

/** Prints a value with its edits, using no call stack for depth. */
function printTo(out: Sink, root: Value, { head, tail }: Surroundings): void {
  if (head) out.putText(head);
  // Each prints a container up to its next value that is to be printed by itself.
  const open: Iterator<Value, void>[] = [[root].values()];
  while (open.length > 0) {
    const { done, value } = open.at(-1)!.next();
    if (done) open.pop();
    else if (!value.edited) putValue(out, value.tape, value.token);
    else open.push((value.listing ? printListed : printVisited)(out, value));
  }
  if (tail) out.putText(tail);
}

/** Prints a container but for the values that it yields. In one that is not listed, only values can have changed. */
function* printVisited(out: Sink, container: Value): Iterator<Value, void> {
  const { tape, token } = container;
  let at = tape.start(token);
  for (const entry of container.entriesSoFar()) {
    out.putBytes(tape.bytes, at, tape.start(entry.token));
    yield entry.child;
    at = tape.end(entry.token);
  }
  out.putBytes(tape.bytes, at, tape.end(token));
}

/** As `printVisited`, for a listed container, where names and gaps may have changed too. */
function* printListed(out: Sink, container: Value): Iterator<Value, void> {
  const { tape, lastGap } = container;
  /** Prints `text`, or if no edit has set that, what `tape` has before `token`. */
  const putTrivia = (text: string | undefined, token: number): void => {
    if (text !== undefined) out.putText(text);
    else out.putBytes(tape.bytes, triviaStart(tape, token), tape.start(token));
  };
  const start = tape.start(container.token);
  out.putBytes(tape.bytes, start, start + 1);
  for (const entry of container.entriesSoFar()) {
    const { gap, token, firstToken } = entry;
    putTrivia(gap && gapText(gap), firstToken);
    if (entry.name !== undefined) {
      if (entry.spelling !== undefined) out.putText(entry.spelling);
      else putValue(out, tape, firstToken);
      putTrivia(entry.colon, token);
    }
    if (entry.value) yield entry.value;
    else putValue(out, tape, token);
  }
  const closer = tape.closer(container.token);
  putTrivia(lastGap && gapText(lastGap), closer);
  putValue(out, tape, closer);
}

/** Prints a whole value, a name or a closing bracket as it was written. */
export function putValue(out: Sink, tape: Tape, token: number): void {
  out.putBytes(tape.bytes, tape.start(token), tape.end(token));
}

/** The text of a value and its surroundings. A byte-order mark is part of it only if it came in a string. */
export function toText(
  value: Value,
  utf8: Uint8Array = print(value, value.surroundings),
): string {
  const marked = value.surroundings.original?.bytes && startsWithBom(utf8);
  return decodeUtf8(utf8, marked ? BOM_LENGTH : 0, utf8.length);
}

/** The same text in the encoding of the original. */
export function toOriginalEncoding(value: Value): Uint8Array<ArrayBuffer> {
  const utf8 = print(value, value.surroundings);
  const { original } = value.surroundings;
  if (original?.bytes === undefined || original.encoding === "utf-8") {
    return utf8;
  }
  const { encoding, bytes } = original;
  if (equalBytes(utf8, original.utf8)) return new Uint8Array(bytes);
  const text = decodeUtf8(utf8, 0, utf8.length);
  if (encoding.startsWith("utf-16")) {
    const marked = bytes[0] === 0xff || bytes[0] === 0xfe;
    return toUtf16(marked ? `\ufeff${text}` : text, encoding === "utf-16le");
  }

  // Some encodings have states, longer sequences, or two codes for a character.
  // A table cannot write those, which shows when it is tried on the unedited text.
  const page = codePage(encoding);
  const unedited = toCodePage(toText(value, original.utf8), page);
  if (typeof unedited === "number" || !equalBytes(unedited, bytes)) {
    refuse(`${encoding} cannot be written back as this file spells it`);
  }
  const edited = toCodePage(text, page);
  if (typeof edited !== "number") return edited;
  const character = String.fromCodePoint(text.codePointAt(edited)!);
  const offset = utf8Encoder().encode(text.slice(0, edited)).length;
  refuse(
    `${encoding} has no "${character}"`,
    toLocation(advance(START, utf8, 0, offset)),
  );
}

function refuse(cause: string, location?: JsonLocation): never {
  const detail = `${cause}; save toString() as UTF-8 instead`;
  throw errorAt(
    { code: "encoding", detail },
    { pointer: "", location },
    "write JSON",
  );
}

function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && sameBytes(a, 0, b, 0, a.length);
}

function toUtf16(text: string, littleEndian: boolean): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** Each character's one or two bytes in a legacy encoding, the first byte highest. */
type CodePage = ReadonlyMap<string, number>;

let codePages: Map<string, CodePage> | undefined;

/** The bytes of `text`, or the index of the first character that `page` lacks. */
function toCodePage(
  text: string,
  page: CodePage,
): Uint8Array<ArrayBuffer> | number {
  const bytes = new Uint8Array(2 * text.length);
  let length = 0;
  let index = 0;
  for (const character of text) {
    const code = page.get(character);
    if (code === undefined) return index;
    if (code > 0xff) bytes[length++] = code >> 8;
    bytes[length++] = code;
    index += character.length;
  }
  return bytes.slice(0, length);
}

/** The table for writing an encoding. The web has encoders for UTF-8 alone, so this asks the decoder what each code means. */
function codePage(encoding: string): CodePage {
  // As a fast path, a page is worked out once, since that takes a call for each code.
  const known = fastPaths && codePages?.get(encoding);
  if (known) return known;
  const page = new Map<string, number>();
  const decoder = newDecoder(encoding);
  const learn = (code: number, ...bytes: number[]): boolean => {
    // As a stream, for the same reason as in the transcoder.
    const text = decoder.decode(Uint8Array.from(bytes), { stream: true });
    const unfinished = decoder.decode() !== "";
    if (!unfinished && !text.includes("\ufffd") && !page.has(text)) {
      page.set(text, code);
    }
    return unfinished;
  };
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  for (const lead of bytes.filter((byte) => learn(byte, byte))) {
    for (const byte of bytes) learn(lead << 8 | byte, lead, byte);
  }
  (codePages ??= new Map()).set(encoding, page);
  return page;
}
