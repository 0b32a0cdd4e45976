// Finds doors, windows and hatches as a person sees them: as holes in a wall or a floor.
import { boxAroundVectors, boxesOverlap, padBox, type Boxes, type Volume } from "../geometry/box.js";
import { clipPolygon, intoPlane, outOfPlane, type PlaneFrame, type Vec2 } from "../geometry/polygon.js";
import {
  cross,
  dot,
  extentAlong,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
  type Vec3,
} from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import { Face, type FaceIndex } from "./face.js";
import { groupNeighbours } from "./neighbours.js";
import { isInPlaneOf, NEARLY_IN_PLANE } from "./planes.js";
import { GOES_AHEAD, GOES_BEHIND, IN_PLANE, MET, Section, type SectionHole } from "./section.js";

/** Of an opening with the part that reaches into its frame, in metres. */
const SMALLEST_OPENING = 0.45;
/** A door in a corner has a frame on half of its rim. A beam, a step or a bend in a corridor gives a third at most. */
const FRAMED_SHARE = 0.38;
/** More is asked of a hole in a floor that is over `LARGEST_HATCH` square metres, as shelves and counters line many rooms. */
const FRAMED_SHARE_IF_LEVEL = 0.6;
const LARGEST_HATCH = 3;
/** A face that ends nearer than this to a plane is trim, and no wall that goes on. */
const TRIM_DEPTH = 0.08;

/** A barrier across an opening. */
export class Opening extends Face {
  constructor(
    corners: Vec3[],
    plane: number,
    /** False for a hole in a sheet, whose sides are open to the inside of the wall. */
    readonly isLined: boolean,
  ) {
    super(corners, "barrier");
    this.plane = plane;
  }
}

/** The faces on either side of an opening are at most `reach` apart. */
export function* findOpenings(
  faces: readonly Face[],
  index: FaceIndex,
  reach: number,
): Generator<number, Opening[]> {
  const byPlane = new MultiMap<number, Face>();
  for (const face of faces) if (face.isUpright || face.isLevel) byPlane.add(face.plane, face);
  const planes = [...byPlane.entries()];
  const barriers: Opening[] = [];
  for (const [i, [, inPlane]] of planes.entries()) {
    if (inPlane.length < 2) continue;
    const largest = inPlane.reduce((a, b) => (b.area > a.area ? b : a));
    const frame = frameOf(largest);
    const rectangleOf = ({ corners }: Face): number[] =>
      rectangleAround(corners.map((corner) => intoPlane(frame, corner)));
    for (const group of groupNeighbours(inPlane, rectangleOf, reach)) {
      const rectangle = rectangleAround(
        group.flatMap(({ corners }) => corners.map((corner) => intoPlane(frame, corner))),
      );
      if (group.length > 1 && isLargeEnough(rectangle))
        barriers.push(...openingsIn(largest, frame, rectangle, index));
      yield i / planes.length;
    }
  }
  return barriers;
}

function openingsIn(largest: Face, frame: PlaneFrame, rectangle: number[], index: FaceIndex): Opening[] {
  const { normal, offset } = largest;
  const section = new Section(rectangle);
  for (const face of index.near(new PlanePatch(largest, cornersOf(frame, rectangle)))) {
    const [least, most] = extentAlong(face.corners, normal).map((level) => level - offset);
    if (least > NEARLY_IN_PLANE || most < -NEARLY_IN_PLANE) continue;
    const ahead = clipPolygon(face.corners, normal, offset - NEARLY_IN_PLANE);
    const cut = clipPolygon(ahead, scale(normal, -1), -offset - NEARLY_IN_PLANE);
    const goesOn = (most > TRIM_DEPTH ? GOES_AHEAD : 0) | (least < -TRIM_DEPTH ? GOES_BEHIND : 0);
    const bits = isInPlaneOf(largest, face, NEARLY_IN_PLANE) ? IN_PLANE : MET | goesOn;
    if (cut.length > 0)
      section.draw(
        cut.map((corner) => intoPlane(frame, corner)),
        bits,
      );
  }
  // Under an open sky, a doorway ends where the walls beside it do.
  const [left, , right, top] = rectangle;
  if (largest.isUpright)
    section.draw(
      [
        [left, top],
        [right, top],
      ],
      MET,
    );
  const leastShareOf = ({ rectangle: [x0, y0, x1, y1] }: SectionHole): number =>
    largest.isLevel && (x1 - x0) * (y1 - y0) > LARGEST_HATCH ? FRAMED_SHARE_IF_LEVEL : FRAMED_SHARE;
  return section
    .holes()
    .filter((hole) => hole.framedShare >= leastShareOf(hole) && isLargeEnough(hole.rectangle))
    .map((hole) => new Opening(cornersOf(frame, hole.rectangle), largest.plane, hole.linedShare > 0.85));
}

/** In a wall, the second axis points up. In a floor, the first runs along an edge. */
function frameOf({ normal, corners, isLevel }: Face): PlaneFrame {
  const edges = corners.map((corner, i) => subtract(corner, corners.at(i - 1)!));
  const isSquareToNext = (edge: Vec3, i: number): boolean =>
    Math.abs(dot(normalize(edge), normalize(edges.at(i - 1)!))) < 0.01;
  const along = edges.find(isSquareToNext) ?? edges.reduce((a, b) => (length(b) > length(a) ? b : a));
  const u = isLevel ? normalize(cross(normal, along)) : perpendicular(normal);
  return { origin: corners[0], u, v: cross(normal, u) };
}

export function rectangleAround(points: readonly Vec2[]): number[] {
  const rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let k = 0; k < 2; k++) {
      rectangle[k] = Math.min(rectangle[k], point[k]);
      rectangle[k + 2] = Math.max(rectangle[k + 2], point[k]);
    }
  }
  return rectangle;
}

function cornersOf(frame: PlaneFrame, [left, bottom, right, top]: readonly number[]): Vec3[] {
  const corners: Vec2[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return corners.map((corner) => outOfPlane(frame, corner));
}

function isLargeEnough([left, bottom, right, top]: readonly number[]): boolean {
  return Math.min(right - left, top - bottom) >= SMALLEST_OPENING;
}

/** A part of a plane, with a margin around it. */
class PlanePatch implements Volume {
  private readonly box: Float64Array;

  constructor(
    private readonly plane: Face,
    corners: Vec3[],
  ) {
    this.box = padBox(boxAroundVectors(corners, new Float64Array(6)), 0.25);
  }

  touches(boxes: Boxes, at: number): boolean {
    const { normal, offset } = this.plane;
    let [height, radius] = [-offset, NEARLY_IN_PLANE];
    for (let k = 0; k < 3; k++) {
      height += (normal[k] * (boxes[at + k] + boxes[at + k + 3])) / 2;
      radius += (Math.abs(normal[k]) * (boxes[at + k + 3] - boxes[at + k])) / 2;
    }
    return Math.abs(height) <= radius && boxesOverlap(this.box, 0, boxes, at);
  }
}
