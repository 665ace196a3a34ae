import assert from "node:assert/strict";
import { faultOf } from "../../_testing.ts";
import { assertBothWays, refused, testBothWays, written } from "../_testing.ts";
import * as t from "../t.ts";

testBothWays("optional, nullable and default are three things", () => {
  const Form = t.object({
    a: t.optional(t.int32()),
    b: t.nullable(t.int32()),
    c: t.default(t.int32(), 5),
    d: t.nullable(t.optional(t.int32())),
    e: t.default(t.array(t.date()), [new Date(0)]),
  });
  const form = Form.deserialize('{"b":null}');
  assert.deepEqual(form, { b: null, c: 5, e: [new Date(0)] });
  form.e.pop();
  assert.equal(Form.deserialize('{"b":1}').e.length, 1);
  assert.equal(
    written(Form, { ...form, a: undefined, d: null }),
    '{"b":null,"c":5,"d":null,"e":[]}',
  );
  assert.equal(faultOf(() => Form.deserialize("{}")).pointer, "/b");
  assert.equal(
    faultOf(() => Form.deserialize('{"a":null,"b":1}')).pointer,
    "/a",
  );
  assert.equal(
    faultOf(() => Form.deserialize('{"b":1,"c":null}')).pointer,
    "/c",
  );
  assert.equal(
    refused(t.array(t.optional(t.int32())), [undefined]).pointer,
    "/0",
  );
});

testBothWays("nulls and defaults can be left out, and still come back", () => {
  const Form = t.object({
    a: t.nullable(t.string()),
    b: t.default(t.nullable(t.int32()), 5),
    c: t.default(t.array(t.int32()), [1]),
    d: t.int32(),
  }, { omitNulls: true, omitDefaults: true });
  assertBothWays(Form, '{"d":0}', { a: null, b: 5, c: [1], d: 0 });
  assertBothWays(Form, '{"a":"","b":null,"c":[2],"d":0}', {
    a: "",
    b: null,
    c: [2],
    d: 0,
  });
  assert.equal(refused(Form, { a: null, b: 5, c: [1], d: null }).pointer, "/d");
  assert.equal(refused(Form, { a: null, b: 5, c: [""], d: 0 }).pointer, "/c/0");
  assert.equal(faultOf(() => Form.deserialize("{}")).pointer, "/d");
  const Sparse = t.object({ a: t.optional(t.nullable(t.int32())) }, {
    omitNulls: true,
  });
  assert.equal(written(Sparse, { a: null }), "{}");
});

testBothWays(
  "a default may be a function, and an object comes back as it was given",
  () => {
    let next = 0;
    const Row = t.object({
      id: t.default(t.int32(), () => ++next),
      codes: t.default(t.array(t.union([t.int32(), t.string()])), ["7", 7]),
      quoted: t.default(t.array(t.int32({ write: { quotedNumbers: true } })), [
        7,
      ]),
    }, { omitDefaults: true });
    const rows = t.array(Row).deserialize("[{}, {}]");
    assert.deepEqual(
      rows,
      [1, 2].map((id) => ({ id, codes: ["7", 7], quoted: [7] })),
    );
    assert.equal(written(Row, rows[0]!), '{"id":1}');
  },
);
