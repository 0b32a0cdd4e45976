import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

export interface Snapping {
  /** The step of a grid on the world's axes; 0 for none. */
  grid: number;
  /** Whether a point is drawn to the vertices of meshes near it. */
  vertices: boolean;
}

/** Where a dragged point lands: on the nearest vertex of these meshes within `reach`, or else on the grid. */
export function snap(
  point: Vector3,
  { grid, vertices }: Snapping,
  meshes: Iterable<AbstractMesh>,
  reach: number,
): Vector3 {
  const vertex = vertices ? nearestVertex(point, meshes, reach) : null;
  if (vertex || grid <= 0) return vertex ?? point;
  return Vector3.FromArray(point.asArray().map((value) => Math.round(value / grid) * grid));
}

function nearestVertex(point: Vector3, meshes: Iterable<AbstractMesh>, reach: number): Vector3 | null {
  let nearest: Vector3 | null = null;
  const vertex = new Vector3();
  for (const mesh of meshes) {
    const world = mesh.computeWorldMatrix();
    const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
    if (Vector3.Distance(point, Vector3.Clamp(point, minimumWorld, maximumWorld)) > reach) continue;
    const positions = mesh.getVerticesData("position") ?? [];
    for (let at = 0; at < positions.length; at += 3) {
      Vector3.TransformCoordinatesFromFloatsToRef(
        positions[at],
        positions[at + 1],
        positions[at + 2],
        world,
        vertex,
      );
      const distance = Vector3.Distance(vertex, point);
      if (distance > reach) continue;
      reach = distance;
      nearest = vertex.clone();
    }
  }
  return nearest;
}
