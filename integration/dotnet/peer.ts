/**
 * Builds and runs the C# program of this folder, for its tests and for the
 * benchmarks. Paths are from the project's root.
 */
import { spawn, spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

const PROJECT = "integration/dotnet";
const OUTPUT = ".build/dotnet";
const PROGRAM = `${OUTPUT}/bin/Peer/release/Peer.dll`;
const LEAST_SDK = 10;

const env = {
  ...process.env,
  DOTNET_NOLOGO: "1",
  DOTNET_CLI_TELEMETRY_OPTOUT: "1",
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: "1",
};

/** Why whatever needs .NET is skipped, or `false` if it can run. */
export function whyNoDotnet(): string | false {
  const { stdout } = spawnSync("dotnet", ["--list-sdks"], {
    env,
    encoding: "utf8",
  });
  const found = (stdout ?? "").split("\n").some((line) =>
    parseInt(line) >= LEAST_SDK
  );
  return !found && `the .NET ${LEAST_SDK} SDK is not installed`;
}

function buildIfChanged(): void {
  const changedAt = (path: string): number =>
    statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(PROJECT).filter((name) =>
    /\.cs(proj)?$/.test(name)
  );
  if (
    sources.every((name) =>
      changedAt(`${PROJECT}/${name}`) < changedAt(PROGRAM)
    )
  ) return;
  const options = [
    "--configuration=Release",
    `--artifacts-path=${OUTPUT}`,
    "--no-incremental",
    "--disable-build-servers",
  ];
  const { status, stdout, stderr } = spawnSync("dotnet", [
    "build",
    PROJECT,
    ...options,
  ], { env, encoding: "utf8" });
  if (status !== 0) {
    throw new Error(`Cannot build ${PROJECT}:\n${stdout}${stderr}`);
  }
}

/** The C# program, running. */
export interface Peer {
  /** Sends one of the commands in Program.cs, once the last is answered. It rejects with .NET's message if that refuses the JSON. */
  ask(...request: string[]): Promise<string>;
  close(): Promise<void>;
}

export function startPeer(): Peer {
  buildIfChanged();
  const child = spawn("dotnet", [PROGRAM], {
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface({ input: child.stdout })
    [Symbol.asyncIterator]();
  const closed = new Promise((resolve) => child.on("close", resolve));
  return {
    async ask(...request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const line = await lines.next();
      if (line.done) {
        throw new Error(`The .NET program stopped at "${request[0]}"`);
      }
      const { value, error } = JSON.parse(line.value);
      if (error !== undefined) {
        throw new Error(`.NET refused the JSON: ${error}`);
      }
      return value;
    },
    async close() {
      child.stdin.end();
      await closed;
    },
  };
}
