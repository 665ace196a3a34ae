/** Contracts must read what `deserialize` reads, fail only with a `JsonError`, and write back what they read. */
import assert from "node:assert/strict";
import { chunked, drain, factsOf, outcome } from "../../json/_testing.ts";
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

export async function checkContracts(
  { bytes, options, below, pick }: Case,
): Promise<void> {
  const plain = outcome(() =>
    deserialize(bytes, { ...options, numbers: "float" })
  );
  const any = Any.validate(bytes, { ...options, numbers: "float" });
  if (any.ok) assert.deepEqual({ value: any.value }, plain);
  else assert.deepEqual(any.issues.map(factsOf), [plain.fault]);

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
