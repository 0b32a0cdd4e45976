import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { changeSettings, explicitRoleOf, extrasOf } from "../babylon/extras.js";
import { showsBelow } from "../babylon/markers.js";
import { movesNode } from "../babylon/mesh-policy.js";
import { fileRootOf, isMesh, isPrimitive, isTopNode, LOADER_ROOT, nearest } from "../babylon/nodes.js";
import {
  BAKED_PROPERTIES,
  keysOf,
  MANAGER_PROPERTIES,
  NODE_PROPERTIES,
  ORIGIN_PROPERTIES,
} from "../format/properties.js";
import { toExtras } from "../format/settings.js";
import { determinant } from "../geometry/matrix.js";
import { allUsable } from "../geometry/vector.js";
import type { RoomManager } from "../room-manager.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import { matrixWithin } from "./file-nodes.js";
import { isOutsideFile, loaderRootOf } from "./node-origins.js";

/** The settings of a whole level, which are read only from a top node. */
const LEVEL_KEYS = /* @__PURE__ */ keysOf(MANAGER_PROPERTIES, BAKED_PROPERTIES);
/** As a share of a node's scale: a change that is only rounding. */
const ROUNDING = 1e-4;

/** Why `moveNode` would refuse, as a sentence for the user; null if it would not. */
export function whyNotMovable(node: Node, parent: Node | null): string | null {
  const target = parent ?? topAbove(node);
  const name = `"${node.name}"`;
  if (!(node instanceof TransformNode) || node.id === LOADER_ROOT) return `${name} is no part of a level.`;
  if (isPrimitive(node)) return `${name} is one material of "${node.parent!.name}". Move that node instead.`;
  if (target === node || target?.isDescendantOf(node)) return `${name} cannot be put inside itself.`;
  if (target !== node.parent && isPartOfSkin(node))
    return `${name} is part of a skinned figure. Move the node that holds its mesh and its joints instead.`;
  if (isMesh(node) && isOutsideFile(node))
    return `${name} is not in the level's file, so its move could not be saved.`;
  if (target && (!(target instanceof TransformNode) || isPrimitive(target)))
    return `"${target.name}" is no node of the level's file, so it cannot hold ${name}.`;
  const [from, to] = [node, target ?? node].map(fileRootOf);
  if (from !== to && from.id === LOADER_ROOT && to.id === LOADER_ROOT)
    return `${name} and "${target!.name}" are from different files.`;
  const shows = showsBelow(node, node.parent);
  if (shows !== showsBelow(node, target))
    return `${name} takes its visibility from its parent, so it would be ${shows ? "hidden" : "shown"} there.`;
  if (isSameSpace(node.parent, target)) return null;
  if (isAnimated(node)) return `${name} is animated, and its animation would play in another place there.`;
  return placeWithin(node, target) ? null : `${name} would be bent by the scale of its new parent.`;
}

/**
 * Gives a node another parent, or with null puts it at the top of its file. It stays where it is in the world. This is how
 * a mesh goes into a room, and a room into a group: `saveLevel` and `exportEdits` keep the move. It throws what
 * {@link whyNotMovable} says, and then changes nothing.
 */
export function moveNode(manager: RoomManager, node: Node, parent: Node | null): void {
  const reason = whyNotMovable(node, parent);
  if (reason !== null) throw new RangeError(reason);
  const target = parent ?? topAbove(node);
  if (target === node.parent) return;
  const level = manager._level;
  const oldRoom = level && nearest(level.graph.rooms, node.parent);
  if (level) pinRoles(level.graph, node);
  const wasTop = isTopNode(node);
  const place = isSameSpace(node.parent, target) ? null : placeWithin(node, target);
  const moved = Object.assign(node as TransformNode, { parent: target }, place);
  if (moved.isWorldMatrixFrozen) moved.freezeWorldMatrix();
  else moved.computeWorldMatrix(true);
  changeSettings(node, { [ORIGIN_PROPERTIES.moved.key]: true });
  if (oldRoom) level.graph.markRoomDirty(oldRoom);
  // A parent that has only just been made would count as an arrival, and the meshes below it would then roam.
  for (let above = target; level && above; above = above.parent) {
    if (!isOutsideFile(above) || isMesh(above)) continue;
    level.queue.arrivals.forget(above);
    level.queue.reread(above);
  }
  level?.queue.reread(node);
  if (wasTop) handLevelSettingsUp(node);
}

/**
 * A name gives a role only to a node that holds the right things, in the right place. The rooms and groups that a move
 * takes from must stay what they are.
 */
function pinRoles({ rooms, groups }: RoomGraph, moved: Node): void {
  for (let node: Node | null = moved; node; node = node.parent) {
    const isGroup = groups.byNode.has(node) && node.getChildren().length > 0;
    if ((rooms.has(node) || isGroup) && explicitRoleOf(node) === null)
      changeSettings(node, toExtras(NODE_PROPERTIES, { role: isGroup ? "roomgroup" : "room" }));
  }
}

function handLevelSettingsUp(node: Node): void {
  let top = node;
  while (top.parent && !isTopNode(top)) top = top.parent;
  const settings = Object.entries(extrasOf(node) ?? {}).filter(([key]) => LEVEL_KEYS.has(key));
  if (top === node || settings.length === 0) return;
  changeSettings(node, Object.fromEntries(settings.map(([key]) => [key, undefined])));
  changeSettings(top, Object.fromEntries(settings));
}

function topAbove(node: Node): Node | null {
  const root = fileRootOf(node);
  return root.id === LOADER_ROOT ? root : loaderRootOf(node.getScene());
}

function isSameSpace(a: Node | null, b: Node | null): boolean {
  const [first, second] = [a, b].map((node) => node?.computeWorldMatrix(true) ?? Matrix.Identity());
  return first.equals(second);
}

function isPartOfSkin(node: Node): boolean {
  if (isMesh(node) && node.skeleton) return true;
  return node
    .getScene()
    .skeletons.some(({ bones }) => bones.some((bone) => bone.getTransformNode() === node));
}

function isAnimated(node: Node): boolean {
  const targeted = node.getScene().animationGroups.flatMap((group) => group.targetedAnimations);
  return (
    node.animations.some(movesNode) ||
    targeted.some(({ target, animation }) => target === node && movesNode(animation))
  );
}

/** Null if no position, rotation and scaling give the node its present shape below that parent. */
function placeWithin(
  node: Node,
  parent: Node | null,
): Pick<TransformNode, "position" | "rotationQuaternion" | "scaling"> | null {
  node.computeWorldMatrix(true);
  const wanted = matrixWithin(node, parent);
  if (!allUsable(wanted) || determinant(wanted) === 0) return null;
  const [scaling, rotationQuaternion, position] = [new Vector3(), new Quaternion(), new Vector3()];
  Matrix.FromArray(wanted).decompose(scaling, rotationQuaternion, position);
  const { m } = Matrix.Compose(scaling, rotationQuaternion.normalize(), position);
  const sizes = scaling.asArray().map(Math.abs);
  const fits = wanted.slice(0, 12).every((value, i) => Math.abs(value - m[i]) <= ROUNDING * sizes[i >> 2]);
  return fits ? { position, rotationQuaternion, scaling } : null;
}
