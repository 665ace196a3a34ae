/**
 * Checks that JSR would accept the package, fully documented and with only the
 * library and its manual in it, and that what JSR builds for npm users works.
 */
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { t } from "../json/mod.ts";
import { deadLinks } from "./links.ts";
import { ENTRY_POINTS, libraryFiles, manualFiles } from "./project.ts";
import { differences, failOn, run } from "./script.ts";
import {
  compileWithTsc,
  INSTALLED,
  projectWithJsrPackage,
  TYPESCRIPT,
} from "./user_project.ts";

run(["deno", "doc", "--lint", ...ENTRY_POINTS.values()]);

const output = run(["deno", "publish", "--dry-run", "--allow-dirty"]);
const published = [...output.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) =>
  relative(".", fileURLToPath(url!)).replaceAll("\\", "/")
);
failOn(
  differences(published, ["deno.json", ...manualFiles(), ...libraryFiles()]),
);
console.log(`${published.length} files would be published`);

/** A program that compiles only if every value that is exported is also declared. */
async function usingEveryExport(): Promise<string> {
  const lines: string[] = [];
  for (const [specifier, file] of ENTRY_POINTS) {
    const names = Object.keys(await import(`../${file}`));
    lines.push(
      ...names.map((name) => `(await import("${specifier}")).${name};`),
    );
  }
  return [
    'import { t } from "@ferrule/core/json";',
    ...Object.keys(t).map((name) => `t.${name};`),
    ...lines,
  ].join("\n");
}

const project = projectWithJsrPackage();
failOn(deadLinks(`${project}/${INSTALLED}`));
Deno.writeTextFileSync(`${project}/exports.ts`, await usingEveryExport());
Deno.copyFileSync("integration/npm/portable.ts", `${project}/portable.ts`);
for (const version of Object.values(TYPESCRIPT)) {
  // JSR forbids `/// <reference lib>`, so only a program that says `using` may need more.
  const lib = ["ES2022", "DOM"];
  compileWithTsc(project, { version, files: ["exports.ts"], lib, types: [] });
  compileWithTsc(project, {
    version,
    files: ["portable.ts"],
    lib: [...lib, "ESNext.Disposable"],
    types: [],
  });
}
run(["node", "portable.js"], { cwd: project });
console.log("JSR's build for npm declares every export, and runs");
