// Jest and Vitest both run this file, and give it `expect` and `test` as globals.
import process from "node:process";
import { Dictionary, HashSet, JsonNode, List } from "@ferrule/core";
import { equalContent } from "./manual.js";
import { passes, VALUES } from "./values.js";

/** The samples that the manual says are not found equal without its tester. */
const NEEDS_TESTER = process.env.VITEST
  ? /^Json(Document|Element|Node)/
  : /^JsonNode (of an array|inside)/;

for (const [name, make] of Object.entries(VALUES)) {
  test(`${name}, with no tester`, () => {
    for (const matcher of ["toEqual", "toStrictEqual"]) {
      expect(passes(() => expect(make(1))[matcher](make(2)))).toBe(false);
      expect(passes(() => expect(make(1))[matcher](make(1))))
        .toBe(!NEEDS_TESTER.test(name));
    }
  });
}

test("a failed assertion shows the content", () => {
  const shown = process.env.VITEST ? /List\(2\) \[ 3, 4 \]/ : /\[3, 4\]/;
  expect(() => expect(List.from([3, 4])).toBeNull()).toThrow(shown);
});

// A tester cannot be taken back, so the tests that have it come last.
describe("with the manual's tester", () => {
  beforeAll(() => expect.addEqualityTesters([equalContent]));

  for (const [name, make] of Object.entries(VALUES)) {
    test(name, () => {
      expect({ in: [make(1)] }).toStrictEqual({ in: [make(1)] });
      expect(List.from([make(1)])).toEqual(List.from([make(1)]));
      expect(make(1)).not.toEqual(make(2));
      expect(() => expect(make(1)).toEqual(make(2))).toThrow(/expect/);
    });
  }

  test("layout, place and the order of a hash table do not count", () => {
    expect(JsonNode.parse('[{"a": 1, /* b */ "b": 2}]').get(0))
      .toEqual(JsonNode.parse('{"b":2,"a":1}'));
    expect(HashSet.from([1, 2])).toEqual(HashSet.from([2, 1]));
    expect(Dictionary.from([[1, 2], [3, 4]]))
      .toEqual(Dictionary.from([[3, 4], [1, 2]]));
  });

  test("every digit counts", () => {
    expect(JsonNode.parse("0.10000000000000001"))
      .not.toEqual(JsonNode.parse("0.1"));
  });
});
