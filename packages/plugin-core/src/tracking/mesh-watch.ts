import type { Animatable } from "@babylonjs/core/Animations/animatable.core.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { prefetch, releaseInstanceLists } from "../babylon/babylon-internals.js";
import type { DiagnosticLog } from "../babylon/diagnostic-log.js";
import { depthLayerOf } from "../babylon/material-facts.js";
import { movesNode, whyNeverCulled, whyNotCulledNow } from "../babylon/mesh-policy.js";
import { nearest, sourceOf } from "../babylon/nodes.js";
import type { ManagerSettings, RoomGraph } from "../rooms/room-graph.js";
import { grown, IntList } from "../util/int-list.js";
import { Marks } from "../util/marks.js";
import type { CullResult } from "../world/cull/culler.js";
import type { HandleList } from "../world/model/handle-list.js";
import { Surroundings } from "../world/model/surroundings.js";
import type { MeshTracker } from "./mesh-tracker.js";
import { RoamerWatch } from "./roamer-watch.js";
import type { RoomMotion } from "./room-motion.js";
import { findWallLayer } from "./wall-layer.js";

/** A marker or an empty slot costs this share of a mesh in the sweep, so that a long run of them does not make a frame long. */
const EMPTY_SLOTS_PER_MESH = 8;
/** Finding the walls' layer visits every mesh, so it is done at most once in this many frames. */
const LAYER_SEARCH_INTERVAL = 30;
/** A mesh that came after conversion is seldom a wall, so it pays for this many meshes of that search, and no more. */
const SEARCHED_PER_LATE_MESH = 16;
/** A static mesh that changes its shape twice within this many frames roams. */
const RESHAPE_INTERVAL = 60;
const PREFETCHED_AT_ONCE = 64;
const MOVED =
  'was static but has moved, and now roams. Mark it with setPortalMode(mesh, "roaming") or the extra "portal_mode", so that it is never missed.';

/** What a watch asks of its level. */
export interface MotionHost {
  readonly scene: Scene;
  readonly settings: ManagerSettings;
  readonly graph: RoomGraph;
  readonly tracker: MeshTracker;
  readonly roomMotion: RoomMotion;
  readonly queue: { reread(node: Node): void; isInScope(node: Node): boolean };
  readonly log: DiagnosticLog;
  /** For a static object that has moved: true if that was with its whole level, and it has been moved in the world. */
  carriesAlong(object: number): boolean;
}

/**
 * Notices changes to meshes, for most of which Babylon has no event. What a view gathers, and what is around the camera, is
 * checked on every frame. A sweep checks a fixed number of the rest.
 */
export class MeshWatch {
  readonly roamers: RoamerWatch;
  private readonly surroundings: Surroundings;
  /** The meshes that failed a quick check. They are dealt with afterwards, as that changes the lists being checked. */
  readonly suspects = new Set<AbstractMesh>();
  /** The objects that have been checked since the last `beginPass`. */
  private readonly checked = new Marks();
  private readonly reshapedAt = new WeakMap<AbstractMesh, number>();
  private readonly box = new Float64Array(6);
  private readonly batch = new IntList();
  private readonly chunk: AbstractMesh[] = [];
  /** Per room, the last frame in which a view started there. */
  private startedAt = new Int32Array(0);
  /** Holds what `prefetch` read, so that the compiler does not drop the reads. */
  private readonly prefetched = new Int32Array(1);
  private sweepCursor = 0;
  /** The depth layer that each mesh outside the walls' layer was last seen in. */
  private readonly otherLayers = new WeakMap<AbstractMesh, number>();
  /** The walls' layer is searched for again once this exceeds the number of meshes. */
  private layerDoubt = 0;
  private layerSearchedAt = 0;
  private readonly knownAnimatables = new WeakSet<Animatable>();
  private lastAnimatable: Animatable | undefined;

  constructor(private readonly host: MotionHost) {
    const { scene, tracker, graph } = host;
    this.surroundings = new Surroundings(graph.world.parts.store);
    this.roamers = new RoamerWatch(scene, tracker, graph.world, (mesh) => this.suspects.add(mesh));
  }

  /** The app may have changed anything since the last pass. */
  beginPass(): void {
    this.checked.reset(this.host.tracker.slots.slotOfObject.length);
    this.host.tracker.effects.update();
  }

  sweep(): void {
    const { tracker, scene, settings } = this.host;
    const { meshes, objects } = tracker.slots;
    const { batch } = this;
    this.noticeAnimations();
    let budget = Math.min(settings.sweepBudget, meshes.length) * EMPTY_SLOTS_PER_MESH;
    batch.length = 0;
    for (let left = meshes.length; budget > 0 && left > 0; left--) {
      const slot = (this.sweepCursor = this.sweepCursor + 1 < meshes.length ? this.sweepCursor + 1 : 0);
      const isUnmanaged = objects[slot] < 0 && meshes[slot] !== null && tracker.unmanaged.has(meshes[slot]);
      const isAwake = objects[slot] >= 0 && !tracker.asleep[objects[slot]];
      if (isAwake) batch.push(objects[slot]);
      else if (isUnmanaged) this.checkUnmanaged(meshes[slot]!);
      budget -= isAwake || isUnmanaged ? EMPTY_SLOTS_PER_MESH : 1;
    }
    this.checkObjects(batch);
    for (let i = 0; scene.objectRenderers.length > 0 && i < batch.length; i++) {
      const mesh = tracker.slots.meshOf(batch.data[i]);
      if (mesh.isAnInstance) releaseInstanceLists(sourceOf(mesh));
    }
    this.review();
    if (
      this.layerDoubt <= tracker.slots.size ||
      scene.getFrameId() - this.layerSearchedAt < LAYER_SEARCH_INTERVAL
    )
      return;
    if (this.findWallLayer()) this.reviewAll();
  }

  /** Checks what a view has gathered, and with `eye`, all that is around its start; true if anything had changed. */
  checkView(
    { objects, startRooms }: Pick<CullResult, "objects" | "startRooms">,
    eye: Float64Array | null,
  ): boolean {
    this.checkObjects(objects);
    if (eye)
      this.checkObjects(this.surroundings.staticsAround(startRooms, eye), this.hasStayedIn(startRooms));
    return this.review();
  }

  /** Whatever moved a room has most likely taken along the meshes beside it that are below no room. */
  checkRoomlessStatics(): void {
    const { roomlessStatics, slots, snapshots } = this.host.tracker;
    for (const object of roomlessStatics.items)
      if (snapshots.mayHaveMoved(object, slots.meshOf(object))) this.suspects.add(slots.meshOf(object));
    this.review();
  }

  /** Looks at all that decides the mode of every mesh. */
  reviewAll(): void {
    for (const mesh of this.host.tracker.slots.meshes) if (mesh) this.reviewMesh(mesh);
  }

  /** True if the walls' depth layer has changed. */
  findWallLayer(): boolean {
    const { tracker, graph, scene, queue } = this.host;
    const before = tracker.wallLayer;
    const drawn = scene.meshes.filter((mesh) => !tracker.isNeverDrawn(mesh) && queue.isInScope(mesh));
    tracker.wallLayer = findWallLayer(drawn, (mesh) => nearest(graph.rooms, mesh) !== undefined);
    this.layerSearchedAt = scene.getFrameId();
    this.layerDoubt = 0;
    return tracker.wallLayer !== before;
  }

  /** For a new WebGL context, in which every buffer is a new one with the same contents. */
  acceptNewBuffers(): void {
    const { slots, snapshots } = this.host.tracker;
    slots.meshes.forEach((mesh, slot) => {
      if (mesh && slots.objects[slot] >= 0) snapshots.takeShape(slots.objects[slot], mesh);
    });
  }

  /**
   * Only then is all around the camera checked in full, and not just for moves: the meshes of a room that it has just
   * entered are not in the CPU's cache, and with no room there are too many.
   */
  private hasStayedIn({ data, length }: HandleList): boolean {
    if (length === 0) return false;
    const frame = this.host.scene.getFrameId();
    this.startedAt = grown(this.startedAt, data[0] + 1);
    const last = this.startedAt[data[0]];
    this.startedAt[data[0]] = frame;
    return last >= frame - 1;
  }

  /** Without `isFull`, it only looks for moves. */
  private checkObjects({ data, length }: HandleList, isFull = true): void {
    const { slots, snapshots } = this.host.tracker;
    const { chunk } = this;
    for (let start = 0; start < length; start += PREFETCHED_AT_ONCE) {
      const count = Math.min(PREFETCHED_AT_ONCE, length - start);
      for (let i = 0; i < count; i++) chunk[i] = slots.meshOf(data[start + i]);
      this.prefetched[0] = prefetch(chunk, count, isFull);
      for (let i = 0; i < count; i++)
        if (isFull || snapshots.mayHaveMoved(data[start + i], chunk[i]))
          this.check(data[start + i], chunk[i]);
    }
  }

  private check(object: number, mesh: AbstractMesh): void {
    if (!this.checked.add(object)) return;
    const { tracker } = this.host;
    this.checkLayer(mesh);
    const { snapshots } = tracker;
    const isUnchanged =
      !tracker.isStatic(object) ||
      (!snapshots.mayHaveMoved(object, mesh) && !snapshots.hasChangedShape(object, mesh));
    if (whyNotCulledNow(mesh, tracker) !== null || !(isUnchanged || this.isUnchangedAfterAll(object, mesh)))
      this.suspects.add(mesh);
    else if (mesh.physicsBody && tracker.decideMode(mesh) !== tracker.modeOf(mesh)) this.suspects.add(mesh);
  }

  /** A matrix that is computed again looks changed though nothing moved. An app may force that on every frame. */
  private isUnchangedAfterAll(object: number, mesh: AbstractMesh): boolean {
    const { tracker, graph } = this.host;
    const { snapshots } = tracker;
    if (
      snapshots.hasChangedShape(object, mesh) ||
      snapshots.hasTurned(object, mesh) ||
      mesh.billboardMode !== 0
    )
      return false;
    if (!tracker.measure(object, this.box) || !graph.world.isObjectAt(object, this.box)) return false;
    snapshots.takeMotionKey(object, mesh);
    return true;
  }

  private checkLayer(mesh: AbstractMesh): void {
    const layer = depthLayerOf(mesh);
    if (layer === this.host.tracker.wallLayer || layer === this.otherLayers.get(mesh)) return;
    this.otherLayers.set(mesh, layer);
    this.layerDoubt += this.host.tracker.lateMeshes.has(mesh) ? SEARCHED_PER_LATE_MESH : Infinity;
  }

  private checkUnmanaged(mesh: AbstractMesh): void {
    const { tracker, queue } = this.host;
    this.checkLayer(mesh);
    if (
      mesh.isEnabled() &&
      whyNeverCulled(mesh, tracker) === null &&
      queue.isInScope(mesh) &&
      tracker.decideMode(mesh) !== "ignore"
    )
      this.suspects.add(mesh);
  }

  /** True if there was anything to deal with. */
  private review(): boolean {
    if (this.suspects.size === 0) return false;
    const suspects = [...this.suspects];
    this.suspects.clear();
    for (const mesh of suspects) if (this.host.tracker.slots.has(mesh)) this.reviewMesh(mesh);
    return true;
  }

  private reviewMesh(mesh: AbstractMesh): void {
    const { tracker, queue, roomMotion } = this.host;
    if (tracker.isNeverDrawn(mesh) || !queue.isInScope(mesh)) return;
    const object = tracker.slots.objectOf(mesh);
    if (object < 0 && !mesh.isEnabled()) return;
    const room = object >= 0 && tracker.isStatic(object) ? tracker.homeOf(object) : undefined;
    if (room) roomMotion.check(room);
    // The room's meshes are measured again when it is moved.
    if (room && roomMotion.isPending(room)) return;
    if (tracker.decideMode(mesh) !== tracker.modeOf(mesh)) return tracker.track(mesh);
    if (object < 0 || !tracker.isStatic(object) || this.isUnchangedAfterAll(object, mesh)) return;
    if (tracker.snapshots.hasChangedShape(object, mesh)) this.reshape(mesh);
    else if (!this.host.carriesAlong(object)) this.promote(mesh);
  }

  private reshape(mesh: AbstractMesh): void {
    const { tracker, scene } = this.host;
    if (scene.getFrameId() - (this.reshapedAt.get(mesh) ?? -Infinity) < RESHAPE_INTERVAL)
      tracker.movedStatics.add(mesh);
    this.reshapedAt.set(mesh, scene.getFrameId());
    tracker.track(mesh, true);
  }

  /** A late mesh that had settled was never said to be static, so its move is no fault. */
  private promote(mesh: AbstractMesh): void {
    const { tracker, log } = this.host;
    tracker.movedStatics.add(mesh);
    if (!tracker.lateMeshes.has(mesh)) tracker.findings.resetFor(mesh)("static-moved", MOVED);
    tracker.track(mesh);
    for (const finding of tracker.findings.about(mesh)) log.announce(finding);
  }

  /** New animations are appended, so nothing has started while the last one is the same. */
  private noticeAnimations(): void {
    const { animatables } = this.host.scene;
    const last = animatables.length > 0 ? animatables[animatables.length - 1] : undefined;
    if (last === this.lastAnimatable) return;
    this.lastAnimatable = last;
    const { animated } = this.host.tracker;
    for (const animatable of animatables) {
      if (this.knownAnimatables.has(animatable)) continue;
      this.knownAnimatables.add(animatable);
      const target = animatable.target as Node | null;
      if (typeof target?.getChildren !== "function" || animated.has(target)) continue;
      if (!animatable.getAnimations().some(({ animation }) => movesNode(animation))) continue;
      animated.add(target);
      this.host.queue.reread(target);
    }
  }
}
