/** Type-checks and runs every code block of the doc comments and the manual. */
import { filesIn, libraryFiles } from "./project.ts";
import { failOn, run } from "./script.ts";

/** A fence that `deno test --doc` would skip, or run with no type check. */
const UNCHECKED_FENCE = /```((ts|typescript)\b.*\bignore|js|javascript|mjs)\b/;

const manual = filesIn(".").filter((path) => path.endsWith(".md"));
const files = [...manual, ...libraryFiles()];

failOn(
  files.filter((path) => UNCHECKED_FENCE.test(Deno.readTextFileSync(path)))
    .map((path) =>
      `${path} has a code block that would go unchecked; mark it as plain "ts"`
    ),
);
const output = run([
  ...["deno", "test", "--doc", "--parallel", "--reporter=dot"],
  ...["--allow-read", "--allow-write", "--allow-env", "--allow-sys"],
  "--allow-net=127.0.0.1,localhost",
  ...files,
]);
console.log(`${/^ok \| (\d+) passed/m.exec(output)![1]} code blocks ran`);
