import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { SETTING_KEYS } from "../format/properties.js";
import type { Extras } from "../format/settings.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";

/** The extras that are settings of this plugin. */
export function settingsAmong(extras: Extras | null | undefined): Extras {
  return Object.fromEntries(Object.entries(extras ?? {}).filter(([key]) => SETTING_KEYS.has(key)));
}

/** The changes from one set of settings to another; null removes a key. */
export function difference(before: Extras, after: Extras): Extras {
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  const changed = [...keys].filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
  return Object.fromEntries(changed.map((key) => [key, after[key] ?? null]));
}

/** The nodes of found rooms, after those of the groups that hold no other rooms. */
export function foundNodes({ rooms, roomGroups }: RoomManager): Node[] {
  const groups = roomGroups.filter(
    ({ _rooms }) => _rooms.size > 0 && [..._rooms].every((room) => room._isFound),
  );
  return [...groups, ...rooms.filter((room) => room._isFound)].map(({ node }) => node);
}

/** The found rooms, portals and occluders that were made on nodes of their own, parents first, with all that it takes to make them again without a mesh. */
export function addedMarkers(manager: RoomManager, isAdded: (node: Node) => boolean): Map<Node, Extras> {
  const added = new Map<Node, Extras>();
  for (const node of foundNodes(manager)) if (isAdded(node)) added.set(node, settingsAmong(extrasOf(node)));
  for (const portal of levelOf(manager)?.graph.portals.byNode.values() ?? []) {
    const outline = isAdded(portal.node) ? portal._outline : null;
    if (!outline) continue;
    const { origin, u, v } = outline.frame;
    const shape = { points: outline.points.flat(), portal_plane: [...origin, ...u, ...v] };
    const extras = settingsAmong(extrasOf(portal.node));
    const needsShape = !extras.points || (!extras.portal_plane && "getTotalVertices" in portal.node);
    added.set(portal.node, { ...extras, ...(needsShape && shape), portal_role: "portal" });
  }
  for (const { node, shape } of manager.occluders) {
    if (isAdded(node) && shape !== "mesh")
      added.set(node, { ...settingsAmong(extrasOf(node)), portal_role: "occluder" });
  }
  return added;
}
