// Builds the npm package into dist/. This is plain JavaScript, because an install
// from a git URL runs it with only Node.
//
// TypeScript compiles each module and writes its declarations. Rollup then joins
// the modules into a few chunks, since a runtime spends longer finding and
// linking a small file than reading it. Every module is in exactly one chunk, so
// all entry points give the same classes. Nothing is minified or rewritten, so a
// user's bundler can drop as much of a chunk as it can of the source.
import { readFileSync, rmSync } from "node:fs";
import { posix } from "node:path";
import { rollup } from "rollup";
import ts from "typescript";

/** The entry points' files, as paths from the project's root with no extension. */
const ENTRIES = Object.values(
  JSON.parse(readFileSync("deno.json", "utf8")).exports,
).map((file) => file.slice("./".length, -".ts".length));

/** A module goes into the chunk of the first of these that loads it. */
const CHUNKS = {
  deserialize: "json/entry_points/deserialize",
  document: "json/entry_points/document",
  compat: "json/compat",
  serialize: "json/entry_points/serialize",
  node: "json/entry_points/node",
  query: "json/entry_points/query",
  partial: "json/entry_points/partial",
  contracts: "json/contract/t",
  streams: "json/entry_points/stream",
  json: "json/mod",
  memory: "memory/mod",
  binary: "binary/mod",
  collections: "collections/mod",
};

/** What JSON shares with the other modules has a chunk of its own, so that they load no JSON. */
const SHARED = /^(_internal|memory)\//;

/**
 * Writes the declarations, and returns the JavaScript of each module by its path.
 * Checking types is left to `deno check`.
 */
function compile() {
  const modules = new Map();
  const { diagnostics } = ts.createProgram(
    ENTRIES.map((entry) => `${entry}.ts`),
    {
      // For an older target, TypeScript adds statements that no bundler can drop.
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.esnext.d.ts", "lib.dom.d.ts"],
      types: [],
      rootDir: ".",
      outDir: "dist",
      declaration: true,
      strict: true,
      noCheck: true,
      rewriteRelativeImportExtensions: true,
    },
  ).emit(undefined, (path, text) => {
    if (path.endsWith(".d.ts")) ts.sys.writeFile(path, portable(text));
    else modules.set(path.slice("dist/".length, -".js".length), plain(text));
  });
  if (diagnostics.length > 0) {
    throw new Error(
      ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})),
    );
  }
  return modules;
}

/**
 * Makes declarations work under any consumer's settings. TypeScript leaves
 * their `.ts` specifiers as they are, and no `lib` but ESNext knows disposal.
 */
function portable(text) {
  const header = /Symbol\.(asyncD|d)ispose|Disposable\b/.test(text)
    ? '/// <reference lib="esnext.disposable" />\n'
    : "";
  return header + text.replace(/((?:from |import\()"\.[^"]*)\.ts"/g, '$1.js"');
}

/** Removes the comments that have lines of their own, which cost a twelfth of an import. Editors read the declarations. */
function plain(text) {
  return text.replace(/^ *(?:\/\*\*(?:(?!\*\/)[^])*\*\/|\/\/.*)\n/gm, "");
}

/** The chunk of each module that is not an entry point. */
function assignChunks(getModuleInfo) {
  const chunks = new Map();
  for (const [name, entry] of Object.entries(CHUNKS)) {
    const loaded = new Set([entry]);
    for (const id of loaded) {
      for (const next of getModuleInfo(id).importedIds) loaded.add(next);
      if (chunks.has(id) || ENTRIES.includes(id)) continue;
      const isShared = entry.startsWith("json/") && SHARED.test(id);
      chunks.set(id, isShared ? "shared" : name);
    }
  }
  return chunks;
}

/**
 * An import of one entry point by another is left as it is written. Rollup would
 * turn `export * as t` into an object, of which no bundler can drop a part.
 */
function resolveId(specifier, importer) {
  if (importer === undefined) return specifier;
  const id = posix.join(importer, "..", specifier.slice(0, -".js".length));
  const isKept = ENTRIES.includes(importer) && ENTRIES.includes(id);
  return isKept ? { id: specifier, external: true } : id;
}

rmSync("dist", { recursive: true, force: true });
const modules = compile();
const bundle = await rollup({
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, entry])),
  treeshake: false,
  makeAbsoluteExternalsRelative: false,
  plugins: [{ name: "compiled", resolveId, load: (id) => modules.get(id) }],
});
let chunks;
await bundle.write({
  dir: "dist",
  chunkFileNames: "chunks/[name].js",
  manualChunks: (id, { getModuleInfo }) =>
    (chunks ??= assignChunks(getModuleInfo)).get(id),
  minifyInternalExports: false,
  hoistTransitiveImports: false,
});
