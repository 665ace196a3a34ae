// Compares every value class in node:assert, Jest and Vitest, as it comes and
// with the very code that the manual gives for the purpose.
import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { transformSync } from "esbuild";
import { passes, VALUES } from "./equality/values.js";

const [, block] = /^## Comparing values in tests$[^]*?^```ts$([^]*?)^```$/m
  .exec(readFileSync("hosts.md", "utf8"));
writeFileSync(
  "equality/manual.js",
  transformSync(block, { loader: "ts" }).code,
);
const { contentOf } = await import("./equality/manual.js");

/** The samples whose content node:assert cannot see, as the manual warns. */
const UNSEEN = /Span|Sequence|List|Stack|Deque|Set|Dictionary|Queue/;

for (const [name, make] of Object.entries(VALUES)) {
  test(`${name} in node:assert`, () => {
    assert.deepStrictEqual(contentOf([make(1)]), contentOf([make(1)]));
    assert.notDeepStrictEqual(contentOf([make(1)]), contentOf([make(2)]));
    for (const equal of [assert.deepStrictEqual, assert.deepEqual]) {
      assert.equal(passes(() => equal(make(1), make(2))), UNSEEN.test(name));
      assert.equal(
        passes(() => equal(make(1), make(1))),
        name !== "JsonNode inside a tree",
      );
    }
  });
}

for (
  const [runner, command] of Object.entries({
    Jest: [
      ...["--experimental-vm-modules", "node_modules/jest/bin/jest.js"],
      '--config={"transform":{}}',
      ...["--json", "--runInBand", "--no-cache", "--no-watchman"],
    ],
    Vitest: [
      ...["node_modules/vitest/vitest.mjs", "run", "--globals", "--no-cache"],
      "--reporter=json",
    ],
  })
) {
  test(runner, () => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...command, "equality/expect.spec.js"],
      { encoding: "utf8" },
    );
    assert.equal(status, 0, stderr || stdout);
    assert.ok(JSON.parse(stdout).numPassedTests > Object.keys(VALUES).length);
  });
}
