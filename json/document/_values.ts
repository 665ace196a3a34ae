// Turns JSON into plain values, by the fastest way that its settings allow.
//
// The plain way is `build`, which goes through an index token by token. It takes
// any input and any settings. The fast path is the kernel, which builds values
// from the text with no index, but only from strict JSON, and not under
// `numbers: "exact"` or `duplicates: "first"`. It is so much faster that even text
// which has an index already is given to it again.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { BufferPool } from "../../memory/buffer_pool.ts";
import { COMMA, OPEN_BRACE, TO_CLOSER, TO_LOWER } from "../_core/ascii.ts";
import { TOO_MANY_DIGITS } from "../_core/numbers.ts";
import { plainScalar, setOwn } from "../_core/plain_values.ts";
import { isSpace, skipSpace } from "../_core/scanners.ts";
import type { Settings } from "../_core/settings.ts";
import { ARRAY, END, MAX_SIZE, STRING } from "../_core/tag.ts";
import { WholeValueScan } from "../kernel/_built_in.ts";
import { ITEMS, ONE_VALUE } from "../kernel/_protocol.ts";
import { ValueScan } from "../kernel/_value_scan.ts";
import { scanWhole } from "./_parse.ts";
import { type Tape, TOKEN_WORDS } from "./_tape.ts";

type Container = unknown[] | Record<string, unknown>;

/** A container of fewer tokens is built sooner from its index than by a call to the kernel. */
const FEW_TOKENS = 8;

/** Whether the kernel's values are what the settings ask for, once names have been checked for `duplicates: "reject"`. */
function kernelBuilds({ numbers, duplicates }: Settings): boolean {
  return numbers !== "exact" && duplicates !== "first";
}

/** A scan that builds values under `settings`, inside `depth` containers. */
export function valueScan(
  mode: number,
  settings: Settings,
  depth = 0,
): ValueScan {
  const rounds = settings.numbers === "float";
  return new ValueScan(mode, settings.maxDepth - depth, rounds);
}

/** Whether the kernel's values need no look at an index at all. */
export function needsNoIndex(settings: Settings): boolean {
  return kernelBuilds(settings) && settings.duplicates !== "reject" &&
    !settings.extract;
}

/** The plain value of whole input, or `undefined` if that takes an index. */
export function wholeValue(bytes: Uint8Array, settings: Settings): unknown {
  return mayScan(bytes, settings) ? byKernel(bytes, settings) : undefined;
}

/** As {@linkcode wholeValue}, but it gives the scan that built the value, for a contract to ask about rounding. */
export function scanValue(
  bytes: Uint8Array,
  settings: Settings,
): ValueScan | undefined {
  if (!mayScan(bytes, settings)) return undefined;
  const scan = valueScan(ONE_VALUE, settings);
  return scanWhole(scan, bytes) ? scan : undefined;
}

function mayScan(bytes: Uint8Array, settings: Settings): boolean {
  return needsNoIndex(settings) && !mayBeRefused(bytes);
}

/**
 * Whether input could pass the limit on tokens, or looks cut off. Its values can
 * take many times its size, so they are not built before it has been validated.
 */
function mayBeRefused(bytes: Uint8Array): boolean {
  let end = bytes.length;
  if (end * TOKEN_WORDS >= MAX_SIZE) return true;
  const first = bytes[skipSpace(bytes, 0, end)] ?? 0;
  if ((first | TO_LOWER) !== OPEN_BRACE) return false;
  while (isSpace(bytes[end - 1]!)) end--;
  return bytes[end - 1] !== first + TO_CLOSER;
}

/** The one value in `text`, or `undefined` if the kernel declines it. */
function byKernel(text: Uint8Array, { maxDepth, numbers }: Settings): unknown {
  const scan = new WholeValueScan(maxDepth, numbers === "float");
  return scanWhole(scan, text) ? scan.take()[0] : undefined;
}

/** The plain value of a token. */
export function toValue(tape: Tape, token: number): unknown {
  if (tape.tag(token) < ARRAY) return scalarValue(tape, token);
  const value = worthKernel(tape, tape.next(token) - token)
    ? byKernel(tape.rawBytes(token), tape.settings)
    : undefined;
  return value ?? build(tape, token, scalarValue);
}

/** The plain values of several tokens. */
export function toValues(tape: Tape, tokens: readonly number[]): unknown[] {
  return allByKernel(tape, tokens) ??
    tokens.map((token) => toValue(tape, token));
}

/**
 * A fast path for many small values, for each of which a scan of its own would
 * cost more than the building. It joins their texts with commas, for one scan.
 */
function allByKernel(
  tape: Tape,
  tokens: readonly number[],
): unknown[] | undefined {
  let size = 0;
  let containerWords = 0;
  for (const token of tokens) {
    size += tape.byteLength(token) + 1;
    if (tape.tag(token) >= ARRAY) containerWords += tape.next(token) - token;
  }
  if (tokens.length < 2 || !worthKernel(tape, containerWords)) return undefined;

  const lease = BufferPool.shared.rent(size);
  let at = 0;
  for (const token of tokens) {
    const text = tape.rawBytes(token);
    lease.bytes.set(text, at);
    at += text.length;
    lease.bytes[at++] = COMMA;
  }
  const scan = valueScan(ITEMS, tape.settings);
  scan.advance(lease.bytes.subarray(0, size), true);
  lease.dispose();
  return scan.entries === tokens.length ? scan.take() : undefined;
}

/** Whether the kernel should build containers that have so many `words` of index. */
function worthKernel(tape: Tape, words: number): boolean {
  return fastPaths && words >= FEW_TOKENS * TOKEN_WORDS && tape.strict &&
    kernelBuilds(tape.settings);
}

/** The plain value of a token that is no container. */
export function scalarValue(
  tape: Tape,
  token: number,
  numbers = tape.settings.numbers,
): unknown {
  const tag = tape.tag(token);
  if (tag >= STRING) return tape.string(token);
  const start = tape.start(token);
  const value = plainScalar(tape.bytes, start, tape.end(token), tag, numbers);
  if (value === undefined) throw tape.error(TOO_MANY_DIGITS, token);
  return value;
}

/** Builds a value token by token, with no recursion. `scalar` makes whatever is no container. */
export function build(
  tape: Tape,
  root: number,
  scalar: (tape: Tape, token: number) => unknown,
): unknown {
  if (tape.tag(root) < ARRAY) return scalar(tape, root);
  const keepFirst = tape.settings.duplicates === "first";
  const result: Container = tape.isObject(root) ? {} : [];
  const outer: Container[] = [];
  let container = result;
  for (let token = root + TOKEN_WORDS, end = tape.closer(root); token < end;) {
    if (tape.tag(token) === END) {
      container = outer.pop()!;
      token += TOKEN_WORDS;
      continue;
    }
    let name = "";
    if (!Array.isArray(container)) {
      name = tape.name(token);
      token += TOKEN_WORDS;
      if (keepFirst && Object.hasOwn(container, name)) {
        token = tape.next(token);
        continue;
      }
    }
    const opens = tape.tag(token) >= ARRAY;
    const value = !opens ? scalar(tape, token) : tape.isObject(token) ? {} : [];
    if (Array.isArray(container)) container.push(value);
    else setOwn(container, name, value);
    if (opens) {
      outer.push(container);
      container = value as Container;
    }
    token += TOKEN_WORDS;
  }
  return result;
}
