import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CameraView } from "../babylon/camera-view.js";
import { whyCullingIsUnavailable } from "../babylon/culling-availability.js";
import { DiagnosticLog } from "../babylon/diagnostic-log.js";
import { onSettingsChanged } from "../babylon/extras.js";
import { isTopNode } from "../babylon/nodes.js";
import type { LevelHooks } from "../conversion/level-hooks.js";
import { Level, type LevelSetup } from "../conversion/level.js";
import type { Finding } from "../format/diagnostics.js";
import { parseNodeName, type NamingRule } from "../format/names.js";
import type { PortalMode } from "../format/properties.js";
import { CandidateHook } from "../render/candidate-hook.js";
import type { CandidateList } from "../render/candidate-list.js";
import { FrameCuller } from "../render/frame-culler.js";

import type { FrameHooks } from "../render/frame-hooks.js";

import { Stats, type CullStats } from "../render/stats.js";
import type { Portal } from "../rooms/portal.js";
import type { RoomGroup } from "../rooms/room-group.js";
import type { Room } from "../rooms/room.js";
import { runToEnd } from "../util/slices.js";
import { ManagerOptions, type CullingOptions } from "./manager-options.js";
import { MissingFeatures, type FeatureName } from "./missing-features.js";
import { UnsupportedPasses } from "./unsupported-passes.js";

/** A fault in a level, with its node and how to fix it. */
export type Diagnostic = Finding<Node>;

/** An optional part of culling, for the `features` of a {@link RoomCuller}. */
export interface Feature {
  readonly name: FeatureName;
  /** @internal Called for each new level. */
  attach(level: Level, manager: RoomCuller): LevelHooks & FrameHooks;
  /** @internal Called when the manager is disposed. */
  release?(manager: RoomCuller): void;
}

export interface RoomCullerOptions extends CullingOptions {
  /** Default: none, so that only rooms and portals cull. */
  readonly features?: readonly Feature[];
  /** Reads roles from node names. Default: `parseNodeName`. */
  readonly naming?: NamingRule;
  /** Whether the first few errors and warnings also go to Babylon's logger. Default: true. */
  readonly logDiagnostics?: boolean;
  /** Whether occluders are drawn by a WebAssembly kernel where one can run. Default: true. */
  readonly useWebAssembly?: boolean;
}

const NO_ROOMS =
  'No rooms were found, so only the frustum culls. A room is a node named like "room_kitchen", with its meshes below it. ' +
  "A Blender collection is no node: export with Full Collection Hierarchy, or parent the meshes to an empty. " +
  "An optimiser must keep names and empty nodes, and not flatten the tree. " +
  "For a level that has no rooms, call findRooms() or bakeOccluders().";

/**
 * Culls a scene by its rooms and portals, before each camera renders. It has only the features that it is given, so an app
 * carries no code for the others.
 *
 * @example
 * ```ts
 * const { diagnostics } = new RoomCuller(scene, { features: [occludersFeature] }).convert();
 * ```
 */
export class RoomCuller {
  /** Whether it culls. Markers stay hidden either way. Default: true. */
  active = true;
  /** Keeps culling from the last view, so that the camera can fly around what that sees. Default: false. */
  frozen = false;
  /** A camera to cull from in place of the one that renders. Default: null. */
  cullCamera: Camera | null = null;

  /** Fires for each fault found while running, such as a static mesh that moved. */
  readonly onDiagnosticObservable: Observable<Diagnostic>;
  /**
   * For `scene.pick` and the scene's pointer predicates: Babylon's own tests, for only the meshes of the last frame.
   * It suits rays from a camera, and no others.
   */
  readonly pickPredicate = (mesh: AbstractMesh): boolean =>
    (this._culler?.wasDrawn(mesh) ?? true) && mesh.isPickable && mesh.isVisible && mesh.isEnabled();

  /** @internal */
  readonly _features: readonly Feature[];
  /** @internal Read it with `levelOf`. */
  _level: Level | null = null;
  /** @internal */
  protected readonly setup: LevelSetup;
  /** @internal */
  _culler: FrameCuller | null = null;
  private unsupportedPasses: UnsupportedPasses | null = null;
  private readonly log: DiagnosticLog;
  private readonly frameStats = new Stats();
  private readonly hook: CandidateHook;
  private readonly leaveHook: () => void;

  private readonly managerOptions = new ManagerOptions();
  private readonly removeObservers: () => void;
  private foundNoRooms = false;
  private isDisposed = false;

  constructor(
    readonly scene: Scene,
    options: RoomCullerOptions = {},
  ) {
    const {
      features = [],
      naming = parseNodeName,
      logDiagnostics = true,
      useWebAssembly = true,
      ...cullingOptions
    } = options;
    this._features = [...new Set(features)];
    this.setup = { naming, useWebAssembly };
    this.log = new DiagnosticLog(logDiagnostics);
    this.onDiagnosticObservable = this.log.observable;
    this.configure(cullingOptions);

    this.hook = CandidateHook.of(scene);
    this.leaveHook = this.hook.join((own) =>
      scene.frameGraph && this.isCulling()
        ? this._culler!.updateOnly()
        : this._cull(own?.data ?? null, own?.length),
    );

    const observers = [
      scene.onBeforeRenderObservable.add(() => this._beginFrame()),
      scene.onAfterRenderObservable.add(() => this._culler?.endFrame()),
      scene.onDisposeObservable.add(() => this.dispose()),
      onSettingsChanged(scene).add(({ node, keys }) => {
        if (this.managerOptions.yieldTo(node, keys)) this._level?.applySettings(this.options);
        this._level?.settingsChanged(node, keys);
      }),
    ];
    this.removeObservers = () => observers.forEach((observer) => observer.remove(true));
  }

  /** The rooms of all that has been converted. */
  get rooms(): readonly Room[] {
    return levelOf(this)?.graph.listed.rooms ?? [];
  }

  /** The portals that work. Of two in one opening, only the first is listed. */
  get portals(): readonly Portal[] {
    return levelOf(this)?.graph.listed.portals ?? [];
  }

  /** The groups and areas. */
  get roomGroups(): readonly RoomGroup[] {
    return levelOf(this)?.graph.listed.groups ?? [];
  }

  /** The figures of the last frame. The same object is filled again on every frame. */
  get stats(): CullStats {
    return this.frameStats;
  }

  /** The level's faults as it now stands, worst first. */
  get diagnostics(): Diagnostic[] {
    const level = levelOf(this);
    if (level && (level.graph.rooms.size > 0 || level.hooks.some((hooks) => hooks.firstNode?.())))
      this.foundNoRooms = false;
    const noRooms: Diagnostic = { severity: "error", code: "no-rooms", message: NO_ROOMS, node: null };
    return [...(this.foundNoRooms ? [noRooms] : []), ...this.log.all, ...(level?.diagnostics ?? [])];
  }

  /** The options in force. */
  get options(): Required<CullingOptions> {
    return this.managerOptions.values;
  }

  /** The top node of the level whose extras hold the options that it is saved with; null if there are no rooms or occluders. */
  get optionsNode(): Node | null {
    const first =
      this.rooms.at(0)?.node ?? this._level?.hooks.flatMap((hooks) => hooks.firstNode?.() ?? []).at(0);
    let node = this.managerOptions.node ?? first ?? null;
    while (node?.parent && !isTopNode(node)) node = node.parent;
    return node;
  }

  /** Changes whenever anything about the rooms, portals or options does; -1 while there is no level. */
  get revision(): number {
    return levelOf(this)?.revision ?? -1;
  }

  /** Changes options. It throws for a bad value, and then changes nothing. */
  configure(options: CullingOptions): void {
    this.managerOptions.give(options);
    this._level?.applySettings(this.options);
  }

  /**
   * Finds the rooms and portals of the whole scene, or of one branch, and starts culling. Converting
   * again reads the nodes afresh; a room or portal that is still there stays the same object.
   */
  convert(root?: Node | null): { readonly diagnostics: readonly Diagnostic[] } {
    this.read(root).reader.reportUnmerged();
    return { diagnostics: this.finishConversion() };
  }

  /** The room that holds a point in the world; null if it is in none, or inside a wall. */
  roomAt(point: Vector3): Room | null {
    const level = levelOf(this);
    const handle = level?.world.roomAt(point.x, point.y, point.z) ?? null;
    return handle === null ? null : level!.graph.roomByHandle(handle);
  }

  /** The rooms from which a mesh can be seen directly, its own first. None if portals do not cull it. */
  getRoomsOf(mesh: AbstractMesh): Room[] {
    const level = levelOf(this);
    const object = level?.tracker.slots.objectOf(mesh) ?? -1;
    return object < 0
      ? []
      : level!.world.getRoomsOf(object).map((handle) => level!.graph.roomByHandle(handle));
  }

  /** How a mesh is kept track of just now, whether that was set or inferred. */
  getPortalMode(mesh: AbstractMesh): PortalMode {
    return levelOf(this)?.tracker.modeOf(mesh) ?? "ignore";
  }

  /** The rooms that a camera sees into; by default, those of the last view culled. */
  getVisibleRooms(camera?: Camera): Room[] {
    const [level, view] = [levelOf(this), this._viewOf(camera)];
    if (!level || !view) return [];
    const { data, length } = level.cull(view).rooms;
    return Array.from(data.subarray(0, length), (handle) => level.graph.roomByHandle(handle));
  }

  /** Stops culling, drops the rooms and portals, and shows the markers again. */
  clear(): void {
    const level = this._level;

    this._level = this._culler = this.unsupportedPasses = null;
    this.foundNoRooms = false;
    this.log.clear();
    this.frameStats.reset();
    level?.dispose();
  }

  /** Clears, and puts back every hook. Disposing the scene does this too. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.clear();
    this.leaveHook();

    for (const feature of this._features) feature.release?.(this);
    this.removeObservers();
    this.onDiagnosticObservable.clear();
  }

  /** @internal Culls the pass being rendered; null if it is left to Babylon. */
  _cull(list: readonly AbstractMesh[] | null, length?: number): CandidateList | null {
    return (this.isCulling() ? this._culler!.cull(list, length) : this._culler?.skipCulling()) ?? null;
  }

  /** @internal A camera's view; by default, the last one culled. */
  _viewOf(camera?: Camera): CameraView | null {
    const chosen = camera ?? this.cullCamera ?? this.scene.activeCamera;
    const isLast = !camera && this._culler?.view.isSet && (this.active || this.frozen);
    const view = isLast ? this._culler!.view : chosen && new CameraView().setFromCamera(chosen);
    return view && (levelOf(this)?.configureView(view) ?? view);
  }

  /** @internal */
  _openWithOptions(root?: Node | null): Level {
    const level = this.open(root);
    this.managerOptions.findNode(this.scene);
    level.applySettings(this.options);
    return level;
  }

  /** @internal */
  read(root?: Node | null): Level {
    const level = this._openWithOptions(root);
    runToEnd(level.convert(root ?? null));
    return level;
  }

  /** @internal */
  protected finishConversion(): Diagnostic[] {
    this.foundNoRooms = this.rooms.length === 0;
    const { diagnostics } = this;
    this.log.logConversion(diagnostics);
    return diagnostics;
  }

  /** @internal The level, which is made if there is none. It throws if a node cannot be part of it. */
  protected open(node?: Node | null): Level {
    if (this.isDisposed) throw new Error("This RoomManager has been disposed.");
    if (node && (node.getScene() !== this.scene || node.isDisposed())) {
      throw new Error(`"${node.name}" is disposed, or belongs to another scene.`);
    }
    if (this._level) return this._level;
    const level = (this._level = new Level(this.scene, this.options, this.setup, this.log));
    const hooks = this._features.map((feature) => feature.attach(level, this));
    const given = this._features.map(({ name }) => name);
    if (!given.includes("passes")) hooks.push((this.unsupportedPasses = new UnsupportedPasses(level)));
    level.hooks.push(...hooks, new MissingFeatures(level, given));
    this._culler = new FrameCuller(level, hooks, this.frameStats, this);
    return level;
  }

  private isCulling(): boolean {
    return this.active && this._culler !== null && !this.unsupportedPasses?.exist();
  }

  /** @internal */
  _beginFrame(): void {
    this.frameStats.reset();
    this._culler?.beginFrame();
    if (!this.active || !this._culler) return;
    this.hook.reclaim();

    const reason = whyCullingIsUnavailable(this.scene);
    if (reason) this.log.reportOnce("culling-unavailable", reason);
  }
}

/** A manager's level with all changes worked in; null if nothing has been converted. */
export function levelOf(manager: RoomCuller): Level | null {
  manager._level?.update();
  return manager._level;
}
