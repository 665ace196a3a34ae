// Evaluates a path on an index. A value is a token, and each segment turns one
// list of tokens into the next, so nothing is built until the results are.
// Only filters recurse, and the parser limits their nesting.

import type { Place } from "../_core/fault.ts";
import * as tags from "../_core/tag.ts";
import type { Tape } from "../document/_tape.ts";
import { Budget } from "./_budget.ts";
import { Filters, type Queries } from "./_filters.ts";
import { NameTable } from "./_repeated_names.ts";
import type { Query, Segment, Selector, Slice, Test } from "./syntax/_tree.ts";

// V8 folds a module's own constants into machine code, but loads imported ones at each use.
const { ARRAY } = tags;

/** The state of one call of `query` or `queryStream`. */
export class Evaluator implements Queries {
  tape!: Tape;
  readonly budget: Budget;
  readonly #filters: Filters;
  #root = 0;
  #names: NameTable | undefined;
  /** What the queries that start with `$` in filters select, which is the same for every candidate. */
  #absolute: Map<Query, readonly number[]> | undefined;

  constructor(maxSteps: number | undefined) {
    this.budget = new Budget(maxSteps);
    this.#filters = new Filters(this);
  }

  /** Turns to a value, which `$` stands for from now on. An error has its `place`, by default the one on the tape. */
  begin(tape: Tape, root: number, place?: Place): void {
    this.tape = tape;
    this.#root = root;
    this.#absolute = undefined;
    this.budget.begin(tape, root, place);
  }

  all(query: Query, candidate: number): readonly number[] {
    if (!query.absolute) return this.follow(query.segments, candidate);
    let values = this.#absolute?.get(query);
    if (values === undefined) {
      values = this.follow(query.segments, this.#root);
      (this.#absolute ??= new Map()).set(query, values);
    }
    return values;
  }

  one(query: Query, candidate: number): number | undefined {
    if (query.absolute) return this.all(query, candidate)[0];
    const keys = query.keys!;
    let value: number | undefined = candidate;
    for (let i = 0; i < keys.length && value !== undefined; i++) {
      const key = keys[i]!;
      value = typeof key === "string"
        ? this.#member(value, key)
        : this.#item(value, key);
    }
    return value;
  }

  /** Whether a filter's `test` is true of `candidate`. */
  passes(test: Test, candidate: number): boolean {
    return this.#filters.passes(test, candidate);
  }

  /** What one segment selects from each of `values`, in turn. */
  apply(
    { descendant, selectors }: Segment,
    values: readonly number[],
  ): number[] {
    const selected: number[] = [];
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (this.tape.tag(value) < ARRAY) continue;
      if (descendant) this.#descend(selectors, value, selected);
      else this.#select(selectors, value, selected);
    }
    return selected;
  }

  /** What `segments` select from `start`, in the RFC's order. */
  follow(segments: readonly Segment[], start: number): readonly number[] {
    let values = [start];
    for (let i = 0; i < segments.length && values.length > 0; i++) {
      values = this.apply(segments[i]!, values);
    }
    return values;
  }

  /** Selects from `top` and from every container in it, each before those that it holds. */
  #descend(selectors: readonly Selector[], top: number, out: number[]): void {
    const { tape } = this;
    const pending = [top];
    for (let container; (container = pending.pop()) !== undefined;) {
      this.#select(selectors, container, out);
      const children = this.#children(container);
      for (let i = children.length - 1; i >= 0; i--) {
        if (tape.tag(children[i]!) >= ARRAY) pending.push(children[i]!);
      }
    }
  }

  /** Appends the children of `container` that each selector chooses. */
  #select(
    selectors: readonly Selector[],
    container: number,
    out: number[],
  ): void {
    for (let i = 0; i < selectors.length; i++) {
      const selector = selectors[i]!;
      let child: number | undefined;
      switch (selector.type) {
        case "name":
          child = this.#member(container, selector.name);
          break;
        case "index":
          child = this.#item(container, selector.index);
          break;
        case "slice":
          this.#slice(container, selector, out);
          break;
        case "wildcard":
          for (const each of this.#children(container)) out.push(each);
          break;
        case "filter":
          for (const each of this.#children(container)) {
            if (this.#filters.passes(selector.test, each)) out.push(each);
          }
      }
      if (child !== undefined) out.push(child);
      this.budget.checkRoom(out.length);
    }
  }

  #member(value: number, name: string): number | undefined {
    this.budget.spend(1);
    return this.tape.isObject(value)
      ? this.tape.member(value, name)
      : undefined;
  }

  #item(value: number, index: number): number | undefined {
    const { tape } = this;
    this.budget.spend(1);
    if (!tape.isArray(value)) return undefined;
    return index < 0 ? tape.children(value).at(index) : tape.item(value, index);
  }

  #slice(array: number, { start, end, step }: Slice, out: number[]): void {
    this.budget.spend(1);
    if (step === 0 || !this.tape.isArray(array)) return;
    const items = this.tape.children(array);
    // A slice that runs backwards can end before the first item, but not start after the last.
    const lowest = step > 0 ? 0 : -1;
    const highest = items.length + lowest;
    const clamp = (index: number): number =>
      Math.min(
        highest,
        Math.max(lowest, index < 0 ? items.length + index : index),
      );
    const from = clamp(start ?? (step > 0 ? 0 : Infinity));
    const to = clamp(end ?? (step > 0 ? Infinity : -Infinity));
    const count = Math.max(0, Math.ceil((to - from) / step));
    this.budget.spend(count);
    for (let i = 0; i < count; i++) out.push(items[from + i * step]!);
  }

  /** An array's items, or an object's values with repeated names settled as `duplicates` says. */
  #children(container: number): readonly number[] {
    const { tape } = this;
    const children = tape.children(container);
    this.budget.spend(1 + children.length);
    return children.length > 1 && tape.isObject(container) &&
        (this.#names ??= new NameTable()).mayRepeat(tape, container)
      ? [...tape.members(container).values()]
      : children;
  }
}
