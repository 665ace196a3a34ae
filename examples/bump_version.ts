/**
 * Bumps the version in a manifest, and leaves every other byte as it is.
 *
 *     deno run --allow-read --allow-write examples/bump_version.ts deno.jsonc minor
 *
 * With no arguments it shows itself on a built-in manifest.
 */
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { JsonNode } from "@ferrule/core/json";

const PARTS = ["major", "minor", "patch"];

const SAMPLE = `// The manifest of an imaginary package.
{
  "name": "@acme/kettle",
  "version": "1.4.2", // bumped by the release script
  "tasks": {
    // Run this before you push.
    "check": "deno lint && deno test",
  },
}
`;

/** Raises one part of the manifest's version, and says what it did. */
function bump(manifest: JsonNode, part: string): string {
  const level = PARTS.indexOf(part);
  if (level < 0) {
    throw new RangeError(`Cannot bump "${part}": choose ${PARTS.join(", ")}`);
  }
  const node = manifest.require("version");
  const old = node.getString();
  if (!/^\d+\.\d+\.\d+$/.test(old)) {
    throw new RangeError(
      `Cannot bump the version at line ${node.location?.line}: "${old}" is not MAJOR.MINOR.PATCH`,
    );
  }
  const next = old.split(".")
    .map((number, i) =>
      i < level ? number : i === level ? BigInt(number) + 1n : 0
    )
    .join(".");
  node.replace(next);
  return `${old} → ${next}`;
}

const [path, part = "patch"] = process.argv.slice(2);
if (path === undefined) {
  const manifest = JsonNode.parse(SAMPLE);
  console.log(`${bump(manifest, "minor")}\n\n${manifest}`);
} else {
  try {
    const manifest = JsonNode.parse(readFileSync(path));
    const report = bump(manifest, part);
    writeFileSync(path, manifest.toBytes());
    console.log(report);
  } catch (error) {
    console.error(`${path}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
