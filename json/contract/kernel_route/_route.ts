// The kernel builds plain values faster than a contract can build its own from
// the index. So where a contract wants most of its input, and plain values lose
// nothing that it needs, it takes the kernel's and converts them as it would a
// parsed value. Most arrays and objects then only need checking, and are kept.
//
// Like the kernel, this route says "here it is" or "not mine". On "not mine" the
// input is read again from the index, which gives every error.

import type { Settings } from "../../_core/settings.ts";
import { needsNoIndex, scanValue } from "../../document/_door.ts";
import { JsonError } from "../../json_error.ts";
import {
  type Convert,
  Converting,
  UNFIT,
  type Unfit,
} from "../codec/_parsed.ts";
import { isLimit } from "../codec/_user_code.ts";
import type { Contract } from "../contract.ts";
import { type Needs, needsOf } from "./_needs.ts";
import { isMostlyWanted } from "./_sampling.ts";

/** Less input than this is read sooner from the index. */
const MIN_BYTES = 2048;
/** Sampling would slow input smaller than this, so one sample then serves several calls. */
const ALWAYS_SAMPLED_BYTES = 0x10000;
const CALLS_A_SAMPLE = 32;

/** One contract's way to read through the kernel's plain values. */
export class KernelRoute<T = unknown> {
  readonly #contract: Contract;
  readonly #convert: Convert<T>;
  /** Worked out at first use. It is `null` if plain values will not do. */
  #needs: Needs | null | undefined;
  #suited = false;
  #callsUntilSample = 0;

  constructor(contract: Contract, convert: Convert<T>) {
    this.#contract = contract;
    this.#convert = convert;
  }

  /** Whether input like `bytes` is best read this way, or `undefined` if there is too little of it to tell. */
  suits(bytes: Uint8Array, settings: Settings): boolean | undefined {
    if (bytes.length < MIN_BYTES) return undefined;
    if (this.#needs === undefined) {
      this.#needs = needsOf(this.#contract) ?? null;
    }
    return this.#needs !== null && needsNoIndex(settings) &&
      isMostlyWanted(bytes, this.#needs.names);
  }

  /** The value of whole input, unless that takes the index. */
  read(bytes: Uint8Array, settings: Settings): T | Unfit {
    if (bytes.length < MIN_BYTES || this.#needs === null) return UNFIT;
    if (bytes.length >= ALWAYS_SAMPLED_BYTES || --this.#callsUntilSample < 0) {
      this.#suited = this.suits(bytes, settings)!;
      this.#callsUntilSample = CALLS_A_SAMPLE;
    }
    const scan = this.#suited ? scanValue(bytes, settings) : undefined;
    if (scan === undefined) return UNFIT;
    const values = scan.take();
    return this.adopt(values, 1, scan.roundedToInteger, settings)
      ? values[0] as T
      : UNFIT;
  }

  /**
   * Converts what a scan has built, in place, and tells whether all of it fits.
   * The last of every `stride` items is a value; any before that is its name.
   */
  adopt(
    built: unknown[],
    stride: number,
    roundedToInteger: boolean,
    settings: Settings,
  ): boolean {
    if (roundedToInteger && this.#needs!.integers) return false;
    const call = new Converting(settings, true);
    const convert = this.#convert;
    try {
      for (let i = stride - 1; i < built.length; i += stride) {
        if ((built[i] = convert(call, built[i])) === UNFIT) return false;
      }
      return true;
    } catch (error) {
      if (error instanceof JsonError || isLimit(error)) return false;
      throw error;
    }
  }
}
