/** Ferrule and its peers on one piece of work. */
export interface Comparison {
  /** The work, such as `"JsonDocument.parse: twitter.json"`. */
  name: string;
  /** Builds the input. It runs only when the comparison is chosen. */
  prepare(): Contest | Promise<Contest>;
}

/** A comparison that is ready to run. Each contender may return a promise. */
export interface Contest {
  ferrule(): unknown;
  peers: Record<string, () => unknown>;
  /** Throws unless `result` is right. `contender` is `"ferrule"` or a peer's name. */
  check(result: unknown, contender: string): void | Promise<void>;
  /** Ends whatever `prepare` started, such as another process. */
  close?(): Promise<void>;
}

/** Every contender of a contest, Ferrule first, each with its result checked. */
export async function checkedContenders(
  contest: Contest,
  isChosenPeer: (name: string) => boolean = () => true,
): Promise<[name: string, run: () => unknown][]> {
  const contenders = Object.entries({
    ferrule: contest.ferrule,
    ...contest.peers,
  }).filter(([name]) => name === "ferrule" || isChosenPeer(name));
  for (const [name, run] of contenders) await contest.check(await run(), name);
  return contenders;
}
