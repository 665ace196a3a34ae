import { checkedContenders, type Comparison } from "./comparison.ts";

/** How many times as fast as one peer Ferrule was. */
export interface Ratio {
  work: string;
  peer: string;
  ratio: number;
  /** Ferrule's median time for one run. */
  milliseconds: number;
}

/** How long each contender is warmed up and timed. */
export interface Effort {
  warmUpMs: number;
  sampleMs: number;
  rounds: number;
  /** A peer whose rounds have taken this long sits out the rest. */
  budgetMs: number;
}

export const THOROUGH: Effort = {
  warmUpMs: 200,
  sampleMs: 50,
  rounds: 9,
  budgetMs: 4000,
};
export const QUICK: Effort = {
  warmUpMs: 100,
  sampleMs: 20,
  rounds: 5,
  budgetMs: 400,
};

/** Keeps each result reachable, so that the engine cannot drop the work. */
const sink: unknown[] = [];

async function time(run: () => unknown, repeats: number): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) {
    const result = run();
    sink[0] = result instanceof Promise ? await result : result;
  }
  return (performance.now() - start) / repeats;
}

/** Warms `run` up and returns how many repeats fill one sample. */
async function calibrate(run: () => unknown, effort: Effort): Promise<number> {
  const deadline = performance.now() + effort.warmUpMs;
  let repeats = 1;
  do {
    const fit = Math.ceil(effort.sampleMs / await time(run, repeats));
    repeats = Math.min(fit, repeats * 4);
  } while (performance.now() < deadline);
  return repeats;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/**
 * Times the contenders in turn, round after round, and takes the median of
 * each round's ratio, so that a noisy moment hits both sides alike.
 */
export async function measure(
  comparison: Comparison,
  { effort, isChosenPeer }: {
    effort: Effort;
    isChosenPeer(name: string): boolean;
  },
): Promise<Ratio[]> {
  const { timeOf } = comparison;
  const contest = await comparison.prepare();
  const contenders = [];
  for (
    const [name, run] of await checkedContenders(
      comparison,
      contest,
      isChosenPeer,
    )
  ) {
    contenders.push({
      name,
      run,
      repeats: timeOf ? 1 : await calibrate(run, effort),
      times: [] as number[],
    });
  }
  for (let round = 0; round < effort.rounds; round++) {
    const peers = contenders.slice(1).filter(({ times, repeats }) =>
      repeats * times.reduce((sum, ms) => sum + ms, 0) < effort.budgetMs
    );
    if (peers.length === 0) break;
    const playing = [contenders[0]!, ...peers];
    // The order alternates, so that nobody always pays for the same neighbour's garbage.
    if (round % 2 === 1) playing.reverse();
    for (const { run, repeats, times } of playing) {
      times.push(timeOf ? timeOf(await run()) : await time(run, repeats));
    }
  }
  await contest.close?.();
  const ours = contenders[0]!.times;
  return contenders.slice(1).map(({ name, times }) => ({
    work: comparison.name,
    peer: name,
    ratio: median(times.map((theirs, round) => theirs / ours[round]!)),
    milliseconds: median(ours),
  }));
}
