// Installs the pinned tools when they are missing or older than the lockfile,
// so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";

/** Written last, so that an install that was cut short is done again. */
const STAMP = "node_modules/.installed";

const changed = (path) =>
  statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const npm = (command) =>
  execSync(`npm ${command}`, { stdio: ["ignore", 2, 2] });

if (changed(STAMP) < changed("package-lock.json")) {
  // Only the runtimes need their install scripts. Leaving out the rest also
  // skips this package's `prepare`, a build that no task needs first.
  npm(
    "ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund",
  );
  npm("rebuild bun deno");
  writeFileSync(STAMP, "");
}
