import assert from "node:assert/strict";
import { test } from "node:test";
import { all, utf8 } from "../../_testing.ts";
import { type JsonError, readEvents, readLines, t } from "../../mod.ts";

const REFUSES_ALL = {
  "~standard": {
    version: 1,
    vendor: "test",
    validate: () => ({ issues: [{ message: "no" }] }),
  },
} as const;

test("errors for onError have no stack trace, whatever finds them", async () => {
  for (const type of [t.number(), REFUSES_ALL]) {
    const errors: JsonError[] = [];
    const onError = (error: JsonError) => errors.push(error);
    await all(readLines(utf8('"a"\n[x]\n[\n'), { type, onError }));
    await all(
      readEvents(utf8('data: "a"\n\ndata: [x]\n\ndata: 1'), { type, onError }),
    );
    assert.deepEqual(errors.map(({ line }) => line), [1, 2, 3, 1, 3, 5]);
    for (const { stack } of errors) assert.doesNotMatch(stack!, /\n/);
  }
});
