/** A mesh, and two ways to index its vertices, to compare in time and in memory. */
import { comparers, OrderedSet } from "../../collections/mod.ts";

/** A position in space. */
export type Vertex = [x: number, y: number, z: number];

/** The distinct vertices of a mesh, and the index among them of each corner. */
export interface IndexedMesh {
  vertices: Vertex[];
  indexes: Uint32Array;
}

/** The two triangles of a square, as steps from its first corner. */
const SQUARE = [[0, 0], [1, 0], [0, 1], [1, 0], [1, 1], [0, 1]] as const;

/** `count` corners of a terrain's triangles. Most vertices occur six times. */
export function* meshCorners(count: number): Generator<Vertex> {
  const width = Math.ceil(Math.sqrt(count / SQUARE.length));
  for (let i = 0; i < count; i++) {
    const square = Math.floor(i / SQUARE.length);
    const [right, down] = SQUARE[i % SQUARE.length]!;
    const x = (square % width + right) / 8;
    const y = (Math.floor(square / width) + down) / 8;
    yield [x, y, Math.round(Math.sin(x) * Math.cos(y) * 1e4) / 1e4];
  }
}

/** Indexes `count` corners with an `OrderedSet`. */
export function indexByOrderedSet(
  corners: Iterable<Vertex>,
  count: number,
): IndexedMesh {
  const vertices = new OrderedSet<Vertex>({ comparer: comparers.structural });
  const indexes = new Uint32Array(count);
  let next = 0;
  for (const corner of corners) indexes[next++] = vertices.getOrAdd(corner);
  return { vertices: vertices.toArray(), indexes };
}

/** Indexes `count` corners with an array, and a `Map` from joined coordinates. */
export function indexByJoinedKeys(
  corners: Iterable<Vertex>,
  count: number,
): IndexedMesh {
  const vertices: Vertex[] = [];
  const seen = new Map<string, number>();
  const indexes = new Uint32Array(count);
  let next = 0;
  for (const corner of corners) {
    const key = `${corner[0]},${corner[1]},${corner[2]}`;
    let index = seen.get(key);
    if (index === undefined) seen.set(key, index = vertices.push(corner) - 1);
    indexes[next++] = index;
  }
  return { vertices, indexes };
}
