import { checkedContenders, type Comparison } from "./comparison.ts";

/** How many times as fast as one peer Ferrule was. */
export interface Ratio {
  work: string;
  peer: string;
  ratio: number;
  /** Ferrule's median time for one run. */
  milliseconds: number;
}

const WARM_UP_MS = 200;
const SAMPLE_MS = 50;
const ROUNDS = 9;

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
async function calibrate(run: () => unknown): Promise<number> {
  const deadline = performance.now() + WARM_UP_MS;
  let repeats = 1;
  do {
    const fit = Math.ceil(SAMPLE_MS / await time(run, repeats));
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
export async function measure(comparison: Comparison): Promise<Ratio[]> {
  const lanes = [];
  for (
    const [name, run] of await checkedContenders(await comparison.prepare())
  ) {
    lanes.push({
      name,
      run,
      repeats: await calibrate(run),
      times: [] as number[],
    });
  }
  for (let round = 0; round < ROUNDS; round++) {
    // The order alternates, so that nobody always pays for the same neighbour's garbage.
    for (const lane of round % 2 === 0 ? lanes : lanes.toReversed()) {
      lane.times.push(await time(lane.run, lane.repeats));
    }
  }
  const ours = lanes[0]!.times;
  return lanes.slice(1).map(({ name, times }) => ({
    work: comparison.name,
    peer: name,
    ratio: median(times.map((theirs, round) => theirs / ours[round]!)),
    milliseconds: median(ours),
  }));
}
