import {
  checkedContenders,
  type Comparison,
  type Contest,
} from "./comparison.ts";

/**
 * Gives each comparison to `deno bench` as a group, with Ferrule as its
 * baseline. A group's input is built by its first call, which `deno bench`
 * discards as a warm-up, so groups that `--filter` leaves out cost nothing.
 */
export function register(comparisons: Comparison[]): void {
  let current: Comparison | undefined;
  let contest: Contest | undefined;
  let contenders: Map<string, () => unknown>;

  async function switchTo(comparison: Comparison): Promise<void> {
    await contest?.close?.();
    contest = await comparison.prepare();
    contenders = await checkedContenders(comparison, contest);
    current = comparison;
  }

  // `deno bench` cannot take a time that another process measured.
  for (const comparison of comparisons.filter(({ timeOf }) => !timeOf)) {
    for (const contender of ["ferrule", ...comparison.against]) {
      Deno.bench({
        name: `${comparison.name} (${contender})`,
        group: comparison.name,
        baseline: contender === "ferrule",
        async fn() {
          if (current !== comparison) await switchTo(comparison);
          await contenders.get(contender)!();
        },
      });
    }
  }
}
