import { cellFacesOf, type Room } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** Whether `findRooms` made it. */
export function isFound(room: Room): boolean {
  return getSettings(room.node, "room").cells !== null;
}

export function boxAround(points: readonly Vector3[]): { min: Vector3; max: Vector3 } {
  const [min, max] = [Infinity, -Infinity].map((value) => new Vector3().setAll(value));
  for (const point of points) {
    min.minimizeInPlace(point);
    max.maximizeInPlace(point);
  }
  return { min, max };
}

/**
 * The corners of a convex space in a room: its hull, or a found room's largest cell, since the middle of its hull may be
 * in another room. None for a found outdoor room, whose largest cell is far from the buildings.
 */
export function innerCornersOf(room: Room): readonly Vector3[] {
  const cells = cellFacesOf(room).map((faces) => faces.flat());
  if (cells.length === 0) return room.getHull()?.vertices ?? [];
  const sizeOf = (points: readonly Vector3[]): Vector3 => {
    const { min, max } = boxAround(points);
    return max.subtract(min);
  };
  const volumes = cells.map(sizeOf).map(({ x, y, z }) => (x > 0 ? x * y * z : 0));
  const largest = cells[volumes.indexOf(volumes.reduce((a, b) => Math.max(a, b)))];
  const walls = room
    .getMeshes()
    .filter((mesh) => mesh.getTotalVertices() > 0)
    .flatMap((mesh) => {
      const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
      return [minimumWorld, maximumWorld];
    });
  return sizeOf(largest).length() > 1.5 * sizeOf(walls).length() ? [] : largest;
}
