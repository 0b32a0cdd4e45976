import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { addScaled, average, AXIS_DIRECTIONS, normalize, subtract, type Vec3 } from "../geometry/vector.js";
import type { Level } from "../conversion/level.js";
import type { RoomManager } from "../room-manager.js";
import type { Room } from "../rooms/room.js";
import { BorrowedList } from "./borrowed.js";
import { CauseFinder } from "./causes.js";
import { CullCheck } from "./cull-check.js";
import type { Findings, Loss } from "./findings.js";
import { Lens } from "./lens.js";
import { PortalPaths } from "./portal-path.js";
import type { Solids } from "./solids.js";
import { viewpointsIn, type Viewpoint } from "./viewpoints.js";

/** Each of the six views from a viewpoint is a grid of RAYS × RAYS rays. */
const RAYS = 22;
/** How many more rays are aimed just past the edges of the room's portals, where a gap is likeliest and may be thin. */
const RIM_RAYS = 400;
/** How many suspect rays are checked for one mesh from one viewpoint. */
const MOST_CHECKS = 4;

/** Casts rays from viewpoints, and keeps those that end on a culled mesh. */
export class Survey {
  readonly check: CullCheck;
  private readonly paths: PortalPaths;
  private readonly causes: CauseFinder;
  private readonly met = new Map<AbstractMesh, { rooms: Room[]; checks: number }>();
  private losses: Loss[] = [];
  private borrowed = new BorrowedList();

  constructor(
    private readonly manager: RoomManager,
    level: Level,
    private readonly solids: Solids,
  ) {
    this.check = new CullCheck(level, solids);
    this.paths = new PortalPaths(level);
    this.causes = new CauseFinder(manager, solids, this.paths, this.check);
  }

  /** What it finds does not depend on the rooms that were surveyed before. It yields after each viewpoint. */
  *ofRoom(room: Room | null, viewpointCount: number, random: () => number): Generator<number, Findings> {
    this.losses = [];
    this.borrowed = new BorrowedList();
    const findings = { views: 0, drawn: 0, visible: 0, losses: this.losses, borrowings: this.borrowed.all };
    for (const viewpoint of viewpointsIn(this.manager, this.solids, room, viewpointCount, random)) {
      this.lookAround(viewpoint, random, findings);
      yield findings.views / AXIS_DIRECTIONS.length / viewpointCount;
    }
    return findings;
  }

  private lookAround(from: Viewpoint, random: () => number, totals: Findings): void {
    this.met.clear();
    for (const forward of AXIS_DIRECTIONS) {
      const lens = new Lens(from.eye, forward, from.near, 1);
      const drawn = this.check.cull(lens);
      const visible = new Set<AbstractMesh | null>([null]);
      for (let ray = 0; ray < RAYS * RAYS; ray++) {
        const x = (2 * ((ray % RAYS) + random())) / RAYS - 1;
        const y = (2 * (Math.floor(ray / RAYS) + random())) / RAYS - 1;
        visible.add(this.look(from, lens.through(x, y), drawn));
      }
      totals.views++;
      totals.drawn += drawn.size;
      totals.visible += visible.size - 1;
    }
    const exits = from.room ? this.paths.exitsOf(from.room) : [];
    for (let ray = 0; exits.length > 0 && ray < RIM_RAYS; ray++) {
      const { corners } = exits[ray % exits.length];
      const edge = Math.floor(random() * corners.length);
      const onEdge = addScaled(corners[edge], subtract(corners.at(edge - 1)!, corners[edge]), random());
      const beside = addScaled(onEdge, subtract(onEdge, average(corners)), 0.2 * random() ** 2);
      this.look(from, normalize(subtract(beside, from.eye)), null);
    }
  }

  /** A mesh that is drawn through one portal may also show through a gap, so each ray is followed through the portals too. */
  private look(from: Viewpoint, direction: Vec3, drawn: ReadonlySet<number> | null): AbstractMesh | null {
    const { met, solids, check } = this;
    const mesh = solids.cast(from.eye, direction);
    if (!mesh) return null;
    if (!met.has(mesh)) met.set(mesh, { rooms: this.manager.getRoomsOf(mesh), checks: 0 });
    const record = met.get(mesh)!;
    if (record.checks >= MOST_CHECKS) return mesh;
    const sight = { from, direction, distance: solids.distance, mesh };
    const path =
      from.room && record.rooms.length > 0
        ? this.paths.follow(from.room, from.eye, direction, sight.distance)
        : null;
    const isUnlistedThere = path?.room && !record.rooms.includes(path.room);
    // A found room owns no meshes, so none is borrowed from it.
    const isOwned = record.rooms.at(0)?._settings.values.cells === null;
    if (path?.room && isOwned && !isUnlistedThere && !path.isBarred && path.room !== record.rooms[0])
      this.borrowed.add(sight, record.rooms[0], path.room, this.paths.exitsOf(path.room));
    if (path?.isBarred || !(isUnlistedThere || (drawn && check.isLost(mesh, drawn)))) return mesh;
    record.checks++;
    const blame = check.confirms(sight) && this.causes.blame(sight);
    if (blame) this.losses.push({ sight, blame });
    return mesh;
  }
}
