import type { RoomManager } from "@babylon-portals/core";
import { storeysOf } from "@babylon-portals/core/debug";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Solids } from "../movement/solids.js";
import { EYE_HEIGHT } from "../movement/walker.js";

export interface StartPose {
  readonly eye: Vector3;
  readonly target: Vector3;
}

/**
 * Stands in a wide place on the storey with the most rooms, and looks at the farthest door of that room. A level with no
 * room to stand in is seen from outside.
 */
export function findStartPose(manager: RoomManager, solids: Solids): StartPose {
  for (const { floor, ceiling, rooms } of storeysOf(manager).sort((a, b) => b.rooms.size - a.rooms.size)) {
    const places = [...rooms.values()]
      .flat()
      .map((corners) => corners.map(([x, z]) => new Vector3(x, (floor + ceiling) / 2, z)))
      .map((corners) => ({ middle: centroid(corners), clearance: clearanceIn(corners) }))
      .sort((a, b) => b.clearance - a.clearance);
    for (const { middle } of places) {
      const ground = solids.groundBelow(middle);
      const eye = new Vector3(
        middle.x,
        ground === null ? middle.y : ground + EYE_HEIGHT * solids.metre,
        middle.z,
      );
      const room = manager.roomAt(eye);
      if (!room || !rooms.has(room)) continue;

      const [target = eye.add(Vector3.Forward())] = manager.portals
        .filter((each) => [each.room, each.linkedRoom].every((end) => end && rooms.has(end)))
        .filter((each) => each.room === room || each.linkedRoom === room)
        .map((portal) => centroid(portal.getWorldPoints()))
        .sort((a, b) => Vector3.Distance(eye, b) - Vector3.Distance(eye, a));
      return { eye, target: new Vector3(target.x, eye.y, target.z) };
    }
  }
  const target = Vector3.Center(solids.min, solids.max);
  const size = Math.max(1, Vector3.Distance(solids.min, solids.max));
  return { eye: target.add(new Vector3(0.5, 0.4, -0.6).scale(size)), target };
}

function centroid(points: readonly Vector3[]): Vector3 {
  return points.reduce((sum, point) => sum.addInPlace(point), Vector3.Zero()).scale(1 / points.length);
}

/** From the middle of a convex polygon to its nearest edge. */
function clearanceIn(corners: readonly Vector3[]): number {
  const middle = centroid(corners);
  const distances = corners.map((corner, i) => {
    const edge = corner.subtract(corners.at(i - 1)!);
    return edge.cross(middle.subtract(corner)).length() / edge.length();
  });
  return Math.min(...distances.filter(Number.isFinite));
}
