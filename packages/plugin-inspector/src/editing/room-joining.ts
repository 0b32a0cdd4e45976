import { parseNodeName, type Portal, type Room, type RoomManager } from "@babylon-portals/core";
import { getSettings, moveNode, setSettings, whyNotMovable } from "@babylon-portals/core/edit";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Changes, EditContext } from "./edit-context.js";
import { toLocal } from "./node-place.js";
import { cellsOf, cellsSetting } from "./room-cells.js";
import { portalsTouching, referencesTo } from "./room-names.js";
import { isFound } from "./room-space.js";

/** Why two rooms cannot become one; null if they can. */
export function whyNotJoinable(room: Room, other: Room): string | null {
  if (room === other) return "A room cannot be joined with itself.";
  if (isFound(room) !== isFound(other))
    return "A room made of cells can be joined only with another such room.";
  const reasons = partsOf(other).map((node) => whyNotMovable(node, room.node));
  return reasons.find((reason) => reason !== null) ?? null;
}

/** The rooms that a portal links with this one, those of its own group first. */
export function neighboursOf(manager: RoomManager, room: Room): Room[] {
  const ends = portalsTouching(manager, room).flatMap((portal) => [portal.room, portal.linkedRoom]);
  const isApart = (other: Room): number => Number(other.groups.at(0) !== room.groups.at(0));
  return [...new Set(ends)]
    .filter((end): end is Room => end !== null && end !== room)
    .sort((a, b) => isApart(a) - isApart(b));
}

/** The first room takes in the other's space, meshes and portals. The portals between them are deleted. */
export function joinRooms({ manager, history }: EditContext, room: Room, other: Room): void {
  const reason = whyNotJoinable(room, other);
  if (reason !== null) throw new RangeError(reason);
  history.recordAll("Join two rooms", () => {
    const between = portalsTouching(manager, other).filter(
      (portal) => portal.room === room || portal.linkedRoom === room,
    );
    const [shape, rename] = [joinedShapeOf(room, other), referencesTo(manager, other)];
    rename(room.name);
    for (const { node } of between) setSettings(manager, node, "node", { role: "deleted" });
    for (const node of partsOf(other)) moveNode(manager, node, room.node);
    setSettings(manager, other.node, "room", { name: null, points: null, cells: null, priority: null });
    setSettings(manager, other.node, "node", { role: "none" });
    setSettings(manager, room.node, "room", shape);
  });
}

export function canJoinAcross({ room, linkedRoom }: Portal): boolean {
  return room !== null && linkedRoom !== null && whyNotJoinable(room, linkedRoom) === null;
}

/** Joins the two rooms of a portal, and gives the one that is left. */
export function joinAcross(context: EditContext, { room, linkedRoom }: Portal): Room {
  if (!room || !linkedRoom) throw new RangeError("This portal does not link two rooms.");
  joinRooms(context, room, linkedRoom);
  return room;
}

/** What must move for a room to be part of another. A node above meshes goes with them, as they may inherit its settings. */
function partsOf({ node }: Room): Node[] {
  return node instanceof AbstractMesh || node.getChildMeshes().length > 0 ? [node] : node.getChildren();
}

function joinedShapeOf(room: Room, other: Room): Changes<"room"> {
  const both = [room, other];
  if (isFound(room))
    return { points: null, cells: cellsSetting(both.flatMap((each) => cellsOf(each, room.node))) };
  if (both.every(hasAutomaticHull)) return {};
  const corners = both.flatMap((each) => each.getHull()?.vertices ?? []);
  return { points: corners.flatMap((corner) => toLocal(room.node, corner).asArray()) };
}

export function isBound(node: Node): boolean {
  return (getSettings(node, "node").role ?? parseNodeName(node.name)?.role) === "bound";
}

function hasAutomaticHull(room: Room): boolean {
  return room.points.length === 0 && !room.node.getDescendants().some(isBound);
}
