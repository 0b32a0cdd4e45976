import type { Node } from "@babylonjs/core/node.js";
import { DiagnosticList, rounded, type Finding } from "../format/diagnostics.js";
import { radiusAbout } from "../geometry/polygon.js";
import { average } from "../geometry/vector.js";
import { runToEnd } from "../util/slices.js";
import type { Portal } from "./portal.js";
import type { RoomGraph } from "./room-graph.js";
import type { Room } from "./room.js";
import { shapeFaultOf } from "./shape-fault.js";

/** Up to this share of its radius, a portal outside a room is taken to stand in the thickness of a wall. */
const GAP_ALLOWANCE = 0.2;

/** Faults in how rooms and portals fit together. They are looked for only when someone asks. */
export class LevelChecks {
  private readonly findings = new DiagnosticList<Node>();
  private readonly unchecked = new Set<Room>();

  constructor(private readonly graph: RoomGraph) {}

  invalidate(room: Room): void {
    this.unchecked.add(room);
  }

  forget(node: Node): void {
    this.findings.forget(node);
    const room = this.graph.rooms.get(node);
    if (room) this.unchecked.delete(room);
  }

  run(): Finding<Node>[] {
    if (this.unchecked.size > 0) runToEnd(this.checkChanged());
    return this.findings.all;
  }

  /** Yields after each room. */
  *checkChanged(): Generator<void> {
    const { graph } = this;
    const portals = [...graph.portals.byNode.values()];
    const entered = new Set<Room | null>();
    for (const portal of portals) {
      const target = portal._target;
      entered.add(target);
      if (target && portal.twoWay) entered.add(portal._room);
      if (!target || this.unchecked.has(portal._room!) || this.unchecked.has(target))
        this.checkPortal(portal, target);
    }
    for (const room of this.unchecked) if (room._handle >= 0) yield this.checkRoom(room, entered.has(room));
    this.unchecked.clear();
  }

  private checkPortal(portal: Portal, target: Room | null): void {
    const report = this.findings.resetFor(portal.node);
    if (portal._handle < 0) return;
    if (portal._folded) {
      report(
        "portal-twin",
        `stands in the same opening as "${portal._twin!.node.name}", which acts for both. One is enough.`,
      );
    }
    const { facing } = this.graph.world.getPortalLink(portal._handle);
    if (!target) {
      report(
        "portal-to-nowhere",
        "opens onto no room, so all that lies behind it is drawn. Add the room, or remove the portal.",
      );
    } else if (facing === 0) {
      const effect = "so it is looked through from either side, which culls less";
      report(
        "portal-facing-unknown",
        `has both its rooms on both sides, ${effect}. Check that it links the right rooms.`,
      );
    }
    if (facing < 0 && !portal._outline?.isSlab)
      report("portal-facing-inward", "faces into its own room, and was turned round. Flip its normal.");
    const gap = this.graph.world.getPortalGap(portal._handle);
    if (gap === 0) return;
    const { corners } = portal._opening;
    if (gap > GAP_ALLOWANCE * radiusAbout(average(corners), corners)) {
      const text = `stands ${rounded(gap)} outside one of its rooms, whose hull was stretched to it.`;
      report("portal-gap", `${text} Check that it is in its opening and links the right rooms.`);
    }
  }

  private checkRoom(room: Room, isEntered: boolean): void {
    const { graph } = this;
    const report = this.findings.resetFor(room.node);
    if (!isEntered && !room._settings.values.cells && graph.rooms.size > 1) {
      report(
        "room-unreachable",
        "has no portal into it, so its inside is drawn only from within. Add a portal to each opening.",
      );
    }
    const fault = shapeFaultOf(room);
    if (fault) report("room-no-roof", `${fault}. Give it walls and a roof, a bound_ mesh or points.`);
    for (const overlap of graph.world.getOverlaps(room._handle, graph.settings.overlapWarningThreshold)) {
      const other = graph.roomByHandle(overlap.room);
      // One report for a pair: on the room checked later, or else on the one that changed.
      if (this.unchecked.has(other) && other.node.uniqueId > room.node.uniqueId) continue;
      // Automatic hulls overlap wherever a room is concave, which is no fault.
      const isAuthored = room._hullSource !== "meshes" && other._hullSource !== "meshes";
      const text = `overlaps "${other.node.name}" by ${rounded(overlap.volume)} cubic units, where culling may be looser.`;
      const fix = "Tighten their hulls, or give the inner room a higher priority.";
      report("room-overlap", `${text} ${fix}`, isAuthored ? "warning" : "info");
    }
  }
}
