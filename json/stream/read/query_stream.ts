// `queryStream` turns a JSONPath into an automaton, whose states are the matchers
// that steer a `Walk`.
//
// A value is at position n of a path if the first n segments select it, or if
// segment n starts with `..` and its parent is at n. It can be at several
// positions at once, and the set of them is its state. A value at the last
// position is a match, and so comes once however many ways lead to it.
//
// The evaluator of `query` sees only the candidates of filters, each of which is
// held until it is whole.

import { fastPaths } from "../../../_internal/fast_paths.ts";
import type { ByteSource } from "../../../memory/byte_source.ts";
import {
  BOOLEANS,
  choice,
  DEFAULT_SETTINGS,
  toSettings,
} from "../../_core/settings.ts";
import { parseTape } from "../../document/_parse.ts";
import { checkNames, type Tape } from "../../document/_tape.ts";
import { Evaluator } from "../../query/_evaluator.ts";
import {
  ARRAYS,
  checkStreamable,
  kindBit,
  kindsReadBy,
  OBJECTS,
  type Segment,
  type Selector,
  type Test,
} from "../../query/_syntax_tree.ts";
import { type JsonPath, toPath } from "../../query/json_path.ts";
import type { QueryLimits } from "../../query/query_options.ts";
import type { Matcher } from "./_matcher.ts";
import { selectMatches } from "./_walk.ts";
import type { ItemOf, ItemOptions } from "./item_options.ts";
import type { Selected } from "./select.ts";

/** Options for {@linkcode queryStream}. */
export interface QueryStreamOptions extends ItemOptions, QueryLimits {
  /**
   * Whether the input is any number of top-level values, as `readValues` takes
   * them. They count as the items of one array, in the path and in pointers.
   *
   * @default {false}
   */
  multipleValues?: boolean;
}

/**
 * Streams the values that a JSONPath (RFC 9535) selects, from input of any size.
 *
 * Each comes once, in document order, and before the matches inside it. Only a
 * match, or one candidate of a filter, is held at a time. Errors and cancelling
 * are as for `readItems`.
 *
 * Text that is not a path is a `SyntaxError`. A path that cannot stream, with
 * `$` in a filter or with a negative index, bound or step outside one, is a
 * `TypeError`. Both are thrown at once, with the source untouched.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { queryStream } from "@ferrule/core/json";
 *
 * const log = new Blob(['{"level": "info"}\n{"level": "error", "msg": "full"}\n']);
 * const path = '$[?@.level == "error"].msg';
 * const found = [];
 * for await (const match of queryStream(log, path, { multipleValues: true })) {
 *   found.push(match);
 * }
 * assert.deepEqual(found, [{ pointer: "/1/msg", value: "full" }]);
 * ```
 */
export function queryStream<
  const Options extends QueryStreamOptions = QueryStreamOptions,
>(
  source: ByteSource,
  path: string | JsonPath,
  options?: Options,
): AsyncIterableIterator<Selected<ItemOf<Options>>> {
  const parsed = toPath(path);
  const multipleValues = choice(
    "multipleValues",
    options?.multipleValues,
    BOOLEANS,
  );
  const settings = {
    ...toSettings(options),
    multipleValues,
    records: multipleValues,
  };
  checkStreamable(parsed, multipleValues);
  const automaton = new Automaton(parsed.segments, options?.maxSteps);
  return selectMatches(source, automaton.state([0], []), settings, options);
}

/** A name, an index or a slice, and the position of the children that it chooses. */
interface Choice {
  readonly selector: Selector & { type: "name" | "index" | "slice" };
  readonly position: number;
}

/** The filters of one segment, and the position of a candidate that passes any of them. */
interface Condition {
  readonly test: Test;
  readonly position: number;
  /** The kinds of candidate that the test has to see whole. */
  readonly reads: number;
}

/**
 * Fast path: states, and the steps between them, are kept once they are made. A
 * path can have exponentially many, so those past this many are made anew each time.
 */
const MAX_KEPT_STATES = 2048;

/** What the states of one stream share. The path must be one that can stream. */
class Automaton {
  readonly segments: readonly Segment[];
  readonly conditions: readonly (Condition | undefined)[];
  readonly #evaluator: Evaluator;
  readonly #states = new Map<string, State>();

  constructor(segments: readonly Segment[], maxSteps: number | undefined) {
    this.segments = segments;
    this.#evaluator = new Evaluator(maxSteps);
    this.conditions = segments.map(({ selectors }, index) => {
      const tests = selectors.flatMap((selector) =>
        selector.type === "filter" ? [selector.test] : []
      );
      if (tests.length === 0) return undefined;
      const test: Test = tests.length === 1 ? tests[0]! : { type: "or", tests };
      return { test, position: index + 1, reads: kindsReadBy(test) };
    });
  }

  /** The state of a value that is at `positions`, and perhaps at those of `conditions` too. */
  state(positions: readonly number[], conditions: readonly Condition[]): State {
    const distinct = new Set(positions.toSorted((a, b) => a - b));
    const open = conditions.filter(({ position }) => !distinct.has(position));
    const key = `${[...distinct]}?${open.map(({ position }) => position)}`;
    let state = this.#states.get(key);
    if (state === undefined) {
      const kept = fastPaths && this.#states.size < MAX_KEPT_STATES;
      state = new State(this, [...distinct], open, kept);
      if (kept) this.#states.set(key, state);
    }
    return state;
  }

  passes({ test }: Condition, tape: Tape, candidate: number): boolean {
    this.#evaluator.begin(tape, candidate);
    return this.#evaluator.passes(test, candidate);
  }
}

/** Works out the states that follow it when they are first asked for, and remembers the kept ones. */
class State implements Matcher {
  readonly selects: boolean;
  readonly descends: boolean;
  readonly names: readonly string[];
  readonly start: Matcher["start"];
  readonly test: Matcher["test"];
  readonly #automaton: Automaton;
  readonly #positions: readonly number[];
  /** The filters that this value is a candidate of. */
  readonly #conditions: readonly Condition[];
  readonly #kept: boolean;
  /** This state, unless a value in it can be passed over. */
  readonly #alive: State | undefined;
  /** The selectors that choose among the children by their keys. */
  readonly #choices: Choice[] = [];

  readonly #afterStart: (State | undefined)[] = [];
  readonly #withPosition: (State | undefined)[] = [];
  #anyChild: State | undefined;
  #failed: State | undefined;

  constructor(
    automaton: Automaton,
    positions: readonly number[],
    conditions: readonly Condition[],
    kept: boolean,
  ) {
    this.#automaton = automaton;
    this.#positions = positions;
    this.#conditions = conditions;
    this.#kept = kept;

    const { segments } = automaton;
    const names = new Set<string>();
    for (const at of positions) {
      for (const selector of segments[at]?.selectors ?? []) {
        if (selector.type === "wildcard" || selector.type === "filter") {
          continue;
        }
        if (selector.type === "name") names.add(selector.name);
        this.#choices.push({ selector, position: at + 1 });
      }
    }
    this.names = [...names];
    this.selects = positions.includes(segments.length);
    this.descends = positions.some((at) => at < segments.length);
    this.#alive = positions.length + conditions.length > 0 ? this : undefined;
    if (conditions.length > 0) {
      this.start = this.#start;
      this.test = this.#test;
    }
  }

  get every(): Matcher | undefined {
    return this.#choices.length === 0 ? this.#child().#alive : undefined;
  }

  member(known: number): Matcher | undefined {
    return known < 0 ? this.#child().#alive : this.item(this.names[known]!);
  }

  item(key: number | string): Matcher | undefined {
    let state = this.#child();
    for (const { selector, position } of this.#choices) {
      if (chooses(selector, key)) state = state.#alsoAt(position);
    }
    return state.#alive;
  }

  /** The state of a child, as far as its name or index plays no part. */
  #child(): State {
    return this.#anyChild ?? this.#findChild();
  }

  #findChild(): State {
    const automaton = this.#automaton;
    const positions: number[] = [];
    for (const at of this.#positions) {
      const segment = automaton.segments[at];
      if (segment?.descendant) positions.push(at);
      if (segment?.selectors.some(({ type }) => type === "wildcard")) {
        positions.push(at + 1);
      }
    }
    const state = automaton.state(
      positions,
      this.#positions.flatMap((at) => automaton.conditions[at] ?? []),
    );
    if (state.#kept) this.#anyChild = state;
    return state;
  }

  #start(tag: number): Matcher | undefined {
    const kind = kindBit(tag);
    return (this.#afterStart[kind] ?? this.#decideFor(kind)).#alive;
  }

  /** Decides the filters that do not look into a value of this kind, so that it is not held for them. */
  #decideFor(kind: number): State {
    const sample = parseTape(
      kind === OBJECTS ? "{}" : kind === ARRAYS ? "[]" : "null",
      DEFAULT_SETTINGS,
    );
    const passed = this.#conditions.filter((condition) =>
      !(condition.reads & kind) && this.#automaton.passes(condition, sample, 0)
    );
    const state = this.#automaton.state(
      [...this.#positions, ...passed.map(({ position }) => position)],
      this.#conditions.filter(({ reads }) => reads & kind),
    );
    if (state.#kept) this.#afterStart[kind] = state;
    return state;
  }

  #test(tape: Tape, candidate: number): Matcher | undefined {
    if (tape.settings.duplicates === "reject") checkNames(tape, candidate);
    let state = this.#failed;
    if (state === undefined) {
      state = this.#automaton.state(this.#positions, []);
      if (state.#kept) this.#failed = state;
    }
    for (let i = 0; i < this.#conditions.length; i++) {
      const condition = this.#conditions[i]!;
      if (this.#automaton.passes(condition, tape, candidate)) {
        state = state.#alsoAt(condition.position);
      }
    }
    return state.#alive;
  }

  #alsoAt(position: number): State {
    const state = this.#withPosition[position] ??
      this.#automaton.state([...this.#positions, position], this.#conditions);
    if (state.#kept) this.#withPosition[position] = state;
    return state;
  }
}

/** Whether a selector, with nothing negative in it, chooses the child with that name or index. */
function chooses(selector: Choice["selector"], key: string | number): boolean {
  if (selector.type === "name") return key === selector.name;
  if (selector.type === "index") return key === selector.index;
  const { start = 0, end = Infinity, step } = selector;
  return typeof key === "number" && step > 0 && key >= start && key < end &&
    (key - start) % step === 0;
}
