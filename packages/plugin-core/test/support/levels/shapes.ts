import { AXES, type Axis, type Box, otherAxes, type Point, type Sign, SIGNS, sideOf } from "./boxes.js";

/** Triangles wound as in glTF: (b - a) × (c - a) points out of the front. */
export interface Shape {
  positions: number[];
  indices: number[];
  twoSided?: boolean;
}

/** A fan around the first corner. */
export function polygon(corners: Point[]): Shape {
  return { positions: corners.flat(), indices: corners.slice(2).flatMap((_, i) => [0, i + 1, i + 2]) };
}

/** A box that is flat along `axis`, with its front towards `facing`. */
export function rectangle({ min, max }: Box, axis: Axis, facing: Sign): Shape {
  const [u, v] = otherAxes(axis);
  const corner = (atU: Point, atV: Point): Point => {
    const point: Point = [...min];
    point[u] = atU[u];
    point[v] = atV[v];
    return point;
  };
  const corners = [corner(min, min), corner(max, min), corner(max, max), corner(min, max)];
  return polygon(facing > 0 ? corners : corners.reverse());
}

/** The outside of a box, less any holes. */
export function cuboid(source: Box, holes: Box[] = []): Shape {
  return join(
    AXES.flatMap((axis) =>
      SIGNS.flatMap((sign) => sideOf(source, axis, sign, holes).map((piece) => rectangle(piece, axis, sign))),
    ),
  );
}

export function join(shapes: Shape[]): Shape {
  const joined: Shape = { positions: [], indices: [] };
  for (const { positions, indices } of shapes) {
    const first = joined.positions.length / 3;
    joined.indices.push(...indices.map((index) => first + index));
    joined.positions.push(...positions);
  }
  return joined;
}

export function flipped(shape: Shape): Shape {
  return { ...shape, indices: [...shape.indices].reverse() };
}
