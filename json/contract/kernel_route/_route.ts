// A contract is faster at converting the plain values that the kernel builds than
// at reading from the index. So it takes this route where it wants much of its
// input, and where plain values lose nothing that it needs.
//
// Like the kernel, this route either gives the result or declines. If it
// declines, the input is read again from the index, which gives every error.

import type { Settings } from "../../_core/settings.ts";
import { needsNoIndex, scanValue } from "../../document/_values.ts";
import type { Codec } from "../codec/_codec.ts";
import { UNFIT, type Unfit } from "../codec/_parsed.ts";
import type { Contract } from "../contract.ts";
import { Conversion } from "./_conversion.ts";
import { type Needs, needsOf } from "./_needs.ts";
import { isLargelyWanted } from "./_sampling.ts";

/** Less input than this is read sooner from the index. */
const MIN_BYTES = 2048;
/** Sampling would slow input smaller than this, so one sample then serves several calls. */
const ALWAYS_SAMPLED_BYTES = 0x10000;
const CALLS_A_SAMPLE = 32;

/** One contract's way to read through the kernel's values. */
export class KernelRoute<T = unknown> {
  readonly #contract: Contract;
  readonly #codec: Codec<T>;
  /** Worked out at first use. It is `null` if plain values will not do. */
  #needs: Needs | null | undefined;
  #suited = false;
  #callsUntilSample = 0;

  constructor(contract: Contract, codec: Codec<T>) {
    this.#contract = contract;
    this.#codec = codec;
  }

  /** Whether input like `bytes` is best read this way, or `undefined` if there is too little of it to tell. */
  suits(bytes: Uint8Array, settings: Settings): boolean | undefined {
    if (bytes.length < MIN_BYTES) return undefined;
    if (this.#needs === undefined) {
      this.#needs = needsOf(this.#contract) ?? null;
    }
    return this.#needs !== null && needsNoIndex(settings) &&
      isLargelyWanted(bytes, this.#needs.names);
  }

  /** The value of whole input, unless that takes the index. */
  read(bytes: Uint8Array, settings: Settings): T | Unfit {
    if (bytes.length < MIN_BYTES || this.#needs === null) return UNFIT;
    if (bytes.length >= ALWAYS_SAMPLED_BYTES || --this.#callsUntilSample < 0) {
      this.#suited = this.suits(bytes, settings)!;
      this.#callsUntilSample = CALLS_A_SAMPLE;
    }
    if (!this.#suited) return UNFIT;
    const scan = scanValue(bytes, settings);
    const values = scan && this.conversion(settings, false).take(scan);
    return values === undefined ? UNFIT : values[0] as T;
  }

  /** The conversion for a scan whose entries are the contract's values, or with `named`, members that have them. */
  conversion(settings: Settings, named: boolean): Conversion {
    return new Conversion(
      this.#codec as Codec,
      settings,
      named,
      this.#needs!.integers,
    );
  }
}
