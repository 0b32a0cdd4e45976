// A binary space partition along the planes of faces. No face passes through one of its leaves.
import { boxDiagonal } from "../geometry/box.js";
import { frameAround, outOfPlane, type Vec2 } from "../geometry/polygon.js";
import { addScaled, AXIS_DIRECTIONS, dot, subtract, type Vec3 } from "../geometry/vector.js";
import type { Face, Fragment, Plane } from "./face.js";
import { BACK, BOTH, FRONT, IN_PLANE, sidesOf } from "./plane-sides.js";
import { chooseSplitter } from "./splitter.js";

/** Past this many, nothing more is split. */
const MAX_NODES = 4e6;
const ROUNDING = 1e-9;
const NO_FRAGMENTS: readonly Fragment[] = [];
const NO_BOUNDARIES = new Set<Boundary>();

/** A convex polygon where two leaves meet, and the faces that lie in its plane there. */
export interface Boundary {
  readonly plane: Plane;
  readonly corners: readonly Vec3[];
  readonly fragments: readonly Fragment[];
  /** Null outside the partition. */
  front: Region | null;
  back: Region | null;
}

/** A convex part of space: a leaf, or one that a plane splits in two. */
export class Region {
  plane: Plane | null = null;
  children: readonly [front: Region, back: Region] | null = null;
  /** Only a leaf has these two. */
  boundaries = new Set<Boundary>();
  leaf = -1;

  constructor(readonly parent: Region | null) {}
}

export class Partition {
  readonly root = new Region(null);
  readonly leaves: Region[] = [];
  /** The sides of its box, facing inwards. */
  readonly sides: readonly Plane[];

  /** A face that is within `tolerance` of a plane lies in it. */
  constructor(
    readonly box: Float64Array,
    private readonly tolerance: number,
  ) {
    this.sides = AXIS_DIRECTIONS.map((normal, i) => ({
      normal,
      offset: i % 2 === 0 ? box[i >> 1] : -box[3 + (i >> 1)],
    }));
    for (const plane of this.sides)
      this.root.boundaries.add({
        plane,
        corners: this.sectionOf(this.root, plane),
        fragments: [],
        front: this.root,
        back: null,
      });
  }

  *split(faces: readonly Face[]): Generator<number, void> {
    const stack = [
      {
        region: this.root,
        fragments: faces.map((face): Fragment => ({ face, corners: face.corners })),
        share: 1,
      },
    ];
    let [nodeCount, done] = [0, 0];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { region, fragments, share } = next;
      if (fragments.length === 0 || ++nodeCount > MAX_NODES) {
        region.leaf = this.leaves.push(region) - 1;
        done += share;
        continue;
      }
      const plane = chooseSplitter(fragments);
      const [front, back, inPlane] = sortFragments(fragments, plane, this.tolerance);
      const children = this.divide(region, plane, inPlane);
      const frontShare = (share * (front.length + 1)) / (front.length + back.length + 2);
      stack.push(
        { region: children[0], fragments: front, share: frontShare },
        { region: children[1], fragments: back, share: share - frontShare },
      );
      yield Math.min(done, 1);
    }
  }

  /** The planes around a region, each with the sign that makes its front the inside. */
  planesOf(region: Region): [Plane, number][] {
    const planes = this.sides.map((side): [Plane, number] => [side, 1]);
    for (let child = region; child.parent; child = child.parent)
      planes.push([child.parent.plane!, child.parent.children![0] === child ? 1 : -1]);
    return planes;
  }

  private sectionOf(region: Region, plane: Plane): readonly Vec3[] {
    const { box } = this;
    const middle: Vec3 = [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2];
    const frame = frameAround(
      addScaled(middle, plane.normal, plane.offset - dot(plane.normal, middle)),
      plane.normal,
    );
    const size = boxDiagonal(box, 0);
    const square: Vec2[] = [
      [-size, -size],
      [size, -size],
      [size, size],
      [-size, size],
    ];
    let corners: readonly Vec3[] = square.map((corner) => outOfPlane(frame, corner));
    for (const [other, sign] of this.planesOf(region).reverse()) {
      if (other === plane) continue;
      const sides = sidesOf(corners, other, ROUNDING);
      if (sides === BOTH) corners = cut(corners, other)[sign > 0 ? 0 : 1];
      else if (sides !== (sign > 0 ? FRONT : BACK)) return [];
    }
    return corners;
  }

  private divide(region: Region, plane: Plane, fragments: Fragment[]): readonly [Region, Region] {
    const corners = this.sectionOf(region, plane);
    const children = [new Region(region), new Region(region)] as const;
    const link = (boundary: Boundary): void => {
      boundary.front?.boundaries.add(boundary);
      boundary.back?.boundaries.add(boundary);
    };
    for (const boundary of region.boundaries) {
      const side = boundary.front === region ? "front" : "back";
      const sides = sidesOf(boundary.corners, plane, ROUNDING);
      if (sides !== BOTH) {
        boundary[side] = children[sides === FRONT ? 0 : 1];
        boundary[side].boundaries.add(boundary);
        continue;
      }
      boundary[side === "front" ? "back" : "front"]?.boundaries.delete(boundary);
      const halves = cut(boundary.corners, plane);
      const sorted = sortFragments(boundary.fragments, plane, ROUNDING);
      for (let i = 0; i < 2; i++)
        link({
          plane: boundary.plane,
          corners: halves[i],
          fragments: sorted[i].length + sorted[2].length > 0 ? sorted[i].concat(sorted[2]) : NO_FRAGMENTS,
          front: side === "front" ? children[i] : boundary.front,
          back: side === "back" ? children[i] : boundary.back,
        });
    }
    region.boundaries = NO_BOUNDARIES;
    if (corners.length > 0) link({ plane, corners, fragments, front: children[0], back: children[1] });
    region.plane = plane;
    return (region.children = children);
  }
}

/** The parts of a convex polygon in front of a plane that crosses it, and behind it. */
function cut(corners: readonly Vec3[], { normal, offset }: Plane): [front: Vec3[], back: Vec3[]] {
  const front: Vec3[] = [];
  const back: Vec3[] = [];
  let last = corners[corners.length - 1];
  let lastHeight = dot(normal, last) - offset;
  for (const corner of corners) {
    const height = dot(normal, corner) - offset;
    if (height * lastHeight < 0) {
      const crossing = addScaled(last, subtract(corner, last), lastHeight / (lastHeight - height));
      front.push(crossing);
      back.push(crossing);
    }
    if (height >= 0) front.push(corner);
    if (height <= 0) back.push(corner);
    last = corner;
    lastHeight = height;
  }
  // An array that grew has room for 16 more items, and a copy has none. A large model keeps millions of these.
  return [front.slice(), back.slice()];
}

/** Those in front of a plane, those behind it, and those in it. */
function sortFragments(fragments: readonly Fragment[], plane: Plane, tolerance: number): Fragment[][] {
  const sorted: Fragment[][] = [[], [], []];
  for (const fragment of fragments) {
    const { face, corners } = fragment;
    const sides = face.normal === plane.normal ? IN_PLANE : sidesOf(corners, plane, tolerance);
    if (sides === BOTH) cut(corners, plane).forEach((half, i) => sorted[i].push({ face, corners: half }));
    else sorted[sides === FRONT ? 0 : sides === BACK ? 1 : 2].push(fragment);
  }
  return sorted;
}
