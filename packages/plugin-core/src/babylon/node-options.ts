import type { Node } from "@babylonjs/core/node.js";
import { NODE_PROPERTIES, type PortalMode } from "../format/properties.js";
import { toExtras } from "../format/settings.js";
import { changeSettings } from "./extras.js";

/** Settings of a node and of the nodes below it. Null goes back to what the nodes above say. */
export interface NodeOptions {
  /** How it is kept track of. Default: static, unless it is animated, skinned, driven by physics or added late. */
  readonly portalMode?: PortalMode | null;
  /** Whether it shapes its room's automatic hull. Default: true. */
  readonly includeInBound?: boolean | null;
  /** If it is below no room, the priority of the room to put it in. Default: 0, the highest. */
  readonly autoplacePriority?: number | null;
  /** How much to grow its box, for a shader that moves vertices. Default: 0. */
  readonly extraCullMargin?: number | null;
  /** Whether occluders never hide it. Default: false. */
  readonly ignoreOcclusion?: boolean | null;
  /** Whether its custom shader draws every triangle opaque and in place, so that it can hide others. Default: false. */
  readonly assumeOpaque?: boolean | null;
  /** Whether it may be merged. Default: on. */
  readonly mergingMode?: "inherit" | "off" | "on" | null;
  /** The name of the room that it starts roaming in, where rooms overlap. Default: the room that it is below. */
  readonly roomHint?: string | null;
}

/** Changes a node's settings, before or after conversion. It throws for a bad value, and then changes nothing. */
export function configureNode(node: Node, options: NodeOptions): void {
  changeSettings(node, toExtras(NODE_PROPERTIES, options));
}

/** Says how a node and the nodes below it are kept track of. Null lets that be inferred again. */
export function setPortalMode(node: Node, mode: PortalMode | null): void {
  configureNode(node, { portalMode: mode });
}
