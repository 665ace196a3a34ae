// A fast path for reading text. A contract is faster at checking the plain values
// that the kernel builds than at reading from the index, and can mostly keep them
// as its result. So it takes this route where it wants much of its input, and
// where plain values lose nothing that it needs.
//
// Like the kernel, this route either gives the result or declines. If it declines,
// the input is read again from the index, which gives every error its position.

import {
  BACKSLASH,
  COLON,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../_core/ascii.ts";
import { isSpace, skipSpace } from "../_core/scanners.ts";
import type { Settings } from "../_core/settings.ts";
import { decodeUtf8 } from "../_core/utf8.ts";
import { needsNoIndex, scanValue } from "../document/_values.ts";
import { MEMBERS } from "../kernel/_protocol.ts";
import type { ValueScan } from "../kernel/_value_scan.ts";
import { isOverflow } from "./_call_stack.ts";
import type { Read } from "./_reading.ts";
import { allParts, partsOf } from "./_shapes.ts";
import { ValueReading } from "./_value_reading.ts";
import type { Contract, ContractShape } from "./contract.ts";

/** Less input than this is read sooner from the index. */
const MIN_BYTES = 2048;
/** Sampling would slow input smaller than this, so one sample then serves several calls. */
const ALWAYS_SAMPLED_BYTES = 0x10000;
const CALLS_A_SAMPLE = 32;

/** One contract's way to read through the kernel's values. */
export class KernelRoute<T = unknown> {
  readonly read: Read<T>;
  readonly #contract: Contract;
  /** Worked out at first use. It is `null` if plain values will not do. */
  #needs: Needs | null | undefined;
  #suited = false;
  #callsUntilSample = 0;

  constructor(contract: Contract, read: Read<T>) {
    this.#contract = contract;
    this.read = read;
  }

  /** Whether input like `bytes` is best read this way, or `undefined` if there is too little of it to tell. */
  suits(bytes: Uint8Array, settings: Settings): boolean | undefined {
    if (bytes.length < MIN_BYTES) return undefined;
    if (this.#needs === undefined) {
      this.#needs = needsOf(this.#contract) ?? null;
    }
    return this.#needs !== null && needsNoIndex(settings) &&
      isLargelyWanted(bytes, this.#needs);
  }

  /** The value of whole input, as the only item of an array, unless that takes the index. */
  readWhole(bytes: Uint8Array, settings: Settings): T[] | undefined {
    if (bytes.length < MIN_BYTES || this.#needs === null) return undefined;
    if (bytes.length >= ALWAYS_SAMPLED_BYTES || --this.#callsUntilSample < 0) {
      this.#suited = this.suits(bytes, settings)!;
      this.#callsUntilSample = CALLS_A_SAMPLE;
    }
    const scan = this.#suited ? scanValue(bytes, settings) : undefined;
    const values = scan && this.take(scan, settings);
    return values?.[0] === undefined ? undefined : values as T[];
  }

  /** Takes the whole entries of a scan as the contract's values, with `undefined` for each that does not fit. It may decline them all. */
  take(scan: ValueScan, settings: Settings): unknown[] | undefined {
    const entries = scan.take();
    const { integers, names } = this.#needs!;
    if (scan.roundedToInteger && integers) return undefined;
    // Generated code loads these names without asking whose they are.
    for (const name of names) if (name in Object.prototype) return undefined;
    let from = new ValueReading(settings, undefined, true);
    // A member is a name and then a value.
    const step = scan.mode === MEMBERS ? 2 : 1;
    try {
      for (let i = step - 1; i < entries.length; i += step) {
        entries[i] = this.read(from, entries[i]);
        if (!from.halted) continue;
        entries[i] = undefined;
        from = new ValueReading(settings, undefined, true);
      }
    } catch (error) {
      if (isOverflow(error)) return undefined;
      throw error;
    }
    return entries;
  }
}

/** What a contract takes from plain values. */
interface Needs {
  /** The names of the members of all its objects. */
  readonly names: Set<string>;
  /** The kinds of value that it takes under names that are data, as a record does. */
  readonly kindsUnderKeys: Set<string>;
  /** Whether it tells integers from other numbers, and so must know of any that was rounded to one. */
  integers: boolean;
}

/**
 * Whether one part, leaving aside those inside it, gives from plain values just
 * what it gives from text. None may run user code, which would run twice for
 * input that is then read again.
 */
function isLossless(shape: ContractShape): boolean {
  switch (shape.kind) {
    case "string":
    case "boolean":
    case "date":
    case "unknown":
    case "number":
    case "integer":
    case "int32":
    case "bigint":
    case "array":
    case "set":
    case "tuple":
    case "record":
    case "optional":
    case "nullable":
    case "lazy":
    case "tagged":
      return true;
    case "enum":
      return shape.values.every((value) =>
        typeof value === "number"
          ? Number.isSafeInteger(value)
          : typeof value !== "bigint"
      );
    case "default":
      return typeof shape.value !== "function";
    case "object":
      return !shape.options.ignoreCase &&
        !shape.fields.some(({ rest, name }) =>
          rest || name! in Object.prototype
        );
    case "union":
      // No second variant may get what the first has changed in place, or has refused only for lack of its text.
      return ["array", "object", "number"].every((kind) =>
        shape.variants.filter((variant) => mayBe(kind, variant.shape)).length <=
          1
      );
    default:
      return false;
  }
}

/** Whether a contract may take an array, an object or a number. */
function mayBe(kind: string, shape: ContractShape): boolean {
  if ("numbers" in shape) return kind === "number";
  if ("item" in shape || "items" in shape) return kind === "array";
  if ("fields" in shape || "key" in shape || "tag" in shape) {
    return kind === "object";
  }
  if ("values" in shape) {
    return shape.values.some((value) => `${typeof value}` === kind);
  }
  return shape.kind === "lazy" || shape.kind === "unknown" ||
    partsOf(shape).some((part) => mayBe(kind, part.shape));
}

/** What `root` needs, or `undefined` if plain values will not do for it. */
function needsOf(root: Contract): Needs | undefined {
  const parts = allParts(root);
  if (!parts?.every(({ shape }) => isLossless(shape))) return undefined;
  const needs: Needs = {
    names: new Set(),
    kindsUnderKeys: new Set(),
    integers: false,
  };
  for (const { shape } of parts) {
    needs.integers ||= shape.kind !== "number" &&
      ("numbers" in shape || "values" in shape && mayBe("number", shape));
    if ("fields" in shape) {
      for (const { name } of shape.fields) needs.names.add(name!);
    } else if (shape.kind === "record" || shape.kind === "unknown") {
      const under = "value" in shape ? shape.value.shape : shape;
      const kinds = ["array", "object"].filter((kind) => mayBe(kind, under));
      if (!("item" in under || "fields" in under)) {
        kinds.push("scalar");
      }
      for (const kind of kinds) needs.kindsUnderKeys.add(kind);
    }
  }
  return needs;
}

// A guess at how much of its input a contract wants. The index skips the rest
// for nothing, whereas the kernel converts its numbers and strings. A wrong guess
// costs only time.

const SAMPLES = 16;
/** So many of the samples may lie in members that the contract skips. */
const MAX_UNWANTED = 9;
/** How far before a sample its member's name is looked for. */
const LOOK_BACK = 512;

/** Whether about half of `bytes`, or more, lies in members that a contract wants, or in no member. */
function isLargelyWanted(
  bytes: Uint8Array,
  needs: Needs,
): boolean {
  // A value that fills the input has its name near the start.
  let wanted =
    isWantedAt(bytes, Math.min(LOOK_BACK, bytes.length - 1), needs) ?? true;
  let unwanted = 0;
  for (let sample = 0; sample < SAMPLES && unwanted <= MAX_UNWANTED; sample++) {
    const at = Math.floor(bytes.length * (sample + 0.5) / SAMPLES);
    wanted = isWantedAt(bytes, at, needs) ?? wanted;
    if (!wanted) unwanted++;
  }
  return unwanted <= MAX_UNWANTED;
}

/** Whether the last member that starts before `at` is wanted, or `undefined` inside a long value. */
function isWantedAt(
  bytes: Uint8Array,
  at: number,
  { names, kindsUnderKeys }: Needs,
): boolean | undefined {
  const floor = Math.max(0, at - LOOK_BACK);
  let objects = 0;
  for (; at > floor; at--) {
    if (bytes[at] === OPEN_BRACE) objects++;
    if (bytes[at] !== COLON) continue;
    let end = at - 1;
    while (isSpace(bytes[end]!)) end--;
    // An escaped quote is inside a string.
    if (bytes[end] !== QUOTE || bytes[end - 1] === BACKSLASH) continue;
    const start = bytes.lastIndexOf(QUOTE, end - 1);
    const name = decodeUtf8(bytes, Math.max(start + 1, floor), end);
    const first = bytes[skipSpace(bytes, at + 1, bytes.length)];
    // A name with an escape gets the benefit of the doubt.
    return names.has(name) || name.includes("\\") || kindsUnderKeys.has(
      first === OPEN_BRACE
        ? "object"
        : first === OPEN_BRACKET
        ? "array"
        : "scalar",
    );
  }
  // Objects with no members take twenty times their size in memory, and seldom fit.
  return objects > 1 ? false : undefined;
}
