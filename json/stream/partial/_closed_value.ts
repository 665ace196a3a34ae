// Has a contract read one value that has just closed. The contract stays the only
// judge of what fits, and words every error. The entries of a container were read
// when they closed, so it is given those results and reads nothing twice: a
// user's `map` or `refine` runs once for each value.

import type { Position } from "../../_core/place.ts";
import type { Settings } from "../../_core/settings.ts";
import type { BaseContract } from "../../contract/_base_contract.ts";
import type { Contract } from "../../contract/contract.ts";
import { indexWhole } from "../../document/_parse.ts";
import { indexTokens, type Origin, Tape } from "../../document/_tape.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";

/** Where a value stands, and what reads it there. */
export interface Slot {
  readonly contract: Contract;
  /** The call's settings, with the number options that the contracts around it set. */
  readonly settings: Settings;
  /** The index of its first byte, and how many containers enclose it. */
  readonly start: number;
  readonly depth: number;
}

/** The entries of one container that have been read, by their distance from its start. */
export type ReadEntries = Map<number, unknown>;

const reusingContracts = /* @__PURE__ */ new WeakMap<Contract, Contract>();

/** Reads the value in `slot`, whose last token is the tokenizer's current one. */
export function readClosed(
  tokenizer: Tokenizer,
  slot: Slot,
  entries?: ReadEntries,
): unknown {
  const tape = tapeFor(
    tokenizer,
    slot,
    tokenizer.bytes.subarray(slot.start, tokenizer.at),
    entries,
  );
  if (slot.start === tokenizer.start) indexTokens(tape, tokenizer, slot.start);
  else indexWhole(tape);
  return internal(entries ? reusing(slot.contract) : slot.contract).deserialize(
    tape,
  );
}

/**
 * Throws the contract's error for a container that cannot fit whatever follows.
 * The contract is shown its text so far, closed with `ending`.
 */
export function refuseEarly(
  tokenizer: Tokenizer,
  slot: Slot,
  ending: string,
): void {
  const length = tokenizer.at - slot.start;
  const bytes = new Uint8Array(length + ending.length);
  bytes.set(tokenizer.bytes.subarray(slot.start, tokenizer.at));
  for (let i = 0; i < ending.length; i++) {
    bytes[length + i] = ending.charCodeAt(i);
  }
  const tape = tapeFor(tokenizer, slot, bytes);
  indexWhole(tape);
  internal(slot.contract).deserialize(tape);
}

function tapeFor(
  tokenizer: Tokenizer,
  slot: Slot,
  bytes: Uint8Array,
  entries?: ReadEntries,
): Tape {
  const tape = new Tape(bytes, slot.settings);
  tape.origin = new SlotOrigin(tokenizer, slot, entries);
  return tape;
}

/** Where a closed value comes from. Its place is worked out only for an error or an element. */
class SlotOrigin implements Origin {
  readonly roots = [0];
  readonly entries: ReadEntries | undefined;
  readonly #tokenizer: Tokenizer;
  readonly #slot: Slot;

  constructor(
    tokenizer: Tokenizer,
    slot: Slot,
    entries: ReadEntries | undefined,
  ) {
    this.entries = entries;
    this.#tokenizer = tokenizer;
    this.#slot = slot;
  }

  get position(): Position {
    return this.#tokenizer.positionAt(this.#slot.start);
  }

  pointerOf(): string {
    return this.#tokenizer.path.pointer(
      this.#slot.depth,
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

function reused(contract: Contract): Contract {
  return internal(contract).withRead((read) => (from, token) => {
    const { origin } = from.tape;
    const entries = origin instanceof SlotOrigin ? origin.entries : undefined;
    const start = from.tape.start(token);
    return entries?.has(start) ? entries.get(start) : read(from, token);
  });
}
