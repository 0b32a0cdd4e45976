import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { GameplayMonitor } from "../features/gameplay/gameplay-monitor.js";
import { DiagnosticList, type Finding } from "../format/diagnostics.js";
import type { NamingRule } from "../format/names.js";
import { BAKED_PROPERTIES, keysOf, NODE_PROPERTIES, PORTAL_PROPERTIES } from "../format/properties.js";
import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import { World } from "../world/world.js";
import { Arrivals } from "../tracking/arrivals.js";
import { BranchReader } from "./branch-reader.js";
import { LevelChecks } from "../rooms/level-checks.js";
import { MeshTracker } from "../tracking/mesh-tracker.js";
import { MotionWatch, type MotionHost } from "../tracking/motion-watch.js";
import { onNodeSettingsChanged } from "../babylon/node-options.js";
import { isMesh, nearest, walk } from "../babylon/nodes.js";
import type { Portal } from "../rooms/portal.js";
import { RoomGraph, type GraphHost, type ManagerSettings } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { RoomMotion } from "../tracking/room-motion.js";
import { levels } from "../babylon/merged-meshes.js";

/** The options that cannot be changed later. */
export interface LevelSetup {
  readonly naming: NamingRule;
  readonly useWebAssembly: boolean;
}

/** A scene's nodes mirrored in a world, from a conversion until it is cleared. */
export class Level implements GraphHost, MotionHost {
  readonly world: World;
  readonly graph = new RoomGraph(this);
  readonly occlusion: LevelOcclusion = new LevelOcclusion(this);
  readonly tracker: MeshTracker = new MeshTracker(this.graph, (mesh) => this.occlusion.baked.attach(mesh));
  readonly roomMotion = new RoomMotion(this.graph, this.tracker);
  readonly motion = new MotionWatch(this);

  isDisposed = false;
  settingsRevision = 0;
  /** Told of each room whose shape, place or portals change, and of each mesh that leaves. */
  onRoomChanged: ((room: Room) => void) | null = null;
  onMeshRemoved: ((mesh: AbstractMesh) => void) | null = null;

  private readonly checks = new LevelChecks(this.graph);
  readonly reader: BranchReader;
  private readonly arrivals: Arrivals;
  /** The branches converted, or null for the whole scene. */
  private scope: Set<Node> | null = new Set();
  private readonly toReread = new Set<Node>();
  private readonly toConvert = new Set<Node>();
  private linked: Portal[] = [];
  private readonly unsubscribe: () => void;
  private isUpdating = false;
  private needsReview = false;
  private pvsFrame = -1;
  private buildCount = 0;
  private sweptFrame = -1;

  constructor(
    readonly scene: Scene,
    public settings: ManagerSettings,
    readonly setup: LevelSetup,
    readonly gameplay: GameplayMonitor,
    private readonly onFinding: (finding: Finding<Node>) => void,
  ) {
    const { naming, useWebAssembly } = setup;
    levels.set(scene, this);
    this.world = new World({
      surfaceOf: (object) => this.tracker.surfaceOf(object),
      useWebAssembly,
      confirmSurface: (object) => this.occlusion.confirm(object),
      onPortalLinked: (handle) => this.linked.push(this.graph.portals.byHandle[handle]!),
      onRoomBuilt: (handle) => {
        this.checks.invalidate(this.graph.roomByHandle(handle));
        this.onRoomChanged?.(this.graph.roomByHandle(handle));
        this.buildCount++;
      },
    });
    this.reader = new BranchReader(this.graph, this.tracker, this.occlusion, naming, (node) =>
      this.detach(node),
    );
    this.arrivals = new Arrivals(scene, this.tracker);
    this.applySettings(settings);
    this.arrivals.poll();
    this.arrivals.clear();

    const observers = [
      scene.onMeshRemovedObservable.add((mesh) => this.remove(mesh)),
      scene.onTransformNodeRemovedObservable.add((node) => this.remove(node)),
      scene.onNewTransformNodeAddedObservable.add((node) => this.arrivals.add(node)),
      onNodeSettingsChanged(scene).add((node) => this.reread(node)),
    ];
    this.unsubscribe = () => observers.forEach((observer) => observer.remove(true));
  }

  /** Changes whenever anything about the rooms and portals does. */
  get revision(): number {
    return (
      this.graph.version +
      this.graph.portals.switchCount +
      this.buildCount +
      this.occlusion.version +
      this.settingsRevision +
      this.roomMotion.moveCount
    );
  }

  /** What is left of this frame's time for the PVS: all of it for the first to ask, and then none. */
  takePvsBudget(): number {
    const isFirst = this.pvsFrame !== this.scene.getFrameId();
    this.pvsFrame = this.scene.getFrameId();
    return isFirst ? this.settings.pvsBudgetMs : 0;
  }

  get findings(): Finding<Node>[] {
    this.update();
    const { reader, graph, tracker } = this;
    const lists = [
      reader.nameFindings,
      reader.extrasFindings,
      reader.mergeFindings,
      reader.bakedPvs.findings,
      graph.findings,
      graph.portals.findings,
    ];
    const { placed, baked } = this.occlusion;
    return DiagnosticList.merge(
      ...lists,
      this.checks.run(),
      tracker.findings,
      placed.findings,
      baked.findings,
    );
  }

  applySettings(settings: ManagerSettings): void {
    const { graph, world, settings: before } = this;
    this.settings = settings;
    this.settingsRevision++;
    world.pvsMode = settings.pvsMode;
    world.maxOccluders = settings.maxOccluders;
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
  convert(root: Node | null): void {
    this.refreshMatrices();
    this.arrivals.poll();
    if (root) this.scope?.add(root);
    else this.scope = null;
    this.readAsStatic(root ? [root] : rootsOf(this.scene));
    if (!root) this.tracker.slots.trim();
    this.needsReview = true;
  }

  /** Gives a node the role that was just written to its extras. Its branch is read later, once it has been filled. */
  author(node: Node): void {
    this.scope?.add(node);
    this.reader.readOne(node);
    this.toConvert.add(node);
  }

  /** Takes in changes to some of a node's extras, reading no more than they can affect. */
  settingsChanged(node: Node, keys: readonly string[]): void {
    const { graph } = this;
    const portal = graph.portals.byNode.get(node);
    if (portal && keys.includes(PORTAL_PROPERTIES.linkedRoom.key)) portal._assignedTarget = null;
    if (portal && keys.includes(PORTAL_PROPERTIES.sourceRoom.key)) portal._assignedRoom = null;
    const inherited = keysOf(NODE_PROPERTIES);
    if (keys.some((key) => inherited.has(key) && (!portal || key === NODE_PROPERTIES.role.key)))
      this.reread(node);
    else if (
      [graph.portals.byNode, graph.rooms, graph.groups.byNode, this.occlusion.placed.byNode].some((nodes) =>
        nodes.has(node),
      )
    )
      this.reader.readOne(node);
    if (keys.includes(BAKED_PROPERTIES.pvs.key)) this.reader.bakedPvs.note(node);
    if (keys.includes(BAKED_PROPERTIES.occluders.key)) {
      this.refreshMatrices();
      this.update();
      this.occlusion.readBaked(node, true);
    }
    for (const room of graph.groups.byNode.get(node)?._rooms ?? []) graph.markRoomDirty(room);
  }

  /** For meshes that have just been merged, or are drawn again. */
  retrack(meshes: readonly AbstractMesh[]): void {
    const { tracker } = this;
    this.refreshMatrices();
    for (const mesh of meshes) if (tracker.slots.has(mesh) && this.isInScope(mesh)) tracker.track(mesh);
    this.update();
  }

  reread(node: Node): void {
    this.toReread.add(node);
  }

  isInScope(node: Node): boolean {
    const { scope } = this;
    for (let above: Node | null = node; scope && above; above = above.parent)
      if (scope.has(above)) return true;
    return scope === null;
  }

  announce(mesh: AbstractMesh): void {
    this.tracker.findings.about(mesh).forEach(this.onFinding);
  }

  meshOf(object: number): AbstractMesh {
    return this.tracker.slots.meshOf(object);
  }

  hullMeshesAmong(meshes: AbstractMesh[]): AbstractMesh[] {
    return this.tracker.hullMeshesAmong(meshes);
  }

  /** Works in whatever has changed. With nothing changed, it only makes a few comparisons. */
  update(inFrame = false): void {
    const { graph, roomMotion } = this;
    if (this.isUpdating || this.isDisposed) return;
    this.isUpdating = true;
    try {
      const mustRead = this.arrivals.poll() || this.toReread.size + this.toConvert.size > 0;
      const isStale = mustRead || graph.dirtyRooms.size + graph.dirtyPortals.size > 0;
      if (isStale && !inFrame) this.refreshMatrices();
      if (mustRead) this.readChangedBranches();
      this.occlusion.placed.sync();
      if (roomMotion.hasPending) {
        roomMotion.flush();
        this.motion.checkRoomlessStatics();
      }
      if (graph.dirtyRooms.size + graph.dirtyPortals.size > 0) {
        roomMotion.watchDirtyMovers();
        graph.sync();
      }
      this.world.commit();
      if (this.linked.length > 0) graph.portals.foldTwins(this.linked.splice(0));
      this.reader.bakedPvs.loadInto(this.world.pvs);
    } finally {
      this.isUpdating = false;
    }
  }

  /** Looks for what has moved, and then updates. Matrices are only sure to be fresh inside a camera's pass. */
  prepareView(): void {
    const frame = this.scene.getFrameId();
    this.roomMotion.poll();
    if (frame !== this.sweptFrame) {
      this.sweptFrame = frame;
      this.roomMotion.sweep();
      this.motion.sweep();
    }
    if (this.needsReview) {
      this.needsReview = false;
      this.update(true);
      this.motion.reviewAll();
    }
    this.motion.followRoamers();
    this.update(true);
  }

  dispose(): void {
    this.isDisposed = true;
    if (levels.get(this.scene) === this) levels.delete(this.scene);
    this.unsubscribe();
    this.tracker.markers.restoreAll();
    for (const item of [...this.graph.rooms.values(), ...this.graph.portals.byNode.values()])
      item._handle = -1;
  }

  /** Babylon keeps a matrix for a whole render id, even if the node has been moved since. */
  private refreshMatrices(): void {
    this.scene.incrementRenderId();
  }

  private readAsStatic(roots: readonly Node[]): void {
    const { tracker, arrivals } = this;
    for (const branch of roots) {
      walk(branch, (node) => {
        arrivals.forget(node);
        this.toConvert.delete(node);
        tracker.findings.forget(node);
        if (isMesh(node)) tracker.restless.delete(node);
      });
    }
    this.reader.read(roots, false);
  }

  private readChangedBranches(): void {
    if (this.toConvert.size > 0) this.readAsStatic(takeRoots(this.toConvert));
    const arrived = this.arrivals.take().filter((node) => this.isInScope(node));
    if (arrived.length > 0) this.reader.read(arrived, true);
    const scoped = (node: Node): Node[] =>
      this.isInScope(node) ? [node] : node.getChildren().flatMap(scoped);
    if (this.toReread.size > 0) this.reader.read(takeRoots(this.toReread).flatMap(scoped), false);
  }

  private remove(node: Node): void {
    this.detach(node);
    this.arrivals.forget(node);
    this.toReread.delete(node);
    this.toConvert.delete(node);
    this.reader.forget(node);
    this.occlusion.baked.forget(node);
    if (isMesh(node)) this.tracker.forget(node);
    if (isMesh(node)) this.onMeshRemoved?.(node);
    if (node.isDisposed()) this.scope?.delete(node);
  }

  private detach(node: Node): void {
    this.checks.forget(node);
    const owner = this.graph.bounds.has(node) ? nearest(this.graph.rooms, node) : undefined;
    if (owner) this.graph.markRoomDirty(owner);
    this.graph.detach(node);
    this.occlusion.placed.detach(node);
  }
}

/** A mesh whose parent has been taken out of the scene is still drawn, yet is below none of the scene's roots. */
function rootsOf(scene: Scene): Node[] {
  const roots = new Set<Node>();
  for (let node of [...scene.meshes, ...scene.transformNodes] as Node[]) {
    while (node.parent) node = node.parent;
    roots.add(node);
  }
  return [...roots].sort((a, b) => a.uniqueId - b.uniqueId);
}

/** Empties a set of nodes, and gives those that are below none of the others. */
function takeRoots(nodes: Set<Node>): Node[] {
  const members = { get: (node: Node) => (nodes.has(node) ? node : undefined) };
  const roots = [...nodes].filter((node) => !node.isDisposed() && !nearest(members, node.parent));
  nodes.clear();
  return roots;
}
