import { checkOptions, typeError } from "../../_internal/argument.ts";
import { changedError } from "../_iteration.ts";
import { compareOf } from "../_options.ts";
import { relativeIndex } from "../array/_arrays.ts";
import type { Table } from "../table/_table.ts";
import {
  type KeyKind,
  kindOf,
  searchByDefault,
  unorderedError,
} from "./_default_order.ts";
import { MAX_KEYS, MIN_KEYS, type Select, TreeNode } from "./_node.ts";
import { RangeIterator } from "./_range_iterator.ts";
import type { RangeOptions, SortedOptions } from "./_sorted_options.ts";

/**
 * The storage of the sorted collections: a B+ tree whose nodes count their
 * entries, so that an entry is found by index as it is by key.
 *
 * - Entries lie in the leaves, which are all at one depth.
 * - A branch holds the greatest key under each child, and never a key that was
 *   removed, which its owner may since have changed.
 * - A change compares on its way down and moves things on its way back up. So a
 *   `compare` that throws leaves the tree as it was.
 */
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
    if (this.#isGreatest(key)) root.append(key, value);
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

  /** Calls `visit` with each entry. It is faster than `iterate`. */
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
    return new RangeIterator(this, {
      start,
      end: Math.max(start, end),
      reverse,
    }, select);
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
   * Sets an entry under `node`, whose last key is not less than `key`, and returns
   * whether it is new. `node` may end up too full.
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
