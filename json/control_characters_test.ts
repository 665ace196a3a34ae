import assert from "node:assert/strict";
import { test } from "node:test";
import { all, chunked, drain, faultOf, utf8 } from "./_testing.ts";
import {
  canonicalize,
  deserialize,
  JsonDocument,
  JsonNode,
  JsonReader,
  query,
  queryStream,
  readEvents,
  readItems,
  readLines,
  readValues,
  reformat,
  select,
  stringify,
  t,
} from "./mod.ts";
import { cut, finish, shown } from "./stream/partial/_testing.ts";

const ALLOW = { controlCharacters: "allow" } as const;
const TEXT = '{"a\tb": ["one\ntwo", "é\r\n\\"😀\\n\t"],\n"\\"\n": "\n"}';
const VALUE = { "a\tb": ["one\ntwo", 'é\r\n"😀\n\t'], '"\n': "\n" };
const STRICT = JSON.stringify(VALUE);
const SIZES = Array.from(utf8(TEXT), (_, i) => i + 1);

const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

test("whole input may have raw line breaks and tabs in strings and names", () => {
  const type = t.object({
    "a\tb": t.array(t.string()),
    '"\n': t.literal("\n"),
  });
  assert.deepEqual(deserialize(TEXT, ALLOW), VALUE);
  assert.deepEqual(type.deserialize(TEXT, ALLOW), VALUE);
  assert.equal(deserialize('"a\nb"', ALLOW), "a\nb");
  assert.deepEqual(JsonNode.parse(TEXT, ALLOW).toValue(), VALUE);
  assert.equal(query(TEXT, "$['a\\tb'][?@ == 'one\\ntwo']", ALLOW).length, 1);
  const reader = new JsonReader('"a\n\\tb"', ALLOW);
  reader.read();
  assert.equal(reader.getString(), "a\n\tb");
  assert.ok(reader.textEquals("a\n\tb"));
  const twice = '{"\\n": 1, "\n": 2}';
  assert.equal(
    faultOf(() => deserialize(twice, { ...ALLOW, duplicates: "reject" })).code,
    "duplicate",
  );
});

test("streams read them at every cut", async () => {
  assert.deepEqual(shown('["a\n', ALLOW), ["a\n"]);
  for (const size of SIZES) {
    for (const input of [TEXT, utf8(TEXT)]) {
      assert.deepEqual(finish(cut(input, [size]), ALLOW).result, {
        value: VALUE,
      });
    }
    const source = () => chunked(TEXT, size);
    assert.deepEqual(
      await all(readItems(source(), ALLOW)),
      Object.entries(VALUE),
    );
    assert.deepEqual(await all(readValues(source(), ALLOW)), [VALUE]);
    const match = [{ pointer: '/"\n', value: "\n" }];
    assert.deepEqual(await all(select(source(), ['/"\n'], ALLOW)), match);
    assert.deepEqual(
      await all(queryStream(source(), "$['\"\\n']", ALLOW)),
      match,
    );
  }
});

test("a line break still ends a line, and in an event it is the one between lines of data", async () => {
  for (let size = 1; size < 50; size++) {
    const lines = await drain(
      readLines(chunked('"a\tb"\n"c\nd"\n', size), ALLOW),
    );
    assert.deepEqual([lines.items, lines.fault?.line], [["a\tb"], 2]);
    const events = chunked('data: ["a\tb\r\n: note\r\ndata: c"]\r\n\r\n', size);
    const [event] = await all(readEvents(events, ALLOW));
    assert.deepEqual(event!.data, ["a\tb\nc"]);
  }
});

test("what is written or copied is valid JSON", async () => {
  const { root } = JsonDocument.parse(TEXT, ALLOW);
  const node = JsonNode.parse(TEXT, ALLOW);
  for (const value of [root, root.clone(), node]) {
    assert.equal(stringify(value), STRICT);
    assert.equal(JSON.stringify(value), STRICT);
    assert.deepEqual(canonicalize(value), canonicalize(VALUE));
  }
  assert.equal(node.format({ indent: 0 }), STRICT);
  assert.equal(stringify(JsonDocument.parse('"\n"', ALLOW)), '"\\n"');
  assert.deepEqual(
    JSON.parse(t.raw().stringify(t.raw().deserialize(TEXT, ALLOW))),
    VALUE,
  );
  assert.equal(
    t.element().stringify(t.element().deserialize(TEXT, ALLOW)),
    STRICT,
  );
  for (const size of SIZES) {
    assert.equal(
      await new Response(reformat(chunked(TEXT, size), ALLOW)).text(),
      STRICT,
    );
    const [copy] = await all(
      readValues(chunked(TEXT, size), { ...ALLOW, as: "bytes" }),
    );
    assert.equal(
      textOf(copy!),
      '{"a\\tb": ["one\\ntwo", "é\\r\\n\\"😀\\n\\t"],\n"\\"\\n": "\\n"}',
    );
  }
  const long = "line\n".repeat(60_000);
  const pieces = reformat(chunked(`"${long}"`, 50_000), ALLOW);
  assert.equal(await new Response(pieces).text(), JSON.stringify(long));
});

test("a tree keeps its text, and a value that is put elsewhere keeps its strings", () => {
  assert.equal(JsonNode.parse(TEXT, ALLOW).toString(), TEXT);
  for (const options of [ALLOW, {}]) {
    const host = JsonNode.parse(
      '{\r\n    "list": [\r\n        1\r\n    ]\r\n}',
      options,
    );
    host.setAt("/list/0", JsonNode.parse(TEXT, ALLOW));
    host.set("element", JsonDocument.parse(TEXT, ALLOW).root);
    assert.deepEqual(JSON.parse(host.toString()), {
      list: [VALUE],
      element: VALUE,
    });
  }
});

test("the option is named only where it helps, and lines inside strings are counted", () => {
  for (const text of ['"\n"', '"\r"', '"\t"']) {
    assert.match(
      faultOf(() => deserialize(text)).message,
      /controlCharacters: "allow"/,
    );
  }
  for (const text of ['"\0"', '"\x1b"', '"\\\n"']) {
    assert.doesNotMatch(
      faultOf(() => deserialize(`[${text}]`, ALLOW)).message,
      /controlCharacters/,
    );
  }
  const { line, column } = faultOf(() => deserialize('["a\nb", x]', ALLOW));
  assert.deepEqual([line, column], [2, 5]);
});
