import type { Portal, Room, RoomManager } from "@babylon-portals/core";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** Something seen from above, in map pixels, with the heights that it spans. */
export interface Footprint<Owner> {
  readonly owner: Owner;
  readonly path: Path2D;
  readonly bottom: number;
  readonly top: number;
}

const BORDER = 6;

/** A level's rooms and portals, flattened once and fitted to the map. */
export class MapPlan {
  readonly rooms: Footprint<Room>[];
  readonly portals: Footprint<Portal>[];
  private readonly scale: number;
  private readonly middleX: number;
  private readonly middleZ: number;

  constructor(
    manager: RoomManager,
    private readonly width: number,
    private readonly height: number,
  ) {
    const hulls = manager.rooms.flatMap((room) => {
      const hull = room.getHull();
      return hull ? [{ room, points: hull.vertices }] : [];
    });
    const all = hulls.flatMap(({ points }) => points);
    const [[left, right], [near, far]] = [extent(all, "x"), extent(all, "z")];
    this.scale = Math.min((width - 2 * BORDER) / (right - left), (height - 2 * BORDER) / (far - near));
    [this.middleX, this.middleZ] = [(left + right) / 2, (near + far) / 2];

    // The tallest come first, so that a hut is painted over the yard that it stands in.
    this.rooms = hulls
      .map(({ room, points }) => this.footprint(room, points))
      .sort((a, b) => b.top - b.bottom - (a.top - a.bottom));
    this.portals = manager.portals.map((portal) => this.footprint(portal, portal.getWorldPoints()));
  }

  project({ x, z }: Vector3): [x: number, y: number] {
    return [
      this.width / 2 + (x - this.middleX) * this.scale,
      this.height / 2 - (z - this.middleZ) * this.scale,
    ];
  }

  private footprint<Owner>(owner: Owner, points: readonly Vector3[]): Footprint<Owner> {
    const sorted = points.toSorted((a, b) => a.x - b.x || a.z - b.z);
    const path = new Path2D();
    for (const point of [...convexChain(sorted), ...convexChain(sorted.toReversed())])
      path.lineTo(...this.project(point));
    path.closePath();
    const [bottom, top] = extent(points, "y");
    return { owner, path, bottom, top };
  }
}

function extent(points: readonly Vector3[], axis: "x" | "y" | "z"): [low: number, high: number] {
  return [
    points.reduce((low, point) => Math.min(low, point[axis]), Infinity),
    points.reduce((high, point) => Math.max(high, point[axis]), -Infinity),
  ];
}

/** Half of the outline of points sorted along x, by Andrew's monotone chain. */
function convexChain(sorted: readonly Vector3[]): Vector3[] {
  const chain: Vector3[] = [];
  for (const point of sorted) {
    while (chain.length >= 2) {
      const [a, b] = chain.slice(-2);
      if ((b.x - a.x) * (point.z - a.z) > (b.z - a.z) * (point.x - a.x)) break;
      chain.pop();
    }
    chain.push(point);
  }
  return chain;
}
