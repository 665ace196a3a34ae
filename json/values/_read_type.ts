// The `type` option of reading: a contract, or another library's Standard Schema.
// Both are known by their methods alone, so that a program without them bundles
// none of their code.

import { typeError } from "../../_internal/argument.ts";
import { placeIn, shorten } from "../json_error.ts";
import { appendPointer } from "../_core/place.ts";
import type { Tape } from "../document/_tape.ts";
import type { StandardResult, StandardSchema } from "./standard_schema.ts";

/** What reading needs of a contract. */
export interface ReadingContract {
  deserialize(input: unknown, options?: object): unknown;
}

/** The `type` option, checked. A contract is a Standard Schema too, but reads from the bytes. */
export function toReadType(type: unknown):
  | { contract: ReadingContract; schema?: undefined }
  | { contract?: undefined; schema: StandardSchema["~standard"] } {
  const given = Object(type);
  if (typeof given.deserialize === "function" && "shape" in given) {
    return { contract: given };
  }
  if (typeof given["~standard"]?.validate === "function") {
    return { schema: given["~standard"] };
  }
  throw typeError(
    "use options",
    "type",
    type,
    "a contract or a Standard Schema",
  );
}

/** What a Standard Schema makes of a value, for a caller that cannot wait. */
export function validateNow(
  schema: StandardSchema["~standard"],
  value: unknown,
): StandardResult {
  const result = schema.validate(value);
  if (!("then" in result)) return result;
  // Nobody will await the promise, so its rejection must not count as unhandled.
  result.then(undefined, () => {});
  throw new TypeError(
    'Cannot use options: "type" is an async schema; deserialize without it, and await the schema on the value',
  );
}

/** How many issues after the first a message spells out. */
const FURTHER_ISSUES = 3;

/**
 * The value that a Standard Schema made of `root`. Otherwise it throws for the
 * first issue, and the `cause` of that holds an error for each of them.
 */
export function unwrapResult(
  result: StandardResult,
  tape: Tape,
  root: number,
): unknown {
  if (!result.issues) return result.value;
  const { issues } = result;
  // Array.from, since some libraries give a subclass of Array that cannot be mapped.
  const errors = Array.from(
    issues.length > 0 ? issues : [{ message: "the schema refused the value" }],
    ({ message, path = [] }) => {
      let token = root;
      let rest = "";
      for (const segment of path) {
        const key = String(
          typeof segment === "object" ? segment?.key : segment,
        );
        const child = rest === "" ? tape.step(token, key) : undefined;
        if (child === undefined) rest = appendPointer(rest, key);
        else token = child;
      }
      const { pointer, location } = tape.placeOf(token);
      const absent = rest !== "" && tape.isObject(token);
      return tape.settings.makeError(
        { code: absent ? "missing" : "type", detail: message },
        { pointer: pointer + rest, location },
      );
    },
  );

  const first = errors[0]!;
  const further = errors.slice(1, 1 + FURTHER_ISSUES).map((
    { pointer },
    index,
  ) =>
    `; also at ${shorten(pointer) || "the root"}: ${issues[index + 1]!.message}`
  );
  const untold = errors.length - 1 - further.length;
  const detail = first.reason + further.join("") +
    (untold > 0 ? `; and ${untold} more` : "");
  throw tape.settings.makeError(
    { code: first.code, detail, cause: errors },
    placeIn(first),
  );
}
