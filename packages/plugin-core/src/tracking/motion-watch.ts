import type { Animatable } from "@babylonjs/core/Animations/animatable.core.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { releaseInstanceLists } from "../babylon/babylon-internals.js";
import type { DiagnosticLog } from "../babylon/diagnostic-log.js";
import { mayNeedAnotherMode, movesNode } from "../babylon/mesh-policy.js";
import { sourceOf } from "../babylon/nodes.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { HandleList } from "../world/model/handle-list.js";
import type { MeshTracker } from "./mesh-tracker.js";
import type { RoomMotion } from "./room-motion.js";

/** Statics whose matrices are looked at on each frame: enough to go round 500 in under 30 frames. */
const SWEEP_BUDGET = 18;
/** A slot with no object costs a little too, so that a long run of them does not make a frame long. */
const MESH_COST = 8;
const EMPTY_SLOT_COST = 1;
/** The same for statics below no room, and for those just drawn. */
const SUSPECT_BUDGET = 16;
/** Frames between looks at all that decides one mesh's mode, which costs far more than its matrix. */
const REVIEW_INTERVAL = 4;

/** What a watch asks of its level. */
export interface MotionHost {
  readonly scene: Scene;
  readonly graph: RoomGraph;
  readonly tracker: MeshTracker;
  readonly roomMotion: RoomMotion;
  readonly queue: { reread(node: Node): void; isInScope(node: Node): boolean };
  readonly log: DiagnosticLog;
}

/** Babylon has no event for a move. Roamers are measured on every frame, and a fixed few of the statics. */
export class MotionWatch {
  private readonly box = new Float64Array(6);
  private sweepCursor = 0;
  private roomlessCursor = 0;
  private drawnCursor = 0;
  private reviewCursor = 0;
  private framesToReview = 0;
  private readonly knownAnimatables = new WeakSet<Animatable>();
  private lastAnimatable: Animatable | undefined;

  constructor(private readonly host: MotionHost) {}

  followRoamers(): void {
    const { tracker, graph } = this.host;
    const roamers = tracker.roamers.items;
    for (let i = roamers.length - 1; i >= 0; i--) {
      if (tracker.measure(roamers[i], this.box)) graph.world.moveObject(roamers[i], this.box);
      else tracker.track(tracker.slots.meshOf(roamers[i]));
    }
  }

  sweep(): void {
    const { tracker, scene } = this.host;
    const { slots } = tracker;
    const roomlessStatics = tracker.roomlessStatics.items;
    this.noticeAnimations();
    for (let n = Math.min(SUSPECT_BUDGET, roomlessStatics.length); n > 0 && roomlessStatics.length > 0; n--) {
      this.roomlessCursor = (this.roomlessCursor + 1) % roomlessStatics.length;
      this.checkStatic(roomlessStatics[this.roomlessCursor]);
    }

    const hasTargets = scene.objectRenderers.length > 0;
    for (let budget = SWEEP_BUDGET * MESH_COST, left = slots.meshes.length; budget > 0 && left > 0; left--) {
      this.sweepCursor = (this.sweepCursor + 1) % slots.meshes.length;
      const object = slots.objects[this.sweepCursor];
      budget -= object < 0 ? EMPTY_SLOT_COST : MESH_COST;
      if (object < 0) continue;
      const mesh = slots.meshes[this.sweepCursor]!;
      if (hasTargets && mesh.isAnInstance) releaseInstanceLists(sourceOf(mesh));
      if (mayNeedAnotherMode(mesh)) this.review(mesh);
      else if (tracker.isStatic(object)) this.checkStatic(object);
    }

    if (--this.framesToReview > 0 || slots.meshes.length === 0) return;
    this.framesToReview = REVIEW_INTERVAL;
    this.reviewCursor = (this.reviewCursor + 1) % slots.meshes.length;
    this.review(slots.meshes[this.reviewCursor]);
  }

  /** A static that is on view is usually the one that gets pushed, and Babylon is about to read its matrix anyway. */
  checkDrawn({ data, length }: HandleList): void {
    const { tracker } = this.host;
    for (let n = Math.min(SUSPECT_BUDGET, length); n > 0; n--) {
      this.drawnCursor = (this.drawnCursor + 1) % length;
      if (tracker.isStatic(data[this.drawnCursor])) this.checkStatic(data[this.drawnCursor]);
    }
  }

  /** Whatever moved a room has most likely taken along the meshes beside it that are below no room. */
  checkRoomlessStatics(): void {
    const roomlessStatics = this.host.tracker.roomlessStatics.items;
    for (let i = roomlessStatics.length - 1; i >= 0; i--) this.checkStatic(roomlessStatics[i]);
  }

  /** Catches what was set up between conversion and the first frame: actions, bodies, animations, moves. */
  reviewAll(): void {
    for (const mesh of this.host.tracker.slots.meshes) this.review(mesh);
  }

  private review(mesh: AbstractMesh | null): void {
    const { tracker } = this.host;
    if (!mesh || tracker.isNeverDrawn(mesh) || !this.host.queue.isInScope(mesh)) return;
    const object = tracker.slots.objectOf(mesh);
    if (object < 0 && !mesh.isEnabled()) return;
    if (tracker.decideMode(mesh) !== tracker.modeOf(mesh)) return tracker.track(mesh);
    if (object < 0 || !tracker.isStatic(object)) return;
    tracker.noteLayer(object, mesh);
    this.compareBounds(object, mesh);
  }

  private checkStatic(object: number): void {
    const { tracker } = this.host;
    const mesh = tracker.slots.meshOf(object);
    if ((mesh.computeWorldMatrix().updateFlag | 0) !== tracker.updateFlags[object])
      this.compareBounds(object, mesh);
  }

  /** A forced computation changes the flag though nothing moved. */
  private compareBounds(object: number, mesh: AbstractMesh): void {
    const { tracker, graph, roomMotion } = this.host;
    const room = tracker.homeOf(object);
    if (room) roomMotion.check(room);
    if (room && roomMotion.isPending(room)) return;
    tracker.updateFlags[object] = mesh.computeWorldMatrix().updateFlag;
    if (tracker.measure(object, this.box) && graph.world.isObjectAt(object, this.box)) return;
    tracker.movedStatics.add(mesh);
    const mend =
      'Mark it with setPortalMode(mesh, "roaming") or the extra "portal_mode", so that it is never missed.';
    tracker.findings.resetFor(mesh)("static-moved", `was static but has moved, and now roams. ${mend}`);
    tracker.track(mesh);
    for (const finding of tracker.findings.about(mesh)) this.host.log.announce(finding);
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
