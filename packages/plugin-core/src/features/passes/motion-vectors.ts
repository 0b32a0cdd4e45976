import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { setPreviousDraw, setPreviousInstanceMatrix } from "../../babylon/babylon-internals.js";
import { sourceOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import type { CandidateList } from "../../render/candidate-list.js";

/**
 * Babylon updates a mesh's previous matrices only when it draws the mesh, so motion blur would smear one that comes out from
 * behind a wall. This gives such a mesh the matrices of the last frame. It does nothing in a scene with no motion vectors.
 */
export class MotionVectors {
  private frame = 0;
  /** The last frame in which Babylon's own records were complete, as culling or motion vectors were off. */
  private lastCompleteFrame = 0;
  private wasCulled = false;
  /** Of the last pass that was culled. */
  private viewProjection: Matrix | undefined;
  /** The last frame in which each mesh was a candidate; and in which each source, or any instance of it, was. */
  private readonly meshFrames = new WeakMap<AbstractMesh, number>();
  private readonly batchFrames = new WeakMap<AbstractMesh, number>();
  private readonly roamerMatrices = new WeakMap<AbstractMesh, { readonly world: Matrix; frame: number }>();

  constructor(private readonly level: Level) {}

  candidatesReady({ data, length }: CandidateList): void {
    const { scene } = this.level;
    if (!scene.needsPreviousWorldMatrices) return;
    for (let i = 0; i < length; i++) {
      const mesh = data[i];
      const source = sourceOf(mesh);
      if (this.comesBack(this.meshFrames, mesh)) {
        setPreviousInstanceMatrix(mesh, this.previousWorldOf(mesh));
        this.restoreDraw(mesh);
      }
      if (this.comesBack(this.batchFrames, source) && source !== mesh) this.restoreDraw(source);
    }
    (this.viewProjection ??= scene.getTransformMatrix().clone()).copyFrom(scene.getTransformMatrix());
    this.wasCulled = true;
  }

  endFrame(): void {
    if (this.wasCulled) this.recordRoamers();
    else this.lastCompleteFrame = this.frame;
    this.wasCulled = false;
    this.frame++;
  }

  /** Notes that a mesh is in this frame; true if it was culled from the last one. */
  private comesBack(frames: WeakMap<AbstractMesh, number>, mesh: AbstractMesh): boolean {
    const last = Math.max(frames.get(mesh) ?? 0, this.lastCompleteFrame);
    frames.set(mesh, this.frame);
    return last < this.frame - 1;
  }

  private restoreDraw(mesh: AbstractMesh): void {
    const world = this.previousWorldOf(mesh);
    setPreviousDraw(mesh, world, this.viewProjection!);
    for (const level of sourceOf(mesh).getLODLevels())
      if (level.mesh) setPreviousDraw(level.mesh, world, this.viewProjection!);
  }

  private previousWorldOf(mesh: AbstractMesh): Matrix {
    const recorded = this.roamerMatrices.get(mesh);
    return recorded?.frame === this.frame - 1 ? recorded.world : mesh.computeWorldMatrix();
  }

  /** Roamers are measured on every frame, so their matrices are up to date. */
  private recordRoamers(): void {
    const { roamers, slots } = this.level.tracker;
    for (let i = 0; i < roamers.items.length; i++) {
      const mesh = slots.meshOf(roamers.items[i]);
      let recorded = this.roamerMatrices.get(mesh);
      if (!recorded)
        this.roamerMatrices.set(mesh, (recorded = { world: mesh.worldMatrixFromCache.clone(), frame: 0 }));
      recorded.world.copyFrom(mesh.worldMatrixFromCache);
      recorded.frame = this.frame;
    }
  }
}
