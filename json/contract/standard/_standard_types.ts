// Standard Schema and Standard JSON Schema, version 1, as contracts implement
// them. The types are spelled out so that the package depends on no other.

import type { JsonSchema } from "../contract_options.ts";

/** @internal What a contract has under `"~standard"`. */
export interface StandardProperties<Output, Input> {
  readonly version: 1;
  readonly vendor: "ferrule";
  /**
   * Checks and converts a value that is parsed already, as reading its text would.
   * `libraryOptions` may have `quotedNumbers`, `nonFinite` and `maxIssues`.
   */
  readonly validate: (
    value: unknown,
    options?: StandardOptions,
  ) =>
    | { readonly value: Output; readonly issues?: undefined }
    | { readonly issues: readonly StandardIssue[] };
  /** Schemas of the JSON that the contract reads, and of the JSON that it writes. */
  readonly jsonSchema: {
    readonly input: (options: StandardSchemaOptions) => JsonSchema;
    readonly output: (options: StandardSchemaOptions) => JsonSchema;
  };
  /** For the compiler only. */
  readonly types?:
    | { readonly input: Input; readonly output: Output }
    | undefined;
}

/** @internal */
export interface StandardOptions {
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** @internal `libraryOptions` are those of `toJsonSchema`. */
export interface StandardSchemaOptions extends StandardOptions {
  readonly target: string;
}

/** @internal */
export interface StandardIssue {
  /** The same as `reason`, under the standard's name. */
  readonly message: string;
  /** Names in JSON, and indexes. */
  readonly path: readonly (string | number)[];
  readonly rule: string;
  readonly reason: string;
}
