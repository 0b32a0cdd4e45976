import type { Node } from "@babylonjs/core/node.js";

/** One of the extras that a node had in its glTF file. */
export function extraOf(node: Node | null, key: string): unknown {
  const metadata = node?.metadata as { gltf?: { extras?: Record<string, unknown> } } | null | undefined;
  return metadata?.gltf?.extras?.[key];
}
