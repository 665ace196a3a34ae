// Has a contract read one value of a `PartialJson` that has just closed. The
// contract stays the only judge of what fits, and words every error. The entries
// of a container were read when they closed, so it is given those results and
// reads nothing twice: a user's `map` or `refine` runs once for each value.
//
// A contract reads from an index. That is built from tokens here, so that
// `PartialJson` needs no kernel.

import type { Position } from "../../_core/place.ts";
import type { Settings } from "../../_core/settings.ts";
import type { BaseContract } from "../../contract/_base_contract.ts";
import type { IndexReading } from "../../contract/_index_reading.ts";
import { override } from "../../contract/_shapes.ts";
import type { Contract } from "../../contract/contract.ts";
import { indexTokens, type Origin, Tape } from "../../document/_tape.ts";
import { Tokenizer } from "../../reader/_tokenizer.ts";

/** A value that has begun: where it stands, and the contract that will read it when it closes. */
export interface PendingValue {
  readonly contract: Contract;
  /** The call's settings, with the number options that the contracts around it set. */
  readonly settings: Settings;
  /** The index of its first byte, and how many containers enclose it. */
  readonly start: number;
  readonly depth: number;
}

/** What came of reading a value: its result, or if it has `failed`, what was thrown. */
export interface ClosedValue {
  readonly pending: PendingValue;
  readonly result: unknown;
  readonly failed: boolean;
}

/** The entries of one container that have been read, by their distance from its start. */
export type ReadEntries = Map<number, ClosedValue>;

/** The index of a typical small object fits in this many words, and so need not grow. */
const FIRST_INDEX_WORDS = 64;

const reusingContracts = /* @__PURE__ */ new WeakMap<Contract, Contract>();

/** Reads a pending value, whose last token is the tokenizer's current one. */
export function readClosed(
  tokenizer: Tokenizer,
  pending: PendingValue,
  entries?: ReadEntries,
): unknown {
  const tape = tapeFor(
    tokenizer,
    pending,
    tokenizer.bytes.subarray(pending.start, tokenizer.at),
    entries,
  );
  if (pending.start === tokenizer.start) {
    indexTokens(tape, tokenizer, pending.start);
  } else indexValid(tape, tokenizer.settings);
  return internal(entries ? reusing(pending.contract) : pending.contract)
    .deserialize(
      tape,
    );
}

/**
 * Throws the contract's error for a container that cannot fit whatever follows.
 * The contract is shown its text so far, closed with `ending`.
 */
export function refuseEarly(
  tokenizer: Tokenizer,
  pending: PendingValue,
  ending: string,
): void {
  const length = tokenizer.at - pending.start;
  const bytes = new Uint8Array(length + ending.length);
  bytes.set(tokenizer.bytes.subarray(pending.start, tokenizer.at));
  for (let i = 0; i < ending.length; i++) {
    bytes[length + i] = ending.charCodeAt(i);
  }
  const tape = tapeFor(tokenizer, pending, bytes);
  indexValid(tape, tokenizer.settings);
  internal(pending.contract).deserialize(tape);
}

/** Indexes a tape's bytes, which have one value that is known to be valid under `grammar`. */
export function indexValid(tape: Tape, grammar: Settings): void {
  const tokenizer = new Tokenizer(grammar, tape.bytes);
  tokenizer.next();
  tape.grow(FIRST_INDEX_WORDS);
  indexTokens(tape, tokenizer, 0);
}

function tapeFor(
  tokenizer: Tokenizer,
  pending: PendingValue,
  bytes: Uint8Array,
  entries?: ReadEntries,
): Tape {
  const tape = new Tape(bytes, pending.settings);
  tape.origin = new ClosedOrigin(tokenizer, pending, entries);
  return tape;
}

/** Where a closed value comes from. Its place is worked out only for an error or an element. */
class ClosedOrigin implements Origin {
  readonly roots = [0];
  readonly entries: ReadEntries | undefined;
  readonly #tokenizer: Tokenizer;
  readonly #pending: PendingValue;

  constructor(
    tokenizer: Tokenizer,
    pending: PendingValue,
    entries: ReadEntries | undefined,
  ) {
    this.entries = entries;
    this.#tokenizer = tokenizer;
    this.#pending = pending;
  }

  get position(): Position {
    return this.#tokenizer.positionAt(this.#pending.start);
  }

  pointerOf(): string {
    return this.#tokenizer.path.pointer(
      this.#pending.depth,
      this.#tokenizer.bytes,
    );
  }
}

function internal(contract: Contract): BaseContract<unknown> {
  return contract as BaseContract<unknown>;
}

/** A copy of `contract` that takes the entries of its container from its tape's origin. */
function reusing(contract: Contract): Contract {
  let copy = reusingContracts.get(contract);
  if (copy !== undefined) return copy;
  const { shape } = contract;
  const wraps = "inner" in shape || "variants" in shape ||
    shape.kind === "lazy";
  const rest = shape.kind === "object"
    ? shape.fields.find((field) => field.rest)?.contract
    : undefined;
  copy = internal(contract).rebuild((part) =>
    wraps || part === rest ? reusing(part) : reused(part)
  );
  reusingContracts.set(contract, copy);
  return copy;
}

/**
 * A copy of an entry's contract that repeats what came of that entry. A repeated
 * tag may hand an entry to another contract or other rules, which read it afresh.
 */
function reused(contract: Contract): Contract {
  return internal(contract).withRead((read) => (from, token) => {
    const { tape, rules } = from as IndexReading;
    const { origin } = tape;
    const entries = origin instanceof ClosedOrigin ? origin.entries : undefined;
    const entry = entries?.get(tape.start(token as number));
    if (
      entry?.pending.contract !== contract ||
      override(rules, entry.pending.settings) !== rules
    ) return read(from, token);
    if (entry.failed) throw entry.result;
    return entry.result;
  });
}
