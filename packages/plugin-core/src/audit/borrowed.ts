import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { radiusAbout } from "../geometry/polygon.js";
import { addScaled, average, distance } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import type { Room } from "../rooms/room.js";
import type { Sight } from "./cull-check.js";
import type { Exit } from "./portal-path.js";
import type { BorrowedMesh } from "./report.js";

/** Lists the meshes that are seen from another room than their own, through no portal. Door frames and other meshes in a portal are left out. */
export class BorrowedList {
  private readonly byMesh = new MultiMap<AbstractMesh, { found: BorrowedMesh; count: number }>();

  add(
    { mesh, from, direction, distance: reach }: Sight,
    owner: Room,
    seenIn: Room,
    exits: readonly Exit[],
  ): void {
    const point = addScaled(from.eye, direction, reach);
    const isInPortal = ({ corners, to }: Exit): boolean =>
      to === owner && distance(average(corners), point) < 1.5 * radiusAbout(average(corners), corners);
    const entry = this.byMesh.get(mesh).find(({ found }) => found.seenIn === seenIn);
    if (entry) entry.count++;
    else if (!exits.some(isInPortal))
      this.byMesh.add(mesh, { found: { mesh, owner, seenIn, point: new Vector3(...point) }, count: 1 });
  }

  finish(): BorrowedMesh[] {
    const entries = [...this.byMesh.entries()].flatMap(([, each]) => each);
    return entries.sort((a, b) => b.count - a.count).map(({ found }) => found);
  }
}
