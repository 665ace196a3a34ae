// All that the layers above use of `contract/`, beside its public files. None of
// it brings the builders or their codecs into a bundle.

export type { BaseContract } from "./_base_contract.ts";
export {
  type ObjectShape,
  type TaggedShape,
  tagOfVariant,
  WIRE_TAG_KEY,
} from "./_shapes.ts";
export { formatFor, override } from "./codec/_number_handling.ts";
export type { Conversion } from "./kernel_route/_conversion.ts";
export type { KernelRoute } from "./kernel_route/_route.ts";
