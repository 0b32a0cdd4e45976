import { boxAroundVectors, BoxVolume, padBox } from "../geometry/box.js";
import { areaVector, prismPlanes, subtractConvex } from "../geometry/polygon.js";
import { addScaled, average, dot, length, scale, type Vec3 } from "../geometry/vector.js";
import { widthOf, type FaceIndex, type Fragment } from "./face.js";
import type { Boundary, Partition } from "./partition.js";

/** A gap narrower than this is a crack, in metres. */
const PASSABLE_WIDTH = 0.13;
/** A gap counts only if nothing stands this close before it or behind it. */
const CLEARANCE = 0.1;
const MAX_PIECES = 256;
const NO_AREAS = [0, 0];

export type Polygon = readonly Vec3[];

export function areaOf(pieces: readonly Polygon[]): number {
  return pieces.reduce((sum, corners) => sum + length(areaVector(corners)), 0);
}

/** How two leaves meet. Arrays of two are for the leaf in front and the leaf behind. */
export class Contact {
  /** The second is -1 at the edge of the partition. */
  readonly leaves: readonly [number, number];
  readonly area: number;
  /** What no wall covers. */
  readonly open: readonly Polygon[];
  readonly openArea: number;
  /** What glass or a barrier does not cover either. */
  readonly free: readonly Polygon[];
  readonly freeArea: number;
  readonly glassArea: number = 0;
  /** The walls' area that has no front towards each leaf, and the part of that which is not drawn from there. */
  readonly backArea: readonly number[] = NO_AREAS;
  readonly undrawnArea: readonly number[] = NO_AREAS;

  constructor(readonly boundary: Boundary) {
    const { corners, fragments, front, back, plane } = boundary;
    this.leaves = [front!.leaf, back?.leaf ?? -1];
    this.open = this.free = [corners];
    this.area = this.openArea = this.freeArea = areaOf(this.open);
    if (fragments.length === 0) return;
    const ofKind = (kind: string): Fragment[] => fragments.filter(({ face }) => face.kind === kind);
    const walls = ofKind("wall");
    this.open = without([corners], walls);
    this.openArea = areaOf(this.open);
    const unglazed = without(this.open, ofKind("glass"));
    this.glassArea = this.openArea - areaOf(unglazed);
    this.free = without(unglazed, ofKind("barrier"));
    this.freeArea = areaOf(this.free);
    const areaNotOf = (some: Fragment[]): number =>
      some.length === walls.length
        ? 0
        : some.length === 0
          ? this.area - this.openArea
          : areaOf(without([corners], some)) - this.openArea;
    const facing =
      (sign: number) =>
      ({ face }: Fragment): boolean =>
        dot(face.normal, plane.normal) * sign > 0;
    this.backArea = [1, -1].map((sign) => areaNotOf(walls.filter(facing(sign))));
    this.undrawnArea = [1, -1].map((sign) =>
      areaNotOf(walls.filter((wall) => wall.face.twoSided || facing(sign)(wall))),
    );
  }

  /** Whether it has a gap that is more than a crack. A gap into a very thin leaf may be wide and yet lead nowhere. */
  isPassable(index: FaceIndex): boolean {
    const step = scale(this.boundary.plane.normal, 2 * CLEARANCE);
    return this.free.some((piece) => {
      if (widthOf(piece) < PASSABLE_WIDTH) return false;
      const start = addScaled(average(piece), step, -0.5);
      padBox(boxAroundVectors([start, addScaled(start, step, 1)], query.box), 1e-6);
      return !index.near(query).some((face) => face.crosses(start, step));
    });
  }
}

const query = new BoxVolume();

export function without(given: readonly Polygon[], covers: readonly Fragment[]): readonly Polygon[] {
  let pieces = given;
  for (const { corners, face } of covers) {
    if (pieces.length === 0 || pieces.length > MAX_PIECES) break;
    const planes = prismPlanes(corners, face.normal);
    pieces = pieces.flatMap((piece) => subtractConvex(piece, planes, 1e-7));
  }
  return pieces;
}

export function* contactsOf({ leaves }: Partition): Generator<number, Contact[]> {
  const contacts: Contact[] = [];
  for (const region of leaves) {
    for (const boundary of region.boundaries)
      if (boundary.front === region) contacts.push(new Contact(boundary));
    yield region.leaf / leaves.length;
  }
  return contacts;
}
