/** Projects outside the checkout, in which the package is tried as a user has it. */
import { symlinkSync } from "node:fs";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };
import { install } from "./install.mjs";
import { run, scratchFolder } from "./script.ts";

/** Where the package lies in a project that installed it. */
export const INSTALLED = `node_modules/${config.name}`;

/** The oldest TypeScript that the manual promises, and the one that builds the package. */
export const TYPESCRIPT = {
  oldest: "5.7.3",
  current: manifest.devDependencies.typescript,
};

/**
 * Makes a project that has the package as JSR gives it to npm users, and returns
 * its folder. `deno pack` builds it as JSR does: with Deno's transpiler, with
 * declarations from fast check, and with no `sideEffects` field.
 *
 * @param packagesOf A folder of the checkout, whose npm packages the project gets too.
 */
export function projectWithJsrPackage(packagesOf?: string): string {
  const project = scratchFolder();
  const tarball = `${project}/package.tgz`;
  const folder = `${project}/${INSTALLED}`;
  run(["deno", "pack", "--allow-dirty", "--no-source-maps", "-o", tarball]);
  Deno.mkdirSync(folder, { recursive: true });
  run(["tar", "-xzf", tarball, "-C", folder, "--strip-components=1"]);
  Deno.writeTextFileSync(`${project}/package.json`, '{ "type": "module" }');

  if (packagesOf !== undefined) {
    const modules = install(packagesOf);
    for (const { name } of Deno.readDirSync(modules)) {
      if (name.startsWith(".")) continue;
      const link = `${project}/node_modules/${name}`;
      symlinkSync(`${modules}/${name}`, link, "junction");
    }
  }
  return project;
}

/** Checks a project's `files` strictly with `tsc`, and leaves each compiled beside it. */
export function compileWithTsc(
  project: string,
  { files, version = TYPESCRIPT.current, ...options }: {
    files: string[];
    version?: string;
    [compilerOption: string]: unknown;
  },
): void {
  const path = `${project}/tsconfig.json`;
  const compilerOptions = {
    strict: true,
    target: "ES2022",
    module: "nodenext",
    ...options,
  };
  Deno.writeTextFileSync(path, JSON.stringify({ files, compilerOptions }));
  run([
    ...["deno", "run", "-A", "--quiet", "--no-config"],
    ...[`npm:typescript@${version}/tsc`, "--project", path],
  ]);
  Deno.removeSync(path);
}
