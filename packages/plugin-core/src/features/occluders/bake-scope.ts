// Which meshes a node's baked data covers, and how it names them.
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Surface } from "../../geometry/triangle-mesh.js";
import { hashOf } from "../../util/hash.js";
import { bitsOf } from "../../format/baked-occluders.js";
import { hasGeometry, LOADER_ROOT, walk } from "../../babylon/nodes.js";

/** The top nodes of each loaded file, and then those of no file. One of each list holds the data for all of it. */
export function bakeScopesOf(scene: Scene): Node[][] {
  const roots = scene.rootNodes.toSorted((a, b) => a.uniqueId - b.uniqueId);
  const files = roots.filter((root) => root.id === LOADER_ROOT).map((root) => root.getChildren());
  return [...files, roots.filter((root) => root.id !== LOADER_ROOT)];
}

/** The meshes of a scope by a hash of their id and of how many before them share it, so that the key outlives saving. */
export function* keyMeshes(scope: readonly Node[]): Generator<number, Map<number, AbstractMesh>> {
  const meshes: AbstractMesh[] = [];
  for (const top of scope) {
    walk(top, (node) => {
      if (hasGeometry(node)) meshes.push(node);
    });
  }
  const keyed = new Map<number, AbstractMesh>();
  const counts = new Map<string, number>();
  for (const mesh of meshes) {
    const count = counts.get(mesh.id) ?? 0;
    counts.set(mesh.id, count + 1);
    const letters = [...String(mesh.id)].map((letter) => letter.codePointAt(0)!);
    keyed.set(hashOf(letters, [count]), mesh);
    yield 0;
  }
  return keyed;
}

export function hashSurface({ positions, indices }: Surface): number {
  return hashOf(bitsOf(positions), indices ?? []);
}

export function triangleCountOf({ positions, indices }: Surface): number {
  return Math.floor((indices?.length || positions.length / 3) / 3);
}
