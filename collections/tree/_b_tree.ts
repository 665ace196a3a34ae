/**
 * The storage of the sorted collections: a B+ tree whose nodes count their
 * entries, so that an entry is found by index as it is by key. `BTree`
 * searches, `TreeNode` splits and merges, and `RangeIterator` steps along the
 * leaves.
 *
 * - Entries lie in the leaves, which are all at one depth.
 * - A branch holds the greatest key under each child. It never keeps a key that
 *   was removed, since the key's owner may then change it.
 * - A change compares on its way down and moves things on its way back up. So a
 *   `compare` that throws leaves the tree as it was.
 */

import { checkOptions, typeError } from "../../_internal/argument.ts";
import { fastPaths } from "../../_internal/fast_paths.ts";
import { relativeIndex } from "../array/_arrays.ts";
import { changedError, compareOf, IteratorBase } from "../base/_collection.ts";
import type { Table } from "../table/_table.ts";
import {
  type KeyKind,
  kindOf,
  type RangeOptions,
  searchByDefault,
  type SortedOptions,
  unorderedError,
} from "./_order.ts";

/**
 * The most keys in a node. Fewer make the tree deeper, and more make each
 * insertion move more.
 */
export const MAX_KEYS = 128;
/**
 * The fewest keys in any node but the root. It is well under half of the most,
 * so a node that has just been split is not merged by the next removal.
 */
export const MIN_KEYS = 32;

/** Makes a result of one entry: the key, the value or the pair. */
type Select<K, V, U> = (key: K, value: V) => U;

/** The tree as a whole. It makes every comparison, and its nodes make none. */
export class BTree<K, V> implements Table<K, V> {
  readonly comparer: SortedOptions<K>["compare"];
  #root: TreeNode<K>;
  #version = 0;
  /** The kind of all the keys, unless the tree is empty or has a `compare`. */
  #kind: KeyKind | undefined;

  constructor(options: SortedOptions<K>, holds: "keys" | "entries") {
    this.comparer = compareOf("create collection", options);
    if (!this.comparer && (options as { comparer?: unknown }).comparer) {
      throw new TypeError(
        'Cannot create collection: "comparer" gives no order; pass "compare"',
      );
    }
    this.#root = new TreeNode([], holds === "entries" ? [] : undefined, true);
  }

  get root(): TreeNode<K> {
    return this.#root;
  }

  /** A number that differs after any addition or removal. */
  get version(): number {
    return this.#version;
  }

  get size(): number {
    return this.#root.size;
  }

  has(key: K): boolean {
    const leaf = this.#leafFor(key);
    return leaf !== undefined && this.#search(leaf.keys, key) >= 0;
  }

  get(key: K): V | undefined {
    const leaf = this.#leafFor(key);
    if (leaf === undefined) return undefined;
    const index = this.#search(leaf.keys, key);
    return index < 0 ? undefined : leaf.items![index] as V;
  }

  set(key: K, value: V): void {
    this.#checkKey("add key", "key", key);
    if (this.comparer === undefined) {
      this.#kind ??= kindOf(key);
      // As in Map, -0 is stored as 0.
      if (key === 0) key = 0 as K;
    }
    const root = this.#root;
    // A fast path for keys that come in ascending order, which need no search.
    if (fastPaths && this.#isGreatest(key)) root.append(key, value);
    else if (!this.#insert(root, key, value)) return;
    this.#version++;
    if (root.keys.length > MAX_KEYS) {
      this.#root = new TreeNode([root.lastKey], [root], false);
      this.#root.splitChild(0, root.keys.length >> 1);
    }
  }

  getOrAdd(key: K, create: (key: K) => V): V {
    this.#checkKey("add key", "key", key);
    const stored = this.get(key);
    if (stored !== undefined || this.has(key)) return stored!;
    const value = create(key);
    this.set(key, value);
    return value;
  }

  delete(key: K): boolean {
    const root = this.#root;
    if (!this.#isOrdered(key) || !this.#remove(root, key)) return false;
    this.#version++;
    if (root.size === 0) this.#kind = undefined;
    if (!root.isLeaf && root.keys.length === 1) this.#root = root.child(0);
    return true;
  }

  clear(): void {
    if (this.size === 0) return;
    const [leaf] = this.#root.leafAt(0);
    this.#root = new TreeNode([], leaf.items && [], true);
    this.#kind = undefined;
    this.#version++;
  }

  /** The index of `key`, or -1. */
  indexOf(key: K): number {
    return this.#isOrdered(key) ? Math.max(this.#rank(key), -1) : -1;
  }

  /** The entry at `index`, counted from the end if negative. */
  at<U>(index: number, select: Select<K, V, U>): U | undefined {
    index = relativeIndex(index, this.size);
    if (index < 0) return undefined;
    const [leaf, offset] = this.#root.leafAt(index);
    return leaf.entry(offset, select);
  }

  /** The entry of the least key that is not less than `key`. */
  ceiling<U>(key: K, select: Select<K, V, U>): U | undefined {
    this.#checkKey("find ceiling", "key", key);
    const leaf = this.#leafFor(key);
    if (leaf === undefined) return undefined;
    const index = placeOf(this.#search(leaf.keys, key));
    return index < leaf.size ? leaf.entry(index, select) : undefined;
  }

  /** The entry of the greatest key that is not greater than `key`. */
  floor<U>(key: K, select: Select<K, V, U>): U | undefined {
    this.#checkKey("find floor", "key", key);
    let node = this.#root;
    // The nearest subtree to the left, for when all of the leaf is too great.
    let before: TreeNode<K> | undefined;
    while (!node.isLeaf) {
      const index = this.#childFor(node, key);
      if (index > 0) before = node.child(index - 1);
      node = node.child(index);
    }
    const found = this.#search(node.keys, key);
    const index = found < 0 ? ~found - 1 : found;
    if (index >= 0) return node.entry(index, select);
    if (before === undefined) return undefined;
    while (!before.isLeaf) before = before.child(before.keys.length - 1);
    return before.entry(before.size - 1, select);
  }

  iterate<U>(select: Select<K, V, U>): IteratorObject<U, undefined> {
    return this.range({}, select);
  }

  /**
   * Calls `visit` with each entry. This is a fast path, which loops over each
   * leaf instead of stepping an iterator.
   */
  forEach(visit: (key: K, value: V) => void): void {
    this.#visitAll(this.#root, visit, this.#version);
  }

  /** Iterates over the entries between two bounds. */
  range<U>(
    options: RangeOptions<K>,
    select: Select<K, V, U>,
  ): IteratorObject<U, undefined> {
    checkOptions("take range", options, "{ from, to }");
    const { from, to, reverse = false } = options;
    if (typeof reverse !== "boolean") {
      throw typeError("take range", "reverse", reverse, "a boolean");
    }
    const start = this.#indexOfBound("from", from) ?? 0;
    const end = this.#indexOfBound("to", to) ?? this.size;
    const range = { start, end: Math.max(start, end), reverse };
    return new RangeIterator(this, range, select);
  }

  #visitAll(
    node: TreeNode<K>,
    visit: (key: K, value: V) => void,
    version: number,
  ): void {
    const { keys, items, isLeaf } = node;
    for (let i = 0; i < keys.length; i++) {
      if (isLeaf) visit(keys[i]!, items?.[i] as V);
      else this.#visitAll(node.child(i), visit, version);
      if (this.#version !== version) throw changedError("continue iteration");
    }
  }

  #indexOfBound(name: string, bound: K | undefined): number | undefined {
    if (bound === undefined) return undefined;
    this.#checkKey("take range", name, bound);
    return placeOf(this.#rank(bound));
  }

  /** Whether `key` can be compared with the keys that are present. */
  #isOrdered(key: K): boolean {
    if (this.comparer !== undefined) return true;
    const kind = kindOf(key);
    return kind !== undefined && kind === (this.#kind ?? kind);
  }

  #checkKey(action: string, name: string, key: K): void {
    if (!this.#isOrdered(key)) {
      throw unorderedError(action, name, key, this.#kind);
    }
  }

  /** What `compare` gives, once it is seen to be an order and to have changed nothing. */
  #compare(a: K, b: K): number {
    const { comparer: compare, version } = this;
    const order = compare!(a, b);
    if (this.#version !== version) throw changedError("compare keys");
    if (typeof order === "number" && order === order) return order;
    // Subtracting an infinity from itself gives NaN.
    if (order !== order && a === b) return 0;
    throw orderError(order);
  }

  /** Whether `key` comes after all that are present, as each new timestamp or id does. */
  #isGreatest(key: K): boolean {
    if (this.size === 0) return true;
    const { lastKey } = this.#root;
    return this.comparer ? this.#compare(lastKey, key) < 0 : lastKey < key;
  }

  /** The index of `key` in `keys`, or else the `~` of where it would go. */
  #search(keys: K[], key: K): number {
    if (this.comparer === undefined) return searchByDefault(keys, key);
    let low = 0;
    let high = keys.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = this.#compare(keys[middle]!, key);
      if (order < 0) low = middle + 1;
      else if (order > 0) high = middle;
      else return middle;
    }
    return ~low;
  }

  /** The index of the child of `branch` under which `key` is, or would go. */
  #childFor(branch: TreeNode<K>, key: K): number {
    const { keys } = branch;
    return Math.min(placeOf(this.#search(keys, key)), keys.length - 1);
  }

  /** The leaf in which `key` is or would go, if it has a place in the order. */
  #leafFor(key: K): TreeNode<K> | undefined {
    if (!this.#isOrdered(key)) return undefined;
    let node = this.#root;
    while (!node.isLeaf) node = node.child(this.#childFor(node, key));
    return node;
  }

  /** The index of `key` among all the keys, or else the `~` of where it would go. */
  #rank(key: K): number {
    let before = 0;
    let node = this.#root;
    while (!node.isLeaf) {
      const index = this.#childFor(node, key);
      before += node.sizeBefore(index);
      node = node.child(index);
    }
    const found = this.#search(node.keys, key);
    return found < 0 ? found - before : found + before;
  }

  /**
   * Sets an entry under `node`, and returns whether it is new. `node` may end
   * up too full.
   */
  #insert(node: TreeNode<K>, key: K, value: V): boolean {
    if (node.isLeaf) {
      const found = this.#search(node.keys, key);
      if (found >= 0) {
        if (node.items) node.items[found] = value;
        return false;
      }
      node.insert(~found, key, value);
    } else {
      const index = this.#childFor(node, key);
      const child = node.child(index);
      if (!this.#insert(child, key, value)) return false;
      node.keys[index] = child.lastKey;
      const count = child.keys.length;
      if (count > MAX_KEYS) node.splitChild(index, count >> 1);
    }
    node.size++;
    return true;
  }

  /** Removes an entry from under `node`, and returns whether it was there. `node` may end up too empty. */
  #remove(node: TreeNode<K>, key: K): boolean {
    const found = this.#search(node.keys, key);
    if (node.isLeaf) {
      if (found < 0) return false;
      node.remove(found);
    } else {
      const index = placeOf(found);
      if (index === node.keys.length) return false;
      const child = node.child(index);
      if (!this.#remove(child, key)) return false;
      node.keys[index] = child.lastKey;
      if (child.keys.length < MIN_KEYS) node.refillChild(index);
    }
    node.size--;
    return true;
  }
}

/** Where a key is or would go, from the result of a search. */
function placeOf(found: number): number {
  return found < 0 ? ~found : found;
}

/** Taking such a result for zero would silently merge two keys. */
function orderError(order: unknown): Error {
  return typeof order === "number"
    ? new RangeError(
      'Cannot compare keys: "compare" gave NaN, which is no order',
    )
    : typeError("compare keys", "compare(a, b)", order, "a number");
}

/**
 * A node of a `BTree`, with its keys in ascending order.
 *
 * A leaf holds entries: `items[i]` is the value of `keys[i]`. In a branch,
 * `items[i]` is a child, and `keys[i]` is the greatest key under that child.
 * Nothing here compares keys, so no callback is called while a node changes.
 */
export class TreeNode<K, Item = unknown> {
  readonly keys: K[];
  /** Absent in a leaf of a set. */
  readonly items: Item[] | undefined;
  readonly isLeaf: boolean;
  /** How many entries lie in and under this node. */
  size: number;

  constructor(keys: K[], items: Item[] | undefined, isLeaf: boolean) {
    this.keys = keys;
    this.items = items;
    this.isLeaf = isLeaf;
    this.size = isLeaf ? keys.length : this.sizeBefore(keys.length);
  }

  get lastKey(): K {
    return this.keys[this.keys.length - 1]!;
  }

  child(index: number): TreeNode<K> {
    return this.items![index] as TreeNode<K>;
  }

  /** What `select` makes of one entry of a leaf. */
  entry<V, U>(index: number, select: Select<K, V, U>): U {
    return select(this.keys[index]!, this.items?.[index] as V);
  }

  /** The leaf that holds the entry `index` of those under this node, and where in it. */
  leafAt(index: number): [leaf: TreeNode<K>, offset: number] {
    if (this.isLeaf) return [this, index];
    let i = 0;
    while (index >= this.child(i).size) index -= this.child(i++).size;
    return this.child(i).leafAt(index);
  }

  /** How many entries lie under the children before `index`. */
  sizeBefore(index: number): number {
    let size = 0;
    for (let i = 0; i < index; i++) size += this.child(i).size;
    return size;
  }

  /** Adds an entry after all those under this node, which may end up too full. */
  append(key: K, value: unknown): void {
    const { keys } = this;
    this.size++;
    if (this.isLeaf) {
      keys.push(key);
      this.items?.push(value as Item);
      return;
    }
    const last = keys.length - 1;
    const child = this.child(last);
    child.append(key, value);
    keys[last] = key;
    // Keys that come in ascending order never return to the left part, so fill it.
    const count = child.keys.length;
    if (count > MAX_KEYS) this.splitChild(last, count - MIN_KEYS);
  }

  /** Adds a key with its item, and leaves `size` to the caller. */
  insert(index: number, key: K, item: Item): void {
    const { keys, items } = this;
    // These loops and those of `remove` beat `splice`, which allocates its result.
    keys.push(key);
    for (let i = keys.length - 1; i > index; i--) keys[i] = keys[i - 1]!;
    keys[index] = key;
    if (items === undefined) return;
    items.push(item);
    for (let i = items.length - 1; i > index; i--) items[i] = items[i - 1]!;
    items[index] = item;
  }

  /** Removes a key with its item, and leaves `size` to the caller. */
  remove(index: number): void {
    const { keys, items } = this;
    for (let i = index + 1; i < keys.length; i++) keys[i - 1] = keys[i]!;
    keys.pop();
    if (items === undefined) return;
    for (let i = index + 1; i < items.length; i++) items[i - 1] = items[i]!;
    items.pop();
  }

  /** Moves the keys of a child from `at` on to a new child after it. */
  splitChild(index: number, at: number): void {
    const left = this.child(index);
    const right = new TreeNode(
      left.keys.splice(at),
      left.items?.splice(at),
      left.isLeaf,
    );
    left.size -= right.size;
    this.keys[index] = left.lastKey;
    this.insert(index + 1, right.lastKey, right as Item);
  }

  /** Joins a child that has too few keys with a neighbour, or shares their keys out evenly. */
  refillChild(index: number): void {
    if (index > 0) index--;
    const left = this.child(index);
    const right = this.child(index + 1);
    left.keys.push(...right.keys);
    left.items?.push(...right.items!);
    left.size += right.size;
    this.remove(index + 1);
    this.keys[index] = left.lastKey;
    const count = left.keys.length;
    if (count > MAX_KEYS) this.splitChild(index, count >> 1);
  }
}

/**
 * Iterates over consecutive entries of a tree, and throws once the tree has
 * changed. It does the job of a `CheckedIterator` without the calls to closures,
 * which take longer than stepping along a leaf does.
 *
 * Leaves are not linked to each other: the next is found from the root, by index.
 */
class RangeIterator<K, V, U> extends IteratorBase<U> {
  readonly #tree: BTree<K, V>;
  readonly #version: number;
  readonly #select: Select<K, V, U>;
  readonly #step: 1 | -1;
  /** The index of the next entry, and the index at which to stop. */
  #index: number;
  readonly #stop: number;
  #leaf: TreeNode<K>;
  /** Where the next entry is in `#leaf`, unless that is outside it. */
  #offset = -1;
  #finished = false;

  /** Gives the entries from the index `start` up to `end`, in either direction. */
  constructor(
    tree: BTree<K, V>,
    { start, end, reverse }: { start: number; end: number; reverse: boolean },
    select: Select<K, V, U>,
  ) {
    super();
    this.#tree = tree;
    this.#version = tree.version;
    this.#select = select;
    this.#step = reverse ? -1 : 1;
    this.#index = reverse ? end - 1 : start;
    this.#stop = reverse ? start - 1 : end;
    this.#leaf = tree.root;
  }

  override next(): IteratorResult<U, undefined> {
    if (this.#tree.version !== this.#version && !this.#finished) {
      throw changedError("continue iteration");
    }
    const done = this.#index === this.#stop;
    let value: U | undefined;
    if (done) this.#finished = true;
    else {
      if (this.#offset < 0 || this.#offset === this.#leaf.size) this.#seek();
      value = this.#leaf.entry(this.#offset, this.#select);
      this.#offset += this.#step;
      this.#index += this.#step;
    }
    // One literal for both outcomes lets the engine drop the allocation.
    return { value, done } as IteratorResult<U, undefined>;
  }

  #seek(): void {
    [this.#leaf, this.#offset] = this.#tree.root.leafAt(this.#index);
  }
}
