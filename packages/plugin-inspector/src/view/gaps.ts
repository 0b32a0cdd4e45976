import type { Room, RoomGap } from "@babylon-portals/core";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { pickDrawn } from "../editing/drawn-surfaces.js";
import { centreOf } from "../editing/portal-edits.js";
import { facesOf } from "../editing/room-cuts.js";
import { boxAround } from "../editing/room-space.js";
import { placeCamera } from "./go-to.js";

/** The camera stands this many times a gap's size away from it, but no closer than the second, in world units. */
const [DISTANCE_PER_SIZE, LEAST_DISTANCE] = [1.5, 1.5];
/** How many of the room's cells are tried as places to stand. */
const CELLS_TRIED = 6;
/** As a share of a gap's size. */
const MARGIN = 0.03;

/** The edges of a box around a gap, as four loops. It is a little larger, or a crack would be lost in the room's own outline. */
export function loopsAroundGap({ minimum, maximum }: RoomGap): Vector3[][] {
  const margin = new Vector3().setAll(MARGIN * Vector3.Distance(minimum, maximum));
  const [a, b] = [minimum.subtract(margin), maximum.add(margin)];
  return [
    ...[a.y, b.y].map((y) => [
      [a.x, y, a.z],
      [b.x, y, a.z],
      [b.x, y, b.z],
      [a.x, y, b.z],
    ]),
    ...[a.x, b.x].map((x) => [
      [x, a.y, a.z],
      [x, b.y, a.z],
      [x, b.y, b.z],
      [x, a.y, b.z],
    ]),
  ].map((loop) => loop.map((corner) => Vector3.FromArray(corner)));
}

/** Takes the camera to a place in the room from which a gap can be seen. */
export function goToGap(room: Room, { minimum, maximum }: RoomGap): void {
  const scene = room.node.getScene();
  const target = Vector3.Center(minimum, maximum);
  const wanted = Math.max(LEAST_DISTANCE, DISTANCE_PER_SIZE * Vector3.Distance(minimum, maximum));
  // A cell that is large and near is likely to have a clear view, from far enough.
  const cells = facesOf(room)
    .map((faces) => faces.flat())
    .filter((corners) => corners.length > 0)
    .map((corners) => {
      const { min, max } = boxAround(corners);
      const thickness = Math.min(...max.subtract(min).asArray(), wanted);
      const away = Vector3.Distance(target, Vector3.Clamp(target, min, max));
      return { middle: centreOf(corners), merit: thickness / (LEAST_DISTANCE + away) };
    });
  const places = cells
    .sort((a, b) => b.merit - a.merit)
    .slice(0, CELLS_TRIED)
    .map(({ middle }) =>
      Vector3.Lerp(target, middle, Math.min(1, wanted / Vector3.Distance(target, middle))),
    );
  const seesGap = (eye: Vector3): boolean => {
    const hit = pickDrawn(scene, new Ray(eye, target.subtract(eye).normalize()));
    return !hit || hit.distance > 0.9 * Vector3.Distance(eye, target);
  };
  const eye = places.find(seesGap) ?? places.at(0);
  if (eye) placeCamera(scene, eye, target);
}
