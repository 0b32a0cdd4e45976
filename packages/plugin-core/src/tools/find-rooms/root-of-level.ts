import type { Node } from "@babylonjs/core/node.js";
import { fileRootOf, hasGeometry, LOADER_ROOT, worldMatrixOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";

/**
 * The node that found rooms go below, so that they move with their meshes, and in whose space the search works: the
 * root of the file, or else the top node, that holds the most still meshes. In the space of a file, the result is the
 * same in a left-handed scene and a right-handed one. Null if that node is no file's, and changes the units or what is up.
 */
export function rootOfLevel({ scene, tracker }: Level): Node | null {
  const counts = new Map<Node | null, number>();
  for (const mesh of scene.meshes) {
    if (!hasGeometry(mesh) || !tracker.standsStill(mesh)) continue;
    const root = mesh.parent && fileRootOf(mesh);
    counts.set(root, (counts.get(root) ?? 0) + 1);
  }
  const root = [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? null;
  return root && (root.id === LOADER_ROOT || isUprightAndUnscaled(root)) ? root : null;
}

function isUprightAndUnscaled(node: Node): boolean {
  const m = worldMatrixOf(node);
  const sizes = [0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2]));
  return [m[5], ...sizes].every((value) => Math.abs(value - 1) < 1e-6);
}
