import { checkInteger } from "../../_internal/argument.ts";
import { checkCollectionOptions } from "../_options.ts";
import { MAX_LENGTH } from "./_arrays.ts";

/** Options for the collections that keep their items in one block. */
export interface CapacityOptions {
  /** How many items fit before the storage first grows. The default is 0. */
  capacity?: number;
}

/** The capacity that `options` asks for. */
export function capacityOf(options: CapacityOptions): number {
  checkCollectionOptions(options);
  const { capacity = 0 } = options;
  checkInteger("create collection", "capacity", capacity, 0, MAX_LENGTH);
  return capacity;
}
