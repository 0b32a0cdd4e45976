import type { Node } from "@babylonjs/core/node.js";
import { areaVector, inflate, radiusAbout } from "../geometry/polygon.js";
import {
  allUsable,
  extentAlong,
  flatten,
  length,
  normalize,
  toVectors,
  vectorAt,
  type Vec3,
} from "../geometry/vector.js";
import { DiagnosticList, rounded, type Report } from "../format/diagnostics.js";
import { roomKey } from "../format/names.js";
import { compareTwins, type PortalOutline } from "../format/portal-outline.js";
import { MultiMap } from "../util/multi-map.js";
import { nearest } from "../babylon/nodes.js";
import { Portal } from "./portal.js";
import type { RoomGraph } from "./room-graph.js";
import type { Room } from "./room.js";

/** A flattened portal stands a little off its opening, so it is widened by this many times its bend. */
const BEND_ALLOWANCE = 4;

/** The portals of a level, and their counterparts in the world. */
export class PortalSet {
  readonly byNode = new Map<Node, Portal>();
  readonly byHandle: (Portal | undefined)[] = [];
  /** The portals that lead out of each room. */
  readonly leaving = new MultiMap<Room, Portal>();
  /** The portals that name each target, found or not. */
  readonly naming = new MultiMap<string, Portal>();
  readonly findings = new DiagnosticList<Node>();
  /** Portals below no room; a room that arrives may be theirs. */
  readonly roomlessPortals = new Set<Portal>();

  /** Goes up whenever a portal may have been opened or closed. */
  switchCount = 0;

  private readonly broken = new Map<Portal, Room[]>();

  constructor(private readonly graph: RoomGraph) {}

  attach(node: Node, label: string, meshOutline: PortalOutline | null | undefined): Portal {
    const portal = this.byNode.get(node) ?? new Portal(node, this.graph);
    portal._label = label;
    portal._setMeshOutline(meshOutline);
    this.byNode.set(node, portal);
    this.graph.markPortalDirty(portal);
    this.graph.structureChanged();
    return portal;
  }

  detach(portal: Portal): void {
    this.unplace(portal);
    this.naming.delete(portal._targetKey, portal);
    this.roomlessPortals.delete(portal);
    this.byNode.delete(portal.node);
    this.findings.forget(portal.node);
    this.graph.structureChanged();
  }

  /** Takes a portal out of the world. */
  unplace(portal: Portal): void {
    this.unfold(portal);
    this.markLeaks(portal, false);
    if (portal._room) this.leaving.delete(portal._room, portal);
    portal._room = null;
    if (portal._handle < 0) return;
    this.graph.world.removePortal(portal._handle);
    this.byHandle[portal._handle] = undefined;
    portal._handle = -1;
    this.graph.structureChanged();
  }

  /** Brings the world up to date with a portal's node and settings. */
  place(portal: Portal): void {
    const { graph } = this;
    const report = this.findings.resetFor(portal.node);
    const room = this.sourceOf(portal);
    const points = this.worldPointsOf(portal, report);
    if (room !== portal._room || !points || this.broken.has(portal)) this.unplace(portal);
    if (room) this.roomlessPortals.delete(portal);
    else this.roomlessPortals.add(portal);
    if (!room) {
      report(
        "portal-outside-room",
        "is below no room, so it does nothing. Make it a child of the room that it leads out of.",
      );
      return;
    }
    if (!portal._room) this.leaving.add(room, portal);
    portal._room = room;
    const to = this.targetsOf(portal, report);
    if (!points) {
      // A stray line with a portal's name and no target was never an opening.
      if (!to && !portal._outline) return;
      this.broken.set(portal, [room, ...(to ?? []).map((handle) => graph.roomByHandle(handle))]);
      this.markLeaks(portal, true);
      return;
    }

    const { includeInBound } = portal._settings.values;
    const description = {
      from: room._handle,
      points,
      to,
      margin: portal.margin,
      includeInHull: includeInBound,
    };
    if (portal._handle >= 0) {
      graph.world.updatePortal(portal._handle, description);
    } else {
      portal._handle = graph.world.createPortal(description);
      this.byHandle[portal._handle] = portal;
      graph.structureChanged();
    }
  }

  /** Pairs newly linked portals with those authored from the other side of the same opening. */
  foldTwins(linked: readonly Portal[]): void {
    const portals = new Set(linked.flatMap((portal) => (portal._twin ? [portal, portal._twin] : [portal])));
    const standing = new Set([...portals].filter((portal) => portal._twin && !portal._folded));
    for (const portal of portals) this.unfold(portal);
    for (const portal of portals) {
      const twin = portal._twin ? null : this.findTwin(portal);
      if (!twin) continue;
      const twinCameFirst =
        standing.has(twin) || (!standing.has(portal) && twin.node.uniqueId < portal.node.uniqueId);
      const [kept, folded] = twinCameFirst ? [twin, portal] : [portal, twin];
      // Two one-way portals back to back are two doors, which may be closed one at a time.
      if (!kept.twoWay && !folded.twoWay) continue;
      kept._twin = folded;
      folded._twin = kept;
      folded._folded = true;
      folded._covered = compareTwins(kept._opening, folded._opening)?.covered ?? false;
      this.graph.structureChanged();
    }
    for (const portal of portals) this.applySwitches(portal);
  }

  /** For a portal that was opened or closed. Nothing is rebuilt. */
  switched(portal: Portal): void {
    this.applySwitches(portal);
    this.graph.announceChange(portal._room);
    this.graph.announceChange(portal._target);
  }

  /** Tells the world whether a portal, and its twin, are open. */
  private applySwitches(portal: Portal): void {
    const kept = portal._folded ? portal._twin! : portal;
    const { active, twoWay, _twin: folded } = kept;
    const { world } = this.graph;
    this.switchCount++;
    if (kept._handle >= 0) world.updatePortal(kept._handle, { active, twoWay });
    if (folded && folded._handle >= 0)
      world.updatePortal(folded._handle, { active: active && twoWay && !folded._covered, twoWay });
  }

  /** A room leaks if a portal of it is broken, or if it has cells that cannot be read or proven. */
  updateLeak(room: Room): void {
    const { world } = this.graph;
    world.updateRoom(room._handle, {
      leaky:
        (room._isFound && !world.parts.store.rooms.get(room._handle).cells) ||
        [...this.broken.values()].some((others) => others.includes(room)),
    });
  }

  /** A portal with no usable shape still says that its rooms have an opening. */
  private markLeaks(portal: Portal, leaky: boolean): void {
    const rooms = this.broken.get(portal) ?? [];
    if (!leaky) this.broken.delete(portal);
    for (const room of rooms) if (room._handle >= 0) this.updateLeak(room);
  }

  private unfold(portal: Portal): void {
    const twin = portal._twin;
    if (!twin) return;
    portal._twin = twin._twin = null;
    portal._folded = twin._folded = false;
    this.applySwitches(twin);
    this.graph.structureChanged();
  }

  private findTwin(portal: Portal): Portal | null {
    const [room, target] = [portal._room, portal._target];
    const back = target
      ? this.leaving.get(target).filter((other) => !other._twin && other._target === room)
      : [];
    if (back.length === 0) return null;
    const opening = portal._opening;
    const matches = back.flatMap((other) => {
      const match = compareTwins(opening, other._opening);
      return match ? [{ other, ...match }] : [];
    });
    const best = matches.sort((a, b) => a.distance - b.distance).at(0);
    if (!best) return null;
    // In a grating, the two rooms alternate: a third portal between these two shows that they are no pair.
    const [least, greatest] = extentAlong(
      [...opening.corners, ...best.other._opening.corners],
      opening.normal,
    );
    const isBetween = (third: Portal): boolean => {
      if (third === portal || third === best.other || ![room, target].includes(third._target)) return false;
      const [from, to] = extentAlong(third._opening.corners, opening.normal);
      return from > least + best.distance / 100 && to < greatest - best.distance / 100 && best.distance > 0;
    };
    return [...this.leaving.get(room!), ...this.leaving.get(target!)].some(isBetween) ? null : best.other;
  }

  private sourceOf(portal: Portal): Room | null {
    if (portal._assignedRoom && portal._assignedRoom._handle >= 0) return portal._assignedRoom;
    const { sourceRoom } = portal._settings.values;
    const named = sourceRoom === null ? [] : this.graph.roomsNamed(sourceRoom);
    const above = nearest(this.graph.rooms, portal.node.parent);
    return (above && named.includes(above) ? above : named.at(0)) ?? above ?? null;
  }

  private targetsOf(portal: Portal, report: Report): number[] | null {
    const name = portal._settings.values.linkedRoom ?? portal._label;
    const key = roomKey(name);
    if (key !== portal._targetKey) {
      this.naming.delete(portal._targetKey, portal);
      if (key !== "") this.naming.add(key, portal);
      portal._targetKey = key;
    }
    const assigned = portal._assignedTarget;
    if (assigned && assigned._handle >= 0 && assigned !== portal._room) return [assigned._handle];
    if (key === "") return null;
    const named = this.graph.roomsNamed(name);
    const others = named.filter((room) => room !== portal._room);
    if (others.length > 0) return others.map((room) => room._handle);
    const fault =
      named.length > 0 ? `names its own room, "${name}"` : `leads to "${name}", but no room has that name`;
    report(
      "link-not-found",
      `${fault}. It takes whichever room it opens onto. Name it after the room behind it.`,
    );
    return null;
  }

  private worldPointsOf(portal: Portal, report: Report): Float64Array | null {
    const outline = portal._outline;
    portal._transform.record(portal.node);
    if (!outline || outline.points.length === 0) {
      report(
        "portal-degenerate",
        "has no area, so it cannot cull. Give it a flat mesh, or points, that cover the opening.",
      );
      return null;
    }
    const points = portal._corners;
    const corners = toVectors(points);
    const area = areaVector(corners);
    if (!allUsable(points)) {
      report(
        "bad-transform",
        "has a position that is not a finite number, so it cannot cull. Fix its transform or its parents'.",
      );
      return null;
    }
    if (!(length(area) > radiusAbout(corners[0], corners) ** 2 * 1e-9)) {
      report("portal-degenerate", "is scaled to nothing, so it cannot cull. Fix its scale or its parents'.");
      return null;
    }
    if (outline.wasConcave) {
      report(
        "portal-concave",
        "is not convex, so its convex outline is used. Split it into convex portals to cull more.",
      );
    }
    if (outline.bend === 0) return points;
    if (!outline.isSlab) {
      report(
        "portal-bent",
        `is bent by ${rounded(outline.bend)}, and was flattened. Put all its corners in one plane.`,
      );
    }
    return widened(corners, outline, portal.node);
  }
}

/** A portal's corners in the world, moved outwards to make up for its bend or its thickness. */
export function widened(corners: readonly Vec3[], { bend }: PortalOutline, node: Node): Float64Array {
  const { m } = node.getWorldMatrix();
  const stretch = Math.max(...[0, 4, 8].map((at) => length(vectorAt(m, at))));
  return flatten(inflate(corners, normalize(areaVector(corners)), bend * stretch * BEND_ALLOWANCE));
}
