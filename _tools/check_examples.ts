/** Runs each program in examples/. A name that starts with `_` is not a program. */
import { filesIn } from "./project.ts";
import { run } from "./script.ts";

for (const path of filesIn("examples")) {
  if (!/^examples\/[^_][^/]*(?<!_test)\.ts$/.test(path)) continue;
  run(["deno", "run", "-A", "--check", path]);
  console.log(`${path} ran`);
}

run(["deno", "run", "-A", "_tools/check_start.ts"]);
