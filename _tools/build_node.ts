/** Node 20 cannot run TypeScript, so it runs a mirror of the project in JavaScript. */
import { existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { stop, transform } from "esbuild";
import config from "../deno.json" with { type: "json" };
import { compiledPath, sourceFiles } from "./project.ts";

export const NODE_BUILD = ".build";

const changedAt = (path: string): number =>
  statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compileIfChanged(path: string): Promise<void> {
  const target = compiledPath(NODE_BUILD, path);
  if (changedAt(target) > changedAt(path)) return;
  const { code } = await transform(Deno.readTextFileSync(path), {
    loader: "ts",
    target: "es2022",
    sourcefile: path,
  });
  mkdirSync(dirname(target), { recursive: true });
  Deno.writeTextFileSync(
    target,
    code.replace(/((?:from |import |import\()"\.[^"]*)\.ts"/g, '$1.js"'),
  );
}

/** Brings the mirror up to date: `bench/run.ts` becomes `.build/bench/run.js`. */
export async function buildForNode(): Promise<void> {
  await Promise.all(sourceFiles().map(compileIfChanged));
  await stop();

  // With this, an import of the package by name gets the same copy as a relative one.
  const exports = Object.fromEntries(
    Object.entries(config.exports).map((
      [subpath, file],
    ) => [subpath, compiledPath(".", file.slice(2))]),
  );
  Deno.writeTextFileSync(
    `${NODE_BUILD}/package.json`,
    JSON.stringify({ name: config.name, type: "module", exports }),
  );
  const peers = `${NODE_BUILD}/bench/node_modules`;
  if (existsSync("bench/node_modules") && !existsSync(peers)) {
    symlinkSync(resolve("bench/node_modules"), peers, "junction");
  }
}
