// Standard Schema, by which Hono, tRPC and form libraries use a contract.

import { parsePointer } from "../../_core/place.ts";
import { toSettings } from "../../_core/settings.ts";
import { type Fault, faultIn, JsonError } from "../../json_error.ts";
import type { Codec } from "../codec/_codec.ts";
import { missingMember } from "../codec/_faults.ts";
import { withRule } from "../codec/_issue.ts";
import {
  Converting,
  indexParsed,
  readParsed,
  UNFIT,
} from "../codec/_parsed.ts";
import { validateInput } from "../codec/_read_input.ts";
import { callQuietly, isLimit } from "../codec/_user_code.ts";
import type { Contract } from "../contract.ts";
import type { JsonSchema, JsonSchemaOptions } from "../contract_options.ts";
import { buildSchema } from "../schema/_schema_builder.ts";
import {
  type CodecOf,
  type FindIssues,
  issueFinder,
  type Search,
} from "./_common_issues.ts";
import type {
  StandardIssue,
  StandardOptions,
  StandardProperties,
  StandardSchemaOptions,
} from "./_standard_types.ts";

type Result<T> = ReturnType<StandardProperties<T, unknown>["validate"]>;

export function standardProperties<T>(
  contract: Contract,
  codec: Codec<T>,
  codecOf: CodecOf,
): StandardProperties<T, never> {
  const schemaOf =
    (direction: "read" | "write") =>
    (options: StandardSchemaOptions): JsonSchema =>
      buildSchema(contract, direction, {
        ...options?.libraryOptions,
        target: options?.target as JsonSchemaOptions["target"],
      });
  let finder: FindIssues | undefined;
  const findIssues: FindIssues = (search, parsed) =>
    (finder ??= issueFinder(contract, codecOf))(search, parsed);
  return Object.freeze({
    version: 1,
    vendor: "ferrule",
    validate: (parsed: unknown, options?: StandardOptions) =>
      validate(codec, findIssues, parsed, options?.libraryOptions),
    jsonSchema: { input: schemaOf("read"), output: schemaOf("write") },
  });
}

function validate<T>(
  codec: Codec<T>,
  findIssues: FindIssues,
  parsed: unknown,
  options: Record<string, unknown> | undefined,
): Result<T> {
  if (parsed === undefined) return validateAbsence(codec);
  const rules = toSettings(options);
  try {
    const call = new Converting(rules);
    const value = codec.convert(call, parsed);
    if (value !== UNFIT) return { value };
    const search: Search = { call, path: [], found: [] };
    const { found } = search;
    if (
      options === undefined && findIssues(search, parsed) && found.length > 0
    ) {
      return { issues: found.map(({ fault, path }) => toIssue(fault, path)) };
    }
  } catch (error) {
    // Reading the whole text meets the same fault, and knows its place.
    if (!(error instanceof JsonError) && !isLimit(error)) throw error;
  }

  try {
    const result = validateInput(
      { read: readParsed(codec.read, rules) },
      indexParsed(parsed),
      { maxIssues: options?.maxIssues as number | undefined },
      (fault, { pointer }) => toIssue(fault, pathTo(pointer, parsed)),
    );
    return result.ok ? { value: result.value } : { issues: result.issues };
  } catch (error) {
    // The value has no text: it holds a cycle, say.
    if (!(error instanceof JsonError)) throw error;
    return { issues: [toIssue(faultIn(error), pathTo(error.pointer, parsed))] };
  }
}

/** A call with no input is like an object that lacks the member. */
function validateAbsence<T>(codec: Codec<T>): Result<T> {
  const value = codec.absence === undefined
    ? UNFIT
    : callQuietly(codec.absence.value, undefined);
  return value === UNFIT
    ? { issues: [toIssue(missingMember("", codec), [])] }
    : { value };
}

function toIssue(fault: Fault, path: StandardIssue["path"]): StandardIssue {
  const { rule, reason } = withRule(fault);
  return { message: reason!, path, rule: rule!, reason: reason! };
}

/** The keys of a pointer into `parsed`, with the index of an item as a number. */
function pathTo(pointer: string, parsed: unknown): (string | number)[] {
  return parsePointer(pointer).map((key) => {
    const step = Array.isArray(parsed) ? Number(key) : key;
    parsed = Object(parsed)[key];
    return step;
  });
}
