/**
 * The peak memory of indexing a mesh of a million vertices:
 * `vertices.ts [ferrule|map]`. Each side needs a process of its own.
 */
import assert from "node:assert/strict";
import process from "node:process";
import { indexByJoinedKeys, indexByOrderedSet, meshCorners } from "./_mesh.ts";

const SIDE = 1000;
const CORNERS = SIDE * SIDE * 6;

const side = process.argv[2] ?? "ferrule";
assert.ok(
  side === "ferrule" || side === "map",
  "Usage: vertices.ts [ferrule|map]",
);
const index = side === "map" ? indexByJoinedKeys : indexByOrderedSet;
const { vertices, indexes } = index(meshCorners(CORNERS), CORNERS);
const peak = Math.round(process.resourceUsage().maxRSS / 1024);

assert.equal(vertices.length, (SIDE + 1) ** 2);
let next = 0;
for (const corner of meshCorners(CORNERS)) {
  assert.ok(
    vertices[indexes[next++]!]!.every((value, axis) => value === corner[axis]),
  );
}
const name = side === "map" ? "Map and array with joined keys" : "OrderedSet";
console.log(`${name}, ${vertices.length} vertices: peak ${peak} MiB`);
