import { checkedContenders, type Comparison } from "./comparison.ts";

/** Gives each comparison to `deno bench` as a group, with Ferrule as its baseline. */
export async function register(comparisons: Comparison[]): Promise<void> {
  for (const { name: group, prepare } of comparisons) {
    for (const [name, run] of await checkedContenders(await prepare())) {
      const fn = await isAsync(run)
        ? async () => void await run()
        : () => void run();
      Deno.bench({ name, group, baseline: name === "ferrule", fn });
    }
  }
}

async function isAsync(run: () => unknown): Promise<boolean> {
  const result = run();
  await result;
  return result instanceof Promise;
}
