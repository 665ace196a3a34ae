/** Ferrule and its peers on one piece of work. */
export interface Comparison {
  /** The work, such as `"JsonDocument.parse: twitter.json"`. */
  name: string;
  /** The names of the peers, which are known before any input is built. */
  against: string[];
  /** Builds the input. It runs only when the comparison is chosen. */
  prepare(): Contest | Promise<Contest>;
  /** For work that is timed in another process: the milliseconds that a result reports. */
  timeOf?(result: unknown): number;
}

/** A comparison that is ready to run. Each contender may return a promise. */
export interface Contest {
  ferrule(): unknown;
  /** In the order of `against`. */
  peers: (() => unknown)[];
  /** Throws unless `result` is right. `contender` is `"ferrule"` or a peer's name. */
  check(result: unknown, contender: string): void | Promise<void>;
  /** Ends whatever `prepare` started, such as another process. */
  close?(): Promise<void>;
}

/** The contenders of a contest by name, Ferrule first, each with its result checked. */
export async function checkedContenders(
  { against }: Comparison,
  contest: Contest,
  isChosenPeer: (name: string) => boolean = () => true,
): Promise<Map<string, () => unknown>> {
  const contenders = new Map([["ferrule", contest.ferrule]]);
  against.forEach((name, index) => {
    if (isChosenPeer(name)) contenders.set(name, contest.peers[index]!);
  });
  for (const [name, run] of contenders) await contest.check(await run(), name);
  return contenders;
}
