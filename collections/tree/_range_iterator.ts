import { changedError, IteratorBase } from "../_iteration.ts";
import type { Select, TreeNode } from "./_node.ts";

/** What an iterator needs of its tree. */
interface Tree<K> {
  readonly root: TreeNode<K>;
  readonly version: number;
}

/**
 * Iterates over consecutive entries of a tree, and throws once the tree has
 * changed. It does the job of a `CheckedIterator` without the calls to closures,
 * which take longer than stepping along a leaf does.
 *
 * Leaves are not linked to each other: the next is found from the root, by index.
 */
export class RangeIterator<K, V, U> extends IteratorBase<U> {
  readonly #tree: Tree<K>;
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
    tree: Tree<K>,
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
