import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { GameplayMonitor } from "./features/gameplay/gameplay-monitor.js";
import { DiagnosticList, type DiagnosticCode, type Finding } from "./format/diagnostics.js";
import { parseNodeName, type NamingRule } from "./format/names.js";
import { BAKED_PROPERTIES, type PortalMode } from "./format/properties.js";
import type { Extras } from "./format/settings.js";
import { Lighting, type LightReport } from "./features/lights/lighting.js";
import type { Merge } from "./merge/merge.js";
import { bake, type BakeOptions, type BakeReport, type OccluderBake } from "./features/occluders/bake.js";
import { occluderExtras, type Occluder, type OccluderOptions } from "./features/occluders/occluder.js";
import { groupExtras, portalExtras, roomExtras } from "./rooms/authoring.js";
import type { PortalOptions, RoomGroupOptions, RoomOptions } from "./rooms/authoring.js";
import { CameraView } from "./babylon/camera-view.js";
import { CandidateHook } from "./render/candidate-hook.js";
import type { CandidateList } from "./render/candidate-list.js";
import { describeTrace, explainMesh, explainUnmanaged, traceFrame } from "./render/explain.js";
import type { Explanation, FrameTrace } from "./render/explain.js";
import { writeExtras } from "./babylon/extras.js";
import { FrameCuller } from "./render/frame-culler.js";
import { FrameGraphHook } from "./render/frame-graph-hook.js";
import { Pvs } from "./features/pvs/pvs.js";
import { Level, type LevelSetup } from "./conversion/level.js";
import { ManagerOptions, type CullingOptions } from "./manager/manager-options.js";
import { claimOf } from "./conversion/node-roles.js";
import { isTopNode } from "./babylon/nodes.js";
import { whyCullingIsUnavailable } from "./babylon/culling-availability.js";
import type { Portal } from "./rooms/portal.js";
import type { RoomGroup } from "./rooms/room-group.js";
import type { Room } from "./rooms/room.js";
import { Stats, type CullStats } from "./render/stats.js";

/** A fault in a level, with its node and how to mend it. */
export type Diagnostic = Finding<Node>;

/** What `mergeOnConversion` gives. */
export type ConversionMerger = (manager: RoomManager) => readonly Merge[];

export interface RoomManagerOptions extends CullingOptions {
  /** Give it `mergeOnConversion()` to have each conversion merge. Default: none. */
  readonly merging?: ConversionMerger;
  /** Reads roles from node names. Default: {@link parseNodeName}. */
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

const MAX_LOGGED = 5;

const NO_ROOMS =
  'No rooms were found, so only the frustum culls. A room is a node named like "room_kitchen", with its meshes below it. ' +
  "If the file had such nodes, an optimiser has most likely flattened the tree: export it with names and empty nodes kept. " +
  "For a level that has no rooms, call bakeOccluders().";

/**
 * Culls a scene by its rooms and portals, before each camera renders.
 *
 * @example
 * ```ts
 * await AppendSceneAsync("level.glb", scene);
 * const { diagnostics } = new RoomManager(scene).convert();
 * ```
 */
export class RoomManager {
  /** Whether it culls. Markers stay hidden either way. Default: true. */
  active = true;
  /** Keeps culling from the last view, so that the camera can fly around what that sees. Default: false. */
  frozen = false;
  /** A camera to cull from in place of the one that renders. Default: null. */
  cullCamera: Camera | null = null;

  /** Fires for each fault found while running, such as a static mesh that moved. */
  readonly onDiagnosticObservable = new Observable<Diagnostic>();

  /** Which rooms can be seen from which. */
  readonly pvs = new Pvs(() => this.current());

  /**
   * For `scene.pick` and the scene's pointer predicates: Babylon's own tests, for only the meshes of the last frame.
   * It suits rays from a camera, and no others.
   */
  readonly pickPredicate = (mesh: AbstractMesh): boolean =>
    (this.culler?.wasDrawn(mesh) ?? true) && mesh.isPickable && mesh.isVisible && mesh.isEnabled();

  /** @internal */
  readonly _gameplay: GameplayMonitor;
  /** @internal */
  _level: Level | null = null;
  private lighting: Lighting | null = null;
  private culler: FrameCuller | null = null;
  private readonly frameStats = new Stats();
  private readonly hook: CandidateHook;
  private readonly frameGraphHook: FrameGraphHook;
  private readonly obstacles = new Map<string, Diagnostic>();
  private readonly findings = new DiagnosticList<Node>();
  private readonly setup: LevelSetup;
  private readonly merging: ConversionMerger | undefined;
  private readonly logDiagnostics: boolean;
  private logged = 0;
  private readonly managerOptions = new ManagerOptions();
  private readonly removeObservers: () => void;
  private isDisposed = false;

  constructor(
    readonly scene: Scene,
    options: RoomManagerOptions = {},
  ) {
    const {
      naming = parseNodeName,
      logDiagnostics = true,
      useWebAssembly = true,
      merging,
      ...cullingOptions
    } = options;
    this.setup = { naming, useWebAssembly };
    this.merging = merging;
    this.logDiagnostics = logDiagnostics;
    this.configure(cullingOptions);
    this._gameplay = new GameplayMonitor(scene, () => this.current());
    const cull = (): CandidateList | null =>
      (this.active ? this.culler?.cull() : this.culler?.skipCulling()) ?? null;
    this.hook = new CandidateHook(scene, () =>
      scene.frameGraph && this.active && this.culler ? this.culler.updateOnly() : cull(),
    );
    this.frameGraphHook = new FrameGraphHook(scene, cull);
    const observers = [
      scene.onBeforeRenderObservable.add(() => this.beginFrame()),
      scene.onAfterRenderObservable.add(() => this.lighting?.endFrame()),
      scene.onDisposeObservable.add(() => this.dispose()),
    ];
    this.removeObservers = () => observers.forEach((observer) => observer.remove(true));
  }

  /** The rooms of all that has been converted. */
  get rooms(): readonly Room[] {
    return this.current()?.graph.listed.rooms ?? [];
  }

  /** The portals that work. Of two in one opening, only the first is listed. */
  get portals(): readonly Portal[] {
    return this.current()?.graph.listed.portals ?? [];
  }

  /** The groups and areas. */
  get roomGroups(): readonly RoomGroup[] {
    return this.current()?.graph.listed.groups ?? [];
  }

  /** The occluders placed by hand. Baked ones are not listed. */
  get occluders(): readonly Occluder[] {
    return this.current()?.occlusion.placed.listed ?? [];
  }

  /** How many meshes have baked occluders. */
  get bakedOccluderCount(): number {
    return this.current()?.occlusion.baked.size ?? 0;
  }

  /** The figures of the last frame. The same object is filled again on every frame. */
  get stats(): CullStats {
    return this.frameStats;
  }

  /** The level's faults as it now stands, worst first. */
  get diagnostics(): Diagnostic[] {
    const level = this.current();
    if (level && (level.graph.rooms.size > 0 || !level.occlusion.isEmpty)) this.findings.forget(null);
    return [
      ...this.findings.about(null),
      ...this.obstacles.values(),
      ...(this.lighting?.findings ?? []),
      ...(level?.findings ?? []),
    ];
  }

  /** The options in force. */
  get options(): Required<CullingOptions> {
    return this.managerOptions.values;
  }

  /** The top node of the level whose extras hold the options that it is saved with; null if there are no rooms or occluders. */
  get optionsNode(): Node | null {
    const first =
      (this.rooms.at(0) ?? this.occluders.at(0))?.node ?? this._level?.occlusion.baked.holders.at(0);
    let node = this.managerOptions.node ?? first ?? null;
    while (node?.parent && !isTopNode(node)) node = node.parent;
    return node;
  }

  /** Changes whenever anything about the rooms, portals or options does; -1 while there is no level. */
  get revision(): number {
    return this.current()?.revision ?? -1;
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
  convert(root?: Node | null): ConversionReport {
    this.read(root);
    if (!this.merging) this._level!.reader.reportUnmerged();
    const merges = this.merging?.(this) ?? [];
    if (this.rooms.length === 0) this.findings.resetFor(null)("no-rooms", NO_ROOMS);
    const { diagnostics } = this;
    this.logged = 0;
    for (const diagnostic of diagnostics) this.log(diagnostic);
    return { diagnostics, merges };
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
    return this.author(node, extras).occlusion.placed.byNode.get(node)!;
  }

  /**
   * Makes the static, opaque, visible meshes occlude, in place of any earlier bake; the picture stays the same. The
   * result is kept in the level's extras, and so is saved with it. If nothing has been converted yet, the whole scene is.
   */
  async bakeOccluders(options: BakeOptions = {}): Promise<BakeReport> {
    const { settings, ...report } = await this._bake(options);
    this._level?.occlusion.baked.dropOrphans();
    for (const [node, text] of settings) this.setBaked(node, text);
    return report;
  }

  /** Takes the baked occluders out of the level, and out of its extras. */
  clearBakedOccluders(): void {
    this._level?.occlusion.baked.dropOrphans();
    for (const node of this.current()?.occlusion.baked.holders ?? []) this.setBaked(node, null);
  }

  /**
   * Ties a node, and what is below it now, to groups of rooms. Its lights then light only meshes in their rooms,
   * and its meshes are drawn only while one of those rooms is seen. With no groups, it is untied.
   */
  bindToGroups(node: Node, groups: readonly RoomGroup[]): void {
    this.open(node);
    this.lighting!.bindings.bind(node, [...groups]);
  }

  /** The rooms that a light reaches, and the casters that its shadow maps were given in the last frame. */
  explainLight(light: Light): LightReport {
    return this.current() ? this.lighting!.describe(light) : { rooms: null, range: null, casterCount: null };
  }

  /** The room that holds a point in the world; null if it is in none, or inside a wall. */
  roomAt(point: Vector3): Room | null {
    const level = this.current();
    const handle = level?.world.roomAt(point.x, point.y, point.z) ?? null;
    return handle === null ? null : level!.graph.roomByHandle(handle);
  }

  /** The rooms from which a mesh can be seen directly, its own first. None if portals do not cull it. */
  getRoomsOf(mesh: AbstractMesh): Room[] {
    const level = this.current();
    const object = level?.tracker.slots.objectOf(mesh) ?? -1;
    return object < 0
      ? []
      : level!.world.getRoomsOf(object).map((handle) => level!.graph.roomByHandle(handle));
  }

  /** How a mesh is kept track of just now, whether that was set or inferred. */
  getPortalMode(mesh: AbstractMesh): PortalMode {
    return this.current()?.tracker.modeOf(mesh) ?? "ignore";
  }

  /** The rooms that a camera sees into; by default, those of the last view culled. */
  getVisibleRooms(camera?: Camera): Room[] {
    const [level, view] = [this.current(), this._viewOf(camera)];
    if (!level || !view) return [];
    const { data, length } = level.world.cull(view.viewProjection, view).rooms;
    return Array.from(data.subarray(0, length), (handle) => level.graph.roomByHandle(handle));
  }

  /** The rooms in play as of the last frame. Empty unless something listens for gameplay events. */
  getRoomsInPlay(): Room[] {
    return [...this._gameplay.area.rooms];
  }

  /** Why a mesh is drawn or culled for a camera; by default, in the last view culled. */
  explain(mesh: AbstractMesh, camera?: Camera): Explanation {
    const [level, view] = [this.current(), this._viewOf(camera)];
    if (!level) return explainUnmanaged(mesh, "no level has been converted");
    if (!this.active) return explainUnmanaged(mesh, "culling is switched off");
    return view ? explainMesh(level, view, mesh) : explainUnmanaged(mesh, "the scene has no camera");
  }

  /** What becomes of each portal for a camera; by default, in the last view culled. */
  traceFrame(camera?: Camera): FrameTrace {
    const [level, view] = [this.current(), this._viewOf(camera)];
    return level && view ? traceFrame(level, view) : describeTrace([], "no-room", []);
  }

  /** Stops culling, drops the rooms and portals, and shows the markers again. */
  clear(): void {
    this.lighting?.dispose();
    this._level?.dispose();
    this._level = this.culler = this.lighting = null;
    this.findings.forget(null);
    this.obstacles.clear();
    this.frameStats.reset();
    this._gameplay.clear();
  }

  /** Clears, and puts back every hook. Disposing the scene does this too. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.clear();
    this.hook.dispose();
    this.frameGraphHook.dispose();
    this._gameplay.dispose();
    this.removeObservers();
    this.onDiagnosticObservable.clear();
  }

  /** @internal */
  _settingsChanged(node: Node, keys: readonly string[]): void {
    if (this.managerOptions.yieldTo(node, keys)) this._level?.applySettings(this.options);
    this._level?.settingsChanged(node, keys);
  }

  /** @internal */
  _viewOf(camera?: Camera): CameraView | null {
    const chosen = camera ?? this.cullCamera ?? this.scene.activeCamera;
    const isLast = !camera && this.culler?.view.isSet && (this.active || this.frozen);
    const view = isLast ? this.culler!.view : chosen && new CameraView().setFromCamera(chosen);
    return view && (this.current()?.occlusion.applyTo(view) ?? view);
  }

  /** @internal */
  async _bake(options: BakeOptions): Promise<OccluderBake> {
    if (!this._level) this.read();
    return bake(this.current()!, options);
  }

  private setBaked(node: Node, text: string | null): void {
    const { key } = BAKED_PROPERTIES.occluders;
    writeExtras(node, { [key]: text ?? undefined });
    this._settingsChanged(node, [key]);
  }

  private read(root?: Node | null): void {
    const level = this.open(root);
    this.managerOptions.findNode(this.scene);
    level.applySettings(this.options);
    level.convert(root ?? null);
    this.lighting!.applySettings();
  }

  private beginFrame(): void {
    this.frameStats.reset();
    this.culler?.beginFrame();
    this.lighting?.beginFrame();
    if (!this.active || !this.culler) return;
    this.hook.reclaim();
    this.frameGraphHook.update();
    const obstacle = whyCullingIsUnavailable(this.scene);
    if (obstacle) this.reportOnce("culling-unavailable", obstacle);
  }

  private reportOnce(code: DiagnosticCode, message: string): void {
    if (this.obstacles.has(message)) return;
    this.obstacles.set(message, { severity: "warning", code, message, node: null });
    this.announce(this.obstacles.get(message)!);
  }

  private current(): Level | null {
    this._level?.update();
    return this._level;
  }

  private open(node?: Node | null): Level {
    if (this.isDisposed) throw new Error("This RoomManager has been disposed.");
    if (node && (node.getScene() !== this.scene || node.isDisposed())) {
      throw new Error(`"${node.name}" is disposed, or belongs to another scene.`);
    }
    if (!this._level) {
      this._level = new Level(this.scene, this.options, this.setup, this._gameplay, (diagnostic) =>
        this.announce(diagnostic),
      );
      this.lighting = new Lighting(
        this._level,
        () => this.active,
        (code, message) => this.reportOnce(code, message),
      );
      this.culler = new FrameCuller(this._level, this.lighting, this.frameStats, this, (message) =>
        this.reportOnce("culling-unavailable", message),
      );
    }
    return this._level;
  }

  private author(node: Node, extras: Extras): Level {
    const level = this.open(node);
    writeExtras(node, extras);
    level.author(node);
    return level;
  }

  private announce(diagnostic: Diagnostic): void {
    this.log(diagnostic);
    this.onDiagnosticObservable.notifyObservers(diagnostic);
  }

  private log({ severity, code, message }: Diagnostic): void {
    if (!this.logDiagnostics || severity === "info" || ++this.logged > MAX_LOGGED + 1) return;
    const text =
      this.logged > MAX_LOGGED ? "More faults are listed in manager.diagnostics." : `${code}: ${message}`;
    Logger.Warn(`babylon-portals: ${text}`);
  }
}
