import {
  AXES,
  type Axis,
  type Box,
  boxAround,
  centreOf,
  otherAxes,
  type Point,
  type Sign,
  SIGNS,
  sideOf,
  withSpan,
} from "./boxes.js";
import { group, type LevelNode, mesh } from "./level-node.js";
import { cuboid, join, rectangle } from "./shapes.js";

// Rooms are described by their air, and surfaces are put wherever air meets anything else, so they are sealed
// by construction. Vertices are in level space: one world matrix for every wall leaves no rounding cracks.

/** A door, window or hatch: the air inside a wall, which is flat if the wall has no thickness. */
export interface Opening extends Box {
  /** The axis along which one passes through. */
  axis: Axis;
}

export interface WallOptions {
  openings?: Box[];
  /** 0 gives sheets that face inwards; more gives solid boxes that reach outwards this far. */
  thickness?: number;
  /** For floors and ceilings. Defaults to `thickness`. */
  slabThickness?: number;
  /** Of the upright walls. */
  twoSided?: boolean;
}

const SIDE_NAMES = [
  ["west", "east"],
  ["floor", "ceiling"],
  ["south", "north"],
];

export function opening(axis: Axis, min: Point, max: Point): Opening {
  return { axis, min, max };
}

/** One mesh for each side of each box of air, such as `hall east`. Boxes that abut make one concave space. */
export function walls(label: string, air: Box[], options: WallOptions = {}): LevelNode[] {
  const { openings = [], thickness = 0, slabThickness = thickness, twoSided = false } = options;
  return air.flatMap((part, index) => {
    const holes = [...openings, ...air.filter((other) => other !== part)];
    return AXES.flatMap((axis) =>
      SIGNS.flatMap((sign, side) => {
        const depth = axis === 1 ? slabThickness : thickness;
        const pieces = sideOf(part, axis, sign, holes).map((piece) =>
          depth > 0
            ? cuboid(withSpan(piece, axis, piece.min[axis], piece.min[axis] + sign * depth))
            : rectangle(piece, axis, -sign as Sign),
        );
        const name = `${label} ${SIDE_NAMES[axis][side]}${index > 0 ? ` ${index}` : ""}`;
        return pieces.length > 0 ? [mesh(name, { ...join(pieces), twoSided: twoSided && axis !== 1 })] : [];
      }),
    );
  });
}

/** The jambs, sill and head that seal an opening through a wall of some thickness. */
export function lining(name: string, gap: Opening): LevelNode[] {
  if (gap.max[gap.axis] === gap.min[gap.axis]) return [];
  const sides = otherAxes(gap.axis).flatMap((axis) =>
    SIGNS.map((sign) => rectangle(sideOf(gap, axis, sign)[0], axis, -sign as Sign)),
  );
  return [mesh(name, join(sides))];
}

/** A marker across an opening, `depth` of the way from its low face to its high one. */
export function portal(name: string, gap: Opening, facing: Sign, depth = 0.5): LevelNode {
  const plane = gap.min[gap.axis] + depth * (gap.max[gap.axis] - gap.min[gap.axis]);
  return mesh(name, rectangle(withSpan(gap, gap.axis, plane, plane), gap.axis, facing));
}

export function room(label: string, air: Box[], options: WallOptions, ...contents: LevelNode[]): LevelNode {
  return group(`room_${label}`, [...walls(label, air, options), ...contents]);
}

/** A solid with its origin at its centre, as furniture has. */
export function block(name: string, extent: Box, rest: Partial<LevelNode> = {}): LevelNode {
  const position = centreOf(extent);
  const local = (point: Point) => point.map((value, axis) => value - position[axis]) as Point;
  return mesh(name, cuboid({ min: local(extent.min), max: local(extent.max) }), { position, ...rest });
}

export function crate(name: string, position: Point, rest: Partial<LevelNode> = {}): LevelNode {
  return block(name, boxAround(position, 0.5), rest);
}
