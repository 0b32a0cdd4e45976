import {
  boxAround,
  boxCorners,
  boxEncloses,
  boxesOverlap,
  BoxVolume,
  padBox,
  toleranceOf,
} from "../geometry/box.js";
import { IntList } from "../geometry/int-list.js";
import { ClipPolygon } from "../geometry/planes.js";
import { areaVector, clipPolygon } from "../geometry/polygon.js";
import type { TriangleMesh } from "../geometry/triangle-mesh.js";
import {
  addScaled,
  average,
  dot,
  extentAlong,
  flatten,
  normalize,
  scale,
  subtract,
  toVectors,
  type Vec3,
} from "../geometry/vector.js";
import type { Locator } from "./locator.js";
import { Enclosure, type PortalRecord, type RoomRecord } from "./records.js";
import type { Store } from "./store.js";

/** Past either limit, an object is listed in the room without more ado. */
const MAX_PROBES = 400;
const MAX_CUTTERS = 2000;

/** A triangle or portal of the room being tested. */
interface Cutter {
  readonly corners: Vec3[];
  readonly normal: Vec3;
  readonly offset: number;
  readonly bounds: Float64Array;
}

/**
 * Decides whether a still object can be seen from inside a room that it does not belong to: a crate
 * in a doorway, a wall that two rooms share, the outside of a hut.
 *
 * Each drawn side of each triangle is lifted a hair off its surface and clipped to the room's hull.
 * What is left is cut along the room's own surfaces and portals, so that a fragment is wholly in the
 * room's open space or wholly out of it, and a probe tells which.
 */
export class Sprawl {
  private readonly triangles = new IntList();
  private readonly corners = new Float64Array(9);
  private readonly clipped = new ClipPolygon();

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
  ) {}

  /** With `unbounded`, the room is taken to go on past its hull, as a yard does above a chimney. */
  reaches(object: number, room: RoomRecord, unbounded: boolean): boolean {
    const hull = room.hull!;
    const { bounds } = this.store.objects;
    const tolerance = Math.min(toleranceOf(bounds, object * 6) + hull.tolerance, 4 * hull.tolerance);
    const lift = 2 * Math.min(tolerance, 16 * toleranceOf(bounds, object * 6));
    const box = padBox(bounds.slice(object * 6, object * 6 + 6), lift);
    if (!unbounded && !hull.touches(box, 0)) return false;
    const mesh = this.store.surfaces.get(object);
    if (room.portals.some((portal) => this.staysWithinMargin(object, mesh, portal, room))) return false;
    if (!mesh) return true;

    const search = new FragmentSearch(this.locator, room, box, lift, () => this.cuttersIn(room, box));
    const { triangles, corners, clipped } = this;
    mesh.collect(new BoxVolume().set(unbounded ? box : padBox(hull.bounds.slice(), lift), 0), triangles);
    for (let i = 0; i < triangles.length; i++) {
      for (let side = mesh.twoSided ? -1 : 1; side <= 1; side += 2) {
        mesh.read(triangles.data[i], mesh.transform, corners);
        const normal = liftTriangle(corners, side, lift);
        if (!normal || !clipped.set(corners).clipAll(hull.planes, unbounded ? 0 : hull.planeCount)) continue;
        if (search.finds(toVectors(clipped.points.subarray(0, clipped.length)), normal)) return true;
      }
    }
    return false;
  }

  private staysWithinMargin(
    object: number,
    mesh: TriangleMesh | null,
    portal: PortalRecord,
    room: RoomRecord,
  ): boolean {
    const { bounds } = this.store.objects;
    const { margin, shape } = portal;
    if (margin === 0 || portal.facing === 0) return false;
    const slab = padBox(shape.bounds.slice(0, 6), margin);
    if (!boxesOverlap(slab, 0, bounds, object * 6)) return false;
    const inward = scale(shape.normal, -portal.outwardFrom(room));
    const level = dot(inward, shape.centre);
    if (!mesh) return extentAlong(toVectors(boxCorners(bounds, object * 6)), inward)[1] <= level + margin;
    for (let triangle = 0; triangle < mesh.count; triangle++) {
      mesh.read(triangle, mesh.transform, this.corners);
      const corners = toVectors(this.corners);
      if (extentAlong(corners, inward)[1] > level + margin) return false;
      // The wall around a portal is no thing that pokes through it.
      if (Math.abs(dot(normalize(areaVector(corners)), inward)) < 0.5) continue;
      const beyond = clipPolygon(corners, inward, level - shape.tolerance);
      if (beyond.length > 0 && !boxEncloses(slab, 0, boxAround(flatten(beyond)), 0)) return false;
    }
    return true;
  }

  /** Null if there are too many. */
  private cuttersIn(room: RoomRecord, box: Float64Array): Cutter[] | null {
    const cutters: Cutter[] = [];
    const consider = (points: Float64Array): void => {
      const bounds = boxAround(points);
      if (!boxesOverlap(bounds, 0, box, 0)) return;
      const corners = toVectors(points);
      const normal = normalize(areaVector(corners));
      cutters.push({ corners, normal, offset: dot(normal, corners[0]), bounds });
    };
    for (const { shape } of room.portals)
      if (boxesOverlap(shape.bounds, 0, box, 0)) consider(flatten(shape.outline));
    const triangles = new IntList();
    const corners = new Float64Array(9);
    for (const object of this.store.staticsNear(room, box, 0)) {
      const mesh =
        this.store.objects.ownerOf(object) === room.handle ? this.store.surfaces.get(object) : null;
      if (!mesh || mesh.hidden) continue;
      mesh.collect(new BoxVolume().set(box, 0), triangles);
      for (let i = 0; i < triangles.length; i++) {
        mesh.read(triangles.data[i], mesh.transform, corners);
        consider(corners);
      }
      if (cutters.length > MAX_CUTTERS) return null;
    }
    return cutters;
  }
}

/** Looks for a bit of one object in one room's open space, within a budget of probes. */
class FragmentSearch {
  private cutters: Cutter[] | null | undefined;
  private probesLeft = MAX_PROBES;
  private readonly cellsRuledOut = new Set<number>();

  constructor(
    private readonly locator: Locator,
    private readonly room: RoomRecord,
    private readonly box: Float64Array,
    private readonly lift: number,
    private readonly findCutters: () => Cutter[] | null,
  ) {}

  finds(piece: Vec3[], normal: Vec3): boolean {
    if (this.cutters === undefined) this.cutters = this.findCutters();
    return this.cutters === null || this.findsAfterCutting(piece, normal, this.cutters, 0);
  }

  private findsAfterCutting(piece: Vec3[], normal: Vec3, cutters: Cutter[], first: number): boolean {
    const bounds = boxAround(flatten(piece));
    const level = dot(normal, piece[0]);
    const slack = this.lift / 4;
    for (let i = first; i < cutters.length; i++) {
      const cutter = cutters[i];
      if (!boxesOverlap(bounds, 0, cutter.bounds, 0)) continue;
      const [least, greatest] = extentAlong(piece, cutter.normal);
      if (least > cutter.offset - slack || greatest < cutter.offset + slack) continue;
      const [below, above] = extentAlong(cutter.corners, normal);
      if (below > level || above < level) continue;
      return [1, -1].some((side) => {
        const half = clipPolygon(piece, scale(cutter.normal, side), cutter.offset * side);
        return this.findsAfterCutting(half, normal, cutters, i + 1);
      });
    }

    const centre = average(piece);
    if (this.isOpen(centre, normal)) return true;
    // Where other rooms' meshes bound the room, nothing was cut along them: try the fragment's ends too.
    if (this.room.enclosure === Enclosure.Whole) return false;
    return piece.some((corner) => this.isOpen(addScaled(corner, subtract(centre, corner), 0.02), normal));
  }

  private isOpen(point: Vec3, normal: Vec3): boolean {
    // With nothing of the room nearby, neighbouring triangles that face alike get one answer.
    const cell = this.cutters!.length === 0 ? this.cellOf(point, normal) : -1;
    if (this.cellsRuledOut.has(cell)) return false;
    if (--this.probesLeft < 0) return true;
    const open = this.locator.isInOpenSpace(flatten([point]), 0, this.room);
    if (cell >= 0 && (open === false || this.room.enclosure === Enclosure.Whole))
      this.cellsRuledOut.add(cell);
    return open === true;
  }

  /** Which quarter of the box's longest side a point is in, along each axis, and the way it mostly faces. */
  private cellOf(point: Vec3, normal: Vec3): number {
    const { box } = this;
    const hull = this.room.hull!.bounds;
    const longest = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    const size = Math.max(longest / 4, Math.min(hull[3] - hull[0], hull[4] - hull[1], hull[5] - hull[2]) / 8);
    const axis = [0, 1, 2].reduce((a, b) => (Math.abs(normal[b]) > Math.abs(normal[a]) ? b : a));
    const direction = axis * 2 + (normal[axis] < 0 ? 1 : 0);
    return point.reduce(
      (cell, value, k) => cell * 5 + Math.floor(Math.max(value - box[k], 0) / size),
      direction,
    );
  }
}

/**
 * Moves a triangle off its surface, and draws its edges in so that the move does not push them
 * through whatever it abuts. Returns the way it was moved, or null if it has no area.
 */
function liftTriangle(c: Float64Array, side: number, lift: number): Vec3 | null {
  const [ux, uy, uz, vx, vy, vz] = [
    c[3] - c[0],
    c[4] - c[1],
    c[5] - c[2],
    c[6] - c[0],
    c[7] - c[1],
    c[8] - c[2],
  ];
  const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const doubleArea = Math.sqrt(nx * nx + ny * ny + nz * nz);
  if (!(doubleArea > 0)) return null;
  const normal: Vec3 = [(nx * side) / doubleArea, (ny * side) / doubleArea, (nz * side) / doubleArea];
  const oppositeA = Math.sqrt((vx - ux) ** 2 + (vy - uy) ** 2 + (vz - uz) ** 2);
  const oppositeB = Math.sqrt(vx * vx + vy * vy + vz * vz);
  const oppositeC = Math.sqrt(ux * ux + uy * uy + uz * uz);
  const perimeter = oppositeA + oppositeB + oppositeC;
  const inradius = doubleArea / perimeter;
  const shrink = Math.max(1 - (2 * lift) / inradius, 0.25);
  for (let k = 0; k < 3; k++) {
    const incentre = (oppositeA * c[k] + oppositeB * c[3 + k] + oppositeC * c[6 + k]) / perimeter;
    for (let at = k; at < 9; at += 3) c[at] = incentre + (c[at] - incentre) * shrink + normal[k] * lift;
  }
  return normal;
}
