// The three ways that a tree begins: from text, from a plain value, and as a copy.

import { typeError } from "../../_internal/argument.ts";
import { toBytes, toUtf8 } from "../_core/input.ts";
import { type Settings, toSettings } from "../_core/settings.ts";
import { decodeUtf8 } from "../_core/utf8.ts";
import { indexUtf8 } from "../document/_parse.ts";
import type { Tape } from "../document/_tape.ts";
import type { JsonInput } from "../options.ts";
import { emitValue } from "../values/write/_walker.ts";
import { emitBytes } from "../writer/_scratch.ts";
import { toWriteSettings } from "../writer/_settings.ts";
import { indexedText, reindex } from "./_print.ts";
import { NO_SURROUNDINGS, type TreeText, Value } from "./_tree.ts";
import { COMPACT, type Habits, habitsOf } from "./layout/_habits.ts";
import { styleAt } from "./layout/_style.ts";
import type { JsonNodeFromOptions, JsonNodeOptions } from "./node_options.ts";

function toNodeSettings(options: JsonNodeOptions | undefined): Settings {
  return {
    ...toSettings(options),
    comments: options?.comments ?? "skip",
    trailingCommas: options?.trailingCommas ?? true,
  };
}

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

/** A plain value as compact JSON, under a tree's number options and depth limit. */
export function writePlain(
  plain: unknown,
  { quotedNumbers, nonFinite, maxDepth }: Settings,
): Uint8Array {
  const settings = {
    ...toWriteSettings(undefined),
    quotedNumbers,
    nonFinite,
    maxDepth,
  };
  return emitBytes(settings, emitValue, plain);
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

/** A root with the text of `value`. Text never changes, so what is unedited is shared. */
export function copyRoot(value: Value): Value {
  const { text, entry } = value;
  const [tape, token] = indexedText(value);
  const copy = new Value(
    value.edited ? editedText(text, tape) : text,
    token,
  );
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
