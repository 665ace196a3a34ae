import { typeError } from "../../../_internal/argument.ts";
import { appendPointer } from "../../_core/place.ts";
import { isStringTag, wrongType } from "../../_core/scalars.ts";
import type { Fault } from "../../json_error.ts";
import type { Codec } from "./_codec.ts";
import { describeValue, wrongString } from "./_faults.ts";
import type { Struct } from "./_kinds.ts";
import { UNFIT } from "./_parsed.ts";
import type { Reading } from "./_reading.ts";
import { callQuietly, callReading, callWriting } from "./_user_code.ts";

/** The arguments of `refine`. */
export interface Refinement<T> {
  readonly test: (value: T) => boolean;
  readonly expected: string;
  readonly reason: string | undefined;
  /** The field at fault: its key, and its name in JSON. */
  readonly field: { readonly key: string; name(): string } | undefined;
}

/** What a test gave. A promise, of any realm, would count as true and so let everything through. */
function settled(result: unknown): unknown {
  if (typeof (result as Partial<PromiseLike<unknown>>)?.then !== "function") {
    return result;
  }
  throw typeError("refine a value", "test()", result, "a boolean");
}

/** The codec of `contract.refine(test, expected, options)`. */
export function refinedCodec<T>(
  inner: Codec<T>,
  { test, expected, reason, field }: Refinement<T>,
): Codec<T> {
  const { read, convert } = inner;
  const ruled = (fault: Fault): Fault => ({
    ...fault,
    rule: "refine",
    reason: reason ?? `must be ${expected}`,
  });

  function raiseFailure(from: Reading, value: number): void {
    const { tape } = from;
    const name = tape.isObject(value) ? field?.name() : undefined;
    const member = name === undefined ? undefined : tape.member(value, name);
    const token = member ?? value;
    from.raise({
      token,
      absent: member === undefined ? name : undefined,
      ruleOf: value,
      plain: reason === undefined,
      fault: () =>
        ruled(
          isStringTag(tape.tag(token))
            ? wrongString(expected)
            : wrongType(expected, tape.token(token)),
        ),
    });
  }

  function testRead(
    from: Reading,
    token: number,
    value: T,
    before: number,
  ): void {
    if (from.issueCount === before) {
      const passed = settled(callReading(from, token, test, value));
      if (!passed && from.issueCount === before) raiseFailure(from, token);
    } else if (
      !from.trying && value !== undefined && from.leftWhole(before, token)
    ) {
      // The test may rely on a rule that the value has broken, so a throw adds no issue.
      if (!settled(callQuietly(test, value))) raiseFailure(from, token);
    }
  }

  return {
    ...inner,
    expected: () => expected,
    read(from, token): T {
      const before = from.issueCount;
      const value = read(from, token);
      testRead(from, token, value, before);
      return value;
    },
    convert(call, parsed) {
      const value = convert(call, parsed);
      if (value === UNFIT) return UNFIT;
      const result = callQuietly(test, value);
      return result !== UNFIT && settled(result) ? value : UNFIT;
    },
    write(to, value): void {
      // The test is written for values of the right type, so it comes second.
      // It must see real arrays too, not sources that only a stream can read.
      const { out } = to;
      const mark = out.mark();
      to.attempt(inner.write, value, Infinity, null);
      if (settled(callWriting(out, test, value, mark))) return;
      const pointer = out.nextPointer(mark);
      const found = field ? (value as Struct | null)?.[field.key] : value;
      throw out.error(
        ruled(
          typeof found === "string" ? wrongString(expected) : {
            code: "type",
            detail: `expected ${expected} but found ${describeValue(found)}`,
          },
        ),
        field ? appendPointer(pointer, field.name()) : pointer,
      );
    },
  };
}
