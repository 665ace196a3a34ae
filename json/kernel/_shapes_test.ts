import { windowValues } from "./_value_scan.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { tiering } from "../_core/engine.ts";
import { all, chunked } from "../_testing.ts";
import { readItems } from "../stream/read/read_items.ts";
import { deserialize } from "../values/deserialize.ts";
import { kernel } from "./_kernel.ts";
import { BYTES_BETWEEN_RESETS, MAX_GENERATED } from "./_shapes.ts";
import { BY_KERNEL, NEEDS_KERNEL } from "./_testing.ts";

/** The table of shapes, emptied. */
function freshShapes() {
  const { shapes } = windowValues(kernel()!);
  shapes.reset();
  shapes.generated.clear();
  return shapes;
}

const objectText = (names: string[]) =>
  `{${
    names.map((name, i) => `${JSON.stringify(name)}:${i % 2 ? i : `"v${i}"`}`)
  }}`;

/** Reads each object often enough to make its shape hot. */
function assertRead(...objects: string[]) {
  const text = `[${Array(tiering.hotAfter + 3).fill(objects.join())}]`;
  const value = deserialize(text, BY_KERNEL) as object[];
  assert.equal(JSON.stringify(value), JSON.stringify(JSON.parse(text)));
  for (const object of value) {
    assert.equal(Object.getPrototypeOf(object), Object.prototype);
  }
}

const numbered = (count: number, prefix = "n") =>
  Array.from({ length: count }, (_, i) => prefix + i);

const AWKWARD = [
  ["a", "b", "a"],
  ["__proto__", "x"],
  ["toString", "constructor"],
  ["b", "7", "a", "1", "1000", "2147483647", "01"],
  ["2021", "2020", "1073741823", "999999999", "40", "1e3", "1.0", "0", "2021"],
  ["a b", "1073741823", "40", "00", "7 "],
  ["", " ", "naïve", "a\n"],
  ['"}); throw 1; ({"', "${x}", "`"],
  ["n".repeat(65), "n".repeat(200), "x"],
  numbered(130),
  [
    ...numbered(300),
    "__proto__",
    "5",
    "0",
    "00",
    "07",
    "99999999",
    "100000000",
    "1e3",
    "5",
  ],
];

test("any names make the object that JSON.parse makes", () => {
  for (const names of AWKWARD) assertRead(objectText(names));
});

test(
  "a hot shape whose names are indexes gets a function",
  NEEDS_KERNEL,
  () => {
    const shapes = freshShapes();
    assertRead(objectText(["2021", "2020"]));
    assert.equal(shapes.generated.size, tiering.forbidden ? 0 : 1);
  },
);

test("a setter that Object.prototype gains after a shape was met is not called", () => {
  const read = () =>
    Object.entries(deserialize('{"late":1}', BY_KERNEL) as object);
  read();
  Object.defineProperty(Object.prototype, "late", {
    set: () => assert.fail("the setter was called"),
    configurable: true,
  });
  try {
    assert.deepEqual(read(), [["late", 1]]);
  } finally {
    Reflect.deleteProperty(Object.prototype, "late");
  }
});

test("shapes that differ in one byte are told apart", () => {
  const name = "abcdefghijklmnopqrstuvwxyz0123456789";
  assertRead(...[...name].flatMap((_, i) => [
    objectText(["id", name]),
    objectText(["id", `${name.slice(0, i)}_${name.slice(i + 1)}`]),
    objectText(["id", name]),
    objectText(["id", name.slice(0, i)]),
  ]));
});

test("a hot shape still takes values of other kinds", () => {
  const values = ["1", "1.5", "null", '"s"', '"é"', "[2]", '{"v":true}'];
  for (const first of values) {
    const name = `first${values.indexOf(first)}`;
    assertRead(`{"${name}":${first}}`);
    assertRead(...values.map((value) => `{"${name}":${value}}`));
  }
});

test("a setter of Object.prototype is not called", () => {
  Object.defineProperty(Object.prototype, "trap", {
    set: () => assert.fail("called"),
    configurable: true,
  });
  try {
    for (
      const names of [["trap"], ["trap", "a b"], [...numbered(300), "trap"]]
    ) assertRead(objectText(names));
  } finally {
    Reflect.deleteProperty(Object.prototype, "trap");
  }
});

test(
  "only a hot shape gets a function, and only plain names are in its source",
  NEEDS_KERNEL,
  () => {
    const { generated } = freshShapes();
    deserialize(`[${Array(tiering.hotAfter).fill('{"cold":1}')}]`, BY_KERNEL);
    assert.equal(generated.size, 0);
    assertRead(
      objectText(["id", "$ref"]),
      objectText(["id", "secret name"]),
      objectText(["__proto__"]),
    );
    const sources = [...generated.values()].map(String);
    assert.equal(sources.length, 3);
    assert.match(sources[0]!, /"\$ref":/);
    assert.doesNotMatch(sources.join(), /secret|proto/);
  },
);

test("without generated code, the loop does the work", NEEDS_KERNEL, () => {
  const { generated } = freshShapes();
  tiering.forbidden = true;
  try {
    for (const names of AWKWARD) assertRead(objectText(names));
  } finally {
    tiering.forbidden = false;
  }
  assert.equal(generated.size, 0);
  freshShapes();
});

test(
  "generated functions are bounded, and make room for new ones in time",
  NEEDS_KERNEL,
  () => {
    const shapes = freshShapes();
    const { hotAfter } = tiering;
    tiering.hotAfter = 0;
    try {
      assertRead(
        ...numbered(MAX_GENERATED + 9).map((name) => objectText([name])),
      );
      assert.equal(shapes.generated.size, MAX_GENERATED);
      shapes.beforeWindow(BYTES_BETWEEN_RESETS);
      assertRead(objectText(["late"]));
      assert.deepEqual([...shapes.generated.keys()], ['["late"]']);
    } finally {
      tiering.hotAfter = hotAfter;
    }
  },
);

test(
  "a full table still reads every name, and is emptied in time",
  NEEDS_KERNEL,
  () => {
    const shapes = freshShapes();
    const text = `[${
      numbered(20_000).map((name) => `{"id":1,"${name}":{"id":2}}`)
    }]`;
    assert.equal(JSON.stringify(deserialize(text, BY_KERNEL)), text);
    assertRead(objectText(["late", "comer"]));
    assert.ok(!shapes.generated.has('["late","comer"]'));
    shapes.beforeWindow(BYTES_BETWEEN_RESETS);
    assertRead(objectText(["late", "comer"]));
    assert.ok(shapes.generated.has('["late","comer"]'));
  },
);

test(
  "the table may be emptied while a stream is inside objects",
  NEEDS_KERNEL,
  async () => {
    const rows = numbered(9).map((name) => ({
      a: 1,
      [name]: { b: [{ c: 2, d: 3 }], e: 4 },
      f: 5,
    }));
    function* source() {
      for (const chunk of chunked(JSON.stringify(rows), 17)) {
        yield chunk;
        freshShapes();
        deserialize('{"other":{"names":1,"entirely":2}}', BY_KERNEL);
      }
    }
    assert.equal(
      JSON.stringify(await all(readItems(source()))),
      JSON.stringify(rows),
    );
  },
);

test("a streamed member's name is a string, whatever it spells", async () => {
  assert.deepEqual(await all(readItems(chunked('{"7":1,"07":2,"":3}', 64))), [
    ["7", 1],
    ["07", 2],
    ["", 3],
  ]);
});
