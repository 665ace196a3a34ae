// Runs the specs of jest/ in Jest, set up for ES modules as the manual says.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";

for (
  const [environment, specs] of [
    ["node", ["jest/realm.spec.js"]],
    ["jsdom", ["jest/realm.spec.js", "jest/jsdom.spec.js"]],
  ]
) {
  test(`Jest's ${environment} environment`, () => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [
      "--experimental-vm-modules",
      "node_modules/jest/bin/jest.js",
      `--config=${
        JSON.stringify({ transform: {}, testEnvironment: environment })
      }`,
      ...["--json", "--runInBand", "--no-cache", "--no-watchman", ...specs],
    ], { encoding: "utf8" });
    assert.equal(status, 0, stderr);
    assert.equal(JSON.parse(stdout).numPassedTestSuites, specs.length);
  });
}
