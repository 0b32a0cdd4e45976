// An occluder's shape as the panels show it, in its node's space.
import type { Occluder } from "@babylon-portals/core";
import { Vector3, type Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { outlineAround, rectangle } from "./outlines.js";

/** A flat occluder's edge, or that of its hole. */
export type Rim = "points" | "holePoints";

export function isFlat({ shape }: Occluder): boolean {
  return shape === "polygon" || shape === "quad";
}

/** Anticlockwise, whichever way they were given. */
export function cornersOf(occluder: Occluder, rim: Rim): Vector2[] {
  if (!isFlat(occluder)) return [];
  const { shape, size } = occluder;
  return rim === "points" && shape === "quad" ? rectangle(size.x, size.y) : outlineAround(occluder[rim]);
}

export function inSpace({ x, y }: Vector2, z = 0): Vector3 {
  return new Vector3(x, y, z);
}

/** The middle of the box around the shape. */
export function middleOf(occluder: Occluder): Vector3 {
  const extremes =
    occluder.shape === "spheres"
      ? occluder.spheres.flatMap(({ center, radius }) =>
          [-radius, radius].map((reach) => center.add(new Vector3().setAll(reach))),
        )
      : cornersOf(occluder, "points").map((corner) => inSpace(corner));
  if (extremes.length === 0) return Vector3.Zero();
  return Vector3.Center(
    extremes.reduce((a, b) => Vector3.Minimize(a, b)),
    extremes.reduce((a, b) => Vector3.Maximize(a, b)),
  );
}

const hasGeometry = (node: Node): node is AbstractMesh =>
  node instanceof AbstractMesh && node.getTotalVertices() > 0;

/** Whether the glTF loader made this mesh for one of the several materials of its parent. */
export function isPrimitive(node: Node): boolean {
  return /_primitive\d+$/.test(node.name) && node.parent !== null && !hasGeometry(node.parent);
}

/** A node's own geometry: itself, or the meshes that the glTF loader made for its primitives. */
export function meshesOf(node: Node): AbstractMesh[] {
  return hasGeometry(node) ? [node] : node.getChildren(isPrimitive).filter(hasGeometry);
}
