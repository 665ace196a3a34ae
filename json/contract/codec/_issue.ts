// What a contract finds wrong with its input. It stays data until the call ends,
// since a union discards most of what its variants find.

import { appendPointer, toLocation } from "../../_core/place.ts";
import { lastAtMost, type Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import type { Fault, JsonErrorCode, Place } from "../../json_error.ts";
import { reasonFor, type Reasons } from "../constraints/_reasons.ts";

export interface Issue {
  /** The value or name to blame. */
  readonly token: number;
  /** It may read the tape, and so must be called before that is released. */
  readonly fault: () => Fault;
  /** The member to blame, if the object at `token` lacks it. */
  readonly absent?: string | undefined;
  /** The place inside the value, where a hand-written converter has given one. */
  readonly place?: Place;
  /** The token of the value, if that was read whole and only broke a constraint or a refinement. */
  readonly ruleOf?: number;
  /** All that it says is what was expected, so a union may list that beside its other variants. */
  readonly plain?: boolean;
}

/** What an end user is told of a fault that has no reason of its own. */
const REASONS: Record<JsonErrorCode, string> = {
  syntax: "is not valid JSON",
  truncated: "is incomplete",
  encoding: "is not in a readable encoding",
  limit: "is too large",
  duplicate: "must not be repeated",
  type: "is not valid",
  missing: "is required",
};

/** A fault with the `rule` and the `reason` that every issue of a contract has. */
export function withRule(fault: Fault): Fault {
  const { code, rule, reason, expected } = fault;
  return rule !== undefined && reason !== undefined ? fault : {
    ...fault,
    rule: rule ?? (code === "missing" ? "required" : code),
    reason: reason ??
      (expected === undefined ? REASONS[code] : `must be ${expected}`),
  };
}

/** An issue with the reason that a builder has for its rule, if it has one. */
export function withOwnReason(
  issue: Issue,
  reasons: Reasons | undefined,
): Issue {
  return reasons === undefined ? issue : {
    ...issue,
    plain: false,
    fault(): Fault {
      const fault = withRule(issue.fault());
      const reason = reasonFor(reasons, fault.rule);
      return reason === undefined ? fault : { ...fault, reason };
    },
  };
}

/** A value on the way down to an issue. A member's tokens start with its name. */
interface Level {
  readonly first: number;
  readonly token: number;
  readonly pointer: string;
}

/**
 * Works out the places of one call's issues. It keeps the way down to the last
 * one, so that neighbours share the work, and the text, of their pointers.
 */
export class IssuePlaces {
  readonly #tape: Tape;
  readonly #levels: Level[];
  #lastToken = -1;
  #lastPlace: Place | undefined;

  /** Every issue lies within the value `root`. */
  constructor(tape: Tape, root: number) {
    this.#tape = tape;
    this.#levels = [{
      first: root,
      token: root,
      pointer: tape.pointerOf(root),
    }];
  }

  /** An absent member has its own pointer, and its object's location. */
  of({ token, absent, place }: Issue): Place {
    if (place !== undefined) return place;
    if (token !== this.#lastToken) {
      this.#lastToken = token;
      this.#lastPlace = {
        pointer: this.#pointerOf(token),
        location: toLocation(this.#tape.positionOf(token)),
      };
    }
    const { pointer, location } = this.#lastPlace!;
    return absent === undefined
      ? this.#lastPlace!
      : { pointer: appendPointer(pointer, absent), location };
  }

  #pointerOf(token: number): string {
    const tape = this.#tape;
    const levels = this.#levels;
    let level = levels.at(-1)!;
    while (token < level.first || token >= tape.next(level.token)) {
      levels.pop();
      level = levels.at(-1)!;
    }
    while (level.token < token) {
      const children = tape.children(level.token);
      const name = tape.isObject(level.token) ? TOKEN_WORDS : 0;
      const index = lastAtMost(children, token + name);
      const child = children[index]!;
      const key = name === 0 ? index : tape.string(child - name);
      const pointer = appendPointer(level.pointer, key);
      levels.push(level = { first: child - name, token: child, pointer });
    }
    return level.pointer;
  }
}
