/** Runs each program in examples/, on Deno, Node and Bun. A name that starts with `_` is not a program. */
import { NODE_BUILD } from "./build_node.ts";
import { compiledPath, filesIn } from "./project.ts";
import { prepareRuntime } from "./runtime.ts";
import { run } from "./script.ts";

const deno = await prepareRuntime("deno");
const node = await prepareRuntime("node");
const bun = await prepareRuntime("bun");
for (const path of filesIn("examples")) {
  if (!/^examples\/[^_][^/]*(?<!_test)\.ts$/.test(path)) continue;
  run(deno.run(path));
  run(node.run(path));
  // In Node's build the package's name resolves without dist/, for Bun too.
  run(bun.run(compiledPath(NODE_BUILD, path)));
  console.log(`${path} ran`);
}
