/**
 * Checks the manual and the doc comments. Links must lead somewhere, and each
 * code block must type-check and run, on Deno and then as an npm user would
 * have it: under `tsc` with the DOM's types, and on Node. There it must print
 * what the comments after its calls of `console.log` show.
 */
import { deadLinks } from "./links.ts";
import { filesIn, libraryFiles } from "./project.ts";
import { failOn, run } from "./script.ts";
import { compileWithTsc, projectWithJsrPackage } from "./user_project.ts";

/** A fence that `deno test --doc` would skip, or run with no type check. */
const UNCHECKED_FENCE = /```((ts|typescript)\b.*\bignore|js|javascript|mjs)\b/;
/** A block, with what precedes its opening fence, such as a doc comment's star. */
const BLOCK = /^([ *]*)```ts\n([^]*?)^\1```$/gm;

/** A call of `console.log`, the braces that close after it, and the comments that follow at once. */
const SHOWN = /console\.log\([^]*?\);(?:\n *\}\)?;?)*((?:\n? *\/\/.*)*)/g;

/** Runs the blocks that it is given, saves what each prints, and goes on after one that fails. */
const RUNNER = `
import { writeFileSync } from "node:fs";
import { format } from "node:util";
for (const name of process.argv.slice(1)) {
  const printed = [];
  console.log = (...values) => void printed.push(format(...values));
  await import("./" + name + ".js").catch((error) => {
    console.error(name, error);
    process.exitCode = 1;
  });
  writeFileSync(name + ".txt", printed.join("\\n"));
}`;

const manual = filesIn(".").filter((path) => path.endsWith(".md"));
const files = [...manual, ...libraryFiles()];

failOn([
  ...files.filter((path) => UNCHECKED_FENCE.test(Deno.readTextFileSync(path)))
    .map((path) =>
      `${path} has a code block that would go unchecked; mark it as plain "ts"`
    ),
  ...deadLinks("."),
]);

/** Writes each block of a file into `project`, named for its place, and returns the names. */
function extractBlocks(path: string, project: string): string[] {
  const text = Deno.readTextFileSync(path);
  return [...text.matchAll(BLOCK)].map(({ 1: margin, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    const name = `${path.replaceAll("/", "-")}-line-${line}`;
    const lines = code!.split("\n").map((text) => text.slice(margin!.length));
    Deno.writeTextFileSync(`${project}/${name}.ts`, lines.join("\n"));
    return name;
  });
}

/** Reports a block that printed other than it shows, apart from white space and the kind of quotes. */
function wrongOutput(name: string, project: string): string[] {
  const code = Deno.readTextFileSync(`${project}/${name}.ts`);
  const shown = [...code.matchAll(SHOWN)]
    .map(([, comments]) => comments!.replace(/^ *\/\/ ?/gm, "")).join("\n");
  const printed = Deno.readTextFileSync(`${project}/${name}.txt`);
  const bare = (text: string) => text.replace(/\s/g, "").replace(/['`]/g, '"');
  return bare(shown) === bare(printed)
    ? []
    : [`${name} shows:\n${shown}\nbut prints:\n${printed}\n`];
}

const project = projectWithJsrPackage(".");
const blocks = files.flatMap((path) => extractBlocks(path, project));
compileWithTsc(project, {
  files: blocks.map((name) => `${name}.ts`),
  lib: ["ES2023", "DOM", "DOM.Iterable", "DOM.AsyncIterable"],
  types: ["node"],
  moduleDetection: "force",
  skipLibCheck: true,
});
run(["node", "--input-type=module", "--eval", RUNNER, ...blocks], {
  cwd: project,
});
failOn(blocks.flatMap((name) => wrongOutput(name, project)));

const output = run([
  ...["deno", "test", "--doc", "--parallel", "--reporter=dot"],
  ...["--allow-read", "--allow-write", "--allow-env", "--allow-sys"],
  "--allow-net=127.0.0.1,localhost",
  ...files,
]);
const onDeno = Number(/^ok \| (\d+) passed/m.exec(output)![1]);
if (onDeno !== blocks.length) {
  failOn([`Deno found ${onDeno} code blocks, but Node ran ${blocks.length}`]);
}
console.log(`${onDeno} code blocks ran on Deno and on Node`);
