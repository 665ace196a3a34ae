/** Runs each program in examples/, on Deno and on Node. A name that starts with `_` is not a program. */
import { filesIn } from "./project.ts";
import { prepareRuntime } from "./runtime.ts";
import { run } from "./script.ts";

const runtimes = [await prepareRuntime("deno"), await prepareRuntime("node")];
for (const path of filesIn("examples")) {
  if (!/^examples\/[^_][^/]*(?<!_test)\.ts$/.test(path)) continue;
  for (const runtime of runtimes) run(runtime.run(path));
  console.log(`${path} ran`);
}
