/**
 * The sorted collections at a million keys. Each side has a loop of its own,
 * since a shared one would be optimised for neither. For numbers the peers get
 * `a - b`, which is faster than their default orders.
 */
import assert from "node:assert/strict";
import { OrderedMap, OrderedSet } from "js-sdsl";
import btree from "sorted-btree";
import { seededRandom } from "../../_tools/testing.ts";
import { SortedDictionary, SortedSet } from "../../collections/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";

// It is CommonJS, whose default export some runtimes unwrap and others do not.
const BTree = btree.default ?? btree;

const COUNT = 1_000_000;
/** How many keys each round of reading asks for. */
const PROBES = 100_000;

interface Keys<K> {
  /** Distinct keys, in the order of insertion. */
  keys: K[];
  compare: (a: K, b: K) => number;
  /** Whether Ferrule is given `compare` too. */
  custom?: boolean;
}

function shuffled<T>(items: T[], seed: number): T[] {
  const random = seededRandom(seed);
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j]!, items[i]!];
  }
  return items;
}

function ascendingNumbers(): Keys<number> {
  const random = seededRandom(1);
  const key = (_: unknown, i: number) => i * 100 + Math.floor(random() * 99);
  return { keys: Array.from({ length: COUNT }, key), compare: (a, b) => a - b };
}

function numbers(): Keys<number> {
  const { keys, compare } = ascendingNumbers();
  return { keys: shuffled(keys, 2), compare };
}

function strings(): Keys<string> {
  const random = seededRandom(3);
  const key = (_: unknown, i: number) =>
    [random().toString(36).slice(2, 8), i].join("-");
  return {
    keys: Array.from({ length: COUNT }, key),
    compare: (a, b) => a < b ? -1 : a > b ? 1 : 0,
  };
}

/** For each side, a function that makes a map from every key to its place in `keys`. */
function fillers<K>({ keys, compare, custom }: Keys<K>) {
  return {
    ours() {
      const map = new SortedDictionary<K, number>(custom ? { compare } : {});
      for (let i = 0; i < COUNT; i++) map.set(keys[i]!, i);
      return map;
    },
    btree() {
      const map = new BTree<K, number>(undefined, compare);
      for (let i = 0; i < COUNT; i++) map.set(keys[i]!, i);
      return map;
    },
    sdsl() {
      const map = new OrderedMap<K, number>([], compare);
      for (let i = 0; i < COUNT; i++) map.setElement(keys[i]!, i);
      return map;
    },
  };
}

function filled<K>(input: Keys<K>) {
  const { ours, btree, sdsl } = fillers(input);
  const places = shuffled([...input.keys.keys()], 4).slice(0, PROBES);
  const probes = places.map((place) => input.keys[place]!);
  return { ours: ours(), btree: btree(), sdsl: sdsl(), places, probes };
}

function expecting(expected: number): Contest["check"] {
  return (result, contender) => assert.equal(result, expected, contender);
}

const sumOf = (items: number[]) => items.reduce((a, b) => a + b);

function insert<K>(input: Keys<K>): Contest {
  const { ours, btree, sdsl } = fillers(input);
  return {
    ferrule: () => ours().size,
    peers: {
      "sorted-btree": () => btree().size,
      "js-sdsl": () => sdsl().size(),
    },
    check: expecting(COUNT),
  };
}

function get<K>(input: Keys<K>): Contest {
  const { ours, btree, sdsl, places, probes } = filled(input);
  return {
    ferrule: () => probes.reduce((sum, key) => sum + ours.get(key)!, 0),
    peers: {
      "sorted-btree": () =>
        probes.reduce((sum, key) => sum + btree.get(key)!, 0),
      "js-sdsl": () =>
        probes.reduce((sum, key) => sum + sdsl.getElementByKey(key)!, 0),
    },
    check: expecting(sumOf(places)),
  };
}

function floor(): Contest {
  const { ours, btree, sdsl, places, probes } = filled(numbers());
  return {
    ferrule: () =>
      probes.reduce((sum, key) => sum + ours.floor(key + 1)![1], 0),
    peers: {
      "sorted-btree": () =>
        probes.reduce(
          (sum, key) => sum + btree.getPairOrNextLower(key + 1)![1],
          0,
        ),
      "js-sdsl": () =>
        probes.reduce(
          (sum, key) => sum + sdsl.reverseLowerBound(key + 1).pointer[1],
          0,
        ),
    },
    check: expecting(sumOf(places)),
  };
}

/** Deletes some keys, then puts them back for the next round. */
function remove(): Contest {
  const { ours, btree, sdsl, probes } = filled(numbers());
  return {
    ferrule() {
      for (const key of probes) ours.delete(key);
      const { size } = ours;
      for (const key of probes) ours.set(key, 0);
      return size;
    },
    peers: {
      "sorted-btree"() {
        for (const key of probes) btree.delete(key);
        const { size } = btree;
        for (const key of probes) btree.set(key, 0);
        return size;
      },
      "js-sdsl"() {
        for (const key of probes) sdsl.eraseElementByKey(key);
        const size = sdsl.size();
        for (const key of probes) sdsl.setElement(key, 0);
        return size;
      },
    },
    check: expecting(COUNT - PROBES),
  };
}

function iterate(): Contest {
  const { ours, btree, sdsl } = filled(numbers());
  return {
    ferrule() {
      let sum = 0;
      for (const entry of ours) sum += entry[1];
      return sum;
    },
    peers: {
      "sorted-btree"() {
        let sum = 0;
        for (const entry of btree.entries()) sum += entry[1];
        return sum;
      },
      "js-sdsl"() {
        let sum = 0;
        for (const entry of sdsl) sum += entry[1];
        return sum;
      },
    },
    check: expecting(COUNT * (COUNT - 1) / 2),
  };
}

function forEach(): Contest {
  const { ours, btree, sdsl } = filled(numbers());
  return {
    ferrule() {
      let odd = 0;
      ours.forEach((value) => void (odd += value & 1));
      return odd;
    },
    peers: {
      "sorted-btree"() {
        let odd = 0;
        btree.forEachPair((_, value) => void (odd += value & 1));
        return odd;
      },
      "js-sdsl"() {
        let odd = 0;
        sdsl.forEach((entry) => void (odd += entry[1] & 1));
        return odd;
      },
    },
    check: expecting(COUNT / 2),
  };
}

/** Of the peers, only js-sdsl finds a key's index in logarithmic time. */
function indexOf(): Contest {
  const { keys, compare } = numbers();
  const ours = SortedSet.from(keys);
  const sdsl = new OrderedSet(keys, compare, true);
  const probes = shuffled([...keys], 5).slice(0, PROBES);
  return {
    ferrule: () => probes.reduce((sum, key) => sum + ours.indexOf(key), 0),
    peers: {
      "js-sdsl": () =>
        probes.reduce((sum, key) => sum + sdsl.find(key).index, 0),
    },
    check: expecting(sumOf(probes.map((key) => Math.floor(key / 100)))),
  };
}

const contests: Record<string, () => Contest> = {
  "SortedDictionary.set, random numbers": () => insert(numbers()),
  "SortedDictionary.set, ascending numbers": () => insert(ascendingNumbers()),
  "SortedDictionary.set, strings": () => insert(strings()),
  "SortedDictionary.set, with compare": () =>
    insert({ ...numbers(), custom: true }),
  "SortedDictionary.get, numbers": () => get(numbers()),
  "SortedDictionary.get, strings": () => get(strings()),
  "SortedDictionary.get, with compare": () =>
    get({ ...numbers(), custom: true }),
  "SortedDictionary.floor": floor,
  "SortedDictionary.delete and set": remove,
  "SortedDictionary, for...of": iterate,
  "SortedDictionary.forEach": forEach,
  "SortedSet.indexOf": indexOf,
};

export const comparisons: Comparison[] = Object.entries(contests).map((
  [work, prepare],
) => ({ name: `${work}: 1,000,000 keys`, prepare }));
