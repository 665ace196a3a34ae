/** Contracts must read what `deserialize` reads, fail only with a `JsonError`, and write back what they read. */
import assert from "node:assert/strict";
import { chunked, drain, factsOf, outcome } from "../../json/_testing.ts";
import { WINDOW_BYTES } from "../../json/kernel/_protocol.ts";
import {
  type Contract,
  deserialize,
  JsonDocument,
  readItems,
  t,
} from "../../json/mod.ts";
import type { Case } from "./cases.ts";

const Any: Contract = t.lazy(() =>
  t.union([
    t.null(),
    t.boolean(),
    t.string(),
    t.number(),
    t.array(Any),
    t.record(Any),
  ])
);

const Scalar = t.union([
  t.int32(),
  t.bigint(),
  t.date(),
  t.bytes(),
  t.string(),
  t.boolean(),
  t.null(),
]);

const PICKY: Contract[] = [
  t.array(t.nullable(t.integer({ min: -1000 }))),
  t.record(
    t.union([t.string({ maxLength: 40 }), t.number(), t.array(t.unknown())]),
  ),
  t.array(t.decimal()),
  Scalar,
  t.array(t.union([Scalar, t.raw()])),
  t.tuple([Scalar, t.unknown()]),
  t.map(t.string(), t.nullable(t.bigint())),
  t.object({
    a: t.optional(Scalar),
    b: t.default(t.array(Scalar), []),
    others: t.rest(t.raw()),
  }),
  t.object({ a: t.optional(t.string()), kind: t.optional(t.number()) }, {
    unknownMembers: "reject",
    ignoreCase: true,
  }),
];

/** Contracts that lose nothing by the kernel's words, each inside rows that are built from them. */
const ROWS: Contract[] = [
  t.unknown(),
  t.nullable(t.union([t.string(), t.boolean(), t.number()])),
  t.array(t.unknown(), { maxLength: 3 }),
  t.bigint(),
  t.object({
    a: t.optional(t.unknown()),
    b: t.default(t.nullable(t.unknown()), null),
  }),
].map((it) => {
  const Leaf = t.object({ value: t.field(it, { name: "it" }) });
  return Leaf.extend({ more: t.optional(t.array(Leaf)) });
});

/** Rows that hold the input, with the end of a window anywhere among them, must read as they do from an index. */
async function checkRows({ bytes, below, pick }: Case): Promise<void> {
  const leaf = `{"it":${new TextDecoder().decode(bytes)}`;
  const row = `${leaf},"more":[${Array(1 + below(3)).fill(`${leaf}}`)}]}`;
  const rows = Array(4 + Math.ceil(WINDOW_BYTES / row.length / 8)).fill(row)
    .join();
  const lead = " ".repeat(Math.max(0, WINDOW_BYTES - below(rows.length)));
  const text = `[${row},${lead}${rows}]`;
  const type = pick(ROWS);
  const expected = outcome(() =>
    t.array(type).deserialize(JsonDocument.parse(text).root)
  );
  assert.deepEqual(outcome(() => t.array(type).deserialize(text)), expected);
  if (expected.fault !== undefined) return;
  const streamed = await drain(
    readItems(chunked(text, 3000 + below(20_000)), { type }),
  );
  assert.deepEqual(streamed.items, expected.value);
}

export async function checkContracts(
  input: Case,
): Promise<void> {
  const { bytes, options, below, pick } = input;
  const plain = outcome(() =>
    deserialize(bytes, { ...options, numbers: "float" })
  );
  const any = Any.validate(bytes, { ...options, numbers: "float" });
  if (any.ok) assert.deepEqual({ value: any.value }, plain);
  else assert.deepEqual(any.issues.map(factsOf), [plain.fault]);

  const isStrict = any.ok && Object.keys(options).length === 0;
  if (isStrict && !bytes.includes(0) && bytes.length < 2000) {
    await checkRows(input);
  }

  const type = pick(PICKY);
  const read = outcome(() => type.deserialize(bytes, options));
  assert.equal(type.validate(bytes, options).ok, read.fault === undefined);
  // An element is read from the index, whereas bytes may take the kernel's values.
  if (any.ok) {
    assert.deepEqual(
      outcome(() => type.deserialize(JsonDocument.parse(bytes, options).root)),
      read,
    );
  }
  if (read.fault === undefined && Object.keys(options).length === 0) {
    const written = outcome(() => type.serialize(read.value));
    // `t.unknown()` reads 1e400 as `JSON.parse` does, and that cannot be written.
    if (written.fault) assert.match(written.fault.message, /Infinity/);
    else {assert.deepEqual(
        type.serialize(type.deserialize(written.value!)),
        written.value,
      );}
  }

  const whole = outcome(() => t.array(type).deserialize(bytes, options));
  const size = bytes.length > 1000 ? 1000 : 1 + below(40);
  const streamed = await drain(
    readItems(chunked(bytes, size), { ...options, type }),
  );
  assert.equal(streamed.fault === undefined, whole.fault === undefined);
  if (whole.fault === undefined) assert.deepEqual(streamed.items, whole.value);
}
