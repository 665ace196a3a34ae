// An error that gives a spelling or an option must lead to the wanted result. Each
// case fails as a user's first attempt would, and then does what the message says.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  applyPatch,
  BinaryData,
  BitArray,
  ByteSequence,
  canonicalize,
  deserialize,
  ImmutableArray,
  JsonDocument,
  JsonElement,
  JsonEncodedText,
  JsonNode,
  JsonRaw,
  JsonReader,
  JsonWriter,
  List,
  MemoryStream,
  mergePatch,
  PartialJson,
  preserveReferences,
  query,
  queryStream,
  readEvents,
  readItems,
  readLines,
  ReadonlySpan,
  readValues,
  resolveReferences,
  select,
  SequenceReader,
  serializeToStream,
  SortedSet,
  Span,
  streamFromText,
  stringify,
  StringSpan,
  t,
  validateForm,
  writeLines,
} from "./mod.ts";

/** Runs an attempt, and gathers what it streams. */
async function outcome(attempt: () => unknown): Promise<unknown> {
  const result = await attempt();
  if (result instanceof ReadableStream) return new Response(result).text();
  if (!(Symbol.asyncIterator in Object(result))) return result;
  const items = [];
  for await (const item of result as AsyncIterable<unknown>) items.push(item);
  return items;
}

/** Tests that `first` fails with a message that has `advice`, and that each way to follow that gives `wanted`. */
function advises(
  advice: string,
  first: () => unknown,
  wanted: unknown,
  ...ways: (() => unknown)[]
) {
  test(`following "${advice}" works`, async () => {
    await assert.rejects(outcome(first), ({ message }: Error) => {
      assert.ok(message.includes(advice), message);
      return true;
    });
    for (const way of ways) assert.deepEqual(await outcome(way), wanted);
  });
}

/** As `advises`, where the way is to make the same call with `options`. */
function advisesOption<const Options>(
  advice: string,
  call: (options?: NoInfer<Options>) => unknown,
  options: Options,
  wanted: unknown,
) {
  advises(advice, () => call(), wanted, () => call(options));
}

const text = streamFromText;
const bytes = (...bytes: number[]) => Uint8Array.from(bytes);
const element = (json: string) => JsonDocument.parse(json).root;
const make = (type: object, argument: unknown) => () =>
  Reflect.construct(type as never, [argument]);
const values = (json: string, path: string) =>
  query(json, path).map((found) => found.toValue());
const streamed = async (json: string, path: string, multipleValues = false) =>
  (await outcome(() => queryStream(text(json), path, { multipleValues })) as {
    value: unknown;
  }[]).map(({ value }) => value);
const atFirstToken = (json: string) => {
  const reader = new JsonReader(json);
  reader.read();
  return reader;
};

// Reading whole input.
for (
  const [advice, input, options, wanted] of [
    ["trailingCommas: true", "[1,]", { trailingCommas: true }, [1]],
    ['comments: "skip"', "/* a */ 1", { comments: "skip" }, 1],
    ['nonFinite: "bare"', "[NaN]", { nonFinite: "bare" }, [NaN]],
    [
      'controlCharacters: "allow"',
      '"a\nb"',
      { controlCharacters: "allow" },
      "a\nb",
    ],
    ["extract: true", "```json\n{}\n```", { extract: true }, {}],
    ['encoding: "windows-1252"', bytes(34, 0xe9, 34), {
      encoding: "windows-1252",
    }, "é"],
  ] as const
) {
  advisesOption(
    advice,
    (options) => deserialize(input, options),
    options,
    wanted,
  );
}
for (
  const [advice, wrong, right, wanted] of [
    ["write the break as \\n", '"a\nb"', '"a\\nb"', "a\nb"],
    ["write it as \\u0001", '"\x01"', '"\\u0001"', "\x01"],
    ["backslash as \\\\", '"C:\\x"', '"C:\\\\x"', "C:\\x"],
    ["use double quotes", "'a'", '"a"', "a"],
    ["put the name in double quotes", "{a:1}", '{"a":1}', { a: 1 }],
    ["or quote the value", "007", '"007"', "007"],
  ] as const
) advises(advice, () => deserialize(wrong), wanted, () => deserialize(right));
const DEEP = "[".repeat(1001) + "]".repeat(1001);
advisesOption(
  "raise maxDepth",
  (options) => stringify(deserialize(DEEP, options), options),
  { maxDepth: 1001 },
  DEEP,
);
const TWICE = '{"a":[1],"a":[2]}';
advises(
  'duplicates: "first" or "last"',
  () => deserialize(TWICE, { duplicates: "reject" }),
  { a: [1] },
  () => deserialize(TWICE, { duplicates: "first" }),
);
const LONG = "9".repeat(10_001);
advises(
  'getDecimal or numbers: "exact"',
  () => deserialize(LONG),
  LONG,
  () => element(LONG).getDecimal(),
  () => `${deserialize(LONG, { numbers: "exact" })}`,
);
advisesOption(
  "quotedNumbers: true",
  (options) => JsonDocument.parse('"1.5"', options).root.getNumber(),
  { quotedNumbers: true },
  1.5,
);
advisesOption(
  'nonFinite: "quoted" to read',
  (options) => t.number().deserialize('"NaN"', options),
  { nonFinite: "quoted" },
  NaN,
);
advises(
  "an offset such as +01:00",
  () => element('"1970-01-01T01:00:00 CET"').getDate(),
  new Date(0),
  () => element('"1970-01-01T01:00:00+01:00"').getDate(),
);
advises(
  "use getString",
  () => atFirstToken('"\\ud800"').copyString(new Uint8Array(9)),
  "\ud800",
  () => atFirstToken('"\\ud800"').getString(),
);
const UTF16 = bytes(91, 0, 49, 0, 93, 0);
advises(
  "use JsonDocument or readItems",
  () => {
    for (const reader = new JsonReader(UTF16); reader.read(););
  },
  [1],
  () => JsonDocument.parse(UTF16).root.toValue(),
  () => readItems(new Blob([UTF16])),
);

// Streams.
advises(
  "read them with readValues",
  () => deserialize("1\n2"),
  [1, 2],
  () => readValues(text("1\n2")),
  () => readLines(text("1\n2")),
  () => streamed("1\n2", "$[*]", true),
);
advises("(RFC 7464); read it with readValues", () => deserialize("\x1e1\n"), [
  1,
], () => readValues(text("\x1e1\n")));
const eventData = async (body: string, options?: { as: "text" }) =>
  (await outcome(() => readEvents(text(body), options)) as { data: unknown }[])
    .map(({ data }) => data);
advises(
  "read it with readEvents",
  () => deserialize("data: 1\n\n"),
  [1],
  () => eventData("data: 1\n\n"),
);
advisesOption(
  'pass as: "text"',
  (options) => eventData("data: hi\n\n", options),
  { as: "text" },
  ["hi"],
);
const FRAGMENTS = "data: [1,\n\ndata: 2]\n\n";
advises("into a PartialJson", () => eventData(FRAGMENTS), [1, 2], async () => {
  const partial = new PartialJson();
  for (const data of await eventData(FRAGMENTS, { as: "text" })) {
    partial.push(data as string);
  }
  return partial.end();
});
advises(
  "read it with deserialize",
  () => eventData('{"a":1}\n'),
  { a: 1 },
  () => deserialize('{"a":1}\n'),
);
const gzipped = () => text("[1]").pipeThrough(new CompressionStream("gzip"));
advises(
  'new DecompressionStream("gzip")',
  () => readItems(gzipped()),
  [1],
  () => readItems(gzipped().pipeThrough(new DecompressionStream("gzip"))),
);
advises(
  "raise maxValueBytes",
  () => readItems(text('["abcdef"]'), { maxValueBytes: 4 }),
  ["abcdef"],
  () => readItems(text('["abcdef"]'), { maxValueBytes: 8 }),
);
advises(
  'point "at" to an array',
  () => readItems(text('{"a":[1]}'), { members: false }),
  [1],
  () => readItems(text('{"a":[1]}'), { at: "/a" }),
);
advisesOption(
  "members: true",
  (options) => readItems(text('{"a":1}'), { members: false, ...options }),
  { members: true },
  [["a", 1]],
);
advisesOption(
  'pass duplicates: "first"',
  (options) => readItems(text(TWICE), { at: "/a", ...options }),
  { duplicates: "first" },
  [1],
);
advises(
  "use select to get both",
  () => readItems(text(TWICE), { at: "/a" }),
  2,
  async () => (await outcome(() => select(text(TWICE), ["/a/*"])) as []).length,
);
advisesOption(
  "give onInvalid",
  (options) => readItems(text('[1,"a",2]'), { type: t.number(), ...options }),
  { onInvalid() {} },
  [1, 2],
);
advises(
  "span lines with readValues",
  () => readLines(text("[\n1]")),
  [[1]],
  () => readValues(text("[\n1]")),
);
advises("joined values with readValues", () => readLines(text("{}{}\n")), [
  {},
  {},
], () => readValues(text("{}{}\n")));
advises(
  "read it with readItems",
  () => readLines(text("[{},{}]")),
  [{}, {}],
  () => readItems(text("[{},{}]")),
);
advises("end it with a line break", () => readLines(text("[{},{}]")), [[
  {},
  {},
]], () => readLines(text("[{},{}]\n")));
advises(
  "write $[*] for each",
  () => streamed("1 2", "$", true),
  [1, 2],
  () => streamed("1 2", "$[*]", true),
);
advises(
  "or use query",
  () => streamed("[1,2]", "$[-1]"),
  [2],
  () => values("[1,2]", "$[-1]"),
);

// Writing.
advisesOption(
  'nonFinite: "quoted" or "bare"',
  (options) => stringify(NaN, options),
  { nonFinite: "quoted" },
  '"NaN"',
);
const BY_ARRAY = new Map([[[1], 2]]);
advises(
  "write [...map]",
  () => stringify(BY_ARRAY),
  "[[[1],2]]",
  () => stringify([...BY_ARRAY]),
);
advises(
  "use serializeToStream",
  () => stringify([Promise.resolve(1)]),
  "[1]",
  () => serializeToStream([Promise.resolve(1)]),
);
advises(
  "pass JsonDocument.parse(json)",
  () => writeLines([new JsonRaw("[\n1]")]),
  "[1]\n",
  () => writeLines([JsonDocument.parse("[\n1]")]),
);
advises(
  "toWellFormed()",
  () => canonicalize("\ud800"),
  canonicalize("\ufffd"),
  () => canonicalize("\ud800".toWellFormed()),
);
advises(
  "call reset()",
  () => new JsonWriter().value(1).value(2),
  bytes(50),
  () => {
    const writer = new JsonWriter().value(1);
    writer.reset();
    return writer.value(2).toBytes();
  },
);
const ring: { next?: object } = {};
ring.next = ring;
advises(
  "preserveReferences(value)",
  () => stringify(ring),
  ring,
  () => resolveReferences(deserialize(stringify(preserveReferences(ring)))),
);

class Link {
  next: object = this;
}
advises(
  "give its class a toJSON",
  () => stringify(preserveReferences([new Link()])),
  '{"next":1}',
  () => stringify(Object.assign(new Link(), { toJSON: () => ({ next: 1 }) })),
);
test("a cycle that preserveReferences cannot see does not advise it", () => {
  for (const value of [new Link(), new Map([["a", ring]])]) {
    assert.throws(
      () => stringify(preserveReferences(value)),
      ({ message }: Error) =>
        /cycle/.test(message) && !/preserveReferences/.test(message),
    );
  }
});

// Contracts and forms.
const BIG = "9007199254740993";
advises(
  "use t.bigint() or t.decimal()",
  () => t.number().deserialize(BIG),
  BIG,
  () => `${t.bigint().deserialize(BIG)}`,
  () => `${t.decimal().deserialize(BIG)}`,
);
advisesOption(
  'numbers: "float"',
  (options) => t.number().deserialize(BIG, options),
  { numbers: "float" },
  2 ** 53,
);
advises(
  "use t.bigint() for larger",
  () => t.integer().deserialize(BIG),
  BigInt(BIG),
  () => t.bigint().deserialize(BIG),
);
advises(
  "use deserializeStream",
  () => t.number().deserialize(text("1") as never),
  1,
  () => t.number().deserializeStream(text("1")),
  () => JsonNode.parse("1").toValue({ type: t.number() }),
);
advises(
  "make the field optional",
  () => t.object({ a: t.number() }).serialize({} as never),
  "{}",
  () => stringify({}, { type: t.object({ a: t.optional(t.number()) }) }),
);
advises(
  "t.optional(t.lazy(",
  () =>
    t.object({ a: t.lazy(() => t.optional(t.number())) }).deserialize(
      '{"a":1}',
    ),
  { a: 1 },
  () =>
    t.object({ a: t.optional(t.lazy(() => t.number())) }).deserialize(
      '{"a":1}',
    ),
);
advises(
  "extra: t.rest()",
  () => t.object({}, { unknownMembers: "keep" as never }),
  '{"a":1}',
  () => {
    const Open = t.object({ extra: t.rest() });
    return stringify(Open.deserialize('{"a":1}'), { type: Open });
  },
);
const form = (
  a: Parameters<typeof t.array>[0],
  options?: { duplicates: "first" | "reject" },
) => {
  const result = validateForm(
    t.object({ a }),
    new URLSearchParams("a=x&a=y"),
    options,
  );
  if (!result.ok) throw result.issues[0];
  return result.value;
};
advises("use t.array", () => form(t.string(), { duplicates: "reject" }), {
  a: ["x", "y"],
}, () => form(t.array(t.string())));

// Nodes and patches.
const copying = (maxCopyBytes: number) =>
  `${
    applyPatch(JsonNode.parse("[100]"), [{
      op: "copy",
      from: "/0",
      path: "/-",
    }], { maxCopyBytes }).toValue()
  }`;
advises(
  "copies would add more than 1 bytes; raise maxCopyBytes",
  () => copying(1),
  "100,100",
  () => copying(99),
);
const merging = (maxCopyBytes: number) =>
  mergePatch(JsonNode.parse(`{\n${" ".repeat(100)}"a": 1\n}`), {
    b: [{ c: 1 }],
  }, { maxCopyBytes }).toValue();
advises(
  "indentation would add more than 1 bytes; raise maxCopyBytes",
  () => merging(1),
  { a: 1, b: [{ c: 1 }] },
  () => merging(9999),
);
const attaching = (take: (node: JsonNode) => JsonNode) =>
  JsonNode.parse("{}").set("b", take(JsonNode.parse("[1]").get(0)!)) &&
  "attached";
advises(
  "detach() or clone()",
  () => attaching((node) => node),
  "attached",
  () => attaching((node) => node.detach()),
  () => attaching((node) => node.clone()),
);
advises(
  "raise maxSteps",
  () => query("[[1,2],[3]]", "$..*", { maxSteps: 1 }),
  5,
  () => query("[[1,2],[3]]", "$..*", { maxSteps: 9999 }).length,
);

// Bytes and collections.
advises(
  "use fromBase64Url",
  () => BinaryData.fromBase64("-w"),
  "fb",
  () => BinaryData.fromBase64Url("-w").toHex(),
);
advises(
  "use fromBase64",
  () => BinaryData.fromBase64Url("+w"),
  "fb",
  () => BinaryData.fromBase64("+w").toHex(),
);
advisesOption(
  "{ lossy: true }",
  (options) => BinaryData.fromHex("ff").toString(options),
  { lossy: true },
  "\ufffd",
);
advises(
  "use toBase64 or toHex",
  () => BinaryData.fromHex("ff").toString("hex" as never),
  "ff",
  () => BinaryData.fromHex("ff").toHex(),
);
advises(
  "{ writable: true }",
  () =>
    MemoryStream.fromBytes(bytes(1), { writable: false }).writeSync(bytes(2)),
  1,
  () =>
    MemoryStream.fromBytes(bytes(1), { writable: true }).writeSync(bytes(2)),
);
const varint = () => new SequenceReader(bytes(...Array(8).fill(0x80), 1));
advises(
  "use readBigVarUint",
  () => varint().readVarUint(),
  2n ** 56n,
  () => varint().readBigVarUint(),
);
advises(
  "use readBigVarInt",
  () => varint().readVarInt(),
  2n ** 55n,
  () => varint().readBigVarInt(),
);
advises('give the collection "compare"', () => SortedSet.from([[2], [1]]), [
  [1],
  [2],
], () => [...SortedSet.from([[2], [1]], { compare: (a, b) => a[0]! - b[0]! })]);

// Constructors that JavaScript lets a program call.
advises(
  "BinaryData.fromJson(value)",
  make(BinaryData, { a: 1 }),
  '{"a":1}',
  () => `${BinaryData.fromJson({ a: 1 })}`,
);
advises(
  "fromString(text)",
  make(BinaryData, "a"),
  "a",
  () => `${BinaryData.fromString("a")}`,
);
advises(
  "JsonDocument.parse(json)",
  make(JsonDocument, "1"),
  1,
  () => element("1").toValue(),
);
advises(
  "JsonDocument.parse(json).root",
  make(JsonElement, "1"),
  1,
  () => element("1").toValue(),
);
advises(
  "JsonNode.from(value)",
  make(JsonNode, [1]),
  "[1]",
  () => `${JsonNode.from([1])}`,
);
advises(
  "JsonEncodedText.from(text)",
  make(JsonEncodedText, "a"),
  '"a"',
  () => stringify(JsonEncodedText.from("a")),
);
advises(
  "ByteSequence.from(bytes)",
  make(ByteSequence, bytes(1)),
  [1],
  () => [...ByteSequence.from(bytes(1))],
);
advises(
  "Span.of(items)",
  make(Span, [1]),
  [1],
  () => [...Span.of([1])],
  () => [...ReadonlySpan.of([1])],
);
advises(
  "StringSpan.of(text)",
  make(StringSpan, "a"),
  "a",
  () => `${StringSpan.of("a")}`,
);
advises(
  "pass items to from()",
  make(List, [1]),
  [1],
  () => [...List.from([1])],
);
advises(
  "ImmutableArray.from()",
  make(ImmutableArray, [1]),
  [1],
  () => [...ImmutableArray.from([1])],
);
advises(
  "indexes of the set bits to BitArray.from()",
  make(BitArray, [true]),
  [0],
  () => [...BitArray.from([0])],
);
advises(
  "MemoryStream.fromBytes",
  make(MemoryStream, bytes(1)),
  1,
  () => MemoryStream.fromBytes(bytes(1)).length,
);

// JSONPath. Each right path finds the 7 in its input, and has the spelling that the message gives.
const LABELS = '{"labels":{"app.example.io/tier":7}}';
const ROWS = '[{"a":"x.y","b":7},{"b":0}]';
// deno-fmt-ignore
const PATHS: [json: string, wrong: string, advice: string, right: string][] = [
  ['{"@odata.count":7}', "$.@odata.count", "['@odata.count']", "$%"],
  ['{"@odata":{"count":7}}', "$.@odata.count", "['@odata'].count", "$%"],
  ['{"a@odata.count":7}', "$.a@odata.count", "['a@odata.count']", "$%"],
  [LABELS, "$.labels.app.example.io/tier", "['app.example.io/tier']", "$.labels%"],
  [LABELS, "$..app.example.io/tier", "['app.example.io/tier']", "$..%"],
  [LABELS, "$.labels.app\\.example\\.io/tier", "['app.example.io/tier']", "$.labels%"],
  [LABELS, "$.labels['app\\.example\\.io/tier']", "'app.example.io/tier'", "$.labels[%]"],
  [LABELS, "$.labels[app.example.io/tier]", "['app.example.io/tier']", "$.labels%"],
  ['{"größe-ß":7}', "$.größe-ß", "['größe-ß']", "$%"],
  ['{"$ref":7}', "$..$ref", "['$ref']", "$..%"],
  ['{"1.2.3":7}', "$.1.2.3", "['1.2.3']", "$%"],
  ['{"404":7}', "$[?(@property === '404')]", "['404']", "$%"],
  ['{"404":7}', "$.404", "['404']", "$%"],
  ['{"404":7}', "/404", "with quotes around a number", "$['404']"],
  ['{"a b":[7]}', "/a b/0", '$["a b"][0]', "%"],
  ['[{"a":[7]}]', ".[].a[]", "$[*].a[*]", "%"],
  ["[7]", "$.0", "[0]", "$%"],
  ["[7]", "$[00]", "written 0", "$[0]"],
  ["[7]", "$[]", "[*]", "$%"],
  ["[1,7]", "$[(@.length-1)]", "[-1]", "$%"],
  ["[7,1]", "$[?@ == @root[0]]", "write $ for @root", "$[?@ == $[0]]"],
  ['[{"a-1":1,"b":7}]', "$[?@.a-1 == 1].b", "['a-1']", "$[?@% == 1].b"],
  [ROWS, "$[?@.a == x.y].b", "'x.y'", "$[?@.a == %].b"],
  [ROWS, "$[?@.a == 'x\\.y'].b", "'x.y'", "$[?@.a == %].b"],
  [ROWS, "$[?match(@.a, 'x\\.y')].b", "\\\\", "$[?match(@.a, 'x%.y')].b"],
  [ROWS, "$[?@.a =~ /x/].b", "search(", "$[?%@.a, 'x')].b"],
  [ROWS, "$[?@.a.length() == 3].b", "length(@.", "$[?%a) == 3].b"],
  [ROWS, "$[?b > 1].b", "@.b", "$[?% > 1].b"],
  [ROWS, "$[?@b > 1].b", "@.b", "$[?% > 1].b"],
  [ROWS, "$[@.b > 1].b", "[?@.", "$%b > 1].b"],
  [ROWS, "$[?@.b === 7].b", "write ==", "$[?@.b == 7].b"],
  [ROWS, "$[?@.b <> 0].b", "!=", "$[?@.b % 0].b"],
  [ROWS, "$[?@.a and @.b].b", "&&", "$[?@.a % @.b].b"],
  [ROWS, "$[?@.a or @.c].b", "||", "$[?@.a % @.c].b"],
  [ROWS, "$[?!@.b == 0].b", "!(", "$[?%@.b == 0)].b"],
  [ROWS, "$[?@.a != undefined].b", "write @.name to test", "$[?@.a].b"],
  ['[{"list":[1],"b":7}]', "$[?@.list[*] == 1].b", "@.list[?@ == 1]", "$[?%].b"],
];
for (const [json, wrong, advice, right] of PATHS) {
  advises(
    advice,
    () => query(json, wrong),
    [7],
    () => values(json, right.replace("%", () => advice)),
  );
}
