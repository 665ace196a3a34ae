// Reading options are checked once, at the start of a call, and become `Settings`
// with every default filled in. An option that is not known is ignored, since
// programs share one options object between calls.

import { checkInteger, checkOptions } from "../../_internal/argument.ts";
import { newDecoder } from "../../_internal/host.ts";
import { errorAt, type ErrorMaker } from "../json_error.ts";
import type {
  ExtractOptions,
  NumberOptions,
  ParseOptions,
} from "../options.ts";

/** Number options with their defaults filled in. */
export type NumberRules = Readonly<Required<NumberOptions>>;

/** Reading options, checked and with their defaults filled in. */
export interface Settings
  extends Readonly<Required<Omit<ParseOptions, "comments" | "encoding">>> {
  readonly comments: "reject" | "skip" | "emit";
  readonly multipleValues: boolean;
  /** Whether those values may be the records of a JSON text sequence (RFC 7464). */
  readonly records: boolean;
  /** Whether the text around the value is ignored. It is set only where all of the input is kept. */
  readonly extract: boolean;
  readonly encoding: string | undefined;
  /** Makes this call's errors. A call that collects them puts an `issueMaker` here. */
  readonly makeError: ErrorMaker;
}

/** The most bytes in one index or one buffer, so that every offset is an int32. */
export const MAX_BYTES = 0x7fff0000;

export const DEFAULT_SETTINGS: Settings = {
  comments: "reject",
  trailingCommas: false,
  controlCharacters: "reject",
  multipleValues: false,
  records: false,
  extract: false,
  duplicates: "last",
  numbers: "auto",
  quotedNumbers: false,
  nonFinite: "reject",
  encoding: undefined,
  maxDepth: 1000,
  maxValueBytes: 0x10000000,
  makeError: errorAt,
};

export const BOOLEANS = [false, true] as const;
export const NON_FINITE_CHOICES = ["reject", "quoted", "bare"] as const;
const COMMENT_CHOICES = ["reject", "skip"] as const;
const CONTROL_CHOICES = ["reject", "allow"] as const;
const DUPLICATE_CHOICES = ["last", "first", "reject"] as const;
const NUMBER_CHOICES = ["auto", "float", "exact"] as const;

/** An option that is one of `choices`. The first is its default. */
export function choice<T>(
  name: string,
  value: T | undefined,
  choices: readonly T[],
): T {
  if (value === undefined) return choices[0]!;
  if (choices.includes(value)) return value;
  const show = (item: unknown): string =>
    typeof item === "string" ? `"${item}"` : String(item);
  throw new TypeError(
    `Cannot use options: "${name}" is ${show(value)} but must be ${
      choices.map(show).join(" or ")
    }`,
  );
}

/** An option that is a limit: a whole number, or `Infinity` for the most that can be. */
export function limit(
  name: string,
  value: number | undefined,
  fallback: number,
): number {
  if (value === undefined) return fallback;
  if (value !== Infinity) {
    checkInteger("use options", name, value, 0, Number.MAX_SAFE_INTEGER);
  }
  return Math.min(value, MAX_BYTES);
}

/**
 * Checks reading options and fills in their defaults. A layer that takes
 * comments as tokens has its word for that as a third of `commentChoices`.
 */
export function toSettings(
  options: Omit<ParseOptions, "comments"> & { comments?: string } | undefined,
  commentChoices: readonly string[] = COMMENT_CHOICES,
): Settings {
  if (options === undefined) return DEFAULT_SETTINGS;
  checkOptions("read JSON", options, "{ maxDepth: 64 }");
  const comments = choice("comments", options.comments, commentChoices);
  return {
    comments: comments === "reject" || comments === "skip" ? comments : "emit",
    trailingCommas: choice("trailingCommas", options.trailingCommas, BOOLEANS),
    controlCharacters: choice(
      "controlCharacters",
      options.controlCharacters,
      CONTROL_CHOICES,
    ),
    multipleValues: false,
    records: false,
    extract: false,
    duplicates: choice("duplicates", options.duplicates, DUPLICATE_CHOICES),
    numbers: choice("numbers", options.numbers, NUMBER_CHOICES),
    quotedNumbers: choice("quotedNumbers", options.quotedNumbers, BOOLEANS),
    nonFinite: choice("nonFinite", options.nonFinite, NON_FINITE_CHOICES),
    encoding: options.encoding === undefined
      ? undefined
      : encodingName(options.encoding),
    maxDepth: limit("maxDepth", options.maxDepth, DEFAULT_SETTINGS.maxDepth),
    maxValueBytes: limit(
      "maxValueBytes",
      options.maxValueBytes,
      DEFAULT_SETTINGS.maxValueBytes,
    ),
    makeError: errorAt,
  };
}

/** As {@linkcode toSettings}, for the calls that take `extract`. */
export function toExtractSettings(
  options: ExtractOptions | undefined,
): Settings {
  const settings = toSettings(options);
  return choice("extract", options?.extract, BOOLEANS)
    ? { ...settings, extract: true }
    : settings;
}

function encodingName(label: string): string {
  try {
    return newDecoder(label).encoding;
  } catch (cause) {
    throw new RangeError(
      `Cannot use options: "encoding" is "${label}", which this runtime's TextDecoder does not know`,
      { cause },
    );
  }
}
