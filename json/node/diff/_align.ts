// Lines up the items of two arrays. It sees only indexes, through `Items`.
//
// The fewest edits are found by the furthest-reaching search of Myers ("An
// O(ND) Difference Algorithm and Its Variations"), with Ukkonen's substitution
// as a third edit. Its cost grows with the square of the edits, so it is cut
// off before that passes linear time. `align` tries, in this order:
//
// 1. A short search, which is enough for most changes.
// 2. Pairing items by position, if a sample shows none to have moved.
// 3. A long search.
// 4. As in patience diff, pairing the items that occur once in each array, with
//    short searches in between.
//
// Steps 2 and 4 may miss the fewest edits, but never pair items that differ.

/** A stretch of the old array, and the stretch of the new one that takes its place. */
export interface Hunk {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** What is asked about the item at `i` of the old array and at `j` of the new. */
export interface Items {
  match(i: number, j: number): boolean;
  /** Whether putting one for the other is a single edit, and not a removal and an addition. */
  replaceable(i: number, j: number): boolean;
  /** Hashes that are equal for items that match, if there are such. */
  hashes?: { ofOld(i: number): number; ofNew(j: number): number };
}

/** The `length` items before `i` in the old array match those before `j` in the new. */
interface Match {
  readonly i: number;
  readonly j: number;
  readonly length: number;
}

/** A way through both arrays: that of `previous`, one more edit, and the items that match after that. */
interface EditPath extends Match {
  readonly previous: EditPath | undefined;
}

/** The most edits in a short search. A long search adds the square root of the number of items to that. */
const SHORT_SEARCH_EDITS = 32;
/** A search stops after this many comparisons for each item, which only repetitive items reach. */
const COMPARISONS_PER_ITEM = 32;
/** How many of the items that differ in place are looked for in other places. */
const SAMPLED_ITEMS = 4;
/** Stands for the index of a hash that several items have. */
const REPEATED = -1;

/** The parts of `whole` that differ, in order. The items between them match in pairs. */
export function align(whole: Hunk, items: Items): Hunk[] {
  const middle = trim(whole, items);
  const short = search(middle, items, SHORT_SEARCH_EDITS);
  if (reachesEnd(short, middle)) return split(middle, matchesOf(short));
  const inPlace = split(middle, matchesInPlace(middle, items));
  if (!seemsToHaveMoved(inPlace, items)) return inPlace;
  const maxEdits = SHORT_SEARCH_EDITS + Math.sqrt(sizeOf(middle));
  const long = search(middle, items, maxEdits);
  if (reachesEnd(long, middle)) return split(middle, matchesOf(long));
  return split(middle, uniqueMatches(middle, items))
    .flatMap((part) => alignInStages(part, items));
}

function sizeOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return oldEnd - oldStart + newEnd - newStart;
}

function reachesEnd({ i, j }: EditPath, { oldEnd, newEnd }: Hunk): boolean {
  return i === oldEnd && j === newEnd;
}

/** A hunk less the items that match at its start and at its end. */
function trim(hunk: Hunk, items: Items): Hunk {
  let { oldStart, oldEnd, newStart, newEnd } = hunk;
  while (
    oldStart < oldEnd && newStart < newEnd && items.match(oldStart, newStart)
  ) {
    oldStart++;
    newStart++;
  }
  while (
    oldStart < oldEnd && newStart < newEnd &&
    items.match(oldEnd - 1, newEnd - 1)
  ) {
    oldEnd--;
    newEnd--;
  }
  return { oldStart, oldEnd, newStart, newEnd };
}

/** The shortest path through a trimmed hunk, or if that is too long to find, the one that got furthest. */
function search(hunk: Hunk, items: Items, maxEdits: number): EditPath {
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  let furthest: EditPath = {
    i: oldStart,
    j: newStart,
    length: 0,
    previous: undefined,
  };
  if (oldStart === oldEnd || newStart === newEnd) {
    return { i: oldEnd, j: newEnd, length: 0, previous: furthest };
  }
  let comparisons = COMPARISONS_PER_ITEM * sizeOf(hunk);
  // The furthest path for each surplus of additions over removals, from `-edits` up.
  let paths: (EditPath | undefined)[] = [furthest];
  for (let edits = 1; edits <= maxEdits && comparisons > 0; edits++) {
    const next: (EditPath | undefined)[] = [];
    for (let k = 0; k <= 2 * edits; k++) {
      const beforeReplacement = k >= 1 ? paths[k - 1] : undefined;
      const beforeAddition = k >= 2 ? paths[k - 2] : undefined;
      const previous = pathToExtend(
        hunk,
        items,
        beforeReplacement,
        beforeAddition,
        paths[k],
      );
      if (previous === undefined) {
        next.push(beforeReplacement);
        continue;
      }
      // Only an addition uses up no item of the old array.
      const start = previous === beforeAddition ? previous.i : previous.i + 1;
      let i = start;
      let j = newStart + (i - oldStart) + (k - edits);
      for (; i < oldEnd && j < newEnd && items.match(i, j); i++) j++;
      comparisons -= i - start + 1;
      const path = { i, j, length: i - start, previous };
      if (reachesEnd(path, hunk)) return path;
      if (i + j > furthest.i + furthest.j) furthest = path;
      next.push(path);
    }
    paths = next;
  }
  return furthest;
}

/**
 * Of the three paths that one more edit would bring to the same surplus, the
 * one that then stands furthest into the old array. It is `undefined` if none
 * can get further than `beforeReplacement`, which has that surplus already.
 */
function pathToExtend(
  { oldEnd, newEnd }: Hunk,
  items: Items,
  beforeReplacement: EditPath | undefined,
  beforeAddition: EditPath | undefined,
  beforeRemoval: EditPath | undefined,
): EditPath | undefined {
  let best: EditPath | undefined;
  let reach = -1;
  if (beforeReplacement) {
    const { i, j } = beforeReplacement;
    if (i < oldEnd && j < newEnd && items.replaceable(i, j)) {
      best = beforeReplacement;
    }
    reach = best ? i + 1 : i;
  }
  if (beforeAddition && beforeAddition.j < newEnd && beforeAddition.i > reach) {
    best = beforeAddition;
    reach = beforeAddition.i;
  }
  return beforeRemoval && beforeRemoval.i < oldEnd && beforeRemoval.i >= reach
    ? beforeRemoval
    : best;
}

/** The matches along a path, in order. */
function matchesOf(path: EditPath | undefined): Match[] {
  const matches: Match[] = [];
  for (let last = path; last; last = last.previous) {
    if (last.length > 0) matches.push(last);
  }
  return matches.reverse();
}

/** The parts of a hunk that lie between ascending matches. */
function split(hunk: Hunk, matches: readonly Match[]): Hunk[] {
  const parts: Hunk[] = [];
  let { oldStart, newStart } = hunk;
  const end = { i: hunk.oldEnd, j: hunk.newEnd, length: 0 };
  for (const { i, j, length } of [...matches, end]) {
    const oldEnd = i - length;
    const newEnd = j - length;
    if (oldEnd > oldStart || newEnd > newStart) {
      parts.push({ oldStart, oldEnd, newStart, newEnd });
    }
    oldStart = i;
    newStart = j;
  }
  return parts;
}

/** The items that match at the same distance from the start of a hunk. */
function matchesInPlace(hunk: Hunk, items: Items): Match[] {
  const { oldStart, oldEnd, newStart, newEnd } = hunk;
  const matches: Match[] = [];
  for (let i = oldStart, j = newStart; i < oldEnd && j < newEnd; i++, j++) {
    const start = i;
    for (; i < oldEnd && j < newEnd && items.match(i, j); i++) j++;
    if (i > start) matches.push({ i, j, length: i - start });
  }
  return matches;
}

/** Whether one of a few old items, spread evenly over the hunks, is among their new items. */
function seemsToHaveMoved(hunks: readonly Hunk[], items: Items): boolean {
  const isAmongNew = (i: number): boolean =>
    hunks.some(({ newStart, newEnd }) => {
      for (let j = newStart; j < newEnd; j++) {
        if (items.match(i, j)) return true;
      }
      return false;
    });
  const count = hunks.reduce(
    (sum, hunk) => sum + hunk.oldEnd - hunk.oldStart,
    0,
  );
  const stride = Math.ceil(count / SAMPLED_ITEMS);
  let skip = stride >> 1;
  for (const { oldStart, oldEnd } of hunks) {
    let i = oldStart + skip;
    for (; i < oldEnd; i += stride) if (isAmongNew(i)) return true;
    skip = i - oldEnd;
  }
  return false;
}

/** Aligns a hunk by short searches, each from the last match of the one before, until one finds none. */
function alignInStages(hunk: Hunk, items: Items): Hunk[] {
  const middle = trim(hunk, items);
  const matches: Match[] = [];
  for (let rest = middle;;) {
    const path = search(rest, items, SHORT_SEARCH_EDITS);
    const found = matchesOf(path);
    matches.push(...found);
    const last = found.at(-1);
    if (!last || reachesEnd(path, rest)) return split(middle, matches);
    rest = { ...rest, oldStart: last.i, newStart: last.j };
  }
}

/** As many of the items that occur once on each side as are in the same order on both. */
function uniqueMatches(hunk: Hunk, items: Items): Match[] {
  const { hashes } = items;
  if (hashes === undefined) return [];
  const oldPlaces = placesByHash(hunk.oldStart, hunk.oldEnd, hashes.ofOld);
  const newPlaces = placesByHash(hunk.newStart, hunk.newEnd, hashes.ofNew);
  // A longest ascending subsequence: `ends[n]` is the lowest-ending path of `n + 1` matches.
  const ends: EditPath[] = [];
  for (const [hash, i] of oldPlaces) {
    const j = newPlaces.get(hash) ?? REPEATED;
    if (i === REPEATED || j === REPEATED || !items.match(i, j)) continue;
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (ends[middle]!.j <= j) low = middle + 1;
      else high = middle;
    }
    ends[low] = { i: i + 1, j: j + 1, length: 1, previous: ends[low - 1] };
  }
  return matchesOf(ends.at(-1));
}

/** The index of the item with each hash, in ascending order, or `REPEATED`. */
function placesByHash(
  start: number,
  end: number,
  hashAt: (index: number) => number,
): Map<number, number> {
  const places = new Map<number, number>();
  for (let index = start; index < end; index++) {
    const hash = hashAt(index);
    places.set(hash, places.has(hash) ? REPEATED : index);
  }
  return places;
}
