import { checkOptions, typeError } from "../../../_internal/argument.ts";
import { BOOLEANS, choice, type NumberRules } from "../../_core/settings.ts";
import type { NumberOptions } from "../../options.ts";
import type { NumberFormat, NumberHandling } from "../contract_options.ts";
import type { Codec } from "./_codec.ts";

const NON_FINITE_CHOICES = [undefined, "reject", "quoted"] as const;

/** What `handling` sets for one direction, or `undefined` if it sets nothing. */
export function formatFor(
  handling: NumberHandling | undefined,
  direction: "read" | "write",
): NumberFormat | undefined {
  checkOptions("build a contract", handling, "{ quotedNumbers: true }");
  const own = handling?.[direction];
  if (own !== undefined && (typeof own !== "object" || own === null)) {
    throw typeError("build a contract", direction, own, "an object");
  }
  const quotedNumbers = own?.quotedNumbers ?? handling?.quotedNumbers;
  const nonFinite = own?.nonFinite ?? handling?.nonFinite;
  if (quotedNumbers === undefined && nonFinite === undefined) return undefined;
  choice("quotedNumbers", quotedNumbers, BOOLEANS);
  choice("nonFinite", nonFinite, NON_FINITE_CHOICES);
  return Object.freeze({ quotedNumbers, nonFinite });
}

/** `handling` checked, frozen and split by direction, or `undefined` if it sets nothing. */
export function toHandling(
  handling: NumberHandling | undefined,
): NumberHandling | undefined {
  const read = formatFor(handling, "read");
  const write = formatFor(handling, "write");
  return (read ?? write) && Object.freeze({ read, write });
}

/** `rules` with what `format` sets put over them. */
export function override<Rules extends NumberRules>(
  rules: Rules,
  format: NumberOptions | undefined,
): Rules {
  const quotedNumbers = format?.quotedNumbers ?? rules.quotedNumbers;
  const nonFinite = format?.nonFinite ?? rules.nonFinite;
  return quotedNumbers === rules.quotedNumbers && nonFinite === rules.nonFinite
    ? rules
    : { ...rules, quotedNumbers, nonFinite };
}

/** As `override` with a fixed format. It remembers its last answer, which is nearly always the next. */
function overrider(
  format: NumberFormat,
): <Rules extends NumberRules>(rules: Rules) => Rules {
  let outer: NumberRules | undefined;
  let inner: NumberRules | undefined;
  return <Rules extends NumberRules>(rules: Rules) => {
    if (rules !== outer) inner = override(outer = rules, format);
    return inner as Rules;
  };
}

/** A codec that works under `handling`. */
export function withHandling<T>(
  codec: Codec<T>,
  handling: NumberHandling | undefined,
): Codec<T> {
  const { read, convert, write } = codec;
  const reading = formatFor(handling, "read");
  const writing = formatFor(handling, "write");
  const readRules = reading && overrider(reading);
  const writeRules = writing && overrider(writing);
  return {
    ...codec,
    read: readRules === undefined ? read : (from, token) => {
      const { rules } = from;
      from.rules = readRules(rules);
      const value = read(from, token);
      from.rules = rules;
      return value;
    },
    convert: readRules === undefined ? convert : (call, parsed) => {
      const { rules } = call;
      call.rules = readRules(rules);
      const value = convert(call, parsed);
      call.rules = rules;
      return value;
    },
    write: writeRules === undefined
      ? write
      : (to, value) =>
        to.out.withSettings(writeRules(to.out.settings), write, to, value),
  };
}
