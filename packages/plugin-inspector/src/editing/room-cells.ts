// The convex cells of a found room, as lists of planes. docs/formats.md gives the format.
import { cellFacesOf, type Room } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { areaVectorOf } from "./room-boundary.js";

/** `a, b, c, d`: the inside is where `ax + by + cz + d >= 0`. */
export type CellPlane = readonly number[];
export type Cell = readonly CellPlane[];

const LEAST_PLANES = 4;

/** A room's cells in the space of a node, in the order of `cellFacesOf`. */
export function cellsOf(room: Room, space: Node): Cell[] {
  const { cells: numbers, points } = getSettings(room.node, "room");
  // Points take the place of the cells.
  if (points)
    return cellFacesOf(room).map((faces) =>
      faces.map((corners) => planeIn(space, corners[0], areaVectorOf(corners).negate())),
    );
  const cells: CellPlane[][] = [[]];
  for (let at = 0; numbers && at < numbers.length; at += 4) {
    const plane = numbers.slice(at, at + 4);
    if (plane.slice(0, 3).some((value) => value !== 0)) cells[cells.length - 1].push(plane);
    else cells.push([]);
  }
  const whole = cells.filter((planes) => planes.length >= LEAST_PLANES);
  const [from, to] = [room.node.computeWorldMatrix(true), space.computeWorldMatrix(true)];
  // Babylon's matrices have few digits, so planes that need no change get none.
  if (from.equals(to)) return whole;
  const toRoom = to.multiply(Matrix.Invert(from));
  return whole.map((planes) => planes.map((plane) => pulledBack(plane, toRoom)));
}

/** The plane through a point of the world, whose inside is where `inward` points, in the space of a node. */
export function planeIn(space: Node, point: Vector3, inward: Vector3): CellPlane {
  return pulledBack([...inward.asArray(), -inward.dot(point)], space.computeWorldMatrix(true));
}

export function cellsSetting(cells: readonly Cell[]): number[] {
  return cells.flatMap((planes) => [...planes.flat(), 0, 0, 0, 0]);
}

/** A plane, in the space that a matrix leads from. */
function pulledBack(plane: CellPlane, { m }: Matrix): CellPlane {
  const moved = [0, 4, 8, 12].map((row) => plane.reduce((sum, value, i) => sum + value * m[row + i], 0));
  const size = Vector3.FromArray(moved).length();
  return moved.map((value) => value / size);
}
