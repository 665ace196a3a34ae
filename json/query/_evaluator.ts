// Evaluates a path on an index. A value is a token, and each segment turns one
// list of tokens into the next, so nothing is built until the results are.
//
// A filter tests each child of a value, which is its candidate. It may hold
// queries of its own, and that is the only recursion; the parser limits its
// depth. Whatever a path can make repeat is paid for from a `Budget`.
//
// Of an object's members with one name, only the one that the `duplicates`
// option chooses counts. No selector or descent reaches the others.

import { fastPaths } from "../../_internal/fast_paths.ts";
import { isStringTag } from "../_core/scalars.ts";
import { ARRAY, STRING } from "../_core/tag.ts";
import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";
import { valuesEqual } from "../document/json_element.ts";
import type { Place } from "../json_error.ts";
import { Budget } from "./_budget.ts";
import {
  compareScalars,
  compareToken,
  scalarAt,
  scalarOfCount,
} from "./_compare.ts";
import { holdersOf, NameTable } from "./_names.ts";
import { Patterns } from "./_regexp.ts";
import {
  type Comparison,
  EQUAL,
  GREATER,
  isOrdered,
  LESS,
  type Operand,
  type PatternTest,
  type Query,
  type Scalar,
  type Segment,
  type Selector,
  type Slice,
  soleKey,
  type Test,
  UNORDERED,
} from "./_syntax_tree.ts";

/** An object whose names have more bytes than this is listed only once. */
const COSTLY_NAMES = 1024;

/** An operand's value: a token, a scalar that is not in the data, or the RFC's Nothing. */
type OperandValue = number | Scalar | undefined;

/** The state of one call of `query` or `queryStream`. */
export class Evaluator {
  readonly #budget: Budget;
  readonly #patterns: Partial<Record<PatternTest["type"], Patterns>> = {};
  #tape!: Tape;
  #root = 0;
  #names: NameTable | undefined;
  /** What the queries that start with `$` in filters select, which is the same for every candidate. */
  #absolute: Map<Query, readonly number[]> | undefined;
  /** The members of objects that are too costly to list twice. */
  #costly: Map<number, ReadonlyMap<string, number>> | undefined;

  constructor(maxSteps: number | undefined) {
    this.#budget = new Budget(maxSteps);
  }

  /** Turns to a value, which `$` stands for from now on. An error has its `place`, by default the one on the tape. */
  begin(tape: Tape, root: number, place?: Place): void {
    this.#tape = tape;
    this.#root = root;
    this.#absolute = this.#costly = undefined;
    this.#budget.begin(tape, root, place);
  }

  /** What `segments` select from `start`, in the RFC's order. */
  follow(segments: readonly Segment[], start: number): readonly number[] {
    let values = [start];
    for (let i = 0; i < segments.length && values.length > 0; i++) {
      const key = soleKey(segments[i]!);
      values = key === undefined
        ? this.#apply(segments[i]!, values)
        : this.#step(key, values);
    }
    return values;
  }

  /** What one segment selects from each of `values`, in turn. */
  #apply(segment: Segment, values: readonly number[]): number[] {
    const { descendant, selectors } = segment;
    const selected: number[] = [];
    this.#budget.spend(values.length);
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (this.#tape.tag(value) < ARRAY) continue;
      if (descendant) this.#descend(selectors, value, selected);
      else this.#select(selectors, value, selected);
    }
    return selected;
  }

  /**
   * `#apply` for a segment that is one name or index. That cannot make the list
   * longer, so it is changed in place, and each value costs one step and no room.
   */
  #step(key: string | number, values: number[]): number[] {
    const tape = this.#tape;
    this.#budget.spend(values.length);
    let count = 0;
    for (let i = 0; i < values.length; i++) {
      const child = tape.child(values[i]!, key);
      if (child !== undefined) values[count++] = child;
    }
    values.length = count;
    return values;
  }

  /** Selects from `top` and from every container in it, each before those that it holds. */
  #descend(selectors: readonly Selector[], top: number, out: number[]): void {
    const tape = this.#tape;
    this.#budget.spend((tape.next(top) - top) / TOKEN_WORDS);
    const only = selectors[0]!;
    // As a fast path, `..name` visits only the containers that may have the name.
    const holders = fastPaths && selectors.length === 1 && only.type === "name"
      ? holdersOf(tape, top, only.name, (above) => this.#mayRepeat(above))
      : undefined;
    for (const container of holders ?? this.#containersIn(top)) {
      this.#select(selectors, container, out);
    }
  }

  /** `top` and the containers in it, but for those under a member that does not count. */
  #containersIn(top: number): number[] {
    const tape = this.#tape;
    const containers: number[] = [];
    // The index has them in order, so ranges of it are simply scanned. Only an
    // object with a repeated name cuts a range, into those of the values that count.
    const ranges = [top, tape.next(top)];
    while (ranges.length > 0) {
      const end = ranges.pop()!;
      for (let token = ranges.pop()!; token < end; token += TOKEN_WORDS) {
        if (tape.tag(token) < ARRAY) continue;
        containers.push(token);
        if (!this.#mayRepeat(token)) continue;
        ranges.push(tape.next(token), end);
        for (const value of [...this.#members(token).values()].reverse()) {
          ranges.push(value, tape.next(value));
        }
        break;
      }
    }
    return containers;
  }

  /** Appends the children of `container` that each selector chooses. */
  #select(
    selectors: readonly Selector[],
    container: number,
    out: number[],
  ): void {
    this.#budget.spend(selectors.length);
    for (let i = 0; i < selectors.length; i++) {
      const selector = selectors[i]!;
      if (selector.type === "slice") this.#slice(container, selector, out);
      else if (selector.type === "wildcard") this.#filter(container, out);
      else if (selector.type === "filter") {
        this.#filter(container, out, selector.test);
      } else {
        const key = selector.type === "name" ? selector.name : selector.index;
        const child = this.#tape.child(container, key);
        if (child !== undefined) out.push(child);
      }
      this.#budget.checkRoom(out.length);
    }
  }

  #slice(array: number, { start, end, step }: Slice, out: number[]): void {
    if (step === 0 || !this.#tape.isArray(array)) return;
    const items = this.#tape.children(array);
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
    this.#budget.spend(count);
    for (let i = 0; i < count; i++) out.push(items[from + i * step]!);
  }

  /** Appends the children that pass `test`, or without one, all of them. */
  #filter(container: number, out: number[], test?: Test): void {
    const tape = this.#tape;
    let count = 0;
    if (this.#mayRepeat(container)) {
      for (const value of this.#members(container).values()) {
        if (test === undefined || this.passes(test, value)) out.push(value);
        count++;
      }
    } else {
      const name = tape.isObject(container) ? TOKEN_WORDS : 0;
      const closer = tape.closer(container);
      for (
        let value = container + TOKEN_WORDS + name;
        value < closer;
        count++
      ) {
        if (test === undefined || this.passes(test, value)) out.push(value);
        value = tape.next(value) + name;
      }
    }
    this.#budget.spend(count);
  }

  /** Whether `test` is true where `@` is `candidate`. */
  passes(test: Test, candidate: number): boolean {
    this.#budget.spend(1);
    switch (test.type) {
      case "comparison":
        return (this.#compare(test, candidate) & test.accepts) !== 0;
      case "query":
        return test.keys === undefined
          ? this.#all(test, candidate).length > 0
          : this.#one(test, candidate) !== undefined;
      case "not":
        return !this.passes(test.test, candidate);
      case "and":
      case "or": {
        const decisive = test.type === "or";
        for (const part of test.tests) {
          if (this.passes(part, candidate) === decisive) return decisive;
        }
        return !decisive;
      }
      default:
        return this.#matches(test, candidate);
    }
  }

  /** How the left operand stands to the right: `LESS`, `EQUAL`, `GREATER` or `UNORDERED`. */
  #compare(comparison: Comparison, candidate: number): number {
    const left = this.#valueOf(comparison.left, candidate);
    const right = this.#valueOf(comparison.right, candidate);
    const { accepts } = comparison;
    if (left === undefined || right === undefined) {
      return left === right ? EQUAL : UNORDERED;
    }
    if (typeof left === "number") {
      return typeof right === "number"
        ? this.#compareTokens(left, right, accepts)
        : this.#compareWithScalar(left, right, accepts);
    }
    if (typeof right === "number") {
      return mirrored(this.#compareWithScalar(right, left, accepts));
    }
    this.#budget.spendOnText(left.text.length + right.text.length);
    return compareScalars(left, right);
  }

  #compareTokens(left: number, right: number, accepts: number): number {
    const tape = this.#tape;
    if (tape.kind(left) !== tape.kind(right)) return UNORDERED;
    if (tape.tag(right) < ARRAY) {
      return this.#compareWithScalar(left, scalarAt(tape, right), accepts);
    }
    if (this.#lengthOf(left) !== this.#lengthOf(right)) return UNORDERED;
    this.#budget.spend(Math.min(tape.byteLength(left), tape.byteLength(right)));
    return valuesEqual(tape, left, tape, right) ? EQUAL : UNORDERED;
  }

  #compareWithScalar(left: number, right: Scalar, accepts: number): number {
    const tape = this.#tape;
    if (tape.tag(left) >= ARRAY) return UNORDERED;
    this.#budget.spendOnText(right.text.length + tape.byteLength(left));
    return fastPaths
      ? compareToken(tape, left, right, isOrdered(accepts))
      : compareScalars(scalarAt(tape, left), right);
  }

  #valueOf(operand: Operand, candidate: number): OperandValue {
    switch (operand.type) {
      case "query":
        return this.#one(operand, candidate);
      case "literal":
        return operand.scalar;
      case "count":
        return scalarOfCount(this.#all(operand.query, candidate).length);
      case "value": {
        const values = this.#all(operand.query, candidate);
        return values.length === 1 ? values[0] : undefined;
      }
      case "length": {
        const length = this.#lengthOf(
          this.#valueOf(operand.operand, candidate),
        );
        return length === undefined ? undefined : scalarOfCount(length);
      }
    }
  }

  /** How many code points, items or distinct names a value has. */
  #lengthOf(value: OperandValue): number | undefined {
    const tape = this.#tape;
    if (typeof value === "number" && tape.tag(value) >= ARRAY) {
      return tape.isArray(value)
        ? tape.children(value).length
        : this.#members(value).size;
    }
    const text = this.#textOf(value);
    if (text === undefined) return undefined;
    let length = 0;
    for (let at = 0; at < text.length; length++) {
      at += text.codePointAt(at)! > 0xffff ? 2 : 1;
    }
    return length;
  }

  #matches(test: PatternTest, candidate: number): boolean {
    const text = this.#textOf(this.#valueOf(test.text, candidate));
    if (text === undefined) return false;
    // A literal pattern is only looked up, however long it is.
    const pattern =
      test.pattern.type === "literal" && test.pattern.scalar.tag === STRING
        ? test.pattern.scalar.text
        : this.#textOf(this.#valueOf(test.pattern, candidate));
    if (pattern === undefined) return false;
    const patterns = this.#patterns[test.type] ??= new Patterns(
      test.type === "match",
      this.#budget,
    );
    return patterns.test(pattern, text);
  }

  /** The content of a value that is a string, paid for as text that is read through. */
  #textOf(value: OperandValue): string | undefined {
    const tape = this.#tape;
    let text: string | undefined;
    if (typeof value === "number") {
      if (isStringTag(tape.tag(value))) text = tape.string(value);
    } else if (value?.tag === STRING) text = value.text;
    this.#budget.spendOnText(text?.length ?? 0);
    return text;
  }

  /** The values that a query in a filter selects, where `@` is `candidate`. */
  #all(query: Query, candidate: number): readonly number[] {
    if (!query.absolute) return this.follow(query.segments, candidate);
    let values = this.#absolute?.get(query);
    if (values === undefined) {
      values = this.follow(query.segments, this.#root);
      (this.#absolute ??= new Map()).set(query, values);
    }
    return values;
  }

  /** The value of a query that has `keys`, if there is one. */
  #one(query: Query, candidate: number): number | undefined {
    if (query.absolute) return this.#all(query, candidate)[0];
    const keys = query.keys!;
    let value: number | undefined = candidate;
    this.#budget.spend(keys.length);
    for (let i = 0; i < keys.length && value !== undefined; i++) {
      value = this.#tape.child(value, keys[i]!);
    }
    return value;
  }

  /** As `Tape.members`, but paid for from the budget. */
  #members(object: number): ReadonlyMap<string, number> {
    const tape = this.#tape;
    let members = this.#costly?.get(object);
    if (members !== undefined) return members;
    let size = 0;
    for (const value of tape.children(object)) {
      size += tape.byteLength(value - TOKEN_WORDS);
    }
    this.#budget.spendOnText(size);
    members = tape.members(object);
    if (size > COSTLY_NAMES) (this.#costly ??= new Map()).set(object, members);
    return members;
  }

  /** False if `container` is known to have no repeated name, which spares decoding its names. */
  #mayRepeat(container: number): boolean {
    if (!this.#tape.isObject(container)) return false;
    return !fastPaths ||
      (this.#names ??= new NameTable()).mayRepeat(this.#tape, container);
  }
}

/** The outcome of a comparison whose operands have changed places. */
function mirrored(outcome: number): number {
  return outcome === LESS ? GREATER : outcome === GREATER ? LESS : outcome;
}
