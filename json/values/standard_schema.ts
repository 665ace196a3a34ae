/**
 * A validator that follows Standard Schema, version 1, as those of zod, valibot
 * and arktype do. Only the part that Ferrule uses is spelled out.
 */
export interface StandardSchema<Output = unknown> {
  /** The standard's entry point. */
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (
      value: unknown,
    ) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** What a {@linkcode StandardSchema} makes of a value. */
export type StandardResult<Output = unknown> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
    readonly issues: readonly {
      readonly message: string;
      readonly path?:
        | readonly (PropertyKey | { readonly key: PropertyKey })[]
        | undefined;
    }[];
  };
