import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { invertAffine } from "../geometry/matrix.js";
import { parseNodeName } from "../format/names.js";
import { NODE_PROPERTIES, type Declaration } from "../format/properties.js";
import { readSetting, type Extras } from "../format/settings.js";
import { extrasOf } from "../babylon/extras.js";
import type { Level } from "../conversion/level.js";
import { isDriven } from "../babylon/mesh-policy.js";
import { claimOf } from "../conversion/node-roles.js";
import { hasGeometry, isPrimitive, nearest, worldMatrixOf } from "../babylon/nodes.js";
import type { Room } from "../rooms/room.js";
import type { SkipReason } from "./reasons.js";

/** A node that moves as one, and so takes the merged meshes of what is below it: a group, a room, or a marked roamer. */
export interface Anchor {
  readonly node: Node;
  readonly fromWorld: Float64Array;
  readonly room: Room | undefined;
}

/** The merge settings of a mesh, its own and those that it inherits. */
export interface Setting {
  readonly anchor: Anchor;
  /** The extras that it has from below its anchor, which a merged mesh must carry. */
  readonly extras: Extras;
  /** Equal where both of those are. */
  readonly key: string;
  readonly isOff: boolean;
  readonly obstacle: SkipReason | null;
}

const { portalMode, mergingMode } = NODE_PROPERTIES;
const CARRIED: Declaration[] = Object.values(NODE_PROPERTIES).filter(
  (property) => property !== NODE_PROPERTIES.role && property !== mergingMode,
);
const MARKERS = ["portal", "bound", "occluder", "drawnOccluder", "deleted"];

/** Walks branches from the top, so that each mesh costs the same however deep it is. */
export class BranchWalker {
  private readonly animated = new WeakSet<Node>();

  constructor(
    private readonly level: Level | undefined,
    root: Node,
  ) {
    const { animationGroups, animatables } = root.getScene();
    const targets = [...animationGroups.flatMap((group) => group.targetedAnimations), ...animatables];
    for (const { target } of targets)
      if (typeof target === "object" && target) this.animated.add(target as Node);
  }

  *meshesBelow(root: Node): Generator<[AbstractMesh, Setting]> {
    const above: Setting = {
      ...this.anchoredAt(root),
      isOff: nearest({ get: mergingAt }, root) === "off",
      obstacle: root.isEnabled() ? null : "hidden",
    };
    const stack: [Node, Setting, boolean][] = [[root, above, false]];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const [node, inherited, isBelowMarker] = top;
      const role = this.roleOf(node);
      const setting = node === root ? above : this.settingOf(node, role, inherited);
      const isMarker = MARKERS.includes(role) || (isBelowMarker && isPrimitive(node));
      if (hasGeometry(node)) yield [node, isMarker ? { ...setting, obstacle: "marker" } : setting];
      const children = node.getChildren();
      for (let i = children.length - 1; i >= 0; i--) stack.push([children[i], setting, isMarker]);
    }
  }

  /** The setting that a node would have as a child of `parent`. */
  settingBelow(parent: Node, node: Node): Setting {
    return this.settingOf(node, this.roleOf(node), {
      ...this.anchoredAt(parent),
      isOff: false,
      obstacle: null,
    });
  }

  /** Before conversion, a node has the role that its name claims. */
  private roleOf(node: Node): string {
    const { level } = this;
    const role = claimOf(node, level?.setup.naming ?? parseNodeName)?.role ?? "";
    if (!role || !level?.queue.isInScope(node)) return role;
    const { rooms, portals, bounds } = level.graph;
    const holders =
      role === "room" ? rooms : role === "portal" ? portals.byNode : role === "bound" ? bounds : null;
    return !holders || holders.has(node) ? role : "";
  }

  private settingOf(node: Node, role: string, above: Setting): Setting {
    const own = extrasOf(node);
    const mode = own && readSetting(portalMode, own);
    const isAnchor = role === "room" || role === "mergeGroup" || mode === "roaming" || mode === "dynamic";
    const obstacle = this.obstacleAt(node, isAnchor, above.obstacle);
    if (!own && !role && obstacle === above.obstacle) return above;

    const isOff = (mergingAt(node) ?? (above.isOff ? "off" : "on")) === "off";
    if (isAnchor) return { ...this.anchoredAt(node), isOff, obstacle };
    const extras: Record<string, unknown> = { ...above.extras };
    if (role === "ignore") extras[portalMode.key] = "ignore";
    for (const property of CARRIED) extras[property.key] = readSetting(property, own) ?? extras[property.key];
    const key = `${above.anchor.node.uniqueId}${JSON.stringify(
      extras,
      CARRIED.map((property) => property.key),
    )}`;
    return { anchor: above.anchor, extras, key, isOff, obstacle };
  }

  private obstacleAt(node: Node, isAnchor: boolean, above: SkipReason | null): SkipReason | null {
    if (above === "hidden" || !node.isEnabled(false)) return "hidden";
    const { billboardMode, physicsBody, actionManager } = node as AbstractMesh;
    if (isAnchor && !hasGeometry(node)) return null;
    if (billboardMode) return "billboard";
    if (actionManager?.isRecursive) return "actions";
    if (node.animations.length > 0 || this.animated.has(node)) return "animated";
    return isDriven(node, this.animated) ? (physicsBody ? "physics" : "not-static") : above;
  }

  private anchoredAt(node: Node): Pick<Setting, "anchor" | "extras" | "key"> {
    const room = this.level && nearest(this.level.graph.rooms, node);
    const anchor = { node, room, fromWorld: invertAffine(worldMatrixOf(node)) };
    return { anchor, extras: {}, key: `${node.uniqueId}{}` };
  }
}

function mergingAt(node: Node): "on" | "off" | undefined {
  const mode = readSetting(mergingMode, extrasOf(node));
  return mode === "on" || mode === "off" ? mode : undefined;
}
