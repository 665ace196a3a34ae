// Every way into a contract gives the same answer: text and value, cold and hot,
// small and large, streamed and partial. The answer to match is that of `validate`
// on the text, with no generated code.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { tiering } from "../_core/engine.ts";
import { all, outcome, utf8 } from "../_testing.ts";
import {
  type Contract,
  deserialize,
  JsonError,
  PartialJson,
  readItems,
  readLines,
  stringify,
  t,
} from "../mod.ts";
import { cut } from "../stream/partial/_testing.ts";
import { samples } from "./_testing.ts";

const RUNS = { ...SEEDED, numRuns: 150 };
/** Past this size, a contract may read from the kernel's values. */
const LARGE = 2100;

type Options = Parameters<Contract["validate"]>[1];
type Facts = Pick<JsonError, "pointer" | "rule" | "reason">;
type Answer = { value?: unknown; issues?: Facts[] };

/** JSON in which an object may repeat a name. A scalar is its text. */
type Tree = string | Tree[] | { members: [string, Tree][] };

function toTree(value: unknown): Tree {
  if (Array.isArray(value)) return value.map(toTree);
  if (value === null || Object.getPrototypeOf(value) !== Object.prototype) {
    return stringify(value);
  }
  const members = Object.entries(value as object);
  return { members: members.map(([name, item]) => [name, toTree(item)]) };
}

function toText(tree: Tree): string {
  if (typeof tree === "string") return tree;
  if (Array.isArray(tree)) return `[${tree.map(toText)}]`;
  const { members } = tree;
  return `{${
    members.map(([name, item]) => `${stringify(name)}:${toText(item)}`)
  }}`;
}

const STRAYS = [
  ...["null", "true", "0", "-1", "1.5", "70000", "3000000000", "[]", "{}"],
  ...["9007199254740993", '"9007199254740993"', '"12"', '"NaN"', '""'],
  ...['"none"', '"some"', '"2026-04-03"', '"far too long"', "[1,2,3,4]"],
];

/** One change to a tree: the way down to a container, what is done there, and with which value. */
const damages = fc.record({
  path: fc.array(fc.nat(11), { maxLength: 4 }),
  action: fc.constantFrom("replace", "drop", "add", "before", "after"),
  stray: fc.constantFrom(...STRAYS),
});
type Damage = typeof damages extends fc.Arbitrary<infer T> ? T : never;

function damaged(tree: Tree, { path, action, stray }: Damage): Tree {
  if (typeof tree === "string" || path.length === 0) return stray;
  const entries: [string, Tree][] = Array.isArray(tree)
    ? tree.map((item) => ["", item])
    : [...tree.members];
  const index = path[0]! % (entries.length || 1);
  const [name, item] = entries[index] ?? ["a", stray];
  if (path.length > 1 && typeof item !== "string") {
    const inner = damaged(item, { path: path.slice(1), action, stray });
    entries[index] = [name, inner];
  } else if (action === "replace") entries[index] = [name, stray];
  else if (action === "drop") entries.splice(index, 1);
  else if (action === "before") entries.unshift([name, stray]);
  else entries.push([action === "add" ? "other" : name, stray]);
  return Array.isArray(tree)
    ? entries.map(([, item]) => item)
    : { members: entries };
}

/** A contract, a text that fits it or is damaged, and the options of the call. */
const inputs = fc.tuple(
  samples(),
  fc.array(damages, { maxLength: 3 }),
  fc.constantFrom<Options>(
    {},
    {},
    { duplicates: "first" },
    { duplicates: "reject" },
    { quotedNumbers: true },
    { quotedNumbers: true, numbers: "float" },
  ),
).map(([[type, value], damages, options]) => {
  const tree = toTree(deserialize(type.stringify(value), { numbers: "exact" }));
  return { type, text: toText(damages.reduce(damaged, tree)), options };
});

/** A repeated name is refused by the parser, whose error gets its rule and reason from `validate` only. */
function factsOf({ code, pointer, rule, reason }: JsonError): Facts {
  return code === "duplicate"
    ? { pointer, rule: "duplicate", reason: "" }
    : { pointer, rule, reason };
}

function answerOf(result: ReturnType<Contract["validate"]>): Answer {
  return result.ok
    ? { value: result.value }
    : { issues: result.issues.map(factsOf) };
}

/** What a call that throws its first issue has to give. */
function firstOf(answer: Answer): Answer {
  return answer.issues ? { issues: answer.issues.slice(0, 1) } : answer;
}

async function attempt(call: () => unknown): Promise<Answer> {
  try {
    return { value: await call() };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { issues: [factsOf(error)] };
  }
}

/** Runs `body` with no generated code, or with all of it from the first call. */
async function at<T>(heat: "cold" | "hot", body: () => T): Promise<Awaited<T>> {
  const saved = tiering.hotAfter;
  tiering.hotAfter = heat === "hot" ? 0 : Infinity;
  try {
    return await body();
  } finally {
    tiering.hotAfter = saved;
  }
}

/** Checks a property on generated inputs, cold and then hot. It is given the answer to match. */
function forInputs(
  check: (
    type: Contract,
    text: string,
    options: Options,
    answer: Answer,
  ) => unknown,
): Promise<void> {
  return fc.assert(
    fc.asyncProperty(inputs, async ({ type, text, options }) => {
      const answer = await at(
        "cold",
        () => answerOf(type.validate(text, options)),
      );
      await at("cold", () => check(type, text, options, answer));
      await at("hot", () => check(type, text, options, answer));
    }),
    RUNS,
  );
}

async function* chunksOf(
  text: string,
  size: number,
): AsyncGenerator<Uint8Array> {
  yield* cut(utf8(text), [size]) as Uint8Array[];
}

/** The answer for an array of `count` copies of a value, as far as its first issue. */
function repeated({ value, issues }: Answer, count: number): Answer {
  if (issues === undefined) return { value: Array(count).fill(value) };
  const first = issues[0]!;
  return { issues: [{ ...first, pointer: `/0${first.pointer}` }] };
}

test("small and large text agree", () =>
  forInputs(async (type, text, options, answer) => {
    assert.deepEqual(answerOf(type.validate(text, options)), answer);
    const padded = text.padEnd(LARGE);
    assert.deepEqual(answerOf(type.validate(padded, options)), answer);
    const count = Math.ceil(LARGE / text.length);
    const many = `[${Array(count).fill(text)}]`;
    assert.deepEqual(
      await attempt(() => t.array(type).deserialize(many, options)),
      repeated(answer, count),
    );
  }));

test("streams agree with text", () =>
  forInputs(async (type, text, options, answer) => {
    const typed = { ...options, type };
    for (const size of [7, 2 * LARGE]) {
      const count = size < LARGE ? 2 : Math.ceil(LARGE / text.length);
      const copies = Array(count).fill(text);
      const whole = chunksOf(text.padEnd(size), size);
      assert.deepEqual(
        await attempt(() => type.deserializeStream(whole, options)),
        firstOf(answer),
      );
      const items = readItems(chunksOf(`[${copies}]`, size), typed);
      assert.deepEqual(
        await attempt(() => all(items)),
        repeated(answer, count),
      );
      const lines = readLines(chunksOf(copies.join("\n"), size), typed);
      assert.deepEqual(
        await attempt(() => all(lines)),
        answer.issues ? firstOf(answer) : repeated(answer, count),
      );
    }
  }));

test("PartialJson ends as text does, or with one of its issues", () =>
  forInputs(async (type, text, options, answer) => {
    for (const size of [1, text.length]) {
      const reply = new PartialJson({ ...options, type });
      for (const fragment of cut(text, [size])) {
        outcome(() => reply.push(fragment));
      }
      const end = await attempt(() => reply.end());
      if (answer.issues === undefined) assert.deepEqual(end, answer);
      else if (repeatsName(text)) assert.ok(end.issues);
      else {
        // It also looks into a tuple whose length, or a member whose bigint key, `validate` stops at.
        const found = end.issues![0]!;
        const explains = (issue: Facts): boolean =>
          isDeepStrictEqual(issue, found) ||
          /^must be an (array of|integer)/.test(issue.reason!) &&
            `${found.pointer}/`.startsWith(`${issue.pointer}/`);
        assert.ok(answer.issues.some(explains), stringify([end, answer]));
      }
    }
  }));

function repeatsName(text: string): boolean {
  return "fault" in outcome(() => deserialize(text, { duplicates: "reject" }));
}

class Instance {}

/** Parsed JSON with Dates, Maps and instances in place of some of the strings and objects that they are written as. */
function dressed(value: unknown, turn: { count: number }): unknown {
  if (Array.isArray(value)) return value.map((item) => dressed(item, turn));
  if (typeof value === "string") {
    return new Date(value).toJSON() === value ? new Date(value) : value;
  }
  if (value === null || Object.getPrototypeOf(value) !== Object.prototype) {
    return value;
  }
  const entries = Object.entries(value as object).map((
    [name, item],
  ): [string, unknown] => [name, dressed(item, turn)]);
  if (turn.count++ % 2 === 0) return new Map(entries);
  return Object.setPrototypeOf(Object.fromEntries(entries), Instance.prototype);
}

/** An answer as plain JSON, since `t.unknown()` passes on a Date, a Map or an instance as it is. */
function undressed(answer: Answer): unknown {
  return answer.issues ??
    deserialize(stringify([answer.value], { nonFinite: "quoted" }));
}

test("a value gives what its text gives, and a File is passed on", () =>
  forInputs((type, text, options) => {
    const value = deserialize(text, { numbers: options?.numbers });
    // A double past 2^53 is refused as an integer, since it may not be the one that was sent.
    if (hasRoundedInteger(value)) return;
    const answer = answerOf(type.validate(stringify(value), options));
    assert.deepEqual(answerOf(type.validateValue(value, options)), answer);

    const file = new File(["text"], "a.txt");
    const Upload = t.object({ it: type, file: t.unknown() });
    for (const count of [0, 1]) {
      const it = dressed(value, { count });
      assert.deepEqual(
        undressed(answerOf(type.validateValue(it, options))),
        undressed(answer),
      );
      const result = Upload.validateValue({ it, file }, options);
      assert.equal(result.ok && result.value.file, !answer.issues && file);
    }
  }));

function hasRoundedInteger(value: unknown): boolean {
  return typeof value === "object" && value !== null
    ? Object.values(value).some(hasRoundedInteger)
    : Number.isInteger(value) && !Number.isSafeInteger(value);
}
