import {
  boxAround,
  boxCorners,
  boxEncloses,
  boxesOverlap,
  BoxVolume,
  padBox,
  toleranceOf,
} from "../../geometry/box.js";
import { IntList } from "../../util/int-list.js";
import { ClipPolygon } from "../../geometry/planes.js";
import { areaVector, clipPolygon } from "../../geometry/polygon.js";
import type { TriangleMesh } from "../../geometry/triangle-mesh.js";
import { liftTriangle, trianglePlane } from "../../geometry/triangle.js";
import { dot, extentAlong, flatten, normalize, scale, toVectors } from "../../geometry/vector.js";
import { FragmentSearch } from "./fragment-search.js";
import type { Locator } from "../locate/locator.js";
import type { PortalRecord, RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/**
 * Decides whether a still object can be seen from inside a room that it does not belong to: a crate
 * in a doorway, a wall that two rooms share, the outside of a hut. Each drawn side of each triangle
 * is lifted slightly off its surface and clipped to the room's hull, and what is left is searched.
 */
export class Sprawl {
  private readonly search: FragmentSearch;
  private readonly around = new BoxVolume();
  private readonly query = new BoxVolume();
  private readonly triangles = new IntList();
  private readonly corners = new Float64Array(9);
  private readonly plane = new Float64Array(4);
  private readonly piece = new ClipPolygon();

  constructor(
    private readonly store: Store,
    locator: Locator,
  ) {
    this.search = new FragmentSearch(store, locator);
  }

  /** With `unbounded`, the room is taken to go on past its hull, as a yard does above a chimney. */
  reaches(object: number, home: RoomRecord, room: RoomRecord, unbounded: boolean): boolean {
    const { search, around, query, triangles, corners, plane, piece } = this;
    const hull = room.hull!;
    const { bounds } = this.store.objects;
    const own = toleranceOf(bounds, object * 6);
    // The lift must exceed the rounding of both the object and the hull, yet stay small beside the smaller of them.
    const lift = 2 * Math.min(own + hull.tolerance, 4 * hull.tolerance, 16 * own);
    const box = padBox(around.set(bounds, object * 6).box, lift);
    if (!unbounded && !hull.touches(box, 0)) return false;
    const mesh = this.store.surfaces.get(object);
    if (room.portals.some((portal) => this.staysWithinMargin(object, mesh, portal, room))) return false;
    if (!mesh) return true;

    search.begin(home, room, box, lift / 4);
    padBox(query.set(hull.bounds, 0).box, lift);
    mesh.collect(unbounded ? around : query, triangles);
    for (let i = 0; i < triangles.length; i++) {
      for (let side = mesh.twoSided ? -1 : 1; side <= 1; side += 2) {
        mesh.read(triangles.data[i], mesh.transform, corners);
        if (!trianglePlane(corners, plane)) continue;
        for (let k = 0; k < 4; k++) plane[k] *= side;
        liftTriangle(corners, plane, lift);
        const isInHull = piece.set(corners).clipAll(hull.planes, unbounded ? 0 : hull.planeCount);
        if (isInHull && search.finds(piece, plane)) return true;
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
      // Only faces that are turned towards the room must lie within the portal's box. The others may be the wall around it.
      if (Math.abs(dot(normalize(areaVector(corners)), inward)) < 0.5) continue;
      const beyond = clipPolygon(corners, inward, level - shape.tolerance);
      if (beyond.length > 0 && !boxEncloses(slab, 0, boxAround(flatten(beyond)), 0)) return false;
    }
    return true;
  }
}
