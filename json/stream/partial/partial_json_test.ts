import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  dataFiles,
  NEEDS_DATA,
  NEEDS_FAST_PATHS,
  SEEDED,
} from "../../../_tools/testing.ts";
import {
  faultOf,
  jsonText,
  latin1,
  outcome,
  utf16,
  utf8,
} from "../../_testing.ts";
import { deserialize, JsonNumber, PartialJson, stringify } from "../../mod.ts";
import { assertGrew, cut, finish, shown } from "./_testing.ts";

const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

/** Text with no repeated name and no lone surrogate, in which some characters are escaped. */
const plainText = fc.tuple(
  fc.jsonValue({ stringUnit: "binary", maxDepth: 3 }),
  fc.boolean(),
)
  .map(([value, escape]) => {
    const text = JSON.stringify(value, null, escape ? 1 : 0);
    return escape
      ? text.replace(
        /[\u0080-\uffff]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
      )
      : text;
  });

test("a value appears when it has begun, and a number or word when it is whole", () => {
  const cases: [string, unknown][] = [
    ["", undefined],
    [" \n", undefined],
    ["12", undefined],
    ["12 ", 12],
    ['"', ""],
    ["{", {}],
    ['{"cit', {}],
    ['{"city": ', {}],
    ['{"city":"', { city: "" }],
    ['{"city":"Lis', { city: "Lis" }],
    ['{"n":12', {}],
    ['{"n":12,', { n: 12 }],
    ['{"a":[', { a: [] }],
    ["[tru", []],
    ["[true", [true]],
    ["[1,-", [1]],
    ["[1.5e", []],
    ['["a\\', ["a"]],
    ['["a\\u00e', ["a"]],
    ['["a\\ud83d', ["a"]],
    ['["a\\ud83d\\ude0', ["a"]],
    ['["a\\ud83d\\ude00', ["a😀"]],
    ['["a\ud83d', ["a"]],
    ['["a\\ud83db', ["a\ud83db"]],
    ['["a\\ud83d"', ["a\ud83d"]],
  ];
  for (const [text, value] of cases) assert.deepEqual(shown(text), value, text);
  assert.deepEqual(shown(utf8('["é').subarray(0, -1)), [""]);
  assert.deepEqual(shown(utf8("{")), {});
});

test("at every cut, nothing is taken back and no snapshot changes", () => {
  fc.assert(
    fc.property(plainText, fc.boolean(), (text, asBytes) => {
      const input = asBytes ? utf8(text) : text;
      const reply = new PartialJson();
      const taken: [snapshot: unknown, copy: unknown][] = [];
      for (let at = 1; at <= input.length; at++) {
        reply.push(input.slice(at - 1, at));
        const snapshot = reply.snapshot();
        assert.deepEqual(snapshot, reply.value);
        assert.doesNotMatch(
          stringify([snapshot]),
          /(?<!\\)\\ud[89ab]/,
        );
        assertGrew(taken.at(-1)?.[0], snapshot);
        // What is shown depends on the input so far, not on its cuts.
        taken.push([snapshot, shown(input.slice(0, at))]);
      }
      assert.deepEqual(reply.end(), deserialize(text));
      for (const [snapshot, copy] of taken) assert.deepEqual(snapshot, copy);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("the end is that of deserialize, for good and damaged text under any options", () => {
  const options = fc.record({
    duplicates: fc.constantFrom("last", "first"),
    numbers: fc.constantFrom("auto", "float", "exact"),
    comments: fc.constantFrom("reject", "skip"),
    trailingCommas: fc.boolean(),
    nonFinite: fc.constantFrom("reject", "bare"),
    maxDepth: fc.constantFrom(2, 1000),
  });
  const damage = fc.constantFrom(
    "",
    "",
    "",
    ",",
    '"',
    "\\",
    "/*é*/",
    "NaN",
    "\ud83d",
    "\\\ude00",
    "\0",
    "]",
  );
  fc.assert(
    fc.property(
      jsonText(),
      damage,
      fc.nat(),
      sizes,
      options,
      (good, insert, place, sizes, options) => {
        const at = place % (good.length + 1);
        const text = good.slice(0, at) + insert + good.slice(at);
        for (const input of [text, utf8(text)]) {
          const whole = finish([input], options);
          assert.deepEqual(
            whole.result,
            outcome(() => deserialize(input, options)),
          );
          assert.deepEqual(finish(cut(input, [1]), options), whole);
          assert.deepEqual(finish(cut(input, sizes), options), whole);
        }
      },
    ),
    { ...SEEDED, numRuns: 400 },
  );
});

test("it agrees with deserialize on the JSON Test Suite", NEEDS_DATA, () => {
  for (const [name, bytes] of dataFiles("json-test-suite")) {
    assert.deepEqual(
      finish(cut(bytes, [1, 2])).result,
      outcome(() => deserialize(bytes)),
      name,
    );
  }
});

test("snapshots share what is finished, and are the same while nothing changes", () => {
  const reply = new PartialJson<{ rows: unknown[] }>();
  reply.push('{"rows": [{"a": [1]}, {"b": "x');
  const live = reply.value;
  const first = reply.snapshot()!;
  reply.push('y"}, {"c": 1');
  const second = reply.snapshot()!;
  assert.notEqual(second, first);
  assert.notEqual(second.rows, first.rows);
  assert.equal(second.rows![0], first.rows![0]);
  assert.deepEqual(first.rows![1], { b: "x" });

  reply.push("23");
  assert.equal(reply.snapshot(), second);
  reply.push("}]}");
  assert.equal(reply.snapshot()!.rows![1], second.rows![1]);
  assert.equal(reply.end(), live);
  assert.equal(reply.snapshot(), live);
});

test("a fault is thrown by the push that shows it, and again after that", () => {
  const reply = new PartialJson();
  reply.push('{"a": [1, "b');
  const fault = faultOf(() => reply.push("c\nd"));
  assert.deepEqual([fault.code, fault.offset, fault.pointer], [
    "syntax",
    13,
    "/a/1",
  ]);
  assert.deepEqual(faultOf(() => reply.push('"]}')), fault);
  assert.deepEqual(faultOf(() => reply.end()), fault);
  assert.deepEqual(reply.value, { a: [1, "bc"] });
  assert.deepEqual(reply.snapshot(), { a: [1, "bc"] });
});

test("a repeated name follows duplicates", () => {
  const text = '{"a": [1], "__proto__": 2, "a": "xy';
  assert.deepEqual(Object.entries(shown(text)!), [["a", "xy"], [
    "__proto__",
    2,
  ]]);
  assert.deepEqual(
    shown(text, { duplicates: "first" }),
    JSON.parse('{"a": [1], "__proto__": 2}'),
  );
  assert.deepEqual(
    faultOf(() => shown(text, { duplicates: "reject" })),
    faultOf(() => deserialize(`${text}"}`, { duplicates: "reject" })),
  );
  assert.deepEqual(
    shown('[{"a": {"a": 1}}, {"a": 2}', { duplicates: "reject" }),
    [{ a: { a: 1 } }, { a: 2 }],
  );
});

test("limits hold, however the input is cut", () => {
  for (const size of [1, 3, 99]) {
    const { result, shown } = finish(cut('["ab", "cdefgh", ?]', [size]), {
      maxValueBytes: 10,
    });
    assert.match(result.fault!.message, /longer than 10 bytes/);
    assert.deepEqual(shown, ["ab", "cd"]);
    assert.deepEqual(
      finish(cut("[12345678]", [size]), { maxValueBytes: 10 }).result,
      { value: [12345678] },
    );
  }
  const digits = `[${"9".repeat(10_001)}]`;
  assert.deepEqual(finish([digits]).result, outcome(() => deserialize(digits)));

  const deep = new PartialJson<unknown[]>({ maxDepth: Infinity });
  deep.push("[".repeat(100_000));
  assert.equal(deep.snapshot()!.length, 1);
});

test("bytes come in any encoding, and may take turns with text", () => {
  const text = '{"é😀": ["ü", 1]}';
  const inputs = [
    utf8(`\ufeff${text}`),
    utf16(text, true),
    utf16(`\ufeff${text}`, false),
    `\ufeff${text}`,
  ];
  for (const input of inputs) {
    assert.deepEqual(finish(cut(input, [1])).result.value, JSON.parse(text));
  }
  assert.deepEqual(
    finish(cut(latin1('"caf\xe9"'), [1]), { encoding: "windows-1252" }).shown,
    "café",
  );
  assert.deepEqual(
    finish([
      utf8("["),
      '"a',
      utf8("é"),
      "\ud83d",
      "",
      "\ude00\ud83d",
      utf8('"]'),
    ]).shown,
    ["aé😀\ud83d"],
  );
  assert.deepEqual(
    finish([`"${"é😀".repeat(99)}\ud83d`, '\ude00"']).shown,
    `${"é😀".repeat(99)}😀`,
  );
  assert.deepEqual(shown("[1.50,", { numbers: "exact" }), [
    new JsonNumber("1.50"),
  ]);
});

test("misuse is a TypeError", () => {
  const reply = new PartialJson();
  assert.throws(() => reply.push(undefined as never), /^TypeError.*"fragment"/);
  reply.push("1");
  assert.equal(reply.end(), 1);
  assert.equal(reply.end(), 1);
  assert.throws(() => reply.push(" "), /^TypeError.*has ended/);
});

const LONG_STRING = JSON.stringify("é".repeat(20_000));

/** How many bytes go through a `TextDecoder` while `LONG_STRING` arrives as `input`. */
function bytesDecoded(input: string | Uint8Array): number {
  const { decode } = TextDecoder.prototype;
  let decoded = 0;
  TextDecoder.prototype.decode = function (bytes: Uint8Array) {
    decoded += bytes.length;
    return decode.call(this, bytes);
  };
  try {
    assert.equal(finish(cut(input, [7])).shown, JSON.parse(LONG_STRING));
    return decoded;
  } finally {
    TextDecoder.prototype.decode = decode;
  }
}

test("a long string is decoded once", () => {
  assert.equal(bytesDecoded(utf8(LONG_STRING)), 40_000);
});

test("short fragments of text are not decoded", NEEDS_FAST_PATHS, () => {
  const decoded = bytesDecoded(LONG_STRING);
  assert.ok(decoded < 30, `${decoded} bytes`);
});
