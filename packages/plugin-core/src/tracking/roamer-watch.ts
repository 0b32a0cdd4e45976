import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Observable, Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { isShown } from "../babylon/mesh-geometry.js";
import { changesEveryFrame } from "../babylon/mesh-policy.js";
import { sourceOf } from "../babylon/nodes.js";
import type { IntList } from "../util/int-list.js";
import type { WorldCore } from "../world/world-core.js";
import type { MeshTracker } from "./mesh-tracker.js";

/** A late mesh that stands still for this many frames becomes static. */
const FRAMES_TO_SETTLE = 120;
/** Making a mesh static costs far more than looking at it, so a frame settles only this many. */
const SETTLED_PER_FRAME = 32;

/** Follows the roaming meshes, at no more cost than Babylon has for them. */
export class RoamerWatch {
  /** For the objects of late meshes, the last frame in which they moved or were hidden. */
  private readonly lastActive = new Map<number, number>();
  /** Disabled meshes, which are not looked at until Babylon says that they are enabled. */
  private readonly sleepers = new Map<AbstractMesh, Observer<boolean>>();
  private readonly box = new Float64Array(6);

  constructor(
    private readonly scene: Scene,
    private readonly tracker: MeshTracker,
    private readonly world: WorldCore,
    private readonly onEnabled: (mesh: AbstractMesh) => void,
  ) {}

  /** For a mesh that has just been given an object. */
  meshTracked(mesh: AbstractMesh): void {
    const object = this.tracker.slots.objectOf(mesh);
    if (this.tracker.lateMeshes.has(mesh)) this.lastActive.set(object, this.scene.getFrameId());
    else this.lastActive.delete(object);
    if (!mesh.isEnabled()) this.sleep(mesh, object);
  }

  follow(): void {
    const { tracker, lastActive } = this;
    const { snapshots, slots } = tracker;
    const roamers = tracker.roamers.items;
    const frame = this.scene.getFrameId();
    let settleBudget = SETTLED_PER_FRAME;
    for (let i = roamers.length - 1; i >= 0; i--) {
      const object = roamers[i];
      const mesh = slots.meshOf(object);
      if (!mesh.isEnabled()) {
        this.sleep(mesh, object);
      } else if (
        changesEveryFrame(sourceOf(mesh)) ||
        snapshots.mayHaveMoved(object, mesh) ||
        snapshots.hasChangedShape(object, mesh)
      ) {
        this.measure(object, mesh);
      } else if (settleBudget > 0 && frame - (lastActive.get(object) ?? frame) > FRAMES_TO_SETTLE) {
        if (this.settle(object, mesh)) settleBudget--;
      }
    }
  }

  /** Takes the disabled roamers out of what a view has gathered. */
  dropSleepers(objects: IntList): void {
    const { tracker } = this;
    if (this.sleepers.size === 0) return;
    let count = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects.data[i];
      if (!tracker.asleep[object] || tracker.isStatic(object)) objects.data[count++] = object;
    }
    objects.length = count;
  }

  forget(mesh: AbstractMesh): void {
    this.sleepers.get(mesh)?.remove(true);
    this.sleepers.delete(mesh);
  }

  dispose(): void {
    for (const mesh of this.sleepers.keys()) this.forget(mesh);
  }

  /** Babylon poses a skeleton only if the mesh's unposed box is in the frustum. Any other is left to it, and not posed here. */
  private measure(object: number, mesh: AbstractMesh): void {
    const { tracker, box, lastActive, world } = this;
    const isSkinned = sourceOf(mesh).skeleton !== null;
    const posed = !isSkinned || this.isDrawnByBabylon(mesh);
    if (!tracker.measure(object, box, posed)) return tracker.track(mesh);
    tracker.snapshots.take(object, mesh);
    if (posed) tracker.unmanaged.delete(mesh);
    else tracker.unmanaged.add(mesh);
    if (lastActive.has(object) && !world.isObjectAt(object, box))
      lastActive.set(object, this.scene.getFrameId());
    world.moveObject(object, box);
  }

  private isDrawnByBabylon(mesh: AbstractMesh): boolean {
    const { skipFrustumClipping, frustumPlanes } = this.scene;
    mesh.computeWorldMatrix();
    if (!mesh.isVisible || !(mesh.visibility > 0)) return false;
    return (
      skipFrustumClipping ||
      mesh.alwaysSelectAsActiveMesh ||
      !frustumPlanes ||
      mesh.isInFrustum(frustumPlanes)
    );
  }

  /** A hidden mesh is most likely waiting in a pool, to be moved and shown in one frame, so it goes on roaming. */
  private settle(object: number, mesh: AbstractMesh): boolean {
    const { tracker } = this;
    this.lastActive.set(object, this.scene.getFrameId());
    if (!isShown(mesh) || !tracker.standsStill(mesh)) return false;
    tracker.settledMeshes.add(mesh);
    tracker.track(mesh);
    return true;
  }

  /** Babylon 8 and 9.0 have no event for this, so there a disabled roamer is still asked on every frame. */
  private sleep(mesh: AbstractMesh, object: number): void {
    const observable = Reflect.get(mesh, "onEffectiveEnabledStateChangedObservable") as
      Observable<boolean> | undefined;
    if (!observable) return;
    this.tracker.asleep[object] = 1;
    this.tracker.roamers.delete(object);
    this.tracker.unmanaged.delete(mesh);
    if (!this.sleepers.has(mesh))
      this.sleepers.set(
        mesh,
        observable.add(() => this.wake(mesh)),
      );
  }

  private wake(mesh: AbstractMesh): void {
    const { tracker, lastActive } = this;
    const object = tracker.slots.objectOf(mesh);
    this.forget(mesh);
    if (object < 0) return;
    tracker.asleep[object] = 0;
    if (lastActive.has(object)) lastActive.set(object, this.scene.getFrameId());
    if (!tracker.isStatic(object)) tracker.roamers.add(object);
    this.onEnabled(mesh);
  }
}
