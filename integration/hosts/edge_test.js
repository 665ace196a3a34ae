// What Next.js asks of middleware, without the weight of Next.js: its build
// refuses certain calls, and an edge runtime may compile neither strings nor WebAssembly.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";

// Minifying drops the comments, and undoes any alias that a bundler sees through.
const { text: library } = buildSync({
  stdin: { contents: 'export * from "@ferrule/core"', resolveDir: "." },
  bundle: true,
  minify: true,
  globalName: "ferrule",
  write: false,
}).outputFiles[0];

test("the library has no call for which Next.js refuses to build", () => {
  const refused = /\b(eval|Function|WebAssembly\.(compile|instantiate))\(/g;
  assert.deepEqual(library.match(refused), null);
});

// Enough for the library to ask for the kernel and for generated code.
const input = `[${
  Array.from({ length: 5000 }, (_, i) => `{"id":${2n ** 60n + BigInt(i)}}`)
}]`;

for (const allowed of [true, false]) {
  test(`results are exact where compiling is ${allowed ? "allowed" : "forbidden"}`, () => {
    const program = `${library}
      const { deserialize, stringify, t } = ferrule;
      const Rows = t.array(t.object({ id: t.bigint() }));
      [stringify(deserialize(input)), Rows.stringify(Rows.deserialize(input))]`;
    const results = runInNewContext(
      program,
      { input, TextDecoder, TextEncoder },
      { contextCodeGeneration: { strings: allowed, wasm: allowed } },
    );
    assert.deepEqual([...results], [input, input]);
  });
}
