import { boxAround, boxDiagonal, BoxVolume, boxAt, padBox, type Boxes } from "../../geometry/box.js";
import { ClipPolygon } from "../../geometry/planes.js";
import { liftTriangle, trianglePlane } from "../../geometry/triangle.js";
import { addScaled, flatten } from "../../geometry/vector.js";
import { IntList } from "../../util/int-list.js";

import type { HoleOpening } from "../model/hole.js";
import type { PortalShape, RoomRecord, RoomCells } from "../model/records.js";
import type { Store } from "../model/store.js";
import { CellSet } from "./cell-set.js";
import { isOuterPlane, proveCell, type CellProof } from "./proof.js";

/** With more gaps than this, a room counts as open all over, which bounds the work of proving it and of looking out of it. */
export const MAX_GAPS = 48;

const piece = new ClipPolygon();
const corners = new Float64Array(9);
const plane = new Float64Array(4);
const triangles = new IntList();
const query = new BoxVolume();

/** A room's cells, and what is known of where they are open. */
export class ProvenCells extends CellSet implements RoomCells {
  /** Per cell; undefined until it is proven. */
  readonly proofs: (CellProof | undefined)[] = [];
  private known: readonly HoleOpening[] | null = null;
  private outerPlanes: Float64Array[] = [];
  private revision = -1;

  constructor(
    cells: readonly Float64Array[],
    metre: number,
    private readonly room: RoomRecord,
    private readonly store: Store,
  ) {
    super(cells, metre);
  }

  /** Each drawn side of each triangle is lifted a little off its surface, so a wall is in the room that it faces. */
  reaches(object: number): boolean {
    const { store, tolerance } = this;
    const near = this.near(store.objects.bounds, object * 6).toArray();
    const mesh = near.length > 0 ? store.surfaces.get(object) : null;
    if (!mesh) return near.length > 0;
    const isIn = (triangle: number, cell: number): boolean =>
      (mesh.twoSided ? [2, -2] : [2]).some((lift) => {
        mesh.read(triangle, mesh.transform, corners);
        if (!trianglePlane(corners, plane)) return false;
        liftTriangle(corners, plane, lift * tolerance);
        const whole = piece.set(corners).area();
        if (!piece.clipAll(this.cells[cell], this.cells[cell].length / 4)) return false;
        // A floor that ends at the boundary leaves a sliver as thin as rounding.
        const size = boxDiagonal(boxAround(piece.points.subarray(0, piece.length)), 0);
        return piece.area() > Math.min(tolerance * size, whole / 2);
      });
    // Most meshes are wholly in one room, and then need no search.
    if (mesh.count > 0 && near.some((cell) => isIn(0, cell))) return true;
    return near.some((cell) => {
      padBox(query.set(this.bounds, cell * 6).box, 2 * tolerance);
      mesh.collect(query, triangles);
      return triangles.toArray().some((triangle) => isIn(triangle, cell));
    });
  }

  facingOf({ bounds, corners: outline, normal }: PortalShape): number {
    const near = this.near(bounds, 0).toArray();
    const [behind, ahead] = [-4, 4].map((step) => {
      const moved = flatten(outline.map((corner) => addScaled(corner, normal, step * this.tolerance)));
      const areaIn = (planes: Float64Array): number =>
        piece.set(moved).clipAll(planes, planes.length / 4) ? piece.area() : 0;
      return near.reduce((sum, cell) => sum + areaIn(this.cells[cell]), 0);
    });
    return Number(behind > 2 * ahead) - Number(ahead > 2 * behind);
  }

  gaps(): readonly HoleOpening[] {
    if (this.revision !== this.store.revision) this.checkOuterPlanes();
    return this.known ?? this.prove();
  }

  private prove(): readonly HoleOpening[] {
    const { cells, proofs, room } = this;
    const gaps: HoleOpening[] = [];
    const outerPlanes: Float64Array[] = [];
    for (let cell = 0; cell < cells.length && gaps.length <= MAX_GAPS; cell++) {
      const proof = (proofs[cell] ??= proveCell(this, cell, room, this.store));
      gaps.push(...proof.gaps.slice(0, MAX_GAPS + 1));
      outerPlanes.push(...proof.outerPlanes);
    }
    this.outerPlanes = outerPlanes;
    return (this.known = gaps.length > MAX_GAPS ? [{ box: room.hull!.bounds, rooms: null }] : gaps);
  }

  forget(boxes: Boxes, at: number): void {
    if (this.proofs.length === 0) return;
    for (const cell of this.near(padBox(boxAt(boxes, at), 2 * this.tolerance), 0).toArray()) {
      if (this.proofs[cell]) this.known = null;
      this.proofs[cell] = undefined;
    }
  }

  /** A room or an object may have come to be beyond them. */
  private checkOuterPlanes(): void {
    this.revision = this.store.revision;
    if (this.outerPlanes.every((outer) => isOuterPlane(outer, this.room, this.store))) return;
    this.proofs.length = 0;
    this.known = null;
  }
}
