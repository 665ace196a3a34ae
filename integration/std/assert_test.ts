import { Deque, List } from "@ferrule/core";
import { assert, assertEquals, assertThrows, equal } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { passes, VALUES } from "../hosts/equality/values.js";

/** `@std/assert` reads every getter, and `length` throws on these. */
const SCALARS = / of a number$/;

describe("assertEquals", () => {
  for (const [name, make] of Object.entries(VALUES)) {
    it(`tells one ${name} from another`, () => {
      assert(!equal(make(1), make(2)));
      assertThrows(() => assertEquals(make(1), make(2)), Error, "not equal");
      assertEquals(
        passes(() => assertEquals(make(1), make(1))),
        !SCALARS.test(name) && name !== "JsonNode inside a tree",
      );
    });
  }

  it("compares the items of nested collections", () => {
    const nested = (n: number) => Deque.from([List.from([n])]);
    assertEquals(nested(1), nested(1));
    assert(!equal(nested(1), nested(2)));
  });
});
