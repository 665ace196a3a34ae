/** Checks that JSR would accept the package, fully documented, with only the library in it. */
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { ENTRY_POINTS, libraryFiles } from "./project.ts";
import { differences, failOn, run } from "./script.ts";

run(["deno", "doc", "--lint", ...ENTRY_POINTS.values()]);

const output = run(["deno", "publish", "--dry-run", "--allow-dirty"]);
const published = [...output.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) =>
  relative(".", fileURLToPath(url!)).replaceAll("\\", "/")
);
failOn(
  differences(published, [
    "LICENSE",
    "README.md",
    "deno.json",
    ...libraryFiles(),
  ]),
);
console.log(`${published.length} files would be published`);
