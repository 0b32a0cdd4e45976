import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { depthUndoneTo } from "../babylon/material-facts.js";
import { sourceOf } from "../babylon/nodes.js";
import type { LevelHooks } from "../conversion/level-hooks.js";
import type { Level } from "../conversion/level.js";
import { levelOf, type RoomCuller } from "../manager/room-culler.js";
import type { CandidateList } from "../render/candidate-list.js";
import type { FrameHooks } from "../render/frame-hooks.js";
import { Marks } from "../util/marks.js";
import type { WorldParts } from "../world/world-core.js";
import { CameraPass } from "./camera-pass.js";
import { OccluderCredit } from "./occluder-credit.js";
import { PartCuller } from "./part-culler.js";
import type { SplitMesh } from "./split-mesh.js";

/** A level's split meshes, whose parts it culls along with each camera's pass. */
export class LevelSplits implements LevelHooks, FrameHooks {
  readonly pass: CameraPass;
  readonly credit: OccluderCredit;
  /** It includes meshes that are out of the scene, as an asset container may bring them back. */
  private readonly splits = new WeakMap<Node, SplitMesh>();
  private readonly attached = new Set<SplitMesh>();
  /** Kept, as `World.parts` makes a new object each time. */
  private readonly world: WorldParts;
  private readonly parts: PartCuller;
  /** The objects whose parts this pass has culled, and those of them with a part in view. */
  private readonly tested = new Marks();
  private readonly seen = new Marks();
  private testedSerial = -1;
  private readonly unseen: (AbstractMesh | null)[] = [null];
  private readonly unsubscribe: () => void;

  constructor(private readonly level: Level) {
    const { scene } = level;
    this.pass = new CameraPass(scene);
    this.world = level.world.parts;
    this.parts = new PartCuller(this.world);
    this.credit = new OccluderCredit(level);
    const observers = [
      scene.onAfterCameraRenderObservable.add(() => this.pass.close()),
      scene
        .getEngine()
        .onContextLostObservable.add(() => this.attached.forEach((split) => split.contextLost())),
      scene
        .getEngine()
        .onContextRestoredObservable.add(() => this.attached.forEach((split) => split.contextRestored())),
    ];
    this.unsubscribe = () => observers.forEach((observer) => observer.remove(true));
  }

  /** Those of a manager that has converted something. */
  static of(manager: RoomCuller): LevelSplits {
    const level = levelOf(manager)!;
    let splits = level.feature(LevelSplits);
    if (splits) return splits;
    level.hooks.push((splits = new LevelSplits(level)));
    // First, as a later hook may cull other views, and the world answers only for the last.
    manager._culler!.hooks.unshift(splits);
    return splits;
  }

  splitOf(mesh: Mesh): SplitMesh | undefined {
    return this.splits.get(mesh);
  }

  /** In place of any earlier split of its mesh. */
  add(split: SplitMesh): void {
    this.nodeRemoved(split.mesh);
    this.splits.set(split.mesh, split);
    if (this.level.tracker.slots.has(split.mesh)) this.meshTracked(split.mesh);
  }

  remove(split: SplitMesh): void {
    if (this.splits.get(split.mesh) !== split) return;
    this.nodeRemoved(split.mesh);
    this.splits.delete(split.mesh);
  }

  meshTracked(mesh: AbstractMesh): void {
    const split = this.splits.get(mesh);
    if (!split) return;
    this.attached.add(split);
    split.attach();
  }

  nodeRemoved(node: Node): void {
    const split = this.splits.get(node);
    if (split && this.attached.delete(split)) split.detach();
  }

  dispose(): void {
    this.unsubscribe();
    for (const split of this.attached) this.remove(split);
  }

  beginFrame(): void {
    this.pass.close();
    this.pass.slot = 0;
    if (this.attached.size > 0) this.credit.beginFrame();
  }

  afterCull(): void {
    const { parts, tested, seen } = this;
    const { culler } = this.world;
    const { slots } = this.level.tracker;
    this.beginPass();
    if (this.attached.size === 0 || !this.canCullParts()) return;
    parts.meshesOccluded = parts.trianglesOccluded = 0;
    for (let i = 0; i < culler.objects.length; i++) {
      const object = culler.objects.data[i];
      const mesh = slots.meshOf(object);
      const split = this.splits.get(sourceOf(mesh));
      if (!split?.joinPass()) continue;
      tested.add(object);
      if (mesh.isVisible && parts.cull(mesh, object, split.drawers)) seen.add(object);
    }
    this.credit.noteView(parts);
  }

  /** A mesh with no part in view need not be prepared for drawing at all. */
  filterCandidates(candidates: CandidateList): void {
    const { unseen } = this;
    const { objects } = this.world.culler;
    for (let i = 0; i < objects.length; i++) {
      const object = objects.data[i];
      if (!this.tested.has(object) || this.seen.has(object)) continue;
      unseen[0] = this.level.tracker.slots.meshOf(object);
      candidates.removeMeshes(unseen as AbstractMesh[]);
    }
    unseen[0] = null;
  }

  /** A mesh or instance that is drawn for another reason than being in view, such as never being culled, needs all parts. */
  candidatesReady({ data, length, order }: CandidateList): void {
    const { objects } = this.level.tracker.slots;
    for (let i = 0; i < length && this.attached.size > 0; i++) {
      const object = objects[order.data[i]];
      if (object < 0 || !this.seen.has(object)) this.splits.get(sourceOf(data[i]))?.drawWhole();
    }
    this.pass.open();
  }

  passNotCulled(): void {
    this.pass.close();
  }

  endFrame(): void {
    this.pass.close();
  }

  /** It does nothing for the second eye of one pass. */
  private beginPass(): void {
    const { pass } = this;
    pass.close();
    if (this.testedSerial === pass.serial) return;
    this.testedSerial = pass.serial;
    const { extent } = this.world.store.objects;
    this.tested.reset(extent);
    this.seen.reset(extent);
  }

  private canCullParts(): boolean {
    const { tracker, scene } = this.level;
    // Outside its compatibility mode, WebGPU records each draw once and replays it.
    if (!this.world.culler.view.isUsable || !scene.getEngine().compatibilityMode) return false;
    const meshes = tracker.unmanaged.items;
    // Behind such a mesh, parts show through walls.
    for (let i = 0; i < meshes.length; i++)
      if (depthUndoneTo(meshes[i], meshes[i].material) && meshes[i].isVisible && meshes[i].isEnabled())
        return false;
    return true;
  }
}
