import type { Node } from "@babylonjs/core/node.js";
import { explicitRoleOf, extrasOf } from "../babylon/extras.js";
import { hasGeometry, worldMatrixOf } from "../babylon/nodes.js";
import type { PortalOutline } from "../format/portal-outline.js";
import { ORIGIN_PROPERTIES, SETTING_KEYS } from "../format/properties.js";
import type { Extras } from "../format/settings.js";
import { invertAffine, transformPoints } from "../geometry/matrix.js";
import { intoPlane, type Vec2 } from "../geometry/polygon.js";
import { toVectors } from "../geometry/vector.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import { widened } from "../rooms/portal-set.js";
import type { Portal } from "../rooms/portal.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { isOutsideFile } from "./node-origins.js";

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

/** The rooms, groups, portals and occluders that were made on nodes of their own, with all that it takes to make them again without a mesh. */
export function addedMarkers(manager: RoomManager, isAdded: (node: Node) => boolean): Map<Node, Extras> {
  const added = new Map<Node, Extras>();
  const graph = levelOf(manager)?.graph;
  const addHolder = (node: Node, extras: Extras): void =>
    void added.set(node, {
      ...settingsAmong(extrasOf(node)),
      ...extras,
      [ORIGIN_PROPERTIES.added.key]: true,
    });
  for (const { node } of manager.roomGroups) {
    if (!isAdded(node)) continue;
    // An empty node in a room stands for an area only while its name alone gives it its role.
    const isTag = explicitRoleOf(node) === null && node.getChildren().length === 0;
    addHolder(node, isTag ? {} : { portal_role: "roomgroup" });
  }
  for (const room of manager.rooms) {
    if (!isAdded(room.node)) continue;
    const nodes = graph!.nodesOf(room);
    const losesShape = room._hullSource !== "points" && nodes.some((node) => isUnsavedMesh(node, graph!));
    addHolder(room.node, { portal_role: "room", ...(losesShape && hullPointsOf(room)) });
    for (const tag of nodes)
      if (isAdded(tag) && graph!.groups.has(tag) && !added.has(tag)) addHolder(tag, {});
  }
  for (const portal of graph?.portals.byNode.values() ?? []) {
    const outline = isAdded(portal.node) ? portal._outline : null;
    if (!outline) continue;
    const { origin, u, v } = outline.frame;
    const shape = {
      points: pointsWithoutMesh(portal, outline).flat(),
      portal_plane: [...origin, ...u, ...v],
    };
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

/** A slab is widened by its thickness, which a node with no mesh does not have. */
function pointsWithoutMesh({ node, _corners }: Portal, outline: PortalOutline): readonly Vec2[] {
  if (!outline.isSlab) return outline.points;
  const corners = widened(toVectors(_corners), outline, node);
  const local = toVectors(transformPoints(corners, invertAffine(worldMatrixOf(node))));
  return local.map((corner) => intoPlane(outline.frame, corner));
}

function isUnsavedMesh(node: Node, { portals }: RoomGraph): boolean {
  return hasGeometry(node) && isOutsideFile(node) && !portals.byNode.has(node);
}

function hullPointsOf(room: Room): Extras {
  const corners = room.getHull()?.vertices.flatMap((vertex) => vertex.asArray());
  return corners
    ? { points: Array.from(transformPoints(corners, invertAffine(worldMatrixOf(room.node)))) }
    : {};
}
