/**
 * Compiles the library, its tests, the benchmarks and the examples for Node 20,
 * which cannot run TypeScript: `bench/run.ts` becomes `.build/bench/run.js`.
 */
import config from "../deno.json" with { type: "json" };
import { compile } from "./compile.mjs";
import { compiledPath, sourceFiles, testFiles } from "./project.ts";

const programs = sourceFiles().filter((path) =>
  /^(bench|examples)\//.test(path)
);
compile([...testFiles(), ...programs], { outDir: ".build" });

// With this, an import of the package by name gets the same copy as a relative one.
const exports = Object.fromEntries(
  Object.entries(config.exports).map((
    [subpath, file],
  ) => [subpath, compiledPath(".", file.slice(2))]),
);
Deno.writeTextFileSync(
  ".build/package.json",
  JSON.stringify({ name: config.name, type: "module", exports }),
);
