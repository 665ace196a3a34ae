import type { Place } from "../../json_error.ts";
import type { Token } from "../../_core/scalars.ts";
import type { Tape } from "../../document/_tape.ts";

/** The value that a walk has come to. It holds only during the call that it is passed to. */
export interface Site {
  /** The value's first token. */
  token(): Token;
  place(): Place;
}

/**
 * What a walk is to do with one value, and through `member` and `item`, with
 * those inside it. Where a method gives `undefined`, the value is passed over.
 */
export interface Matcher {
  /** The value is a match. It is held until it is whole, and delivered before the matches inside it. */
  readonly selects: boolean;
  /** Something inside the value may be a match. */
  readonly descends: boolean;
  /** The names that `member` tells apart. The walk compares bytes with them, and decodes no others. */
  readonly names: readonly string[];
  /** Set if `member` and `item` give this one matcher whatever the key, which allows a faster walk. */
  readonly every: Matcher | undefined;
  /** The matcher of the member `names[known]`, or with -1, of any other member. */
  member(known: number): Matcher | undefined;
  item(index: number): Matcher | undefined;
  /** Called first, with the tag of the value's first token. Its result takes this matcher's place. */
  readonly start?:
    | ((tag: number, site: Site) => Matcher | undefined)
    | undefined;
  /** Called next, once the value has been held and is whole. Its result takes this matcher's place. */
  readonly test?:
    | ((tape: Tape, token: number) => Matcher | undefined)
    | undefined;
}

/** Whether a matcher takes its value as it is, and looks neither at it nor inside it. */
export function onlySelects(matcher: Matcher | undefined): boolean {
  return matcher !== undefined && matcher.selects && !matcher.descends &&
    matcher.start === undefined && matcher.test === undefined;
}

/** The name of the one member that a matcher selects from an object, if that is all it does with one. */
export function soleName(matcher: Matcher): string | undefined {
  const { names, selects, start, test } = matcher;
  return names.length === 1 && !selects && start === undefined &&
      test === undefined &&
      matcher.member(-1) === undefined && onlySelects(matcher.member(0))
    ? names[0]
    : undefined;
}

const NO_NAMES: readonly string[] = [];

/** Selects a value, and nothing inside it. */
export const WHOLE_VALUE: Matcher = {
  selects: true,
  descends: false,
  names: NO_NAMES,
  every: undefined,
  member: () => undefined,
  item: () => undefined,
};

/** Applies one matcher to each entry of a container. */
export function eachEntry(every: Matcher): Matcher {
  const child = (): Matcher => every;
  return {
    selects: false,
    descends: true,
    names: NO_NAMES,
    every,
    member: child,
    item: child,
  };
}
