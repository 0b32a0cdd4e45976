import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { radiusAbout } from "../geometry/polygon.js";
import { addScaled, average, distance, type Vec3 } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import type { Room } from "../rooms/room.js";
import type { Sight } from "./cull-check.js";
import type { Exit } from "./portal-path.js";
import type { BorrowedMesh } from "./report.js";

/** The sight lines that ended on one mesh, in one room that is not its own. */
export interface Borrowing extends Omit<BorrowedMesh, "point"> {
  count: number;
  /** The end of the first that was not in a portal. */
  point: Vec3 | null;
}

/** Lists the meshes that are seen from another room than their own, through no portal. Door frames and other meshes in a portal are left out. */
export class BorrowedList {
  readonly all: Borrowing[] = [];
  private readonly byMesh = new MultiMap<AbstractMesh, Borrowing>();

  add(
    { mesh, from, direction, distance: reach }: Sight,
    owner: Room,
    seenIn: Room,
    exits: readonly Exit[],
  ): void {
    const entry = this.entryOf(mesh, owner, seenIn);
    entry.count++;
    if (entry.point) return;
    const point = addScaled(from.eye, direction, reach);
    const isInPortal = ({ corners, to }: Exit): boolean =>
      to === owner && distance(average(corners), point) < 1.5 * radiusAbout(average(corners), corners);
    if (!exits.some(isInPortal)) entry.point = point;
  }

  merge({ mesh, owner, seenIn, count, point }: Borrowing): void {
    const entry = this.entryOf(mesh, owner, seenIn);
    entry.count += count;
    entry.point ??= point;
  }

  finish(): BorrowedMesh[] {
    return this.all
      .toSorted((a, b) => b.count - a.count)
      .flatMap(({ mesh, owner, seenIn, point }) =>
        point ? { mesh, owner, seenIn, point: new Vector3(...point) } : [],
      );
  }

  private entryOf(mesh: AbstractMesh, owner: Room, seenIn: Room): Borrowing {
    let entry = this.byMesh.get(mesh).find((each) => each.seenIn === seenIn);
    if (!entry) {
      entry = { mesh, owner, seenIn, count: 0, point: null };
      this.byMesh.add(mesh, entry);
      this.all.push(entry);
    }
    return entry;
  }
}
