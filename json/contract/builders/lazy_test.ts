import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import { serializeToStream } from "../../stream/write/serialize_to_stream.ts";
import { deserialize } from "../../values/deserialize.ts";
import { assertFault, refused, testBothWays } from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

const UNLIMITED = { maxDepth: Infinity };

/** Ways to wrap a contract in one more level, each with what opens and closes that level. */
const NESTINGS: [
  wrap: (self: Contract) => Contract,
  open: string,
  close: string,
][] = [
  [(self) => t.object({ a: self }), '{"a":', "}"],
  [(self) => t.array(self), "[", "]"],
];
const HEAVY_NESTINGS: typeof NESTINGS = [
  [
    (self) => t.union([t.string(), t.array(self), t.record(self)]),
    '{"a":',
    "}",
  ],
  [
    (self) =>
      t.tagged("k", [t.object({ k: t.literal(1), a: t.optional(self) })]),
    '{"k":1,"a":',
    "}",
  ],
  [
    (self) => t.union([t.object({ a: self }), t.object({ b: self })]),
    '{"a":',
    "}",
  ],
  [
    (self) =>
      t.object({ a: t.field(self, { quotedNumbers: true }) }, {
        nonFinite: "quoted",
      }).bind((it) => it),
    '{"a":',
    "}",
  ],
  [
    (self) =>
      t.tuple([self]).refine(() => true, "any").map((it) => it, (it) => it),
    "[",
    "]",
  ],
  [(self) => t.collection(Array, self), "[", "]"],
  [
    (self) =>
      t.object({
        ...Object.fromEntries(
          Array.from(
            { length: 127 },
            (_, i) => [`f${i}`, t.optional(t.int32())],
          ),
        ),
        a: self,
      }),
    '{"a":',
    "}",
  ],
];

function recursive(wrap: (self: Contract) => Contract): Contract {
  const contract: Contract = wrap(t.nullable(t.lazy(() => contract)));
  return contract;
}

testBothWays("a recursive contract reaches the default maxDepth", () => {
  for (const [wrap, open, close] of NESTINGS) {
    const contract = recursive(wrap);
    const text = open.repeat(1000) + "null" + close.repeat(1000);
    assert.equal(contract.stringify(contract.deserialize(text)), text);
  }
});

testBothWays(
  "it gives a limit error before the stack overflows, and works afterwards",
  () => {
    for (const [wrap, open, close] of [...NESTINGS, ...HEAVY_NESTINGS]) {
      const contract = recursive(wrap);
      const text = open.repeat(2000) + "null" + close.repeat(2000);
      const { code, pointer } = faultOf(() =>
        contract.deserialize(text, UNLIMITED)
      );
      // Only a limit that was counted, not an overflow that was caught, knows where it was.
      assert.deepEqual([code, pointer.length > 500], ["limit", true]);
      const written = refused(
        contract,
        deserialize(text, UNLIMITED),
        UNLIMITED,
      );
      assert.deepEqual([written.code, written.pointer.length > 500], [
        "limit",
        true,
      ]);
      const shallow = `${open}null${close}`;
      assert.equal(contract.stringify(contract.deserialize(shallow)), shallow);
    }
  },
);

testBothWays(
  "a cycle in a value is named where it closes, whatever maxDepth is",
  async () => {
    const Tree: Contract = t.object({
      pad: t.optional(t.string()),
      kids: t.array(t.lazy(() => Tree)),
    });
    const root = { kids: [{ kids: [] as unknown[] }] };
    root.kids[0]!.kids.push(root);
    for (const options of [undefined, UNLIMITED, { maxDepth: 5 }]) {
      const fault = refused(Tree, root, options);
      assertFault(
        fault,
        "type",
        "/kids/0/kids/0",
        /cycle: this is the value at the root again/,
      );
      assert.doesNotMatch(fault.message, /maxDepth/);
    }
    // Each round fills a chunk, so the stream is suspended inside it.
    const long = { pad: "x".repeat(100_000), kids: [] as unknown[] };
    long.kids.push(long);
    await assert.rejects(
      new Response(serializeToStream({ kids: [long] }, { type: Tree })).text(),
      { pointer: "/kids/0/kids/0", message: /the value at \/kids\/0 again/ },
    );
    const shared = { pad: long.pad, kids: [] };
    const twice = { kids: [shared, { kids: [shared] }] };
    assert.equal(
      await new Response(serializeToStream(twice, { type: Tree })).text(),
      JSON.stringify(twice),
    );
  },
);

test("a contract that only refers to itself meets the limit", () => {
  const Endless: Contract = t.lazy(() => t.union([Endless, t.string()]));
  assert.equal(faultOf(() => Endless.deserialize("1")).code, "limit");
  assertFault(
    faultOf(() => t.object({ a: Endless }).deserialize("{}")),
    "missing",
    "/a",
    /a value or a string/,
  );
});

test("recursion through converters counts too", () => {
  const Mapped: Contract = t.array(
    t.element().map((element) => Mapped.deserialize(element)),
  );
  const Custom: Contract = t.array(t.custom<unknown>({
    read: (reader) => Custom.deserialize(reader),
    write: (writer, value) => Custom.write(writer, value),
  }));
  const text = "[".repeat(5000) + "]".repeat(5000);
  assert.equal(
    faultOf(() => Mapped.deserialize(text, UNLIMITED)).code,
    "limit",
  );
  assert.equal(
    faultOf(() => Custom.deserialize(text, UNLIMITED)).code,
    "limit",
  );
  assert.equal(
    refused(Custom, deserialize(text, UNLIMITED), UNLIMITED).code,
    "limit",
  );
});

test("a stack that runs out all the same is a limit too", () => {
  const dive = (depth: number): number => 1 + dive(depth + 1);
  const Greedy = t.union([t.int32().map(dive, dive), t.int32()]);
  assert.equal(faultOf(() => Greedy.deserialize("1")).code, "limit");
  assert.equal(refused(Greedy, 1).code, "limit");
});

test("absence inside lazy is refused, not ignored", () => {
  for (const inner of [t.optional(t.int32()), t.default(t.int32(), 1)]) {
    const Holder = t.object({ n: t.lazy<number | undefined>(() => inner) });
    const misuse = { name: "TypeError", message: /t\.optional\(t\.lazy/ };
    assert.throws(() => Holder.deserialize('{"n": 1}'), misuse);
    assert.throws(() => Holder.deserialize("{}"), misuse);
    assert.throws(() => Holder.stringify({ n: undefined }), misuse);
  }
});
