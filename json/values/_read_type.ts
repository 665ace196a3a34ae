import { errorAt, placeIn, shorten } from "../_core/fault.ts";
import { appendPointer } from "../_core/pointer.ts";
import type { Tape } from "../document/_tape.ts";
import type { StandardResult } from "./standard_schema.ts";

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
      return errorAt(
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
  throw errorAt({ code: first.code, detail, cause: errors }, placeIn(first));
}
