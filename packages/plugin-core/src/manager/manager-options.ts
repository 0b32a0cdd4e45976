import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { keysOf, MANAGER_PROPERTIES } from "../format/properties.js";
import { readSettings, toExtras, type Extras } from "../format/settings.js";
import type { PvsMode } from "../world/cull/culler.js";
import { extrasOf } from "../babylon/extras.js";
import { isTopNode, LOADER_ROOT } from "../babylon/nodes.js";

/** The options that can also be changed later, with `configure`. */
export interface CullingOptions {
  /** How far a static mesh may reach through a portal without being drawn from the other side. Default: 0. */
  readonly defaultPortalMargin?: number;
  /** From 0, the tightest hulls, to 1, those with the fewest planes. Default: 0.5. */
  readonly roomSimplify?: number;
  /** Rooms more than this many portals away are not drawn. Default: null, no limit. */
  readonly portalDepthLimit?: number | null;
  /** The volume that two rooms of one priority may share without a diagnostic. Default: 1. */
  readonly overlapWarningThreshold?: number;
  /** How far a roaming mesh may move before its rooms are looked up again. Default: 0.5. */
  readonly roamingExpansionMargin?: number;
  /**
   * How many meshes far from the camera are checked for changes on each frame. With `Infinity`, every change is noticed on
   * its first frame. Default: 170, which covers 10,000 meshes in under 60 frames.
   */
  readonly sweepBudget?: number;
  /** Whether shadow maps are skipped and narrowed by what is visible. Default: true. */
  readonly cullShadows?: boolean;
  /** Whether a lamp lights only the rooms that it sees through portals. It changes the picture. Default: false. */
  readonly confineLights?: boolean;
  /** Whether occluders, placed and baked, hide anything. Default: true. */
  readonly occlusionCulling?: boolean;
  /** How many placed occluders a view uses, those that look largest first. Default: 32. */
  readonly maxOccluders?: number;
  /** Whether baked occluders pause while they hide too little to pay for their time. Default: true. */
  readonly occlusionBackOff?: boolean;
  /** Whether culling uses the potentially visible set. Gameplay events use it either way. Default: disabled. */
  readonly pvsMode?: PvsMode;
  /** Whether rooms one portal beyond the potentially visible set are in play too. Default: false. */
  readonly useSecondaryPvs?: boolean;
  /** About how long a frame may spend on working out potentially visible sets. Default: 1. */
  readonly pvsBudgetMs?: number;
}

/** JSON has no infinity, so the greatest value stands for it. */
const WHOLE_SWEEP = MANAGER_PROPERTIES.sweepBudget.max;

/** A manager's options: those given in code, over those that its level was saved with. */
export class ManagerOptions {
  /** The top node whose extras hold the level's own options. */
  node: Node | null = null;
  private given: Extras = {};

  get values(): Required<CullingOptions> {
    const values = readSettings(MANAGER_PROPERTIES, { ...(this.node && extrasOf(this.node)), ...this.given });
    return { ...values, sweepBudget: values.sweepBudget === WHOLE_SWEEP ? Infinity : values.sweepBudget };
  }

  give(options: CullingOptions): void {
    const changes = { ...options };
    if (changes.portalDepthLimit === Infinity) changes.portalDepthLimit = null;
    if (changes.sweepBudget === Infinity) changes.sweepBudget = WHOLE_SWEEP;
    this.given = { ...this.given, ...toExtras(MANAGER_PROPERTIES, changes) };
  }

  /** An option that has just been set on the level is meant to show, whatever the code gave. */
  yieldTo(node: Node, keys: readonly string[]): boolean {
    const options = keys.filter((key) => keysOf(MANAGER_PROPERTIES).has(key));
    if (options.length === 0 || !isTopNode(node)) return false;
    this.node = node;
    this.given = Object.fromEntries(Object.entries(this.given).filter(([key]) => !options.includes(key)));
    return true;
  }

  findNode(scene: Scene): void {
    const keys = [...keysOf(MANAGER_PROPERTIES)];
    const tops = scene.rootNodes.flatMap((root) => (root.id === LOADER_ROOT ? root.getChildren() : root));
    this.node = tops.find((top) => keys.some((key) => extrasOf(top)?.[key] !== undefined)) ?? null;
  }
}
