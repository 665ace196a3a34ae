/** What the tests of `PartialJson` share. */
import assert from "node:assert/strict";
import { outcome } from "../../_testing.ts";
import { PartialJson, type PartialJsonOptions } from "./partial_json.ts";

type Fragment = string | Uint8Array;

/** `input` in fragments whose sizes take turns from `sizes`. */
export function cut(input: Fragment, sizes: readonly number[]): Fragment[] {
  const fragments: Fragment[] = [];
  for (let at = 0; at < input.length;) {
    fragments.push(
      input.slice(at, at += sizes[fragments.length % sizes.length]!),
    );
  }
  return fragments;
}

/** What is shown after `text` alone. */
export function shown(text: Fragment, options?: PartialJsonOptions): unknown {
  const reply = new PartialJson(options);
  reply.push(text);
  return reply.value;
}

/** What `end` gives after all the fragments, or the first fault, and what is shown then. */
export function finish(
  fragments: Iterable<Fragment>,
  options?: PartialJsonOptions,
): { result: ReturnType<typeof outcome>; shown: unknown } {
  const reply = new PartialJson(options);
  const result = outcome(() => {
    for (const fragment of fragments) reply.push(fragment);
    return reply.end();
  });
  return { result, shown: reply.value };
}

/** What `end` gives to a caller who pushes every fragment, whatever `push` throws. */
export function endOf(
  fragments: Iterable<Fragment>,
  options?: PartialJsonOptions,
): ReturnType<typeof outcome> {
  const reply = new PartialJson(options);
  for (const fragment of fragments) outcome(() => reply.push(fragment));
  return outcome(() => reply.end());
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return Array.isArray(value) ||
    typeof value === "object" && value !== null &&
      Object.getPrototypeOf(value) === Object.prototype;
}

/** Asserts that `after` has all that `before` shows. */
export function assertGrew(before: unknown, after: unknown): void {
  if (before === undefined) return;
  if (typeof before === "string") {
    assert.ok(typeof after === "string" && after.startsWith(before));
  } else if (isContainer(before)) {
    assert.ok(
      isContainer(after) && Array.isArray(before) === Array.isArray(after),
    );
    for (const key of Object.keys(before)) {
      assert.ok(Object.hasOwn(after, key), key);
      assertGrew(before[key], after[key]);
    }
  } else assert.deepEqual(after, before);
}
