import { NEEDS_FAST_PATHS } from "../../_tools/testing.ts";
import { kernel } from "./_kernel.ts";

/** Options for a test of the kernel itself, which skip it where there is none. */
export const NEEDS_KERNEL: { skip: string | false } = {
  skip: typeof WebAssembly === "undefined"
    ? "there is no WebAssembly"
    : NEEDS_FAST_PATHS.skip,
};

/** With a named encoding, even tiny input goes to the kernel and not to `JSON.parse`. */
export const BY_KERNEL = { encoding: "utf-8" };

/** How many bytes the kernel scans during `action`, for an index and for values. */
export async function bytesScanned(
  action: () => unknown,
): Promise<{ index: number; values: number }> {
  const { scanned } = kernel()!;
  const { index, values } = scanned;
  await action();
  return { index: scanned.index - index, values: scanned.values - values };
}
