// Portals and meshes name their rooms, so they must follow when a room is renamed, joined or split.
import { parseNodeName, type Portal, type Room, type RoomManager } from "@babylon-portals/core";
import { getSettings, setSettings } from "@babylon-portals/core/edit";
import type { EditContext } from "./edit-context.js";
import { nodesOf } from "./node-place.js";
import { withTwins } from "./twins.js";

/** Equal for two names that a portal cannot tell apart. */
function keyOf(name: string): string {
  return (parseNodeName(`room_${name}`)?.label ?? name).toLowerCase();
}

/** `stem`, with the first number that no other room or group has. */
export function freeName(stem: string, others: readonly { name: string }[]): string {
  const taken = new Set(others.map(({ name }) => keyOf(name)));
  let number = 1;
  while (taken.has(keyOf(`${stem}_${number}`))) number++;
  return `${stem}_${number}`;
}

/** Those that lead into a room or out of it, with their twins. */
export function portalsTouching(manager: RoomManager, room: Room): Portal[] {
  return withTwins(manager.portals).filter((portal) => portal.room === room || portal.linkedRoom === room);
}

/** Notes which of these portals name a room. The function that it gives makes them name another. */
export function linksTo(
  manager: RoomManager,
  room: Room,
  portals: readonly Portal[],
): (name: string) => void {
  const findsItsOwn = ({ node }: Portal): boolean =>
    (getSettings(node, "portal").linkedRoom ?? parseNodeName(node.name)?.label) === "";
  const arriving = portals.filter((portal) => portal.linkedRoom === room && !findsItsOwn(portal));
  const leaving = portals.filter(
    (portal) => portal.room === room && getSettings(portal.node, "portal").sourceRoom,
  );
  return (name) => {
    for (const { node } of arriving) setSettings(manager, node, "portal", { linkedRoom: name });
    for (const { node } of leaving) setSettings(manager, node, "portal", { sourceRoom: name });
  };
}

/** The same for all that names the room: its portals, and the meshes that start roaming in it. */
export function referencesTo(manager: RoomManager, room: Room): (name: string) => void {
  const relink = linksTo(manager, room, portalsTouching(manager, room));
  const hinted = nodesOf(manager.scene).filter((node) => {
    const { roomHint } = getSettings(node, "node");
    return roomHint !== null && keyOf(roomHint) === keyOf(room.name);
  });
  return (name) => {
    relink(name);
    for (const node of hinted) setSettings(manager, node, "node", { roomHint: name });
  };
}

/** With null, its node's name says again. */
export function renameRoom({ manager, history }: EditContext, room: Room, name: string | null): void {
  if (name !== null && keyOf(name) === "") throw new RangeError("A room needs a name.");
  const isNew = name !== null && keyOf(name) !== keyOf(room.name);
  if (isNew && manager.rooms.some((other) => keyOf(other.name) === keyOf(name)))
    throw new RangeError(`Another room is called "${name}".`);
  history.recordAll("Rename a room", () => {
    const [before, rename] = [room.name, referencesTo(manager, room)];
    setSettings(manager, room.node, "room", { name: name?.trim() ?? null });
    if (room.name !== before) rename(room.name);
  });
}
