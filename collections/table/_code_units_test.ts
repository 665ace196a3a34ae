import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED } from "../../_tools/testing.ts";
import { StringSpan } from "../../memory/mod.ts";
import {
  comparerBy,
  comparers,
  Dictionary,
  HashSet,
  OrderedDictionary,
  OrderedSet,
} from "../mod.ts";

const encode = (text: string) => new TextEncoder().encode(text);
const spanOf = (text: string) => StringSpan.of(`<${text}>`, 1, text.length);

test("a key is found from a span or from UTF-8, through any changes", () => {
  const word = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("", "a", "é😀".repeat(600)),
  );
  for (const comparer of [comparers.default, comparers.structural]) {
    fc.assert(
      fc.property(fc.array(word), (words) => {
        const dictionary = new Dictionary<unknown, number>({ comparer }).set(
          1,
          1,
        ).set("a", -1);
        words.forEach((word, index) => {
          for (const text of [spanOf(word), encode(word)]) {
            assert.equal(dictionary.getByText(text), dictionary.get(word));
            assert.equal(
              dictionary.keyByText(text),
              dictionary.has(word) ? word : undefined,
            );
          }
          if (!dictionary.delete(word)) dictionary.set(word, index);
        });
        dictionary.clear();
        assert.equal(dictionary.keyByText(encode("a")), undefined);
      }),
      SEEDED,
    );
  }
});

test("lookup by text follows the comparer", () => {
  const options = { comparer: comparers.ignoreCase };
  assert.equal(HashSet.from(["Été"], options).keyByText(encode("éTÉ")), "Été");
  assert.equal(
    OrderedSet.from(["a", "𐐀"], options).indexByText(encode("𐐨")),
    1,
  );
  assert.equal(
    OrderedDictionary.from([["a", 1]], options).indexByText(spanOf("b")),
    -1,
  );
  const comparer = comparerBy((key: string) => key.trim());
  assert.throws(
    () => new HashSet({ comparer }).keyByText(spanOf("a")),
    /no "text" member/,
  );
  assert.throws(
    () => new HashSet().keyByText([97] as never),
    /"text" is an Array/,
  );
});

test("lookup by text refuses exactly the bytes that are not UTF-8", () => {
  const edges = [
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc0,
    0xc2,
    0xe0,
    0xed,
    0xf0,
    0xf4,
    0xf5,
    0xff,
  ];
  const set = new HashSet<string>();
  for (const lead of edges) {
    for (const second of edges) {
      for (const rest of [[], [0x41], [0x80], [0x80, 0x80]]) {
        const bytes = Uint8Array.of(lead, second, ...rest);
        const text = new TextDecoder().decode(bytes);
        set.add(text);
        if (text.includes("\ufffd")) {
          assert.throws(
            () => set.keyByText(bytes),
            /not valid UTF-8 at offset/,
          );
        } else assert.equal(set.keyByText(bytes), text);
      }
    }
  }
});

test("lookup by text tells keys apart when their hashes collide", () => {
  const { equals, text } = comparers.default;
  const comparer = { equals, hash: () => 0, text: { ...text!, hash: () => 0 } };
  const set = OrderedSet.from([1, "a", "ac", "ab"], { comparer });
  assert.equal(set.indexByText(spanOf("ab")), 3);
  assert.equal(set.indexByText(spanOf("1")), -1);
});
