// The list that holds a container's entries. It is a B-tree whose branches
// count what is under them, so an entry is found by its index, and its index by
// the entry, in O(log n). The items are the leaves, and each points to its
// branch.

/** A branch is split when it has more children than this. */
const MAX_CHILDREN = 64;

/** What a `CountedList` holds. An item knows its place, so that it need not be searched for. */
export class Link {
  branch: Branch | undefined;
  /** How many indexes it takes up. An item of weight 0 is in order, but is not counted. */
  weight = 1;
  /** A member's name. In a branch, the greatest name under it, which `firstAbove` works out and the next change clears. */
  name: string | undefined;
}

class Branch extends Link {
  readonly children: Link[];

  constructor(children: Link[]) {
    super();
    this.children = children;
    this.weight = 0;
    for (const child of children) {
      child.branch = this;
      this.weight += child.weight;
    }
  }
}

/**
 * A list in which every operation is O(log n). With a plain array, 10,000
 * deletions from the front of a wide container would each move all the rest.
 */
export class CountedList<T extends Link> {
  #root: Branch;

  /** The list may keep `items` and change it, so the caller must not use that array again. */
  constructor(items: T[]) {
    let level: Link[] = items;
    while (level.length > MAX_CHILDREN) {
      const branches: Link[] = [];
      for (let i = 0; i < level.length; i += MAX_CHILDREN / 2) {
        branches.push(new Branch(level.slice(i, i + MAX_CHILDREN / 2)));
      }
      level = branches;
    }
    this.#root = new Branch(level);
  }

  get length(): number {
    return this.#root.weight;
  }

  get first(): T | undefined {
    return edge(this.#root, 0) as T | undefined;
  }

  get last(): T | undefined {
    return edge(this.#root, -1) as T | undefined;
  }

  at(index: number): T | undefined {
    if (index >= this.length) return undefined;
    let link: Link = this.#root;
    while (link instanceof Branch) {
      const children: Link[] = link.children;
      let i = 0;
      while (index >= children[i]!.weight) index -= children[i++]!.weight;
      link = children[i]!;
    }
    return link as T;
  }

  indexOf(item: T): number {
    let index = 0;
    for (let link: Link = item; link.branch; link = link.branch) {
      const { children } = link.branch;
      for (let i = 0; children[i] !== link; i++) index += children[i]!.weight;
    }
    return index;
  }

  before(item: T): T | undefined {
    return neighbour(item, -1) as T | undefined;
  }

  after(item: T): T | undefined {
    return neighbour(item, 1) as T | undefined;
  }

  /** The first item whose name is greater than `name`, in whatever order the names are. */
  firstAbove(name: string): T | undefined {
    let link: Link | undefined = this.#root;
    while (link instanceof Branch) {
      link = link.children.find((child) => greatestName(child) > name);
    }
    return link as T | undefined;
  }

  rename(item: T, name: string): void {
    item.name = name;
    noteChange(item.branch, 0);
  }

  /** Puts `item` before `next`, or at the end. */
  insert(item: T, next: T | undefined): void {
    let branch = (next ?? this.last)?.branch ?? this.#root;
    const { children } = branch;
    children.splice(next ? children.indexOf(next) : children.length, 0, item);
    item.branch = branch;
    noteChange(branch, item.weight);

    while (branch.children.length > MAX_CHILDREN) {
      const parent = branch.branch ?? (this.#root = new Branch([branch]));
      const half = new Branch(branch.children.splice(MAX_CHILDREN / 2));
      branch.weight -= half.weight;
      half.branch = parent;
      parent.children.splice(parent.children.indexOf(branch) + 1, 0, half);
      branch = parent;
    }
  }

  /** Takes `item` out. Thin branches are left thin, since that never makes the tree deeper. */
  remove(item: T): void {
    noteChange(item.branch, -item.weight);
    for (let link: Link = item; link.branch; link = link.branch) {
      const { children } = link.branch;
      children.splice(children.indexOf(link), 1);
      if (children.length > 0) break;
    }
  }

  /** Every item in order, counted or not. */
  toArray(): T[] {
    const items: Link[] = [];
    collect(this.#root, items);
    return items as T[];
  }
}

/** Brings `branch` and those above it up to date with a change that added `weight`. */
function noteChange(branch: Branch | undefined, weight: number): void {
  for (; branch; branch = branch.branch) {
    branch.weight += weight;
    branch.name = undefined;
  }
}

function greatestName(link: Link): string {
  return link.name ??= (link as Branch).children.map(greatestName)
    .reduce((a, b) => a > b ? a : b, "");
}

/** The first (0) or last (-1) item under `link`. */
function edge(link: Link | undefined, end: 0 | -1): Link | undefined {
  while (link instanceof Branch) link = link.children.at(end);
  return link;
}

function neighbour(link: Link, direction: 1 | -1): Link | undefined {
  for (; link.branch; link = link.branch) {
    const { children } = link.branch;
    const index = children.indexOf(link) + direction;
    if (index >= 0 && index < children.length) {
      return edge(children[index], direction === 1 ? 0 : -1);
    }
  }
  return undefined;
}

function collect({ children }: Branch, items: Link[]): void {
  for (const child of children) {
    if (child instanceof Branch) collect(child, items);
    else items.push(child);
  }
}
