/** `BitArray` against typedfastbitset, which checks no index. */
import assert from "node:assert/strict";
import { TypedFastBitSet } from "typedfastbitset";
import { seededRandom } from "../../_tools/testing.ts";
import { BitArray } from "../../collections/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";

const LENGTH = 1_000_000;

/** The same random bits on both sides. `indexes` is in random order, and may repeat. */
function randomBits(density: number, seed = 1) {
  const random = seededRandom(seed);
  const indexes = Array.from(
    { length: LENGTH * density },
    () => Math.floor(random() * LENGTH),
  );
  const ours = BitArray.from(indexes, { length: LENGTH });
  const theirs = emptyPeer();
  for (const index of indexes) theirs.add(index);
  return { indexes, distinct: new Set(indexes), ours, theirs };
}

/** With all its words from the start, so that it need neither grow nor has any spare. */
function emptyPeer(): TypedFastBitSet {
  return TypedFastBitSet.fromWords(new Uint32Array(LENGTH / 32));
}

function contest(
  ferrule: () => unknown,
  peer: () => unknown,
  expected: unknown,
): Contest {
  return {
    ferrule,
    peers: { typedfastbitset: peer },
    check: (result, contender) => assert.deepEqual(result, expected, contender),
  };
}

/** As `contest`, for work that gives a set of bits. */
function bitsContest(
  ferrule: () => BitArray,
  peer: () => TypedFastBitSet,
  isSet: (index: number) => boolean,
): Contest {
  const expected = [...Array(LENGTH).keys()].filter(isSet);
  return {
    ferrule,
    peers: { typedfastbitset: peer },
    check: (bits) => assert.deepEqual([...bits as BitArray], expected),
  };
}

function set(): Contest {
  const { indexes, distinct } = randomBits(0.5);
  return bitsContest(() => {
    const bits = new BitArray(LENGTH);
    for (let i = 0; i < indexes.length; i++) bits.set(indexes[i]!);
    return bits;
  }, () => {
    const bits = emptyPeer();
    for (let i = 0; i < indexes.length; i++) bits.add(indexes[i]!);
    return bits;
  }, (index) => distinct.has(index));
}

function get(): Contest {
  const { ours, theirs, distinct } = randomBits(0.5);
  const { indexes } = randomBits(0.5, 2);
  return contest(() => {
    let count = 0;
    for (let i = 0; i < indexes.length; i++) if (ours.get(indexes[i]!)) count++;
    return count;
  }, () => {
    let count = 0;
    for (let i = 0; i < indexes.length; i++) {
      if (theirs.has(indexes[i]!)) count++;
    }
    return count;
  }, indexes.filter((index) => distinct.has(index)).length);
}

function count(): Contest {
  const { ours, theirs, distinct } = randomBits(0.5);
  return contest(() => ours.count(), () => theirs.size(), distinct.size);
}

function combine(ours: "and" | "or" | "xor"): Contest {
  const theirs = ({ and: "intersection", or: "union", xor: "change" } as const)[
    ours
  ];
  const [a, b] = [randomBits(0.5), randomBits(0.5, 2)];
  return bitsContest(
    () => a.ours[ours](b.ours),
    () => a.theirs[theirs](b.theirs),
    (index) => {
      const [inA, inB] = [a.distinct.has(index), b.distinct.has(index)];
      return { and: inA && inB, or: inA || inB, xor: inA !== inB }[ours];
    },
  );
}

const oddIn = (indexes: Set<number>) =>
  [...indexes].filter((index) => index & 1).length;

function iterate(density: number): Contest {
  const { ours, theirs, distinct } = randomBits(density);
  return contest(() => {
    let odd = 0;
    for (const index of ours) odd += index & 1;
    return odd;
  }, () => {
    let odd = 0;
    for (const index of theirs) odd += index & 1;
    return odd;
  }, oddIn(distinct));
}

function forEach(density: number): Contest {
  const { ours, theirs, distinct } = randomBits(density);
  return contest(() => {
    let odd = 0;
    ours.forEach((index) => void (odd += index & 1));
    return odd;
  }, () => {
    let odd = 0;
    theirs.forEach((index) => void (odd += index & 1));
    return odd;
  }, oddIn(distinct));
}

function toArray(): Contest {
  const { ours, theirs, distinct } = randomBits(0.1);
  const sorted = [...distinct].sort((a, b) => a - b);
  return contest(() => ours.toArray(), () => theirs.array(), sorted);
}

const contests: Record<string, () => Contest> = {
  set,
  get,
  count,
  and: () => combine("and"),
  or: () => combine("or"),
  xor: () => combine("xor"),
  "for...of, dense": () => iterate(0.5),
  "for...of, sparse": () => iterate(0.005),
  "forEach, dense": () => forEach(0.5),
  "forEach, sparse": () => forEach(0.005),
  toArray,
};

export const comparisons: Comparison[] = Object.entries(contests).map((
  [work, prepare],
) => ({ name: `BitArray ${work}: 1,000,000 bits`, prepare }));
