/** The runtimes that the project runs on, and how to start a file on each. */
import { buildForNode, NODE_BUILD } from "./build_node.ts";
import { install } from "./install.mjs";
import { compiledPath } from "./project.ts";
import { failOn } from "./script.ts";

/**
 * `node` is the one on the PATH, which CI keeps at 20. The others are
 * pinned. `deno_no_kernel` has no WebAssembly, and `deno_plain` takes no fast path.
 */
export const RUNTIME_NAMES = [
  "deno",
  "deno_no_kernel",
  "deno_plain",
  "bun",
  "node",
  "node24",
] as const;
export type RuntimeName = typeof RUNTIME_NAMES[number];

/** A runtime that is installed and ready. Paths are those of TypeScript sources. */
export interface Runtime {
  /** The command that runs a program, giving the runtime `flags` of its own. */
  run(path: string, flags?: string[]): string[];
  /** The command that runs test files, without checking types. */
  test(paths: string[]): string[];
}

/** The path of a pinned runtime's executable, which is installed if need be. */
export function executable(name: "bun" | "node24"): string {
  return `${install("_tools/runtimes")}/.bin/${name === "bun" ? name : "node"}`;
}

function deno(...options: string[]): Runtime {
  // Left to itself, Deno would take bench/package.json for a benchmark's config.
  options.push("-A", "--config=deno.json");
  return {
    run: (
      path,
      flags = [],
    ) => ["deno", "run", "-q", ...options, ...flags, path],
    test: (paths) => [
      ...["deno", "test", ...options, "--no-check", "--parallel"],
      ...["--preload=./_tools/uncaught.ts", "--reporter=dot", ...paths],
    ],
  };
}

function bun(command: string): Runtime {
  return {
    run: (path, flags = []) => [command, ...flags, path],
    // Bun alone gives a test a time limit, and five seconds is too few on a busy machine.
    test: (paths) => [
      ...[command, "test", "--timeout=120000"],
      ...paths.map((path) => `./${path}`),
    ],
  };
}

function node(command: string): Runtime {
  const compiled = (path: string) => compiledPath(NODE_BUILD, path);
  return {
    run: (path, flags = []) => [
      ...[command, "--no-warnings", ...flags],
      compiled(path),
    ],
    test: (paths) => [
      ...[command, "--test", "--test-reporter=spec"],
      ...paths.map(compiled),
    ],
  };
}

/**
 * Installs and builds what a runtime needs. Deno fetches its imports itself;
 * for the others, the npm packages in `folders` are installed.
 */
export async function prepareRuntime(
  name: RuntimeName,
  folders: string[] = ["."],
): Promise<Runtime> {
  if (name === "deno") return deno();
  if (name === "deno_no_kernel") return deno("--preload=./_tools/no_kernel.ts");
  if (name === "deno_plain") return deno("--preload=./_tools/no_fast_paths.ts");
  for (const folder of folders) install(folder);
  if (name === "bun") return bun(executable(name));
  await buildForNode();
  return node(name === "node" ? name : executable(name));
}

/** The runtime that a command-line argument names. Any other word ends the program. */
export function runtimeNamed(word: string | undefined): RuntimeName {
  const name = RUNTIME_NAMES.find((name) => name === word);
  if (name === undefined) {
    failOn([`"${word}" is not one of ${RUNTIME_NAMES.join(", ")}`]);
  }
  return name!;
}
