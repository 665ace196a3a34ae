/**
 * Whether fast paths may be taken. A fast path gives the same result as a plain
 * implementation that does the whole job, and docs/architecture.md lists them
 * all. Each one reads this switch, so that the tests can run without them.
 */
export let fastPaths = true;

/** Turns every fast path on or off. Only tests and benchmarks call this. */
export function setFastPaths(enabled: boolean): void {
  fastPaths = enabled;
}
