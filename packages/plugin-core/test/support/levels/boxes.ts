export type Point = [x: number, y: number, z: number];
export type Axis = 0 | 1 | 2;
export type Sign = 1 | -1;

/** An axis-aligned box. One that is flat along an axis is a rectangle. */
export interface Box {
  min: Point;
  max: Point;
}

export const AXES: Axis[] = [0, 1, 2];
export const SIGNS: Sign[] = [-1, 1];

const TOUCHING = 1e-6;

export function box(min: Point, max: Point): Box {
  return { min, max };
}

export function boxAround(centre: Point, size: number): Box {
  return grow(box(centre, centre), size / 2);
}

export function centreOf({ min, max }: Box): Point {
  return AXES.map((axis) => (min[axis] + max[axis]) / 2) as Point;
}

export function grow({ min, max }: Box, by: number): Box {
  return box(min.map((value) => value - by) as Point, max.map((value) => value + by) as Point);
}

/** A copy that runs between two new values along one axis. */
export function withSpan(source: Box, axis: Axis, from: number, to: number): Box {
  const copy = box([...source.min], [...source.max]);
  copy.min[axis] = Math.min(from, to);
  copy.max[axis] = Math.max(from, to);
  return copy;
}

export function enclosing(boxes: Box[]): Box {
  return box(
    AXES.map((axis) => Math.min(...boxes.map(({ min }) => min[axis]))) as Point,
    AXES.map((axis) => Math.max(...boxes.map(({ max }) => max[axis]))) as Point,
  );
}

export function overlap(a: Box, b: Box, axes = AXES): boolean {
  return axes.every(
    (axis) => Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis]) > TOUCHING,
  );
}

export function otherAxes(axis: Axis): Axis[] {
  return [((axis + 1) % 3) as Axis, ((axis + 2) % 3) as Axis];
}

/** What is left of one side of a box, as rectangles, once every hole that touches it is cut out. */
export function sideOf(source: Box, axis: Axis, sign: Sign, holes: Box[] = []): Box[] {
  const plane = sign > 0 ? source.max[axis] : source.min[axis];
  return holes
    .filter((hole) => hole.min[axis] <= plane + TOUCHING && hole.max[axis] >= plane - TOUCHING)
    .reduce(
      (pieces, hole) => pieces.flatMap((piece) => cut(piece, hole, otherAxes(axis))),
      [withSpan(source, axis, plane, plane)],
    );
}

function cut(rectangle: Box, hole: Box, axes: Axis[]): Box[] {
  if (!overlap(rectangle, hole, axes)) return [rectangle];
  const pieces: Box[] = [];
  let rest = rectangle;
  for (const axis of axes) {
    const from = Math.max(rest.min[axis], hole.min[axis]);
    const to = Math.min(rest.max[axis], hole.max[axis]);
    if (from - rest.min[axis] > TOUCHING) pieces.push(withSpan(rest, axis, rest.min[axis], from));
    if (rest.max[axis] - to > TOUCHING) pieces.push(withSpan(rest, axis, to, rest.max[axis]));
    rest = withSpan(rest, axis, from, to);
  }
  return pieces;
}
