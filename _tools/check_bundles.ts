/**
 * Prints what each entry point adds to a bundle, minified and gzipped, and
 * checks that a program which does not ask for JSON gets none of it.
 */
import { gzipSync } from "node:zlib";
import { build, stop } from "esbuild";
import { ENTRY_POINTS } from "./project.ts";
import { failOn } from "./script.ts";

/** Bundles `names` from `file`, prints the size, and returns the files that gave it code. */
async function bundle(
  label: string,
  names: string,
  file: string,
): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${names} from "./${file}";`, resolveDir: "." },
    bundle: true,
    format: "esm",
    minify: true,
    metafile: true,
    write: false,
  });
  const kilobytes = gzipSync(outputFiles[0]!.contents, { level: 9 }).length /
    1000;
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${label}`);
  return Object.entries(Object.values(metafile.outputs)[0]!.inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
}

for (const [specifier, file] of ENTRY_POINTS) {
  await bundle(specifier, "*", file);
}

const faults: string[] = [];
for (
  const [name, folder] of [["List", "collections"], ["BinaryData", "binary"]]
) {
  for (const specifier of [`@ferrule/core/${folder}`, "@ferrule/core"]) {
    const label = `${name} from ${specifier}`;
    for (
      const path of await bundle(
        label,
        `{ ${name} }`,
        ENTRY_POINTS.get(specifier)!,
      )
    ) {
      if (!path.startsWith(`${folder}/`) && !path.startsWith("memory/")) {
        faults.push(`${label} brings in ${path}`);
      }
    }
  }
}
await stop();
failOn(faults);
