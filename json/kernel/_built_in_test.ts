import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS, withoutFastPaths } from "../../_tools/testing.ts";
import { isJavaScriptCore } from "../_core/engine.ts";
import { all, chunked, drain, utf8 } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { readItems } from "../stream/read/read_items.ts";
import { readLines } from "../stream/read/read_lines.ts";
import { select } from "../stream/read/select.ts";
import { deserialize } from "../values/deserialize.ts";
import { stringify } from "../values/serialize.ts";
import { parseWithoutKernel } from "./_built_in.ts";
import { NEEDS_KERNEL } from "./_testing.ts";

test(
  "JSON.parse takes a tiny message that it is sure to get right",
  NEEDS_FAST_PATHS,
  () => {
    assert.deepEqual(
      parseWithoutKernel(
        utf8('{"a\u00e9":["x\\n",0.30000000000000004,999999999999999]}'),
      ),
      {
        "aé": ["x\n", 0.30000000000000004, 999999999999999],
      },
    );
  },
);

test("it leaves big integers, escaped names, bad bytes and faults", () => {
  for (
    const text of [
      "9007199254740993",
      "[-9007199254740993]",
      '{"a\\n":1}',
      '{"\\\\" :1}',
      '{"\\"\\u0041b"\n:1}',
      "[1,]",
    ]
  ) {
    assert.equal(parseWithoutKernel(text), undefined, text);
  }
  assert.equal(parseWithoutKernel(Uint8Array.of(0x22, 0xff, 0x22)), undefined);
});

test(
  "it leaves what nests too deep, and all longer input after the first",
  NEEDS_FAST_PATHS,
  () => {
    assert.equal(
      parseWithoutKernel("[".repeat(1001) + "]".repeat(1001)),
      undefined,
    );
    const text = `"${"x".repeat(0x20000)}"`;
    parseWithoutKernel(text);
    parseWithoutKernel(text);
    assert.equal(parseWithoutKernel(text.slice(0, 300) + '"'), undefined);
    assert.equal(parseWithoutKernel("7"), 7);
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
  deserialize: (items) => deserialize(` [${items}]\n`, {}),
  "after a byte-order mark": (items) => deserialize(`\ufeff[${items}]`, {}),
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
  const { parse } = JSON;
  let count = 0;
  JSON.parse = (text) => (count += text.split("{").length - 1, parse(text));
  try {
    await action();
  } finally {
    JSON.parse = parse;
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
