import { FLOAT32_ERROR, type Volume, type Boxes } from "../../geometry/box.js";
import { IntList } from "../../util/int-list.js";
import { compose, identity, transformPoints } from "../../geometry/matrix.js";
import { cross, perpendicular, type Vec3 } from "../../geometry/vector.js";
import { NONE } from "../model/handle-list.js";
import { OUTLINE_AT, type PortalRecord, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

export const RAY_COUNT = 6;
export const DOWN_RAY = 3;

/** Hits this close, as a share of their distance, are in one place. */
const TIE = 1e-4;

/** A few degrees off the world's axes, so that rays do not run along the seams of a level built on a grid. */
const SKEWED_AXES: readonly [Vec3, Vec3, Vec3] = [
  [0.996904, 0.031, -0.072254],
  [-0.027602, 0.998467, 0.047553],
  [0.073618, -0.045411, 0.996252],
];

/**
 * Six rays from one point, two along each of three axes, and the first thing that each meets.
 * Geometry is moved into the probe's frame, where the rays are the coordinate axes.
 * Ray `2k` runs up axis `k`, and ray `2k + 1` down it.
 */
export class SixRayProbe implements Volume {
  /** Per ray, the distance to the nearest portal or face that is drawn from this side. */
  readonly distance = new Float64Array(RAY_COUNT);
  /** The rooms whose own surface, or whose side of a portal, that is. Portals may lie in one plane, so there may be several. */
  private readonly owners = Array.from({ length: RAY_COUNT }, () => new IntList());
  /** The rooms with a portal that the ray, near or far, meets from outside them. */
  private readonly seenFromOutside = Array.from({ length: RAY_COUNT }, () => new IntList());
  /** Per ray, the distance to the nearest back face, drawn or not. */
  private readonly backDistance = new Float64Array(RAY_COUNT);

  /** For the mesh being cast at, the backs met less the fronts: positive all round inside a closed solid. */
  private readonly winding = new Int32Array(RAY_COUNT);
  /** An object that is closed around the point on all six rays, or {@link NONE}. */
  solid = NONE;
  private isInOneSidedSolid = false;
  private isInTwoSidedSolid = false;

  private readonly toProbe = identity();
  private readonly meshToProbe = identity();
  private readonly corners = new Float64Array(9);
  private readonly objects = new IntList();
  private readonly triangles = new IntList();
  private tolerance = 0.5;
  private frontOwner = NONE;
  private backOwner = NONE;
  private drawnFromBehind = false;
  private isPortal = false;
  private inDoubt = false;

  constructor(
    private readonly store: Store,
    private readonly skipsHoles = false,
  ) {
    this.setAxes(SKEWED_AXES);
  }

  /** Points ray 0 along a unit vector, from the next `begin` on. */
  aim(direction: Vec3): void {
    const across = perpendicular(direction);
    this.setAxes([direction, across, cross(direction, across)]);
  }

  private setAxes(axes: readonly [Vec3, Vec3, Vec3]): void {
    for (let k = 0; k < 3; k++) for (let c = 0; c < 3; c++) this.toProbe[c * 4 + k] = axes[k][c];
  }

  begin(points: Float64Array, at: number): void {
    const m = this.toProbe;
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    for (let k = 0; k < 3; k++) m[12 + k] = -(x * m[k] + y * m[4 + k] + z * m[8 + k]);
    this.tolerance = ((Math.abs(x) + Math.abs(y) + Math.abs(z)) * FLOAT32_ERROR) / 8 + 1e-9;
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      this.distance[ray] = this.backDistance[ray] = Infinity;
      this.owners[ray].length = this.seenFromOutside[ray].length = 0;
    }
    this.isInOneSidedSolid = this.isInTwoSidedSolid = false;
    this.solid = NONE;
  }

  /** Casts at a room's still objects: all that it lists, or only its own. Of two surfaces in one place, the first cast wins. */
  castAtSurfaces(room: RoomRecord, ownOnly: boolean): void {
    const { store, objects, triangles, meshToProbe } = this;
    objects.length = 0;
    room.statics.collect(this, objects);
    this.isPortal = this.inDoubt = false;
    for (let i = 0; i < objects.length; i++) {
      const owner = store.objects.ownerOf(objects.data[i]);
      if (ownOnly && owner !== room.handle) continue;
      if (this.skipsHoles && store.holeOf.has(objects.data[i])) continue;
      const mesh = store.surfaces.get(objects.data[i]);
      if (!mesh || mesh.hidden) continue;
      this.frontOwner = this.backOwner = owner;
      this.drawnFromBehind = mesh.twoSided;
      compose(mesh.transform, this.toProbe, meshToProbe);
      for (let ray = 0; ray < RAY_COUNT; ray++) this.winding[ray] = 0;
      mesh.collect(this, triangles);
      for (let t = 0; t < triangles.length; t++) {
        mesh.read(triangles.data[t], meshToProbe, this.corners);
        this.castAtTriangle();
      }
      // Counted mesh by mesh, as the nearest thing inside one solid is often the front of another sunk into it.
      let inside = 0;
      for (let ray = 0; ray < RAY_COUNT; ray++) if (this.winding[ray] > 0) inside++;
      if (inside === RAY_COUNT) this.solid = objects.data[i];
      if (inside < RAY_COUNT - 1) continue;
      if (mesh.twoSided) this.isInTwoSidedSolid = true;
      else this.isInOneSidedSolid = true;
    }
  }

  castAtPortals(room: RoomRecord): void {
    for (let i = 0; i < room.portals.length; i++) {
      const portal = room.portals[i];
      if (this.touches(portal.shape.bounds, 0)) this.castAtPortal(portal);
    }
  }

  escapes(ray: number): boolean {
    return this.distance[ray] === Infinity;
  }

  /** Whether the ray meets the back of a triangle before the front of any. */
  meetsBackFirst(ray: number): boolean {
    return this.backDistance[ray] <= this.distance[ray] && this.backDistance[ray] < Infinity;
  }

  /** Whether the ray goes through the back of a triangle that is not drawn from here. */
  seesThroughBack(ray: number): boolean {
    return this.backDistance[ray] < this.distance[ray];
  }

  rayHitsRoom(ray: number, room: RoomRecord): boolean {
    return this.owners[ray].includes(room.handle);
  }

  /** Whether some ray enters the room by a portal, without having left it first. */
  seesFromOutside(room: RoomRecord): boolean {
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (this.seenFromOutside[ray].includes(room.handle) && !this.rayHitsRoom(ray, room)) return true;
    }
    return false;
  }

  votesFor(room: RoomRecord): number {
    let votes = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) if (this.rayHitsRoom(ray, room)) votes++;
    return votes;
  }

  /** If nearly every ray meets a back first, the distance to the farthest of those; otherwise 0. */
  get sizeOfSolid(): number {
    let backs = 0;
    let size = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (!this.meetsBackFirst(ray)) continue;
      backs++;
      size = Math.max(size, this.backDistance[ray]);
    }
    return backs >= RAY_COUNT - 1 ? size : 0;
  }

  get escapeCount(): number {
    let count = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) if (this.escapes(ray)) count++;
    return count;
  }

  /**
   * Whether the point is inside a solid. A two-sided room whose normals point outwards also shows only back faces,
   * so with two-sided materials the solid must also be thin, as a wall is.
   */
  isInSolidOf(room: RoomRecord): boolean {
    let backs = 0;
    let undrawn = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (this.meetsBackFirst(ray)) backs++;
      if (this.seesThroughBack(ray)) undrawn++;
    }
    if (undrawn >= RAY_COUNT - 1 || this.isInOneSidedSolid) return true;
    if (backs < RAY_COUNT - 1 && !this.isInTwoSidedSolid) return false;
    const box = room.hull!.bounds;
    const thin = Math.min(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 5;
    const { backDistance } = this;
    for (let ray = 0; ray < RAY_COUNT; ray += 2)
      if (backDistance[ray] + backDistance[ray + 1] < thin) return true;
    return false;
  }

  /** Whether a ray may pass through a box. */
  touches(boxes: Boxes, at: number): boolean {
    const m = this.toProbe;
    const x = (boxes[at] + boxes[at + 3]) / 2;
    const y = (boxes[at + 1] + boxes[at + 4]) / 2;
    const z = (boxes[at + 2] + boxes[at + 5]) / 2;
    const halfX = boxes[at + 3] - x;
    const halfY = boxes[at + 4] - y;
    const halfZ = boxes[at + 5] - z;
    let straddled = 0;
    for (let k = 0; k < 3; k++) {
      const half = halfX * Math.abs(m[k]) + halfY * Math.abs(m[4 + k]) + halfZ * Math.abs(m[8 + k]);
      if (Math.abs(x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k]) <= half) straddled++;
    }
    return straddled >= 2;
  }

  private castAtPortal(portal: PortalRecord): void {
    const from = portal.from.handle;
    const to = portal.to ? portal.to.handle : NONE;
    this.frontOwner = portal.facing < 0 ? from : to;
    this.backOwner = portal.facing < 0 ? to : from;
    this.isPortal = this.drawnFromBehind = true;
    this.inDoubt = portal.facing === 0;
    const { data } = portal.shape;
    const { corners } = this;
    for (let at = OUTLINE_AT + 3; at + 3 < data.length; at += 3) {
      portal.shape.readTriangle(at, corners);
      transformPoints(corners, this.toProbe, corners);
      this.castAtTriangle();
    }
  }

  private castAtTriangle(): void {
    const c = this.corners;
    // A ray can only meet a triangle that straddles the two other axes, which few do.
    let straddled = 0;
    for (let k = 0; k < 3; k++) if (c[k] * c[3 + k] <= 0 || c[k] * c[6 + k] <= 0) straddled |= 1 << k;
    for (let axis = 0; axis < 3; axis++) {
      if ((straddled | (1 << axis)) !== 7) continue;
      const u = axis === 2 ? 0 : axis + 1;
      const v = axis === 0 ? 2 : axis - 1;
      const weightA = c[3 + u] * c[6 + v] - c[3 + v] * c[6 + u];
      const weightB = c[6 + u] * c[v] - c[6 + v] * c[u];
      if (weightA * weightB < 0) continue;
      const weightC = c[u] * c[3 + v] - c[v] * c[3 + u];
      if (weightA * weightC < 0 || weightB * weightC < 0) continue;
      // The weights add up to the triangle's normal along this axis.
      const normal = weightA + weightB + weightC;
      const along = (weightA * c[axis] + weightB * c[3 + axis] + weightC * c[6 + axis]) / normal;
      const distance = Math.abs(along);
      if (!(distance < Infinity)) continue;
      // A point that lies on a surface counts as in front of it.
      const front = along * normal < 0 || distance <= this.tolerance;
      const ray = axis * 2 + (front === normal < 0 ? 0 : 1);
      if (this.isPortal) {
        if (!this.inDoubt) this.seenFromOutside[ray].push(front ? this.backOwner : this.frontOwner);
      } else {
        this.winding[ray] += front ? -1 : 1;
        if (!front && distance < this.backDistance[ray]) this.backDistance[ray] = distance;
      }
      if (!front && !this.drawnFromBehind) continue;
      const owners = this.owners[ray];
      if (distance < this.distance[ray] * (1 - TIE) - this.tolerance) {
        this.distance[ray] = distance;
        owners.length = 0;
      } else if (!this.isPortal || distance > this.distance[ray] * (1 + TIE) + this.tolerance) {
        continue;
      }
      if (front || this.inDoubt) owners.push(this.frontOwner);
      if (!front || this.inDoubt) owners.push(this.backOwner);
    }
  }
}
