import {
  duplicateName,
  errorAt,
  type Fault,
  missingKey,
} from "../../_core/fault.ts";
import { appendPointer } from "../../_core/pointer.ts";
import type { NumberRules } from "../../_core/settings.ts";
import type { Tape } from "../../document/_tape.ts";
import type { JsonError } from "../../json_error.ts";
import { mismatch, type ScalarType, wrongType } from "../../_core/mismatch.ts";

/** A mismatch. Its error is made only if it is wanted, since a union discards most. */
export interface Issue {
  readonly token: number;
  toError(): JsonError;
}

/** What a union made of a value under some rules: the value, or else the variant that came closest. */
export interface Verdict {
  readonly rules: NumberRules;
  readonly value?: unknown;
  readonly closest?: number;
  /** If none fits, the first issue of each variant. */
  readonly reasons?: readonly Issue[];
}

/**
 * The state of one call that reads.
 *
 * A mismatch is thrown, unless issues are being gathered. Then the codec that
 * met it returns rubbish, and whoever would show that to user code first
 * compares `issueCount` with what it was.
 */
export class Reading {
  readonly tape: Tape;
  /** The number rules of the nearest field, object or call. */
  rules: NumberRules;
  issues: Issue[] | undefined = undefined;
  /** A union is trying a variant, which its first issue rules out. */
  trying = false;
  /** What unions inside such a try made of each token, so that the next try need not ask again. */
  verdicts: Map<object, Map<number, Verdict>> | undefined = undefined;

  constructor(tape: Tape) {
    this.tape = tape;
    this.rules = tape.settings;
  }

  get issueCount(): number {
    return this.issues === undefined ? 0 : this.issues.length;
  }

  /** Whether the rest of a container need not be read. */
  get ruledOut(): boolean {
    return this.trying && this.issues!.length > 0;
  }

  /** A copy of a value's bytes. `slice` would not copy a Node `Buffer`. */
  copy(token: number): Uint8Array<ArrayBuffer> {
    const { tape } = this;
    return new Uint8Array(
      tape.bytes.subarray(tape.start(token), tape.end(token)),
    );
  }

  /** Throws or notes an issue. */
  raise(issue: Issue): never {
    if (this.issues === undefined) throw issue.toError();
    this.issues.push(issue);
    return undefined as never;
  }

  /** Raises a fault in a value or name. */
  report(token: number, fault: () => Fault): never {
    return this.raise({
      token,
      toError: () => this.tape.error(fault(), token),
    });
  }

  /** Raises a value that is not what `expected` describes. */
  mismatch(
    token: number,
    expected: string | (() => string),
    hint?: string,
  ): never {
    return this.report(
      token,
      () =>
        wrongType(
          typeof expected === "string" ? expected : expected(),
          this.tape.token(token),
          hint,
        ),
    );
  }

  /** Raises a value that the getter for `type` refused, with that getter's own message. */
  wrongScalar(token: number, type: ScalarType): never {
    const { tape, rules } = this;
    const explain = (): Fault => mismatch(type, tape.token(token), rules);
    if (type === "bigint" && explain().code === "limit") {
      throw tape.error(explain(), token);
    }
    return this.report(token, explain);
  }

  /** Raises an absent member. It has the member's pointer and the object's location. */
  missing(object: number, name: string, expected: () => string): never {
    return this.raise({
      token: object,
      toError: () => {
        const { pointer, location } = this.tape.placeOf(object);
        const { code, detail } = missingKey("object", name);
        return errorAt(
          { code, detail: `${detail}; expected ${expected()}` },
          { pointer: appendPointer(pointer, name), location },
        );
      },
    });
  }

  /** Whether the member whose `name` gives a key for the second time takes the place of the first. */
  replaces(name: number): boolean {
    const { duplicates } = this.tape.settings;
    if (duplicates === "reject") {
      this.report(name, () => duplicateName(this.tape.string(name)));
    }
    return duplicates === "last";
  }
}
