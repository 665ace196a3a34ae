import { firstInput } from "../kernel/_built_in.ts";
import { kernel } from "../kernel/_kernel.ts";
import { windowValues } from "../kernel/_value_scan.ts";
import { checkContract, codecOf } from "./_base_contract.ts";
import { allParts } from "./_shapes.ts";
import type { Contract } from "./contract.ts";

/**
 * Does now what Ferrule otherwise leaves until it is worth the time: it loads its
 * WebAssembly, and compiles code for `contracts` and all those inside them.
 *
 * Call it at module scope on Cloudflare Workers, which allow both only at start-up.
 * Where they are forbidden it does nothing. No result ever depends on it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t, warmUp } from "@ferrule/core/json";
 *
 * const Order = t.object({ id: t.bigint() });
 * warmUp(Order);
 * assert.deepEqual(Order.deserialize('{"id": 7}'), { id: 7n });
 * ```
 */
export function warmUp(...contracts: Contract[]): void {
  for (const contract of contracts) checkContract(contract, "contracts");
  const wasm = kernel();
  if (wasm) firstInput.left = 0;
  for (const part of contracts.flatMap((root) => allParts(root) ?? root)) {
    codecOf(part, "contracts").warmUp?.();
    if (wasm === undefined || part.shape.kind !== "object") continue;
    // The kernel's objects mostly have all the fields, or just the required ones.
    const named = part.shape.fields.filter(({ rest }) => !rest);
    for (const fields of [named, named.filter(({ required }) => required)]) {
      windowValues(wasm).shapes.generatedMaker(fields.map(({ name }) => name!));
    }
  }
}
