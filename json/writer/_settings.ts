// Checks the options of writing once, at the start of a call, and turns them into
// `WriteSettings`, which the rest of the writing code trusts.

import {
  checkInteger,
  checkOptions,
  typeError,
} from "../../_internal/argument.ts";
import {
  BOOLEANS,
  choice,
  DEFAULT_SETTINGS,
  limit,
  NON_FINITE_CHOICES,
  type NumberRules,
} from "../_core/settings.ts";
import type { WriteOptions } from "./write_options.ts";

/** The bits of `WriteSettings.escape`. */
export const ESCAPE_HTML = 1;
export const ESCAPE_NON_ASCII = 2;

/** Writing options, checked and with their defaults filled in. */
export interface WriteSettings extends NumberRules {
  /** One level of indentation, or `""` for none. */
  readonly indent: string;
  readonly newline: string;
  readonly escape: number;
  readonly maxDepth: number;
  readonly sortKeys: boolean;
}

/** Each choice's index is its bits. */
const ESCAPE_CHOICES = ["minimal", "html", "ascii", "html+ascii"] as const;
const NEWLINE_CHOICES = ["\n", "\r\n"] as const;
const MAX_INDENT = 127;

let defaults: WriteSettings | undefined;

/** Checks writing options and fills in their defaults. */
export function toWriteSettings(
  options: WriteOptions | undefined,
): WriteSettings {
  if (options === undefined) return defaults ??= toWriteSettings({});
  checkOptions("write JSON", options, "{ indent: 2 }");
  return {
    indent: toIndent(options.indent),
    newline: choice("newline", options.newline, NEWLINE_CHOICES),
    escape: ESCAPE_CHOICES.indexOf(
      choice("escape", options.escape, ESCAPE_CHOICES),
    ),
    quotedNumbers: choice("quotedNumbers", options.quotedNumbers, BOOLEANS),
    nonFinite: choice("nonFinite", options.nonFinite, NON_FINITE_CHOICES),
    maxDepth: limit("maxDepth", options.maxDepth, DEFAULT_SETTINGS.maxDepth),
    sortKeys: choice("sortKeys", options.sortKeys, BOOLEANS),
  };
}

/** A boolean option that is `fallback` unless it is given. */
export function flag<Name extends string>(
  options: { readonly [name in Name]?: boolean } | undefined,
  name: Name,
  fallback: boolean,
): boolean {
  if (options === undefined) return fallback;
  checkOptions("write JSON", options, "{ indent: 2 }");
  return choice(name, options[name] ?? fallback, BOOLEANS);
}

function toIndent(indent: number | string | undefined): string {
  if (indent === undefined) return "";
  if (typeof indent === "number") {
    checkInteger("use options", "indent", indent, 0, MAX_INDENT);
    return " ".repeat(indent);
  }
  if (typeof indent === "string" && /^[ \t]*$/.test(indent)) return indent;
  const expected = "a number, or only spaces and tabs";
  throw typeError("use options", "indent", indent, expected);
}
