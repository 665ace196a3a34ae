/**
 * Checks that a program bundles only what it imports, and prints what the usual
 * imports add to a bundle, minified and gzipped. It bundles JSR's build, where
 * no `sideEffects` field lets a bundler skip a file unread.
 */
import { gzipSync } from "node:zlib";
import { build, stop, transform } from "esbuild";
import * as everything from "../mod.ts";
import { INSTALLED, projectWithJsrPackage } from "./user_project.ts";
import { ENTRY_POINTS } from "./project.ts";
import { failOn } from "./script.ts";

const ROOT = "@ferrule/core";

/** Exports, with the files that only they may bring into a bundle. */
const FEATURES: [names: string[], files: RegExp][] = [
  [
    ["JsonPath", "query", "queryStream"],
    /^json\/query\/|query_stream/,
  ],
  [["PartialJson"], /^json\/stream\/partial\//],
  [["readEvents"], /^json\/stream\/read\/(_event_framer|read_events)/],
  [["readValues"], /read_values/],
  [["canonicalize"], /canonical/],
  [["createPatch"], /^json\/node\/(diff\/|create_patch)/],
  [["preserveReferences", "resolveReferences"], /^json\/references\//],
  [["SortedDictionary", "SortedSet"], /^collections\/(tree\/|sorted_)/],
  [["BitArray"], /^collections\/(bits\/|bit_array)/],
];

/** Exports, with the files that they must not bring into a bundle. */
const LIGHT: [name: string, files: RegExp][] = [
  ["List", /^(json|binary)\//],
  ["BinaryData", /^(json|collections)\//],
  [
    "deserialize",
    /^(collections|binary|json\/(contract|node|stream|writer))\//,
  ],
  ["readItems", /^(collections|binary|json\/(contract|node|writer))\//],
  ["query", /^(collections|binary|json\/(contract|node|stream|writer))\//],
  ["queryStream", /^(collections|binary|json\/(contract|node|writer))\//],
  [
    "serialize",
    /^(collections|binary|json\/(contract|node|stream))\/|json_document/,
  ],
];

/** A statement that is only kept because another needs it. */
const HARMLESS =
  /^(import|export|async|function|class|let|var) |^const \w+ = (\w+;|\/\* @__PURE__)/;

const project = projectWithJsrPackage();
const faults: string[] = [];

/** Bundles a program, and returns the code and the library files that it came from. */
async function bundle(program: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program, resolveDir: project },
    absWorkingDir: project,
    bundle: true,
    format: "esm",
    minify: true,
    metafile: true,
    write: false,
  });
  const files = Object.entries(Object.values(metafile.outputs)[0]!.inputs)
    .filter(([path, { bytesInOutput }]) =>
      path.startsWith(INSTALLED) && bytesInOutput > 0
    )
    .map(([path]) => path.slice(INSTALLED.length + 1));
  return { code: outputFiles[0]!.text, files };
}

/** The first line of each statement in one file that a bundler will not drop. */
async function workAtImport(path: string): Promise<string[]> {
  const source = Deno.readTextFileSync(`${project}/${INSTALLED}/${path}`)
    .replace(
      /\bexport (\*|\{[^}]*\})[^;]*;|\bexport (?=class|const|function|async)/g,
      "",
    );
  const { code } = await transform(source, {
    format: "esm",
    treeShaking: true,
  });
  return code.split("\n")
    .filter((line) => /^\w/.test(line) && !HARMLESS.test(line))
    .map((line) => `  ${path}: ${line.slice(0, 100)}`);
}

const exporting = (names: string[]): string =>
  `export { ${names.join(", ")} } from "${ROOT}";`;

function printSize(label: string, code: string): void {
  const kilobytes = gzipSync(code, { level: 9 }).length / 1000;
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${label}`);
}

for (const specifier of ENTRY_POINTS.keys()) {
  printSize(specifier, (await bundle(`export * from "${specifier}";`)).code);
}

const unused = await bundle(
  [...ENTRY_POINTS.keys()].map((specifier) => `import "${specifier}";`).join(
    "",
  ),
);
if (unused.files.length > 0) {
  const found = await Promise.all(unused.files.map(workAtImport));
  failOn([
    "A program that uses nothing still bundles code, because of these statements:",
    ...found.flat(),
  ]);
}

for (const [name, forbidden] of LIGHT) {
  const { code, files } = await bundle(exporting([name]));
  printSize(`${name} alone`, code);
  for (const path of files.filter((path) => forbidden.test(path))) {
    faults.push(`${name} brings in ${path}`);
  }
}

for (const [names, own] of FEATURES) {
  const label = names.join(", ");
  const feature = await bundle(exporting(names));
  printSize(`${label} alone`, feature.code);
  if (!feature.files.some((path) => own.test(path))) {
    faults.push(`No file of ${label} matches ${own}`);
  }
  const others = Object.keys(everything).filter((name) =>
    !names.includes(name)
  );
  const { files } = await bundle(exporting(others));
  for (const path of files.filter((path) => own.test(path))) {
    faults.push(`A program without ${label} bundles ${path}`);
  }
}
await stop();
failOn(faults);
