import { checkOptions } from "../../../_internal/argument.ts";
import { checkContract } from "../_base_contract.ts";
import type { Contract, Infer, ObjectContract } from "../contract.ts";
import type { ConfigureOptions } from "../contract_options.ts";
import { DerivableContract, toConfiguration } from "./_object_contract.ts";

/** @internal A contract of the same kind as `C`, whose input type is not known. */
type WithOtherNames<C> = C extends { shape: { kind: "object" } }
  ? ObjectContract<Infer<C>, unknown>
  : C extends { shape: infer Shape extends { kind: "optional" } }
    ? Contract<Infer<C>, unknown> & { readonly shape: Shape }
  : Contract<Infer<C>, unknown>;

/**
 * A copy of a contract with options for every object in it, at any depth and
 * through `t.lazy`. An object's own setting wins. It cannot see into `t.custom`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t } from "@ferrule/core/json";
 *
 * const Order = t.object({ orderId: t.int32(), shipTo: t.object({ zipCode: t.string() }) });
 * assert.equal(
 *   t.configure(Order, { naming: "snake" }).stringify({ orderId: 1, shipTo: { zipCode: "N1" } }),
 *   '{"order_id":1,"ship_to":{"zip_code":"N1"}}',
 * );
 * ```
 */
export function configure<C extends Contract>(
  contract: C,
  options: ConfigureOptions & { naming?: undefined },
): C;
/** As above, with a naming policy, under which the input type is `unknown`. */
export function configure<C extends Contract>(
  contract: C,
  options: ConfigureOptions,
): WithOtherNames<C>;
export function configure(
  contract: Contract,
  options: ConfigureOptions,
): Contract {
  checkOptions("configure a contract", options ?? null, '{ naming: "snake" }');
  const defaults = toConfiguration(options);
  // A recursive contract comes back to itself, and must then find its own copy.
  const copies = new WeakMap<Contract, Contract>();
  function copyOf(part: Contract): Contract {
    let copy = copies.get(checkContract(part, "contract"));
    if (copy === undefined) {
      copy = checkContract(part, "contract").rebuild(copyOf);
      if (copy instanceof DerivableContract) copy = copy.withDefaults(defaults);
      copies.set(part, copy);
    }
    return copy;
  }
  return copyOf(contract);
}
