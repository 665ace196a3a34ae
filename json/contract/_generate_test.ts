// Generated code gives the same results as the plain code that it replaces, so
// only counting shows that it runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_FAST_PATHS } from "../../_tools/testing.ts";
import { tiering } from "../_core/engine.ts";
import { callsOf } from "../_testing.ts";
import { JsonDocument } from "../document/json_document.ts";
import { Emitter } from "../writer/_emitter.ts";
import { NameTable } from "./_name_table.ts";
import * as t from "./t.ts";

const COUNT = 500;
const ROWS = Array.from(
  { length: COUNT },
  (_, id) => ({ id, tags: ["a"], ...id % 2 === 0 && { note: "n" } }),
);
const TEXT = JSON.stringify(ROWS);
const rowsContract = () =>
  t.array(t.object({
    id: t.integer({ min: 0 }),
    tags: t.array(t.string({ minLength: 1 }), { maxLength: 2 }),
    note: t.optional(t.string()),
  }));

test(
  "a hot object is read from the index without looking its names up",
  NEEDS_FAST_PATHS,
  () => {
    const Rows = rowsContract();
    const lookups = callsOf(
      NameTable.prototype,
      "find",
      () =>
        assert.deepEqual(Rows.deserialize(JsonDocument.parse(TEXT).root), ROWS),
    );
    assert.ok(lookups <= tiering.hotAfter, `${lookups} lookups`);
  },
);

test(
  "a hot object is converted without looking its names up, and with no text",
  NEEDS_FAST_PATHS,
  () => {
    const { validate } = rowsContract()["~standard"];
    assert.equal(
      callsOf(
        Emitter.prototype,
        "startArray",
        () => validate(ROWS.slice(0, 1)),
      ),
      0,
    );
    const lookups = callsOf(
      NameTable.prototype,
      "indexOf",
      () => assert.deepEqual(validate(ROWS), { value: ROWS }),
    );
    assert.ok(lookups <= 3 * tiering.hotAfter, `${lookups} lookups`);
  },
);

test(
  "a hot object is written by the compact writer, unless the layout is needed",
  NEEDS_FAST_PATHS,
  () => {
    const Rows = rowsContract();
    const opened = (options?: { indent: number }): number =>
      callsOf(
        Emitter.prototype,
        "startObject",
        () =>
          assert.equal(
            Rows.stringify(ROWS, options),
            JSON.stringify(ROWS, null, options?.indent),
          ),
      );
    assert.ok(opened() <= tiering.hotAfter);
    assert.equal(opened(), 0);
    assert.equal(opened({ indent: 1 }), COUNT);
  },
);
