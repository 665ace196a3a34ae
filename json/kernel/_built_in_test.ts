import { builtIn, isJavaScriptCore } from "../_core/engine.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS, withoutFastPaths } from "../../_tools/testing.ts";
import { DEFAULT_SETTINGS, toSettings } from "../_core/settings.ts";
import { all, chunked, drain, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { readItems } from "../stream/read/read_items.ts";
import { readLines } from "../stream/read/read_lines.ts";
import { select } from "../stream/read/select.ts";
import { deserialize } from "../values/deserialize.ts";
import { stringify } from "../values/serialize.ts";
import { firstInput, parseWithoutKernel } from "./_built_in.ts";
import { BY_KERNEL, NEEDS_KERNEL } from "./_testing.ts";

/** What `JSON.parse` is trusted to make of the first input of a process. */
function parseFirst(input: string | Uint8Array, maxDepth?: number) {
  firstInput.left = input.length;
  return parseWithoutKernel(input, toSettings({ maxDepth }));
}

test(
  "JSON.parse takes a tiny message that it is sure to get right",
  NEEDS_FAST_PATHS,
  () => {
    assert.deepEqual(
      parseFirst(
        utf8('{"a\u00e9":["x\\n",0.30000000000000004,999999999999999]}'),
      ),
      {
        "aé": ["x\n", 0.30000000000000004, 999999999999999],
      },
    );
  },
);

test("it leaves big integers, bad bytes and faults", () => {
  for (
    const text of [
      "9007199254740993",
      "[-9007199254740993]",
      '{"a":9007199254740993}',
      "[0,9007199254740993]",
      "\t-9007199254740993",
      `[${'"padding",'.repeat(1000)} 9007199254740993]`,
      "[1,]",
      `["${"x".repeat(3000)}`,
    ]
  ) {
    assert.equal(parseFirst(text), undefined, text);
    assert.equal(parseFirst(utf8(text)), undefined, text);
  }
  assert.equal(parseFirst(Uint8Array.of(0x22, 0xff, 0x22)), undefined);
});

test("on V8, it leaves escaped names", NEEDS_FAST_PATHS, () => {
  for (
    const text of [
      '{"a\\n":1}',
      '{"\\\\" :1}',
      '{"\\"\\u0041b"\n:1}',
      '{"a":"\\\\","\\"":1}',
      '{"a":"\\"","\\"\\"b":1}',
    ]
  ) {
    const expected = isJavaScriptCore() ? JSON.parse(text) : undefined;
    assert.deepEqual(parseFirst(text), expected, text);
  }
});

test("it takes what only looks like those", NEEDS_FAST_PATHS, () => {
  const value = [
    '{"a":1}',
    "9007199254740993",
    "id/9007199254740993",
    "\ufffd",
  ];
  assert.deepEqual(parseFirst(utf8(JSON.stringify(value))), value);
});

test("it goes by depth, whatever the strings hold", NEEDS_FAST_PATHS, () => {
  const strings = ["]", "[", '"]}', "]\\", "é]", "]".repeat(50), '\\"]'];
  for (const string of strings.map((string) => JSON.stringify(string))) {
    for (const innermost of ["[1]", "{}"]) {
      const nest = (depth: number) =>
        `[${string},`.repeat(depth - 1) + innermost + "]".repeat(depth - 1);
      const wide = `[${Array(1200).fill(nest(8))}]`;
      assert.deepEqual(parseFirst(wide, 10), JSON.parse(wide));
      assert.equal(parseFirst(nest(11), 10), undefined);
      // The repeated name leaves no trace of the deep member in the value.
      assert.equal(parseFirst(`{"a":${nest(10)},"a":1}`, 10), undefined);
    }
  }
  assert.equal(parseFirst("[".repeat(1001) + "]".repeat(1001)), undefined);
  assert.equal(parseFirst("[]", 0), undefined);
});

test(
  "after the first input, it takes only what is tiny or, on V8, largely not ASCII",
  NEEDS_FAST_PATHS,
  () => {
    const parse = (text: string) =>
      parseWithoutKernel(`"${text}"`, DEFAULT_SETTINGS);
    firstInput.left = 500;
    assert.equal(parse("x".repeat(300)), "x".repeat(300));
    assert.equal(parse("x".repeat(300)), undefined);
    assert.equal(parse("x"), "x");
    const wide = "ж".repeat(300);
    assert.equal(parse(wide), isJavaScriptCore() ? undefined : wide);
  },
);

let serial = 1000;

/** An object whose names are integers that have not been met before. */
function map(size: number, more = ""): string {
  const members = Array.from(
    { length: size },
    (_, i) => `"${serial += 7}":${["-0", "2.5", '"é"', "null"][i % 4]}`,
  );
  return `{${members}${more}}`;
}

const maps = (count: number) => Array.from({ length: count }, () => map(20));

/** The ways to read an array of `items`. */
const WAYS: Record<string, (items: string[]) => unknown> = {
  deserialize: (items) => deserialize(` [${items}]\n`, BY_KERNEL),
  "after a byte-order mark": (items) =>
    deserialize(`\ufeff[${items}]`, BY_KERNEL),
  toValue: (items) => JsonDocument.parse(`[${items}]`).root.toValue(),
  readItems: (items) =>
    all(readItems(chunked(`[${items.join(" ,\n")}]`, 9001))),
  readLines: (items) =>
    all(readLines(chunked(` ${items.join(" \r\n\n\t")}\r\n`, 9001))),
  select: async (items) => {
    const rows = `[${items.map((item) => `{"it":${item}}`)}]`;
    const found = await all(select(chunked(rows, 9001), ["/*/it"]));
    return found.map(({ value }) => value);
  },
};

/** How many objects `JSON.parse` makes during `action`. */
async function objectsParsed(action: () => unknown): Promise<number> {
  const { parse } = builtIn;
  let count = 0;
  builtIn.parse = (text) => (count += text.split("{").length - 1, parse(text));
  try {
    await action();
  } finally {
    builtIn.parse = parse;
  }
  return count;
}

async function assertAsWithoutKernel(makeItems: () => string[]) {
  for (const [name, read] of Object.entries(WAYS)) {
    const items = makeItems();
    const values = await read(items);
    const expected = await withoutFastPaths(() => read(items));
    assert.ok(stringify(values) === stringify(expected), name);
    assert.deepEqual(values, expected);
  }
}

test(
  "on V8, JSON.parse builds whole input that is all maps",
  NEEDS_KERNEL,
  async () => {
    for (const name of ["deserialize", "after a byte-order mark", "toValue"]) {
      const count = await objectsParsed(() => WAYS[name]!(maps(400)));
      assert.equal(count, isJavaScriptCore() ? 0 : 400, name);
    }
  },
);

test("maps are the same by every way of reading", async () => {
  await assertAsWithoutKernel(() => [...maps(400), map(9000), "7", '"x"']);
});

test("it is not given records", NEEDS_KERNEL, async () => {
  const rows = Array(2000).fill('{"2020":1,"2021":2,"name":"x"}');
  await WAYS.deserialize!(rows);
  assert.equal(await objectsParsed(() => WAYS.deserialize!(rows)), 0);
});

test("a big integer anywhere among maps stays exact", async () => {
  for (const integer of ["-9007199254740993", "1".repeat(30)]) {
    const member = `"big":${integer}`;
    await assertAsWithoutKernel(() => [
      ...maps(100),
      map(9000, `,${member}`),
      ...maps(100),
    ]);
    // Here it is in the part of an item that came before the chunks full of maps.
    await assertAsWithoutKernel(() => [
      ...Array(20).fill("[0]"),
      `{${member},"map":${map(9000)}}`,
    ]);
  }
});

test("so do awkward names", async () => {
  for (const more of [',"__proto__":1,"a":1,"a":2', ',"\\\\":1,"\\n" :2']) {
    await assertAsWithoutKernel(() => [...maps(50), map(20, more)]);
  }
});

test(
  "the kernel builds input whose maps give way to records",
  NEEDS_KERNEL,
  async () => {
    const mixed = () => [...maps(400), ...Array(30_000).fill('{"a":[1,2]}')];
    assert.equal(await objectsParsed(() => WAYS.deserialize!(mixed())), 0);
    await assertAsWithoutKernel(() => [...mixed(), ...maps(100)]);
  },
);

test("the maps before a fault are delivered", async () => {
  const text = `[${maps(100)},${map(20, ",")}]`;
  const read = () => drain(readItems(chunked(text, 9001)));
  const outcome = await read();
  assert.equal(outcome.items.length, 100);
  assert.deepEqual(outcome, await withoutFastPaths(read));
});
