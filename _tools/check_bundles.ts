/**
 * Checks that a program loads and bundles only what it imports, holds the usual
 * imports to their budgets, and prints their sizes. It bundles JSR's build, where
 * no `sideEffects` field lets a bundler skip a file unread, and then shows that
 * the chunks of the npm package shake as well.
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
  [["strictOutput"], /strict_output/],
  [["canonicalize"], /canonical/],
  [["validateForm"], /validate_form/],
  [["createPatch"], /^json\/node\/(diff\/|create_patch)/],
  [["preserveReferences", "resolveReferences"], /^json\/references\//],
  [["SortedDictionary", "SortedSet"], /^collections\/(tree\/|sorted_)/],
  [["BitArray"], /^collections\/bit_array/],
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

/** The most modules of the source that an entry point may load. */
const MODULE_BUDGETS: Record<string, number> = {
  [`${ROOT}/json`]: 170,
  [`${ROOT}/json/deserialize`]: 35,
};

/** The most that all of `/json` may take, in kB, minified. */
const JSON_BUDGET = 360;

const ONE_CONTRACT = `import * as t from "${ROOT}/json/t";
  export default t.object({ id: t.number(), name: t.string() });`;

/** Programs, with the most that each may take, in kB, minified and gzipped. */
const SIZE_BUDGETS: [label: string, program: string, most: number][] = [
  ["serialize", exporting(["serialize"]), 27],
  ["PartialJson", exporting(["PartialJson"]), 22],
  ["deserialize", exporting(["deserialize"]), 33],
  ["JsonNode", exporting(["JsonNode"]), 55],
  ["one t.object", ONE_CONTRACT, 72],
];

/** Bundles of the same code differ a little, in kB, by its order and its minified names. */
const NOISE = 0.6;

/** A statement that is only kept because another needs it. */
const HARMLESS =
  /^(import|export|async|function|class|let|var) |^const \w+ = (\w+;|\/\* @__PURE__)/;

const project = projectWithJsrPackage();
const faults: string[] = [];

/**
 * Bundles a program that lies in `folder`. It returns the code, the files of
 * JSR's build that the code came from, and how many modules the program loads.
 */
async function bundle(program: string, folder = project) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program, resolveDir: folder },
    absWorkingDir: folder,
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
  const modules = Object.keys(metafile.inputs).length - 1;
  return { code: outputFiles[0]!.text, files, modules };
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

function exporting(names: string[]): string {
  return `export { ${names.join(", ")} } from "${ROOT}";`;
}

const gzipped = (code: string): number =>
  gzipSync(code, { level: 9 }).length / 1000;

function checkBudget(what: string, amount: number, most = Infinity): void {
  if (amount > most) faults.push(`${what}: ${amount}, which is over ${most}`);
}

/** Bundles a program, prints its size, and checks that against its budget and the npm package. */
async function weigh(label: string, program: string, most?: number) {
  const bundled = await bundle(program);
  const size = gzipped(bundled.code);
  // In the checkout, the package's name leads to its own dist/.
  const fromNpm = gzipped((await bundle(program, Deno.cwd())).code);
  console.log(`${size.toFixed(1).padStart(6)} kB  ${label}`);
  checkBudget(`${label}, in kB gzipped`, Math.max(size, fromNpm), most);
  checkBudget(`${label}, in kB gzipped from npm`, fromNpm, size * 1.01 + NOISE);
  return bundled;
}

for (const specifier of ENTRY_POINTS.keys()) {
  const { code, modules } = await weigh(
    specifier,
    `export * from "${specifier}";`,
  );
  checkBudget(`Modules of ${specifier}`, modules, MODULE_BUDGETS[specifier]);
  if (specifier === `${ROOT}/json`) {
    checkBudget(
      `${specifier}, in kB minified`,
      code.length / 1000,
      JSON_BUDGET,
    );
  }
}
for (const [label, program, most] of SIZE_BUDGETS) {
  await weigh(`${label}, of at most ${most} kB`, program, most);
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
  const { files } = await weigh(`${name} alone`, exporting([name]));
  for (const path of files.filter((path) => forbidden.test(path))) {
    faults.push(`${name} brings in ${path}`);
  }
}

for (const [names, own] of FEATURES) {
  const label = names.join(", ");
  const feature = await weigh(`${label} alone`, exporting(names));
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
