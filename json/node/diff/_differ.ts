import { appendPointer } from "../../_core/pointer.ts";
import type { JsonPatchOperation } from "../apply_patch.ts";
import { align, type Hunk } from "./_align.ts";
import { Comparer, hasMember, scalarsEqual } from "./_comparer.ts";
import {
  isContainer,
  type Json,
  JsonView,
  MAX_RECURSION,
  type Members,
} from "./_json_view.ts";

/**
 * One `createPatch` call. It walks the two documents together, and writes the
 * operations from left to right. So all that is left of an index in a path is
 * as in the new document, and no later operation moves what the path leads to.
 */
export class Differ {
  readonly #operations: JsonPatchOperation[] = [];
  readonly #view: JsonView;
  readonly #comparer: Comparer;
  /** The pairs that are still to be walked: the documents, and then those too deep to recurse into. */
  readonly #pending: [old: Json, now: Json, path: string][];

  constructor(from: unknown, to: unknown) {
    const view = this.#view = new JsonView([from, to]);
    this.#comparer = new Comparer(view);
    this.#pending = [[view.root(from), view.root(to), ""]];
  }

  run(): JsonPatchOperation[] {
    for (const [old, now, path] of this.#pending) this.#diff(old, now, path, 0);
    return this.#operations;
  }

  #diff(old: Json, now: Json, path: string, depth: number): void {
    if (old === now) return;
    if (
      !isContainer(old) || !isContainer(now) ||
      Array.isArray(old) !== Array.isArray(now)
    ) {
      if (!scalarsEqual(old, now)) this.#write("replace", path, now);
    } else if (depth === MAX_RECURSION) {
      this.#view.checkWritable();
      this.#pending.push([old, now, path]);
    } else if (Array.isArray(old)) {
      this.#diffArrays(old, now as unknown[], path, depth + 1);
    } else this.#diffObjects(old, now as Members, path, depth + 1);
  }

  #write(op: "add" | "replace", path: string, json: Json): void {
    this.#operations.push({ op, path, value: this.#view.copy(json) });
  }

  #diffObjects(old: Members, now: Members, path: string, depth: number): void {
    const names = Object.keys(now);
    let shared = 0;
    for (const name in old) {
      if (!Object.prototype.hasOwnProperty.call(old, name)) continue;
      const value = old[name];
      let other: unknown;
      if (name === names[shared] || hasMember(now, name)) {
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
    parent: string,
    depth: number,
  ): void {
    const old = this.#view.member(value, name);
    const now = this.#view.member(other, name);
    if (old === now) return;
    const path = appendPointer(parent, name);
    if (now === undefined) this.#operations.push({ op: "remove", path });
    else if (old === undefined) this.#write("add", path, now);
    else this.#diff(old, now, path, depth);
  }

  #diffArrays(
    old: unknown[],
    now: unknown[],
    path: string,
    depth: number,
  ): void {
    const view = this.#view;
    const comparer = this.#comparer;
    const diffPairs = (i: number, j: number, count: number): void => {
      for (const end = j + count; j < end; i++, j++) {
        this.#diff(view.item(old, i), view.item(now, j), `${path}/${j}`, depth);
      }
    };
    const replaceable = (i: number, j: number): boolean =>
      !isContainer(view.item(old, i)) || !isContainer(view.item(now, j));

    const whole = {
      oldStart: 0,
      oldEnd: old.length,
      newStart: 0,
      newEnd: now.length,
    };
    const hunks = align(whole, {
      match: (i, j) =>
        old[i] === now[j] ||
        comparer.equal(view.item(old, i), view.item(now, j)),
      replaceable,
      hashes: {
        ofOld: (i) => comparer.hash(view.item(old, i)),
        ofNew: (j) => comparer.hash(view.item(now, j)),
      },
    });
    for (const hunk of hunks) {
      let { oldStart: i, newStart: j } = hunk;
      // Where items were both edited and added or removed, each edited one is paired with its like.
      const parts = surplusOf(hunk) === 0 ? [] : align(hunk, {
        match: (i, j) => comparer.similar(view.item(old, i), view.item(now, j)),
        replaceable: () => true,
      });
      for (const part of parts) {
        const surplus = surplusOf(part);
        const paired = part.newEnd - Math.max(surplus, 0);
        diffPairs(i, j, paired - j);
        for (let added = paired; added < part.newEnd; added++) {
          this.#write("add", `${path}/${added}`, view.item(now, added));
        }
        // The last goes first, so that clearing an array moves no items.
        for (let removed = paired - surplus - 1; removed >= paired; removed--) {
          this.#operations.push({ op: "remove", path: `${path}/${removed}` });
        }
        i = part.oldEnd;
        j = part.newEnd;
      }
      diffPairs(i, j, hunk.newEnd - j);
    }
  }
}

/** How many more items a hunk has in the new array than in the old. */
function surplusOf({ oldStart, oldEnd, newStart, newEnd }: Hunk): number {
  return newEnd - newStart - (oldEnd - oldStart);
}
