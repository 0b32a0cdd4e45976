import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CameraView } from "../babylon/camera-view.js";
import type { DiagnosticLog } from "../babylon/diagnostic-log.js";
import { PositionCache } from "../babylon/mesh-geometry.js";
import { isMesh } from "../babylon/nodes.js";
import { worstFirst, type Finding } from "../format/diagnostics.js";
import type { NamingRule } from "../format/names.js";
import { keysOf, NODE_PROPERTIES, OCCLUDER_PROPERTIES, PORTAL_PROPERTIES } from "../format/properties.js";
import type { Mat4 } from "../geometry/matrix.js";
import { LevelChecks } from "../rooms/level-checks.js";
import type { Portal } from "../rooms/portal.js";
import { RoomGraph, type GameplayEvents, type GraphHost, type ManagerSettings } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { MeshTracker } from "../tracking/mesh-tracker.js";
import { MeshWatch, type MotionHost } from "../tracking/mesh-watch.js";
import { RoomMotion } from "../tracking/room-motion.js";
import { IntList } from "../util/int-list.js";
import { runToEnd } from "../util/slices.js";
import type { CullResult } from "../world/cull/culler.js";
import type { HandleList } from "../world/model/handle-list.js";
import { WorldCore } from "../world/world-core.js";
import { BranchReader } from "./branch-reader.js";
import type { LevelHooks } from "./level-hooks.js";
import { ReadQueue } from "./read-queue.js";

/** The options that cannot be changed later. */
export interface LevelSetup {
  readonly naming: NamingRule;
  readonly useWebAssembly: boolean;
}

const NODE_KEYS = /* @__PURE__ */ keysOf(NODE_PROPERTIES);
const SWITCH_KEYS: readonly string[] = [PORTAL_PROPERTIES.active.key, OCCLUDER_PROPERTIES.active.key];
/** Each round may find a wall open behind the last. After this many, the frustum alone culls. */
const MAX_ROUNDS = 64;
const NO_ROOMS_LIST = new IntList();
const levels = new WeakMap<Scene, Level>();

/** A scene's nodes mirrored in a world, from a conversion until it is cleared. */
export class Level implements GraphHost, MotionHost {
  readonly hooks: LevelHooks[] = [];
  readonly positions = new PositionCache();
  readonly world: WorldCore = new WorldCore({
    surfaceOf: (object) => this.tracker.surfaceOf(object),
    onPortalLinked: (handle) => this.linked.push(this.graph.portals.byHandle[handle]!),
    onRoomBuilt: (handle) => this.roomBuilt(this.graph.roomByHandle(handle)),
  });
  readonly graph: RoomGraph = new RoomGraph(this);
  readonly tracker: MeshTracker;
  readonly roomMotion: RoomMotion;
  readonly meshWatch: MeshWatch;
  readonly reader: BranchReader;
  readonly queue: ReadQueue;
  isDisposed = false;
  settingsRevision = 0;
  readonly checks = new LevelChecks(this.graph);
  private readonly linked: Portal[] = [];
  private readonly unsubscribe: () => void;
  isUpdating = false;
  private needsReview = false;
  private changeCount = 0;
  private sweptFrame = -1;

  constructor(
    readonly scene: Scene,
    public settings: ManagerSettings,
    readonly setup: LevelSetup,
    readonly log: DiagnosticLog,
  ) {
    levels.set(scene, this);
    this.tracker = new MeshTracker(scene, this.graph, this.positions, (mesh) => {
      this.meshWatch.roamers.meshTracked(mesh);
      for (const hooks of this.hooks) hooks.meshTracked?.(mesh);
    });
    this.roomMotion = new RoomMotion(this.graph, this.tracker, (mesh) => this.meshWatch.suspects.add(mesh));
    this.meshWatch = new MeshWatch(this);
    this.reader = new BranchReader(this.graph, this.tracker, this.hooks, setup.naming, (node) =>
      this.detach(node),
    );
    this.queue = new ReadQueue(scene, this.tracker, this.reader);
    this.queue.arrivals.onGone = (mesh) => this.remove(mesh);
    this.applySettings(settings);
    const observers = [
      scene.onMeshRemovedObservable.add((mesh) => this.remove(mesh)),
      scene.onTransformNodeRemovedObservable.add((node) => this.remove(node)),
      scene.onNewTransformNodeAddedObservable.add((node) => this.queue.arrivals.add(node)),
      scene.getEngine().onContextRestoredObservable.add(() => this.meshWatch.acceptNewBuffers()),
    ];
    this.unsubscribe = () => observers.forEach((observer) => observer.remove(true));
  }

  /** The level that last began to cull a scene. */
  static of(scene: Scene): Level | undefined {
    return levels.get(scene);
  }

  /** Changes whenever anything about the rooms, the portals or a feature does. */
  get revision(): number {
    const { graph, roomMotion } = this;
    const own = graph.version + graph.portals.switchCount + roomMotion.moveCount + this.changeCount;
    return this.hooks.reduce((sum, { revision = 0 }) => sum + revision, own + this.settingsRevision);
  }

  get diagnostics(): Finding<Node>[] {
    const { reader, graph, tracker } = this;
    return worstFirst([
      ...reader.diagnostics,
      ...graph.findings.all,
      ...graph.portals.findings.all,
      ...this.checks.run(),
      ...tracker.findings.all,
      ...tracker.walls.diagnostics(),
      ...this.hooks.flatMap((hooks) => hooks.diagnostics?.() ?? []),
    ]);
  }

  /** The hooks of one feature; undefined if the level does not have it. */
  feature<T extends LevelHooks>(type: new (...args: never[]) => T): T | undefined {
    return this.hooks.find((hooks): hooks is T => hooks instanceof type);
  }

  applySettings(settings: ManagerSettings): void {
    const { graph, world, settings: before } = this;
    this.settings = settings;
    this.settingsRevision++;
    world.pvsMode = settings.pvsMode;
    world.depthLimit = settings.portalDepthLimit ?? 2 ** 30 - 1;
    world.roamingExpansionMargin = settings.roamingExpansionMargin;
    for (const room of graph.rooms.values()) {
      if (settings.roomSimplify !== before.roomSimplify) graph.markRoomDirty(room);
      if (settings.overlapWarningThreshold !== before.overlapWarningThreshold) this.checks.invalidate(room);
    }
    if (settings.defaultPortalMargin === before.defaultPortalMargin) return;
    for (const portal of graph.portals.byNode.values()) graph.markPortalDirty(portal);
  }

  /** Reads a branch, or the whole scene, as it now stands: whatever is in it is static until it is seen to move. */
  *convert(root: Node | null): Generator<void> {
    this.refreshMatrices();
    this.tracker.effects.update();
    yield* this.queue.convert(root);
    if (this.meshWatch.findWallLayer()) this.meshWatch.reviewAll();
    this.needsReview = true;
    for (const hooks of this.hooks) hooks.afterConvert?.();
  }

  /** Takes in changes to some of a node's extras, reading no more than they can affect. */
  settingsChanged(node: Node, keys: readonly string[]): void {
    if (!this.queue.isInScope(node)) return this.queue.reread(node);
    const portal = this.graph.portals.byNode.get(node);
    if (portal && keys.includes(PORTAL_PROPERTIES.linkedRoom.key)) portal._assignedTarget = null;
    if (portal && keys.includes(PORTAL_PROPERTIES.sourceRoom.key)) portal._assignedRoom = null;
    this.changeCount++;
    this.reader.readSettings(
      node,
      keys.every((key) => SWITCH_KEYS.includes(key)),
    );
    if (keys.some((key) => NODE_KEYS.has(key))) this.queue.reread(node);
    for (const hooks of this.hooks) hooks.extrasChanged?.(node, keys);
  }

  /** For meshes that have just been merged, or are drawn again. */
  retrack(meshes: readonly AbstractMesh[]): void {
    const { tracker } = this;
    this.refreshMatrices();
    for (const mesh of meshes) if (tracker.slots.has(mesh) && this.queue.isInScope(mesh)) tracker.track(mesh);
    this.update();
  }

  roomChanged(room: Room): void {
    for (const hooks of this.hooks) hooks.roomChanged?.(room);
  }

  carriesAlong(object: number): boolean {
    return this.hooks.some((hooks) => hooks.carriesAlong?.(object));
  }

  listenerAdded(events: GameplayEvents): void {
    if (!this.isDisposed) for (const hooks of this.hooks) hooks.listenerAdded?.(events);
  }

  /** Works in whatever has changed. With nothing changed, it only makes a few comparisons. */
  update(inFrame = false): void {
    const { graph, roomMotion, hooks } = this;
    if (this.isUpdating || this.isDisposed) return;
    this.isUpdating = true;
    try {
      const mustRead = this.queue.poll();
      if ((mustRead || graph.isDirty) && !inFrame) this.refreshMatrices();
      if (mustRead) this.queue.read();
      for (let i = 0; i < hooks.length; i++) hooks[i].beforeCommit?.();
      if (roomMotion.hasPending && roomMotion.flush()) this.meshWatch.checkRoomlessStatics();
      if (graph.isDirty) {
        roomMotion.watchDirtyMovers();
        runToEnd(graph.sync());
      }
      this.world.commit();
      this.tracker.keepPlaces();
      if (this.linked.length > 0) graph.portals.foldTwins(this.linked.splice(0));
      for (let i = 0; i < hooks.length; i++) hooks[i].afterCommit?.();
    } finally {
      this.positions.clear();
      this.isUpdating = false;
    }
  }

  /** Looks for what has moved, and then updates. Matrices are only sure to be fresh inside a camera's pass. */
  prepareView(): void {
    const frame = this.scene.getFrameId();
    const { meshWatch, roomMotion } = this;
    meshWatch.beginPass();
    roomMotion.poll();
    if (this.needsReview) {
      this.needsReview = false;
      this.update(true);
      meshWatch.findWallLayer();
      meshWatch.reviewAll();
    }
    if (frame !== this.sweptFrame) {
      this.sweptFrame = frame;
      roomMotion.sweep(this.settings.sweepBudget);
      meshWatch.sweep();
    }
    meshWatch.roamers.follow();
    this.update(true);
  }

  /** Lets the features set up a camera's view. Other passes draw lists of their own, and use no occluders. */
  configureView(view: CameraView): CameraView {
    for (let i = 0; i < this.hooks.length; i++) this.hooks[i].beforeCull?.(view);
    return view;
  }

  /**
   * Culls a view as the meshes are drawn just now: what it gathers is checked, and it is culled again if anything has changed.
   * With `from`, it starts in those rooms wherever its eye is. */
  cull(view: CameraView, from?: HandleList, viewProjection: Mat4 = view.viewProjection): CullResult {
    const { world, roomMotion, meshWatch, graph } = this;
    const { walls } = this.tracker;
    walls.view = view;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const result = from ? world.cullFrom(from, viewProjection, view) : world.cull(viewProjection, view);
      meshWatch.roamers.dropSleepers(world.parts.culler.objects);
      roomMotion.checkVisible(result.rooms);
      const hasChanged =
        roomMotion.hasPending || graph.isDirty || meshWatch.checkView(result, from ? null : view.position);
      if (hasChanged) this.update(true);
      else if (result.startRooms.length === 0 || !walls.check(result.objects)) return result;
    }
    return world.cullFrom(NO_ROOMS_LIST, viewProjection, view);
  }

  /** Babylon keeps a matrix for a whole render id, even if the node has been moved since. */
  refreshMatrices(): void {
    this.scene.incrementRenderId();
  }

  dispose(): void {
    this.isDisposed = true;
    if (levels.get(this.scene) === this) levels.delete(this.scene);
    this.unsubscribe();
    this.meshWatch.roamers.dispose();
    this.tracker.markers.restoreAll();
    for (const item of [...this.graph.rooms.values(), ...this.graph.portals.byNode.values()])
      item._handle = -1;
    for (const hooks of this.hooks) hooks.dispose?.();
  }

  private roomBuilt(room: Room): void {
    this.checks.invalidate(room);
    this.roomChanged(room);
    this.changeCount++;
  }

  private remove(node: Node): void {
    this.detach(node);
    this.queue.forget(node);
    this.reader.forget(node);
    if (isMesh(node)) this.tracker.forget(node);
    if (isMesh(node)) this.meshWatch.roamers.forget(node);
    for (const hooks of this.hooks) hooks.nodeRemoved?.(node);
  }

  private detach(node: Node): void {
    this.checks.forget(node);
    this.graph.detach(node);
  }
}
