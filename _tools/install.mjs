// Installs the pinned tools when they are missing or older than the lockfile,
// so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) =>
  statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  execSync("npm ci --include=dev --no-audit --no-fund", {
    stdio: ["ignore", 2, 2],
  });
}
