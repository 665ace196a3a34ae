/** What the tests of `query` and `queryStream` share. */
import fc from "fast-check";
import { dataFiles } from "../../_tools/testing.ts";
import { type JsonInput, query, type QueryOptions } from "../mod.ts";

/** One case of the JSONPath compliance test suite. */
export interface ComplianceCase {
  name: string;
  selector: string;
  invalid_selector?: true;
  document?: unknown;
  result?: unknown[];
  result_paths?: string[];
  /** Where the order of members leaves a choice, any one of these is right. */
  results?: unknown[][];
  results_paths?: string[][];
}

export function complianceCases(): ComplianceCase[] {
  const bytes = dataFiles("jsonpath").get("cts.json");
  return JSON.parse(new TextDecoder().decode(bytes)).tests;
}

/** The results as written, with a space between them. */
export function texts(
  input: string,
  path: string,
  options?: QueryOptions,
): string {
  return query(input, path, options).join(" ");
}

/** Empty arrays inside each other. */
export function nested(depth: number): string {
  return "[".repeat(depth) + "]".repeat(depth);
}

/** What `queryStream` should give where no name repeats: the results of `query`, each once and in document order. */
export function streamOrder(
  input: JsonInput,
  path: string,
  options?: QueryOptions,
): { pointer: string; value: unknown }[] {
  const byOffset = new Map(
    query(input, path, options).map((one) => [one.location.offset, one]),
  );
  return [...byOffset].sort(([a], [b]) => a - b)
    .map(([, one]) => ({ pointer: one.pointer, value: one.toValue() }));
}

// Values and paths draw on the same few names and scalars, so that paths often match.
const NAMES = ["a", "b", "c", "é"];
// deno-fmt-ignore
const SCALARS = [null, true, false, 0, 1, 2, -1, 1.5, 1e21, "", "a", "ab", "b", "a.*", "é\n"];
const PATTERNS = ["a", "a.*", "[ab]+", "(a|b)b?", "\\\\p{Ll}", ".", "(", ""];

/** Plain values that are a few levels deep. */
export function smallValue(): fc.Arbitrary<unknown> {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...SCALARS),
      tie("container"),
    ),
    container: fc.oneof(
      fc.array(tie("value"), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom(...NAMES), tie("value"), {
        noNullPrototype: true,
      }),
    ),
  })).container;
}

type Text = fc.Arbitrary<string>;

function join(...parts: (string | fc.Arbitrary<unknown>)[]): Text {
  return fc.tuple(
    ...parts.map((part) => typeof part === "string" ? fc.constant(part) : part),
  )
    .map((texts) => texts.join(""));
}

function several(
  part: Text,
  minLength: number,
  maxLength: number,
  between = "",
): Text {
  return fc.array(part, { minLength, maxLength }).map((texts) =>
    texts.join(between)
  );
}

const NAME = fc.constantFrom(...NAMES);
const SIGNED = fc.integer({ min: -3, max: 3 });

function segments(integer: fc.Arbitrary<number>, test?: Text): Text {
  const bound = fc.oneof(fc.constant(""), integer);
  const selector = fc.oneof(
    join("'", NAME, "'"),
    fc.constant("*"),
    join(integer),
    join(bound, ":", bound, ":", bound),
    ...test ? [{ arbitrary: join("?", test), weight: 4 }] : [],
  );
  const segment = fc.oneof(
    join(fc.constantFrom(".", ".."), fc.oneof(NAME, fc.constant("*"))),
    join(fc.constantFrom("[", "..["), several(selector, 1, 2, ", "), "]"),
  );
  return several(segment, 1, 3);
}

/** Filter expressions whose queries begin with `start`, and may hold the filter `inner`. */
function tests(start: Text, inner?: Text): Text {
  const singular = join(
    start,
    several(fc.oneof(join(".", NAME), join("[", SIGNED, "]")), 0, 2),
  );
  // json-p3 cannot parse a selector that follows a filter inside a call.
  const argument = join(
    start,
    fc.oneof(
      segments(SIGNED),
      inner ? join("[?", inner, "]") : fc.constant(""),
    ),
  );
  const operand = fc.oneof(
    { arbitrary: singular, weight: 2 },
    fc.constantFrom(...SCALARS).map((scalar) => JSON.stringify(scalar)),
    join("length(", singular, ")"),
    join(fc.constantFrom("count(", "value("), argument, ")"),
  );
  const operator = fc.constantFrom("==", "!=", "<", "<=", ">", ">=");
  const pattern = fc.oneof(
    singular,
    join("'", fc.constantFrom(...PATTERNS), "'"),
  );
  const basic = fc.oneof(
    join(fc.constantFrom("", "!"), start, segments(SIGNED, inner)),
    { arbitrary: join(operand, " ", operator, " ", operand), weight: 3 },
    join(fc.constantFrom("match(", "search("), singular, ", ", pattern, ")"),
  );
  const both = join(basic, fc.constantFrom(" && ", " || "), basic);
  return fc.oneof(basic, basic, both, join("!(", both, ") || ", basic));
}

/** Valid paths with every feature of the RFC, or with only those that can stream. */
export function anyPath({ streaming = false } = {}): Text {
  // In a nested filter json-p3 takes `$` for the outer candidate, so there is none there.
  const inner = tests(fc.constant("@"));
  return join(
    "$",
    streaming
      ? segments(fc.nat(3), tests(fc.constant("@"), inner))
      : segments(SIGNED, tests(fc.constantFrom("@", "@", "@", "$"), inner)),
  );
}
