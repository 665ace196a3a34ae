/**
 * Tries the npm package as a user gets it, from a tarball and from a git URL,
 * each in an empty folder. The git URL gives what is committed.
 */
import { pathToFileURL } from "node:url";
import { install } from "../../_tools/install.mjs";
import { deadLinks } from "../../_tools/links.ts";
import {
  compiledPath,
  ENTRY_POINTS,
  filesIn,
  libraryFiles,
  manualFiles,
} from "../../_tools/project.ts";
import { executable } from "../../_tools/runtime.ts";
import {
  differences,
  failOn,
  run,
  scratchFolder,
} from "../../_tools/script.ts";
import { compileWithTsc, TYPESCRIPT } from "../../_tools/user_project.ts";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };

/** A strict project for browsers with no Node types, and one for Node with no DOM. */
const PLATFORMS = [
  { files: ["portable.ts"], lib: ["ES2022", "DOM"], types: [] },
  {
    files: ["portable.ts", "node_sources.ts"],
    lib: ["ES2022"],
    types: ["node"],
  },
];
const RESOLUTIONS = [
  { module: "nodenext", moduleResolution: "nodenext" },
  { module: "esnext", moduleResolution: "bundler" },
];

/** Type-checks the programs in `cwd` under every setting, and leaves them compiled. */
function compilePrograms(cwd: string): void {
  for (const platform of PLATFORMS) {
    for (const resolution of RESOLUTIONS) {
      compileWithTsc(cwd, { ...platform, ...resolution });
    }
  }
  compileWithTsc(cwd, { ...PLATFORMS[0]!, version: TYPESCRIPT.oldest });
}

function tryInstall(label: string, source: string): void {
  const cwd = scratchFolder();
  Deno.writeTextFileSync(`${cwd}/package.json`, '{ "type": "module" }');
  const nodeTypes = `@types/node@${manifest.devDependencies["@types/node"]}`;
  run([
    "npm",
    "install",
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
    source,
    nodeTypes,
  ], { cwd });

  for (const program of ["portable.ts", "node_sources.ts"]) {
    Deno.copyFileSync(`integration/npm/${program}`, `${cwd}/${program}`);
  }
  compilePrograms(cwd);
  for (const program of ["portable", "node_sources"]) {
    run(["node", `${program}.js`], { cwd });
    run([executable("bun"), "run", `${program}.ts`], { cwd });
    run(["deno", "run", "--check", "--allow-read", `${program}.ts`], { cwd });
  }
  console.log(`From ${label}, it type-checks and runs on Node, Bun and Deno`);
}

/** Packs the checkout, checks what went in, and returns the tarball's path. */
function pack(): string {
  const folder = scratchFolder();
  install(".");
  run(["npm", "pack", "--pack-destination", folder]);
  const tarball = `${folder}/ferrule-core-${manifest.version}.tgz`;

  const compiled = [
    ...libraryFiles().map((path) => `dist/${path.replace(/ts$/, "d.ts")}`),
    ...[...ENTRY_POINTS.values()].map((path) => compiledPath("dist", path)),
    ...filesIn("dist/chunks"),
  ];
  failOn(differences(
    run(["tar", "-tzf", tarball]).trim().split("\n"),
    ["package.json", ...manualFiles(), ...compiled].map((path) =>
      `package/${path}`
    ),
  ));
  run(["tar", "-xzf", tarball], { cwd: folder });
  failOn(deadLinks(`${folder}/package`));
  const bin = `${install("integration/hosts")}/.bin`;
  run([`${bin}/publint`, "run", "--strict", tarball]);
  run([
    `${bin}/attw`,
    "--profile",
    "esm-only",
    "--no-definitely-typed",
    tarball,
  ]);
  return tarball;
}

if (manifest.version !== config.version) {
  failOn(["package.json and deno.json give different versions"]);
}
const portable = Deno.readTextFileSync("integration/npm/portable.ts");
failOn(
  [...ENTRY_POINTS.keys()].filter((specifier) =>
    !portable.includes(`"${specifier}"`)
  )
    .map((specifier) => `portable.ts does not try ${specifier}`),
);
tryInstall("the tarball", pack());
tryInstall(
  "a git URL",
  `git+${pathToFileURL(Deno.cwd())}#${
    run(["git", "rev-parse", "HEAD"]).trim()
  }`,
);
