/**
 * Runs the tests of hosts/ in a project that has the real hosts and JSR's build
 * of the package, on Node 20 and 24: `run_hosts.ts [PART_OF_A_FILE_NAME]`.
 */
import { cpSync } from "node:fs";
import { filesIn } from "../_tools/project.ts";
import { executable } from "../_tools/runtime.ts";
import { failOn, run } from "../_tools/script.ts";
import {
  compileWithTsc,
  projectWithJsrPackage,
} from "../_tools/user_project.ts";

const FOLDER = "integration/hosts";

const project = projectWithJsrPackage(FOLDER);
const files = filesIn(FOLDER).map((path) => path.slice(FOLDER.length + 1));
for (const path of files) cpSync(`${FOLDER}/${path}`, `${project}/${path}`);
// The manual's equality tester is tested as it is printed.
cpSync("docs/hosts.md", `${project}/hosts.md`);

const tests = files.filter((path) =>
  /_test\.[jt]s$/.test(path) && path.includes(Deno.args[0] ?? "")
);
if (tests.length === 0) failOn([`No test of ${FOLDER} has that name`]);

// A test is in TypeScript where what the host infers is part of what it shows.
const typed = tests.filter((path) => path.endsWith(".ts"));
if (typed.length > 0) {
  compileWithTsc(project, {
    files: typed,
    types: ["node"],
    skipLibCheck: true,
  });
}

const compiled = tests.map((path) => path.replace(/ts$/, "js"));
for (const node of ["node", executable("node24")]) {
  const output = run(
    [
      node,
      "--test",
      "--test-reporter=spec",
      "--test-timeout=120000",
      ...compiled,
    ],
    { cwd: project },
  );
  console.log(
    `${/^ℹ pass (\d+)$/m.exec(output)![1]} tests of hosts passed on Node ${
      run([node, "--version"]).trim()
    }`,
  );
}
