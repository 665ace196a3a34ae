/** How the tools run other programs and report faults. */
import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";

/** Runs a program and returns all that it printed. If it fails, so does this one. */
export function run(command: string[], options: { cwd?: string } = {}): string {
  const { status, stdout, stderr, error } = spawnSync(
    command[0]!,
    command.slice(1),
    {
      ...options,
      encoding: "utf8",
      maxBuffer: Infinity,
      stdio: ["ignore", "pipe", "pipe"],
    },
  );
  const output = error?.message ?? stdout + stderr;
  if (status !== 0) {
    failOn([
      output,
      `Failed: ${command.slice(0, 6).join(" ")}${
        command.length > 6 ? " …" : ""
      }`,
    ]);
  }
  return stripVTControlCharacters(output);
}

/** Prints the faults and exits with status 1, if there are any. */
export function failOn(faults: string[]): void {
  if (faults.length === 0) return;
  console.error(faults.join("\n"));
  Deno.exit(1);
}

/** A line for each item that is in only one of the two lists. */
export function differences(actual: string[], expected: string[]): string[] {
  return [
    ...actual.filter((item) => !expected.includes(item)).map((item) =>
      `Unexpected: ${item}`
    ),
    ...expected.filter((item) => !actual.includes(item)).map((item) =>
      `Missing: ${item}`
    ),
  ];
}

/** A new folder outside the checkout, removed when the program exits. */
export function scratchFolder(): string {
  const folder = Deno.makeTempDirSync({ prefix: "ferrule-" });
  addEventListener(
    "unload",
    () => Deno.removeSync(folder, { recursive: true }),
  );
  return folder;
}
