/** The most keys in a node. Fewer make the tree deeper, and more make each insertion move more. */
export const MAX_KEYS = 128;
/** The fewest keys in any node but the root. Being under half, it keeps a split and a merge apart. */
export const MIN_KEYS = 32;

/** Makes a result of one entry: the key, the value or the pair. */
export type Select<K, V, U> = (key: K, value: V) => U;

/**
 * A node of a `BTree`, with its keys in ascending order.
 *
 * A leaf holds entries: `items[i]` is the value of `keys[i]`. In a branch,
 * `items[i]` is a child, and `keys[i]` is the greatest key under that child.
 * Nothing here compares keys, so no code of the user's runs while a node changes.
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
    // These loops beat `splice`, which allocates an array for its result.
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
