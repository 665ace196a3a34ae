import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED, seededRandom } from "../../_tools/testing.ts";
import { query } from "../mod.ts";

/** The texts that `match()` or `search()` accepts for `pattern`. */
function accepted(
  name: string,
  pattern: string,
  texts: string[],
  maxSteps?: number,
) {
  return query(
    JSON.stringify({ pattern, texts }),
    `$.texts[?${name}(@, $.pattern)]`,
    { maxSteps },
  )
    .map((text) => text.getString());
}

test("random patterns agree with RegExp", () => {
  const { pattern } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
    pattern: fc.array(fc.array(tie("piece"), { maxLength: 3 }), {
      minLength: 1,
      maxLength: 3,
    })
      .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
    piece: fc.tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(
          "a",
          "b",
          "😀",
          ".",
          "[ab]",
          "[^a]",
          "[a-c-]",
          "\\p{Lu}",
          "[\\P{L}b]",
          "\\n",
          "(^)",
          "($)",
        ),
        tie("pattern").map((inner) => `(${inner})`),
      ),
      fc.constantFrom(
        "",
        "",
        "",
        "*",
        "+",
        "?",
        "{2}",
        "{0}",
        "{1,}",
        "{2,}",
        "{0,2}",
        "{1,3}",
      ),
    ).map((parts) => parts.join("")),
  }));
  const text = fc.string({
    unit: fc.constantFrom(..."aabb😀Ж-\n"),
    maxLength: 5,
  });
  fc.assert(
    fc.property(
      pattern,
      fc.array(text, { minLength: 12, maxLength: 12 }),
      (pattern, texts) => {
        for (
          const [name, source] of [["match", `^(?:${pattern})$`], [
            "search",
            pattern,
          ]]
        ) {
          const native = new RegExp(source, "u");
          assert.deepEqual(
            accepted(name, pattern, texts),
            texts.filter((text) => native.test(text)),
          );
        }
      },
    ),
    SEEDED,
  );
});

test("a pattern that is not an I-Regexp matches nothing", () => {
  const texts = ["", "a", "aa", "1", "d", "-", "]", "{", "$", "a{", "\ud800"];
  // deno-fmt-ignore
  const patterns = [
    "\\d", "\\w", "\\s*", "\\b", "\\$", "\\", "(a)\\1", "\\u0061", "(?:a)", "(?=a)", "(?i)a", "a*?", "a**", "*", "(a", "a)",
    "[]", "[^]", "[a", "]", "[[]", "[a-]-]", "[b-a]", "[a-b-c]", "[--a]", "[a-\\p{L}]", "[\\p{L}-a]", "a{", "{", "a{,1}", "a{2,1}",
    "\\p{Cs}", "\\p{Letter}", "\\p{Script=Latin}", "\\pL", "\ud800",
  ];
  for (const pattern of patterns) {
    assert.deepEqual(accepted("search", `|${pattern}`, texts), [], pattern);
  }
  assert.deepEqual(accepted("search", "|a", texts), texts);
});

test("hyphens, carets and escapes in a class stand for themselves", () => {
  const texts = [..."-^]\\a$\t"];
  const matches = (pattern: string) =>
    accepted("match", pattern, texts).join("");
  assert.equal(matches("[-]"), "-");
  assert.equal(matches("[^-]"), "^]\\a$\t");
  assert.equal(matches("[a^$-]"), "-^a$");
  assert.equal(matches("[\\]\\\\\\t]"), "]\\\t");
  assert.equal(matches("[\\--\\]]"), "-]\\");
});

test("patterns that make a backtracking engine explode take steps in proportion to the text", () => {
  const letters = "a".repeat(10_000);
  for (
    const pattern of [
      "(a+)+b",
      "(a|a)*b",
      "(a*)*b",
      "(.*a){12}b",
      "(a?){20}a{20}b",
    ]
  ) {
    for (const name of ["match", "search"]) {
      assert.deepEqual(accepted(name, pattern, [letters], 20_000), []);
    }
  }
  assert.equal(accepted("match", "(a+)+b", [`${letters}b`], 20_000).length, 1);
});

test("a pattern with more states than are remembered still matches rightly", () => {
  const random = seededRandom(1);
  const texts = Array.from(
    { length: 8 },
    () =>
      Array.from({ length: 2000 }, () => random() < 0.5 ? "a" : "b").join(""),
  );
  const expected = texts.filter((text) => text.at(-15) === "a");
  assert.deepEqual(accepted("match", "[ab]*a[ab]{14}", texts), expected);
  assert.ok(expected.length > 0 && expected.length < texts.length);
});

test("a search for any of many words settles down to a few steps for each character", () => {
  const random = seededRandom(2);
  const word = () =>
    Array.from({ length: 6 }, () => "abcdefgh"[Math.floor(random() * 8)]).join(
      "",
    );
  const words = Array.from({ length: 150 }, word);
  const texts = Array.from({ length: 20_000 }, word);
  assert.deepEqual(
    query(JSON.stringify(texts), `$[?search(@, '${words.join("|")}')]`, {
      maxSteps: 4_000_000,
    }).map((text) => text.getString()),
    texts.filter((text) => words.includes(text)),
  );
});

test("more patterns than are kept compiled all work", () => {
  const rows = Array.from(
    { length: 2000 },
    (_, n) => [`x${n}`, `x${n - n % 2}`],
  );
  assert.equal(
    query(JSON.stringify(rows), "$[?match(@[0], @[1])]").length,
    1000,
  );
});

test("a pattern that repeats too much is a limit, and deep parentheses are no trouble", () => {
  for (
    const pattern of [
      "(a{9999}){9999}",
      `a{${"9".repeat(400)}}`,
      "((a{0,999}){0,999}){0,999}",
    ]
  ) {
    assert.throws(() => accepted("match", pattern, ["a"]), { code: "limit" });
  }
  const nested = `${"(".repeat(20_000)}a${")".repeat(20_000)}`;
  assert.deepEqual(accepted("match", nested, ["a", "b"]), ["a"]);
  assert.deepEqual(accepted("match", "(){99999999999}", ["", "a"]), [""]);
});
