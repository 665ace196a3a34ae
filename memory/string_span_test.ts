import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../_tools/testing.ts";
import { WINDOW, windowOf } from "./_testing.ts";
import { StringSpan } from "./string_span.ts";

test("a string span equals its text, wherever that is kept", () => {
  const bob = StringSpan.of("boby").slice(0, 3);
  assert.ok(bob.equals("bob") && bob.equals(StringSpan.of("a bob", 2)));
  assert.ok(!bob.equals("boby") && !bob.equals("bo") && !bob.equals("Bob"));
  assert.ok(bob.sameMemory(StringSpan.unchecked("boby", 0, 3)));
  assert.ok(!bob.sameMemory(StringSpan.unchecked("bob")));
  assert.ok((bob as unknown) == "bob");
  assert.equal(`${bob}` + bob + JSON.stringify(bob), 'bobbob"bob"');
});

test("ignoring case goes character by character, in no locale", () => {
  const same = (a: string, b: string) =>
    StringSpan.of(a).equals(b, { ignoreCase: true });
  for (
    const [a, b] of [
      ["Bob", "bOB"],
      ["ΟΔΟΣ", "οδος"],
      ["σ", "ς"],
      ["É", "é"],
      ["𐐀", "𐐨"],
      ["ß", "ẞ"],
      ["İa", "İA"],
    ]
  ) {
    assert.ok(same(a, b), a);
  }
  for (
    const [a, b] of [["ß", "SS"], ["ßs", "sß"], ["ı", "I"], ["İ", "i"], [
      "é",
      "e",
    ], ["[", "{"]]
  ) {
    assert.ok(!same(a, b), a);
  }
});

test("a collator decides equality, even between lengths", () => {
  const collator = new Intl.Collator("en", { sensitivity: "base" });
  const span = StringSpan.of("cafe\u0301s", 0, 5);
  assert.ok(
    span.equals("CAFE", { collator }) && !span.equals("cafes", { collator }),
  );
  assert.throws(
    () => span.equals("", { collator, ignoreCase: true }),
    /exclude each other/,
  );
});

test("a string span behaves as the text that it covers", () => {
  const unit = fc.constantFrom("a", "b", " ", "😀");
  const needles = fc.string({ unit, minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(
      fc.string({ unit, size: "medium" }),
      WINDOW,
      needles,
      (whole, window, needle) => {
        const [start, length] = windowOf(whole.length, window);
        const span = StringSpan.of(whole, start, length);
        const text = whole.slice(start, start + length);
        assert.deepEqual([...span], [...text]);
        assert.equal(span.length, text.length);
        if (length > 0) assert.equal(span.get(length - 1), text.at(-1));
        for (
          const method of [
            "indexOf",
            "lastIndexOf",
            "includes",
            "startsWith",
            "endsWith",
          ] as const
        ) {
          assert.equal(span[method](needle), text[method](needle), method);
        }
        assert.equal(
          span.indexOfAny(needle),
          text.search(new RegExp(`[${needle}]`, "u")),
        );
        assert.deepEqual(
          [...span.split(needle)].map(String),
          text.split(needle),
        );
        assert.equal(`${span.trim()}`, text.trim());
      },
    ),
    SEEDED,
  );
});

test("a string span refuses bad arguments by name", () => {
  const span = StringSpan.of("abc");
  assert.throws(() => StringSpan.of(1 as never), /^TypeError.*"text"/);
  assert.throws(() => span.slice(1, 3), /^RangeError.*"length"/);
  assert.throws(() => span.get(3), /^RangeError.*"index"/);
  assert.throws(() => span.split(""), /^RangeError.*"separator.length"/);
  assert.throws(() => span.equals(null as never), /^TypeError.*"other"/);
  assert.throws(() => span.sameMemory("abc" as never), /^TypeError.*"other"/);
});
