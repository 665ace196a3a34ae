// A sample of every value class, for the tests of each tool that compares values.
import * as ferrule from "@ferrule/core";

const { JsonDocument, JsonNode } = ferrule;
const element = (text) => JsonDocument.parse(text).root;

function editedNode(n) {
  const node = JsonNode.parse('{"a":0}');
  node.set("a", n);
  return node;
}

/** Each window lies in a store of its own, in which it is followed by another number. */
let following = 0;
const padded = (n) => [7, n, following++];

/** Each function makes a new value from a digit, and only the same digit gives the same content. */
export const VALUES = {
  JsonDocument: (n) => JsonDocument.parse(`{"a":${n}}`),
  JsonElement: (n) => element(`{"a":${n}}`),
  "JsonElement of an array": (n) => element(`[${n}]`),
  "JsonElement of a number": (n) => element(`${n}`),
  "JsonElement inside a document": (n) => element("[{},[1],[2]]").get(n),
  JsonNode: editedNode,
  "JsonNode of an array": (n) => JsonNode.parse(`[${n}]`),
  "JsonNode of a number": (n) => JsonNode.parse(`${n}`),
  "JsonNode inside a tree": (n) => JsonNode.parse(`[{"a":${n}}]`).get(0),
  JsonRaw: (n) => new ferrule.JsonRaw(`${n}`),
  JsonNumber: (n) => new ferrule.JsonNumber(`${n}`),
  JsonEncodedText: (n) => ferrule.JsonEncodedText.from(`${n}`),
  JsonPath: (n) => ferrule.JsonPath.parse(`$[?match(@.a, '${n}')]`),
  BinaryData: (n) => ferrule.BinaryData.fromString(`${n}`),
  Span: (n) => ferrule.Span.of(padded(n), 1, 1),
  ReadonlySpan: (n) => ferrule.ReadonlySpan.of(padded(n), 1, 1),
  StringSpan: (n) => ferrule.StringSpan.of(padded(n).join(""), 1, 1),
  ByteSequence: (n) =>
    ferrule.ByteSequence.from(Uint8Array.from(padded(n))).slice(1, 1),
  BitArray: (n) => ferrule.BitArray.from([n], { length: 9 }),
  "BitArray with no bit set": (n) => new ferrule.BitArray(n),
};
for (
  const name of [
    ...["List", "Stack", "Deque", "ImmutableArray"],
    ...["HashSet", "OrderedSet", "SortedSet"],
  ]
) VALUES[name] = (n) => ferrule[name].from([0, n]);
for (
  const name of [
    ...["Dictionary", "OrderedDictionary", "SortedDictionary"],
    ...["PriorityQueue", "UpdatablePriorityQueue"],
  ]
) VALUES[name] = (n) => ferrule[name].from([["a", n]]);

/** Whether an assertion passes. One that throws for any other reason fails a test too. */
export function passes(assertion) {
  try {
    assertion();
    return true;
  } catch {
    return false;
  }
}
