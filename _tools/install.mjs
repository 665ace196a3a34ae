// Installs one of the project's npm packages: `node _tools/install.mjs FOLDER`.
// Plain JavaScript, because this is also how Deno itself arrives.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, lstatSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/**
 * Installs what the lockfile in `folder` pins, unless that was done already.
 * A `node_modules` that is a link belongs to another checkout, and is left alone.
 *
 * @param {string} folder
 * @returns {string} The absolute path of the folder's `node_modules`.
 */
export function install(folder) {
  const modules = resolve(folder, "node_modules");
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) {
    return modules;
  }
  /** @param {string} name */
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const stamp = join(modules, ".installed");
  const lock = createHash("sha256").update(read("package-lock.json"))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return modules;

  /** @param {string} command */
  const npm = (command) =>
    execSync(`npm ${command} --loglevel=error`, {
      cwd: folder,
      stdio: ["ignore", 2, 2],
    });
  // Only the packages that bring a binary get to run their install scripts.
  npm(
    "ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund",
  );
  const { allowScripts } = JSON.parse(read("package.json"));
  if (allowScripts) npm(`rebuild ${Object.keys(allowScripts).join(" ")}`);
  // Written last, so that an install that was cut short is done again.
  writeFileSync(stamp, lock);
  return modules;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  install(process.argv[2]);
}
