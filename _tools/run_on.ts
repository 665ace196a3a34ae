/**
 * Runs tests or a program on one runtime: `run_on.ts RUNTIME TEST_FILE_OR_FOLDER…`
 * or `run_on.ts RUNTIME PROGRAM [ARGUMENT…]`.
 */
import { testFiles } from "./project.ts";
import { prepareRuntime, runtimeNamed } from "./runtime.ts";

const [name, program = "", ...rest] = Deno.args;
const runtime = await prepareRuntime(
  runtimeNamed(name),
  program.startsWith("bench/") ? [".", "bench"] : ["."],
);
const tests = testFiles().filter((path) =>
  [program, ...rest].some((chosen) =>
    path === chosen || path.startsWith(chosen.replace(/\/?$/, "/"))
  )
);
const isProgram = /(?<!_test)\.ts$/.test(program);
if (!isProgram && tests.length === 0) {
  console.error(`"${program}" is not a program, and holds no test file`);
  Deno.exit(1);
}
const [command, ...args] = isProgram
  ? [...runtime.run(program), ...rest]
  : runtime.test(tests);
Deno.exit((await new Deno.Command(command!, { args }).spawn().status).code);
