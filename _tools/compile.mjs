// Plain JavaScript, because an install from git builds the package with only Node.
import { rmSync } from "node:fs";
import ts from "typescript";

/**
 * Compiles `files` and what they import for Node 20, into an emptied `outDir`.
 * Checking types is left to `deno check`.
 *
 * @param {string[]} files
 * @param {ts.CompilerOptions & { outDir: string }} options
 */
export function compile(files, options) {
  rmSync(options.outDir, { recursive: true, force: true });
  const { diagnostics } = ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
    types: [],
    rootDir: ".",
    strict: true,
    noCheck: true,
    rewriteRelativeImportExtensions: true,
    ...options,
  }).emit(undefined, (path, text) => {
    ts.sys.writeFile(path, path.endsWith(".d.ts") ? portable(text) : text);
  });
  if (diagnostics.length > 0) {
    throw new Error(
      ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})),
    );
  }
}

/**
 * Makes declarations work under any consumer's settings. TypeScript leaves
 * their `.ts` specifiers as they are, and no `lib` but ESNext knows disposal.
 *
 * @param {string} text
 */
function portable(text) {
  const header = /Symbol\.(asyncD|d)ispose|Disposable\b/.test(text)
    ? '/// <reference lib="esnext.disposable" />\n'
    : "";
  return header + text.replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"');
}
