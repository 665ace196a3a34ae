import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { ByteSequence, ReadonlySpan, Span, StringSpan } from "../memory/mod.ts";

test("a view shows its own window in a log", () => {
  assert.equal(inspect(Span.of([1, 2, 3], 1)), "Span(2) [ 2, 3 ]");
  assert.equal(
    inspect(ReadonlySpan.of(Int8Array.of(4))),
    "ReadonlySpan(1) [ 4 ]",
  );
  assert.match(inspect(StringSpan.of("boby", 0, 3)), /^StringSpan\(3\) .bob.$/);
  const bytes = ByteSequence.from([Uint8Array.of(1, 2), Uint8Array.of(3)]);
  assert.equal(inspect(bytes.slice(1)), "ByteSequence(2) [ 2, 3 ]");
});

test("a view shows itself to Chai, which has `inspect` among its options", () => {
  const span = Span.of([1, 2]);
  const show = Reflect.get(span, inspect.custom);
  assert.equal(show.call(span, 2, { inspect }), "Span(2) [ 1, 2 ]");
});
