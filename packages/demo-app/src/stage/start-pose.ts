import type { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Solids } from "../movement/solids.js";
import { EYE_HEIGHT } from "../movement/walker.js";

export interface StartPose {
  readonly eye: Vector3;
  readonly target: Vector3;
}

/** Stands in a room and looks at one of its portals. A level with no room to stand in is seen from outside. */
export function findStartPose(manager: RoomManager, solids: Solids): StartPose {
  for (const room of manager.rooms) {
    const corners = room.getHull()?.vertices;
    if (!corners) continue;
    const middle = centroid(corners);
    const floor = solids.groundBelow(middle);
    const eye = new Vector3(middle.x, floor === null ? middle.y : floor + EYE_HEIGHT, middle.z);
    if (manager.roomAt(eye) !== room) continue;

    const portal = manager.portals.find((each) => each.room === room || each.linkedRoom === room);
    const target = portal ? centroid(portal.getWorldPoints()) : eye.add(Vector3.Forward());
    return { eye, target: new Vector3(target.x, eye.y, target.z) };
  }
  const target = Vector3.Center(solids.min, solids.max);
  const size = Math.max(1, Vector3.Distance(solids.min, solids.max));
  return { eye: target.add(new Vector3(0.5, 0.4, -0.6).scale(size)), target };
}

function centroid(points: readonly Vector3[]): Vector3 {
  return points.reduce((sum, point) => sum.addInPlace(point), Vector3.Zero()).scale(1 / points.length);
}
