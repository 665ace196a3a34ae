import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { JsonPath, query, stringify } from "../mod.ts";

function errorOf(text: string): SyntaxError & { column: number } {
  try {
    JsonPath.parse(text);
  } catch (error) {
    assert.ok(error instanceof SyntaxError, `${text}: ${error}`);
    return error as SyntaxError & { column: number };
  }
  assert.fail(`${text} was taken`);
}

test("a path shows as it was written", () => {
  const path = JsonPath.parse("$[ 'a' ]");
  assert.equal(String(path), "$[ 'a' ]");
  assert.equal(stringify({ path }), `{"path":"$[ 'a' ]"}`);
  assert.equal(inspect(path), "JsonPath($[ 'a' ])");
});

test("an error has the column in code points, the path and the cause", () => {
  const error = errorOf("$['😀'][?@.a === 1]");
  assert.equal(error.column, 15);
  assert.equal(
    error.message,
    "Cannot parse JSONPath at column 15 of `$['😀'][?@.a === 1]`: " +
      'expected "@", "$", a literal or a function but found "="; write == for ===',
  );
});

test("an error shows only the part of a long path that is near the fault", () => {
  const { message, column } = errorOf(
    `$${".a".repeat(5000)}.!${".b".repeat(5000)}`,
  );
  assert.equal(column, 10_003);
  assert.match(message, /`…[.a]{40}![.b]{39}…`/);
});

// deno-fmt-ignore
const FAULTS: [path: string, column: number, says: string][] = [
  ["", 1, "the path ends"],
  ["/orders/0/unit price/a~1b", 1, `write $.orders[0]["unit price"]["a/b"]`],
  ["/rows/*/id", 1, "write $.rows[*].id"],
  ["#/a", 1, "write $.a"],
  ["/a~b", 1, "$ stands for the whole value"],
  ["orders[0]", 1, "write $.orders[0]"],
  [".orders", 1, "write $.orders"],
  ["@.a", 1, "write $.a"],
  [" $.a", 1, "remove the white space"],
  ["$.a ", 4, "remove the white space"],
  ["$.a[(@.length-1)]", 5, "write [-1] to count from the end, and length(@)"],
  ["$.a[@.length-1]", 5, "write [-1] to count from the end"],
  ["$.a[$.a.length - 2]", 5, "write [-2] to count from the end"],
  ["$.a[length-1]", 5, "write [-1] to count from the end"],
  [".[].tags[]", 1, "write $[*].tags[*]"],
  ["$.a.length()", 11, "write length(@.name)"],
  ["$[?@.length-1 > 2]", 12, "write length(@.name)"],
  ["$[?(@.a === 1)]", 11, "write == for ==="],
  ["$[?@.a !== 1]", 10, "write != for !=="],
  ["$[?@.a <> 1]", 9, "write != for <>"],
  ["$[?@.a = 1]", 8, "write == to compare"],
  ["$[?(@.a =~ /x/i)]", 9, "match(@.name, 'pattern')"],
  ["$[?match(@.a, /x/)]", 15, "match(@.name, 'pattern')"],
  ["$[?@.a.startsWith('x')]", 18, "search(@.name, 'pattern')"],
  ["$[?@.a and @.b]", 8, "write && for and"],
  ["$[?@.a or @.b]", 8, "write || for or"],
  ["$[?not(@.a)]", 4, "write !(…) for not"],
  ["$[?@.a in [1, 2]]", 8, "@.a == 1 || @.a == 2"],
  ["$[?@.a != undefined]", 11, "!@.name"],
  ["$[?@.a == True]", 11, "in lower case"],
  ["$[?@.a == ‘x’]", 11, "straight quotes"],
  ["$[?@.a == open]", 11, "write 'open' for a string"],
  ["$[?price > 1]", 4, "write @.price"],
  ["$[?@.a == [1]]", 11, "only a string, a number"],
  ["$[?@.a * 2 > 1]", 8, "no arithmetic"],
  ["$[(1 + 1)]", 3, "no script expressions"],
  ["$[@.a]", 3, "a filter starts with ?"],
  ["$.a[]", 5, "write [*]"],
  ["$.a.[0]", 5, "no dot before a bracket"],
  ["$.a.0", 5, "write [0] for an item"],
  ["$.'a b'", 3, "goes in brackets"],
  ["$.content-type", 10, "write ['content-type']"],
  ["$..$ref", 4, "write ['$ref']"],
  ["$[a]", 3, "as in ['a']"],
  ["$['a', b]", 8, "as in ['b']"],
  ["$.*~", 4, "each result has a pointer"],
  ["$[?length (@) > 1]", 4, "no space between length and its ("],
  ["$[?size(@) > 1]", 4, "there is no function size()"],
  ["$[?length(@)]", 13, "a comparison after length()"],
  ["$[?true]", 8, "a comparison after the literal"],
  ["$[?count(1) > 1]", 10, "count() takes a query"],
  ["$[?match(@)]", 11, "and a pattern"],
  ["$[?length(@, 1) > 1]", 12, 'the ")" of length()'],
  ["$[?match(@, 'a') == true]", 4, "is a test and has no value"],
  ["$[?@.a[*] == 1]", 4, "may select several values"],
  ["$[?!@.a == 1]", 4, "write !(…) around a comparison"],
  ["$[?(@.a]", 8, 'an operator or ")"'],
  ["$[01]", 3, "must be written 1"],
  ["$[9007199254740992]", 3, "must lie within"],
  ["$['a", 3, "no closing '"],
  ["$[?match(@, '\\.')]", 14, "write a backslash as \\\\"],
  ["$['\\ud83d']", 4, "needs its other half"],
  ["$['\n']", 4, "must be escaped"],
  ["$['\ud83d']", 4, "half of a surrogate pair"],
];

test("each fault has its column, and a known habit has the RFC's spelling", () => {
  for (const [path, column, says] of FAULTS) {
    const error = errorOf(path);
    assert.ok(error.message.includes(says), error.message);
    assert.equal(error.column, column, error.message);
  }
});

test("length after a dot is a name like any other", () => {
  const text = '[{"length": 3}, [1, 2, 3], "abc"]';
  assert.deepEqual(query(text, "$[*].length").map(String), ["3"]);
});

test("nesting is limited, and length is not", () => {
  for (
    const [open, inner, close] of [["(", "@", ")"], ["@[?", "@", "]"], [
      "!(",
      "@",
      ")",
    ]]
  ) {
    const nested = (depth: number) =>
      `$[?${open.repeat(depth)}${inner}${close.repeat(depth)}]`;
    assert.equal(
      query("[".repeat(200) + "]".repeat(200), nested(126)).length,
      1,
    );
    assert.match(errorOf(nested(50_000)).message, /nested over 128 deep/);
  }
  assert.match(
    errorOf(`$[?${"length(".repeat(50_000)}`).message,
    /nested over/,
  );
  const choices = Array.from({ length: 20_000 }, (_, n) => `@ == ${n}`);
  assert.equal(query("[19999, -1]", `$[?${choices.join(" || ")}]`).length, 1);
  assert.deepEqual(query("[[1]]", `$${"[*]".repeat(20_000)}`), []);
});

test("what is not text is a TypeError", () => {
  assert.throws(() => JsonPath.parse(7 as never), {
    name: "TypeError",
    message: 'Cannot parse JSONPath: "text" is a number but must be a string',
  });
  assert.throws(() => query("1", ["$"] as never), /"path" is an Array but/);
});
