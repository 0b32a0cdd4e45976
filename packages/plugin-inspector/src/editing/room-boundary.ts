import { cellFacesOf, type Room } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Opening } from "./openings.js";

/** As a share of an opening's width: how far outside its wall the room may end, and how much larger the gap there may be. */
const SLACK = 0.25;

/** The right-hand normal of a polygon, as long as the polygon's area. */
export function areaVectorOf(corners: readonly Vector3[]): Vector3 {
  const from = (corner: Vector3): Vector3 => corner.subtract(corners[0]);
  return corners
    .slice(2)
    .reduce((sum, corner, i) => sum.addInPlace(from(corners[i + 1]).cross(from(corner))), Vector3.Zero())
    .scaleInPlace(0.5);
}

/** The least and the greatest distance of some points from an origin, along an axis. */
export function spanOf(points: readonly Vector3[], origin: Vector3, axis: Vector3): [number, number] {
  const along = points.map((point) => point.subtract(origin).dot(axis));
  return [
    along.reduce((a, b) => Math.min(a, b), Infinity),
    along.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/**
 * An opening that leads out of a room, moved to where the room's cells end. The proof counts a portal only there.
 * For a room with no cells, it stays as it is.
 */
export function onBoundaryOf(room: Room, opening: Opening): Opening {
  const { centre, xAxis, yAxis, width, height, depth } = opening;
  const normal = xAxis.cross(yAxis);
  const slack = SLACK * width;
  const faces = cellFacesOf(room)
    .flat()
    .filter((corners) => areaVectorOf(corners).normalize().dot(normal) > 0.999)
    .map((corners) => ({
      x: spanOf(corners, centre, xAxis),
      y: spanOf(corners, centre, yAxis),
      z: corners[0].subtract(centre).dot(normal),
    }))
    .filter(({ x, y, z }) => overlaps(x, width) && overlaps(y, height) && Math.abs(z) < depth + slack);
  const end = faces
    .filter(({ x, y }) => overlaps(x, 0.01 * width) && overlaps(y, 0.01 * height))
    .reduce((farthest, { z }) => Math.max(farthest, z), -Infinity);
  const atEnd = faces.filter(({ z }) => Math.abs(z - end) < 1e-4 * width);
  if (atEnd.length === 0) return opening;
  const grown = (spans: [number, number][], size: number): number[] =>
    [-1, 1].map(
      (sign) => sign * Math.min(size / 2 + slack, Math.max(size / 2, ...spans.flat().map((at) => sign * at))),
    );
  const [left, right] = grown(
    atEnd.map(({ x }) => x),
    width,
  );
  const [bottom, top] = grown(
    atEnd.map(({ y }) => y),
    height,
  );
  const offset = xAxis.scale((left + right) / 2).add(yAxis.scale((bottom + top) / 2));
  return {
    ...opening,
    centre: centre.add(offset).add(normal.scale(end)),
    width: right - left,
    height: top - bottom,
  };
}

function overlaps([least, greatest]: [number, number], size: number): boolean {
  return least < 0.49 * size && greatest > -0.49 * size;
}
