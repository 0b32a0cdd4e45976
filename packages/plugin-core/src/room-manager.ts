import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { changeSettings } from "./babylon/extras.js";
import type { Level } from "./conversion/level.js";
import { claimOf } from "./conversion/node-roles.js";
import { cellsFeature } from "./features/cells/cells-feature.js";
import { gameplayFeature, GameplayMonitor } from "./features/gameplay/gameplay-monitor.js";
import { Lighting, lightsFeature, type LightReport } from "./features/lights/lighting.js";
import { bake, type BakeOptions, type BakeReport, type OccluderBake } from "./features/occluders/bake.js";
import { LevelOcclusion, occludersFeature } from "./features/occluders/level-occlusion.js";
import { occluderExtras, type Occluder, type OccluderOptions } from "./features/occluders/occluder.js";
import { passesFeature } from "./features/passes/passes-feature.js";
import { pvsFeature } from "./features/pvs/pvs-feature.js";
import { Pvs } from "./features/pvs/pvs.js";
import type { NamingRule } from "./format/names.js";
import type { Extras } from "./format/settings.js";
import type { CullingOptions } from "./manager/manager-options.js";
import { levelOf, RoomCuller, type Diagnostic } from "./manager/room-culler.js";
import type { Merge } from "./merge/merge.js";
import {
  describeTrace,
  explainMesh,
  explainUnmanaged,
  traceFrame,
  type Explanation,
  type FrameTrace,
} from "./render/explain.js";
import {
  groupExtras,
  portalExtras,
  roomExtras,
  type PortalOptions,
  type RoomGroupOptions,
  type RoomOptions,
} from "./rooms/authoring.js";
import type { Portal } from "./rooms/portal.js";
import type { RoomGroup } from "./rooms/room-group.js";
import type { Room } from "./rooms/room.js";
import { runInSlices, runToEnd } from "./util/slices.js";

/** What `mergeOnConversion` gives. */
export type ConversionMerger = (manager: RoomManager) => readonly Merge[];

export interface RoomManagerOptions extends CullingOptions {
  /** Give it `mergeOnConversion()` to have each conversion merge. Default: none. */
  readonly merging?: ConversionMerger;
  /** Reads roles from node names. Default: `parseNodeName`. */
  readonly naming?: NamingRule;
  /** Whether the first few errors and warnings also go to Babylon's logger. Default: true. */
  readonly logDiagnostics?: boolean;
  /** Whether occluders are drawn by a WebAssembly kernel where one can run. Default: true. */
  readonly useWebAssembly?: boolean;
}

export interface ConversionReport {
  /** Worst first. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those that the `merging` option made in this conversion. */
  readonly merges: readonly Merge[];
}

const ALL_FEATURES = [
  occludersFeature,
  lightsFeature,
  gameplayFeature,
  pvsFeature,
  passesFeature,
  cellsFeature,
];

/**
 * Culls a scene by its rooms and portals, before each camera renders.
 *
 * @example
 * ```ts
 * await AppendSceneAsync("level.glb", scene);
 * const { diagnostics } = new RoomManager(scene).convert();
 * ```
 */
export class RoomManager extends RoomCuller {
  /** Which rooms can be seen from which. */
  readonly pvs = new Pvs(() => levelOf(this));
  private readonly merging: ConversionMerger | undefined;

  constructor(scene: Scene, options: RoomManagerOptions = {}) {
    const { merging, ...cullerOptions } = options;
    super(scene, { ...cullerOptions, features: ALL_FEATURES });
    this.merging = merging;
  }

  /** The occluders placed by hand. Baked ones are not listed. */
  get occluders(): readonly Occluder[] {
    return this.occlusion?.placed.listed ?? [];
  }

  /** How many meshes have baked occluders. */
  get bakedOccluderCount(): number {
    return this.occlusion?.baked.size ?? 0;
  }

  /**
   * Finds the rooms and portals of the whole scene, or of one branch, and starts culling. Converting
   * again reads the nodes afresh; a room or portal that is still there stays the same object.
   */
  override convert(root?: Node | null): ConversionReport {
    this.read(root);
    return this._finishReading();
  }

  /** Makes a node a room that owns the meshes below it. */
  createRoom(node: Node, options: RoomOptions = {}): Room {
    return this.author(node, roomExtras(options)).graph.rooms.get(node)!;
  }

  /** Makes a node a portal. If it is a mesh, it is hidden. */
  createPortal(node: Node, options: PortalOptions = {}): Portal {
    const portal = this.author(node, portalExtras(node, options)).graph.portals.byNode.get(node)!;
    portal._assignedRoom = options.room ?? null;
    portal._assignedTarget = options.linkedRoom ?? null;
    return portal;
  }

  /** Makes a node the group of the rooms below it. */
  createRoomGroup(node: Node, options: RoomGroupOptions = {}): RoomGroup {
    return this.author(node, groupExtras(options)).graph.groups.byNode.get(node)!;
  }

  /** Makes a node an occluder. If nothing has been converted yet, the whole scene is. */
  createOccluder(node: Node, options: OccluderOptions = {}): Occluder {
    const extras = occluderExtras(
      options,
      options.drawn ?? claimOf(node, this.setup.naming)?.role !== "occluder",
    );
    if (!this._level) this.read();
    return this.author(node, extras).feature(LevelOcclusion)!.placed.byNode.get(node)!;
  }

  /**
   * Makes the static, opaque, visible meshes occlude, in place of any earlier bake; the picture stays the same. The
   * result is kept in the level's extras, and so is saved with it. If nothing has been converted yet, the whole scene is.
   */
  async bakeOccluders(options: BakeOptions = {}): Promise<BakeReport> {
    const { settings, ...report } = await this._bake(options);
    for (const steps of this.occlusion?.apply(settings) ?? []) await runInSlices(steps, {});
    return report;
  }

  /** Takes the baked occluders out of the level, and out of its extras. */
  clearBakedOccluders(): void {
    const { occlusion } = this;
    occlusion?.apply(new Map(occlusion.baked.holders.map((node) => [node, null]))).forEach(runToEnd);
  }

  /**
   * Ties a node, and what is below it now, to groups of rooms. Its lights then light only meshes in their rooms,
   * and its meshes are drawn only while one of those rooms is seen. With no groups, it is untied.
   */
  bindToGroups(node: Node, groups: readonly RoomGroup[]): void {
    this.open(node)
      .feature(Lighting)!
      .bindings.bind(node, [...groups]);
  }

  /** The rooms that a light reaches, and the casters that its shadow maps were given in the last frame. */
  explainLight(light: Light): LightReport {
    return (
      levelOf(this)?.feature(Lighting)!.describe(light) ?? { rooms: null, range: null, casterCount: null }
    );
  }

  /** The rooms in play as of the last frame. Empty unless something listens for gameplay events. */
  getRoomsInPlay(): Room[] {
    return [...GameplayMonitor.of(this).area.rooms];
  }

  /** Why a mesh is drawn or culled for a camera; by default, in the last view culled. */
  explain(mesh: AbstractMesh, camera?: Camera): Explanation {
    const [level, view] = [levelOf(this), this._viewOf(camera)];
    if (!level) return explainUnmanaged(mesh, "no level has been converted");
    if (!this.active) return explainUnmanaged(mesh, "culling is switched off");
    return view ? explainMesh(level, view, mesh) : explainUnmanaged(mesh, "the scene has no camera");
  }

  /** What becomes of each portal for a camera; by default, in the last view culled. */
  traceFrame(camera?: Camera): FrameTrace {
    const [level, view] = [levelOf(this), this._viewOf(camera)];
    return level && view ? traceFrame(level, view) : describeTrace([], "no-room", []);
  }

  /** @internal */
  _finishReading(): ConversionReport {
    if (!this.merging) this._level!.reader.reportUnmerged();
    const merges = this.merging?.(this) ?? [];
    return { diagnostics: this.finishConversion(), merges };
  }

  /** @internal */
  async _bake(options: BakeOptions): Promise<OccluderBake> {
    if (!this._level) this.read();
    return bake(levelOf(this)!, this.occlusion!.baked, options);
  }

  private get occlusion(): LevelOcclusion | undefined {
    return levelOf(this)?.feature(LevelOcclusion);
  }

  private author(node: Node, extras: Extras): Level {
    const level = this.open(node);
    changeSettings(node, extras);
    level.queue.convertLater(node);
    return level;
  }
}
