/** Runs the program behind `npm start` on files of each kind, with a JSONPath and without. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const ROWS =
  '{"rows": [\n {"id": 9007199254740993, "n": 1.50},\n {"id": 2}\n]}';
const LOG = '{"level": "info"}\n{"level": "error", "msg": "é"}\n';

// deno-fmt-ignore
const CASES: [name: string, content: string | Uint8Array, where: string, output: string | RegExp, error?: RegExp][] = [
  ["rows.json", ROWS, "$.rows[?@.n > 1]", '{"id":9007199254740993,"n":1.50}\n'],
  ["rows.json.gz", gzipSync(ROWS), "$..id", "9007199254740993\n2\n"],
  ["rows.json.gz", gzipSync(ROWS), "/rows", /^2 items/],
  ["rows.json", ROWS, "$.rows[-1].id", "2\n"],
  ["app.log", LOG, "$[?@.level == 'error'].msg", '"é"\n'],
  ["app.log", LOG, "$[-1].level", '"error"\n'],
  ["one.jsonl.gz", gzipSync('{"a": 1}\n'), "$[*].a", "1\n"],
  ["bad.log", '{"a": 1}\n{"a": x}\n', "$[*].a", "1\n", /line 2, column 7/],
  ["one.json-seq", '\x1e{"a": 1}\n', "$[*].a", "1\n"],
  ["pods.json", '{\n "a": 1\n}\n{\n "a": 2\n}\n', "", /^2 values/],
  ["config.jsonc", "// note\n[1, 2,]", "$", "[1,2]\n"],
  ["scalar.json", "42", "$", "42\n"],
  ["scalar.json", "42", "", /the first is 42/],
  ["bad.json", "[1, oops]", "$[*]", "1\n", /line 1, column 5/],
  ["cut.json.gz", gzipSync(ROWS).subarray(0, 30), "$", "", /Cannot inflate/],
  ["rows.json", ROWS, ".rows", "", /write \$\.rows/],
];

const folder = Deno.makeTempDirSync();
try {
  for (const [name, content, where, output, error] of CASES) {
    const file = join(folder, name);
    Deno.writeFileSync(
      file,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    const { status, stdout, stderr } = spawnSync(
      "deno",
      ["task", "--quiet", "start", file, ...where ? [where] : []],
      { encoding: "utf-8" },
    );
    const label = `${name} ${where}: ${stdout}${stderr}`;
    assert.equal(status, error ? 1 : 0, label);
    assert.match(stderr, error ?? /^$/, label);
    if (typeof output === "string") assert.equal(stdout, output, label);
    else assert.match(stdout, output, label);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
console.log(`npm start read ${CASES.length} files as it should`);
