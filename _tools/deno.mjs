// Runs the pinned Deno with this program's arguments, installing it first if
// need be, so that the npm scripts work on a fresh clone.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import process from "node:process";
import { install } from "./install.mjs";

// The package's install script leaves the executable in the package's folder.
const folder = join(install("_tools/deno"), "deno");
process.env.PATH = folder + delimiter + process.env.PATH;
process.env.DENO_NO_UPDATE_CHECK = "1";

const { status, error } = spawnSync("deno", process.argv.slice(2), {
  stdio: "inherit",
});
if (error) throw error;
process.exitCode = status ?? 1;
