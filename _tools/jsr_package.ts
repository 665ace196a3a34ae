/**
 * The package as JSR gives it to npm users. `deno pack` builds it as JSR does:
 * with Deno's transpiler, with declarations from fast check, and with no
 * `sideEffects` field.
 */
import config from "../deno.json" with { type: "json" };
import { run, scratchFolder } from "./script.ts";

/** Where the package lies in a project that installed it. */
export const INSTALLED = `node_modules/${config.name}`;

/** Makes an otherwise empty project that has the package, and returns its folder. */
export function projectWithJsrPackage(): string {
  const project = scratchFolder();
  const tarball = `${project}/package.tgz`;
  const folder = `${project}/${INSTALLED}`;
  run(["deno", "pack", "--allow-dirty", "--no-source-maps", "-o", tarball]);
  Deno.mkdirSync(folder, { recursive: true });
  run(["tar", "-xzf", tarball, "-C", folder, "--strip-components=1"]);
  Deno.writeTextFileSync(`${project}/package.json`, '{ "type": "module" }');
  return project;
}
