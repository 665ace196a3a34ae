// The difference between two values, as a JSON Patch. No tree is built: a
// `Differ` walks both values as they are, through a `JsonView` that shows
// whatever is not plain data as the JSON that `serialize` writes for it.
// Members are paired by name, and the items of arrays by `align`.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { appendPointer } from "../_core/place.ts";
import type { JsonPatchOperation } from "./apply_patch.ts";
import { align, type Hunk, type Items } from "./diff/_align.ts";
import {
  hasMember,
  hasMemberAt,
  isContainer,
  ItemEquality,
  type Json,
  JsonView,
  MAX_RECURSION,
  type Members,
} from "./diff/_json_view.ts";

/**
 * A small JSON Patch (RFC 6902) of `add`, `remove` and `replace` operations
 * that turns `from` into `to`. Each is an element, a node, or any value, which
 * counts as the JSON that `serialize` writes for it. `NaN` and the infinities
 * count as numbers, and are left for whatever writes the patch to allow or refuse.
 *
 * Numbers compare as exact decimals, but a double in a plain `to` equals a literal
 * in a parsed `from` that reads as it. Member order does not count. The items
 * of arrays are lined up, so that inserting one is one operation. Arrays with
 * very many differences take near-linear time, and may get more operations than
 * they need. The patch holds copies, as plain values, with a bigint or a
 * `JsonNumber` where a double would change a number.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { createPatch } from "@ferrule/core/json";
 *
 * assert.deepEqual(createPatch({ ports: [80, 443], debug: true }, { ports: [22, 80, 443] }), [
 *   { op: "add", path: "/ports/0", value: 22 },
 *   { op: "remove", path: "/debug" },
 * ]);
 * ```
 */
export function createPatch(from: unknown, to: unknown): JsonPatchOperation[] {
  return new Differ(from, to).operations();
}

/**
 * One `createPatch` call. It walks the two documents together, and writes the
 * operations from left to right. By the time that it reaches an item, those
 * before it are as in the new document, so every path is one of that document.
 */
class Differ {
  readonly #operations: JsonPatchOperation[] = [];
  readonly #view: JsonView;
  readonly #equality: ItemEquality;
  /** The pairs that are still to be walked: the documents, and then those too deep to recurse into. */
  readonly #pending: [old: Json, now: Json, path: Path][];

  constructor(from: unknown, to: unknown) {
    const view = this.#view = new JsonView([from, to]);
    this.#equality = new ItemEquality(view);
    this.#pending = [[view.root(from), view.root(to), { pointer: "" }]];
  }

  operations(): JsonPatchOperation[] {
    for (const [old, now, path] of this.#pending) this.#diff(old, now, path, 0);
    return this.#operations;
  }

  #diff(old: Json, now: Json, path: Path, depth: number): void {
    if (old === now) return;
    if (
      !isContainer(old) || !isContainer(now) ||
      Array.isArray(old) !== Array.isArray(now)
    ) {
      if (!this.#view.scalarsEqual(old, now)) this.#write("replace", path, now);
    } else if (depth === MAX_RECURSION) {
      this.#view.checkWritable();
      this.#pending.push([old, now, { pointer: pointerOf(path) }]);
    } else if (Array.isArray(old)) {
      this.#diffArrays(old, now as unknown[], path, depth + 1);
    } else this.#diffObjects(old, now as Members, path, depth + 1);
  }

  #write(op: "add" | "replace", path: Path, json: Json): void {
    const value = this.#view.copy(json);
    this.#operations.push({ op, path: pointerOf(path), value });
  }

  #remove(path: Path): void {
    this.#operations.push({ op: "remove", path: pointerOf(path) });
  }

  #diffObjects(old: Members, now: Members, path: Path, depth: number): void {
    const names = Object.keys(now);
    let shared = 0;
    for (const name in old) {
      if (!Object.prototype.hasOwnProperty.call(old, name)) continue;
      const value = old[name];
      let other: unknown;
      if (hasMemberAt(now, name, names[shared])) {
        other = now[name];
        shared++;
      }
      if (value !== other) this.#diffMember(value, other, name, path, depth);
    }
    if (shared === names.length) return;
    for (const name of names) {
      if (!hasMember(old, name)) {
        this.#diffMember(undefined, now[name], name, path, depth);
      }
    }
  }

  #diffMember(
    value: unknown,
    other: unknown,
    name: string,
    parent: Path,
    depth: number,
  ): void {
    const old = this.#view.member(value, name);
    const now = this.#view.member(other, name);
    if (old === now) return;
    const path = pathTo(parent, name);
    if (now === undefined) this.#remove(path);
    else if (old === undefined) this.#write("add", path, now);
    else this.#diff(old, now, path, depth);
  }

  #diffArrays(old: unknown[], now: unknown[], path: Path, depth: number): void {
    // Most arrays are short and unchanged. As a fast path, the items that match
    // at the start are passed here, before anything is set up for `align`.
    const shorter = fastPaths ? Math.min(old.length, now.length) : 0;
    let start = 0;
    while (
      start < shorter && this.#equality.itemsEqual(old, start, now, start)
    ) start++;
    if (start < old.length || start < now.length) {
      this.#diffItems(old, now, start, path, depth);
    }
  }

  /** Compares the items from `start` on. */
  #diffItems(
    old: unknown[],
    now: unknown[],
    start: number,
    path: Path,
    depth: number,
  ): void {
    const view = this.#view;
    const equality = this.#equality;
    const equalItems: Items = {
      match: (i, j) => equality.itemsEqual(old, i, now, j),
      replaceable: (i, j) =>
        !isContainer(view.item(old, i)) || !isContainer(view.item(now, j)),
      hashes: {
        ofOld: (i) => equality.hash(view.item(old, i)),
        ofNew: (j) => equality.hash(view.item(now, j)),
      },
    };
    const similarItems: Items = {
      match: (i, j) => equality.similar(view.item(old, i), view.item(now, j)),
      replaceable: () => true,
    };
    const diffPairs = (i: number, j: number, end: number): void => {
      for (; j < end; i++, j++) {
        const itemPath = pathTo(path, j);
        this.#diff(view.item(old, i), view.item(now, j), itemPath, depth);
      }
    };

    const rest = {
      oldStart: start,
      oldEnd: old.length,
      newStart: start,
      newEnd: now.length,
    };
    for (const hunk of align(rest, equalItems)) {
      let { oldStart: i, newStart: j } = hunk;
      // Where items were edited and others added or removed, each edited one is
      // paired with the one that it resembles.
      const parts = surplusOf(hunk) === 0 ? [] : align(hunk, similarItems);
      for (const part of parts) {
        const surplus = surplusOf(part);
        const paired = part.newEnd - Math.max(surplus, 0);
        diffPairs(i, j, paired);
        for (let added = paired; added < part.newEnd; added++) {
          this.#write("add", pathTo(path, added), view.item(now, added));
        }
        // The last goes first, so that clearing an array moves no items.
        for (let removed = paired - surplus - 1; removed >= paired; removed--) {
          this.#remove(pathTo(path, removed));
        }
        i = part.oldEnd;
        j = part.newEnd;
      }
      diffPairs(i, j, hunk.newEnd);
    }
  }
}

/** How many more items a hunk has in the new array than in the old. */
function surplusOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return newEnd - newStart - (oldEnd - oldStart);
}

/** A place in the new document. Most are never written, so the pointer is worked out on demand. */
interface Path {
  readonly parent?: Path;
  readonly key?: string | number;
  pointer: string | undefined;
}

function pathTo(parent: Path, key: string | number): Path {
  return { parent, key, pointer: undefined };
}

function pointerOf(path: Path): string {
  return path.pointer ??= appendPointer(pointerOf(path.parent!), path.key!);
}
