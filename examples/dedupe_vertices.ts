/** Turns a soup of triangles into distinct vertices and an index buffer. */
import assert from "node:assert/strict";
import { comparers, List, OrderedSet } from "@ferrule/core/collections";
import { asSpan } from "@ferrule/core/collections/marshal";

type Vertex = [x: number, y: number, z: number];

const SIDE = 100;

/** The corners of two triangles for each square of a grid. */
function* corners(): Generator<Vertex> {
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) {
      for (const [dx, dy] of [[0, 0], [1, 0], [0, 1], [1, 0], [1, 1], [0, 1]]) {
        yield [x + dx, y + dy, Math.sin(x + dx)];
      }
    }
  }
}

const vertices = new OrderedSet<Vertex>({ comparer: comparers.structural });
const indexes = List.typed(Uint32Array);
for (const corner of corners()) indexes.push(vertices.getOrAdd(corner));

// A real Uint32Array over the list's own memory, ready for a GPU.
const indexBuffer = asSpan(indexes).subarray();

assert.equal(vertices.size, (SIDE + 1) ** 2);
assert.deepEqual(Array.from(indexBuffer, (i) => vertices.at(i)), [
  ...corners(),
]);
console.log(`${indexBuffer.length} corners share ${vertices.size} vertices`);
