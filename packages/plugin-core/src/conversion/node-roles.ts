import type { Node } from "@babylonjs/core/node.js";
import type { Report } from "../format/diagnostics.js";
import { roomKey, plainName, type NamingRule, type NodeRole } from "../format/names.js";
import { nameMeantBy } from "../format/near-misses.js";
import { outlineOfTriangles, type PortalOutline } from "../format/portal-outline.js";
import { keysOf, OCCLUDER_PROPERTIES, PORTAL_PROPERTIES } from "../format/properties.js";
import { readSetting } from "../format/settings.js";
import { explicitRoleOf, extrasOf } from "../babylon/extras.js";
import { localTrianglesOf } from "../babylon/mesh-geometry.js";
import { hasGeometry, isPrimitive, meshesOf, nearest, ownNameOf, walk } from "../babylon/nodes.js";

type ClaimedRole = NodeRole | "deleted";

const EXPLICIT_ROLES: Record<string, ClaimedRole | undefined> = {
  room: "room",
  portal: "portal",
  bound: "bound",
  roomgroup: "roomGroup",
  occluder: "occluder",
  drawnoccluder: "drawnOccluder",
  mergegroup: "mergeGroup",
  deleted: "deleted",
};

const OVERRIDE = 'Rename it, or say what it is with the extra "portal_role".';

/** A role that a node's name or extras give it. */
export interface Claim {
  readonly role: ClaimedRole;
  readonly label: string;
  /** Whether extras give it, which is never overruled. */
  readonly explicit: boolean;
  /** For a portal, the shape of its mesh, if that had to be looked at. */
  outline?: PortalOutline | null;
}

export function claimOf(node: Node, naming: NamingRule): Claim | null {
  const name = ownNameOf(node);
  const named = isPrimitive(node) ? null : naming(name);
  const explicit = explicitRoleOf(node);
  if (explicit === null) return named && { role: named.role, label: named.label, explicit: false };
  const role = EXPLICIT_ROLES[explicit];
  if (!role) return null;
  return {
    role,
    label: named?.role === role ? named.label : role === "portal" ? "" : plainName(name),
    explicit: true,
  };
}

/** What a room's name is checked against. */
export interface RoleContext {
  readonly naming: NamingRule;
  /** Whether a node above those being read is a room. */
  isOuterRoom(node: Node): boolean;
  isLinkTarget(key: string): boolean;
  reportOn(node: Node): Report;
}

/** The roles of some nodes, given parents first, leaving out names that only look like one. */
export function* resolveRoles(
  nodes: readonly Node[],
  context: RoleContext,
): Generator<void, Map<Node, Claim>> {
  const claims = new Map<Node, Claim>();
  const targets = new Set<string>();
  for (const node of nodes) {
    const claim = claimOf(node, context.naming);
    if (!claim) continue;
    claims.set(node, claim);
    if (claim.role === "portal")
      targets.add(roomKey(readSetting(PORTAL_PROPERTIES.linkedRoom, extrasOf(node)) ?? claim.label));
  }

  const unclaimed = nodes.filter((node) => !claims.has(node));
  const overrule = (node: Node, reason: string | null, severity?: "info"): void => {
    if (reason === null) return;
    claims.delete(node);
    context.reportOn(node)("misleading-name", `${reason} ${OVERRIDE}`, severity);
  };
  const implied = (role: NodeRole): [Node, Claim][] =>
    [...claims].filter(([, c]) => c.role === role && !c.explicit);
  const isRoom = (node: Node): boolean => claims.get(node)?.role === "room";
  const rooms = { get: (node: Node) => (isRoom(node) || context.isOuterRoom(node) ? node : undefined) };
  const roomAbove = (node: Node): Node | undefined => nearest(rooms, node.parent);

  for (const [node, claim] of implied("portal")) yield overrule(node, whyNotPortal(node, claim));
  for (const [node, claim] of implied("room")) {
    const holds = contentsOf(node, claims);
    const isNamed = targets.has(roomKey(claim.label)) || context.isLinkTarget(roomKey(claim.label));
    if (holds.rooms && !holds.meshes && !holds.markers && !extrasOf(node)?.points) {
      overrule(node, "holds only rooms, so it is taken for a list of them.", "info");
    } else if (!holds.markers && !isNamed && meshesOf(node).length > 0 && roomAbove(node)) {
      if (claims.get(node.parent!)?.role === "roomGroup") continue;
      overrule(node, "is a mesh inside a room, with no portal, so it stays an ordinary mesh.");
    }
  }
  for (const [node] of implied("bound")) {
    if (meshesOf(node).length === 0) overrule(node, "is no mesh, so it cannot be a room's bound.");
    else if (!roomAbove(node)) overrule(node, "is below no room, so it stays an ordinary mesh.");
  }
  for (const [node] of implied("occluder")) {
    const hasShape =
      meshesOf(node).length > 0 ||
      [...keysOf(OCCLUDER_PROPERTIES)].some((key) => key in (extrasOf(node) ?? {}));
    if (!hasShape && node.getChildren().length > 0)
      overrule(node, "has no shape of its own, so it is taken for a parent of other nodes.", "info");
  }
  for (const [node] of implied("roomGroup")) {
    const holds = contentsOf(node, claims);
    if (holds.meshes && !holds.rooms) overrule(node, "holds meshes and no room, so it is no group of rooms.");
  }
  for (const node of unclaimed) {
    const meant = nameMeantBy(ownNameOf(node));
    const role = meant && !isPrimitive(node) && explicitRoleOf(node) === null && context.naming(meant)?.role;
    if (role && couldBe(role, node, roomAbove(node) !== undefined))
      context.reportOn(node)("near-miss", `is an ordinary node. Did you mean "${meant}"? ${OVERRIDE}`);
  }
  return claims;
}

/** Whether a node would fit a role. Names such as "Room Divider" and "Portal Frame" are mostly what they say. */
function couldBe(role: NodeRole, node: Node, isInRoom: boolean): boolean {
  if (role === "portal") return whyNotPortal(node, {}) === null;
  return role === "bound" ? isInRoom : role !== "room" || !isInRoom;
}

function whyNotPortal(node: Node, claim: Pick<Claim, "outline">): string | null {
  if (extrasOf(node)?.points) return null;
  if (meshesOf(node).length === 0) {
    return node.getChildren().length > 0
      ? "has no mesh of its own, so it is taken for a parent of other nodes."
      : null;
  }
  claim.outline = outlineOfTriangles(localTrianglesOf(node), node.computeWorldMatrix().m);
  return claim.outline?.isSolid ? "is solid and not flat, so it stays an ordinary mesh." : null;
}

/** What a branch holds, short of what is in the rooms below it. */
function contentsOf(
  root: Node,
  claims: ReadonlyMap<Node, Claim>,
): Record<"rooms" | "meshes" | "markers", boolean> {
  const holds = { rooms: false, meshes: false, markers: false };
  walk(root, (node) => {
    const role = node === root ? undefined : claims.get(node)?.role;
    if (role === "room") holds.rooms = true;
    else if (role === "portal" || role === "bound") holds.markers = true;
    else if (hasGeometry(node)) holds.meshes = true;
    return role !== "room";
  });
  return holds;
}
