import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { interceptDrawing, type DrawingSteps } from "../babylon/babylon-internals.js";
import { GeometryStamp } from "../babylon/geometry-stamp.js";
import type { CameraPass } from "./camera-pass.js";
import { whyDrawnWhole } from "./eligibility.js";
import { TRIANGLE_FILL, type PartDrawer } from "./part-drawer.js";

/**
 * The parts of one mesh, which its instances share. It changes only what reaches the GPU. The geometry and sub-meshes stay
 * as they are, and so do picking, collisions, saving and baked occluders.
 */
export class SplitMesh implements DrawingSteps {
  /** The serial of the last pass that asked about it, and whether that pass draws it by parts. */
  private serial = -1;
  private isByParts = false;
  /** What the last call of `bind` chose, for the calls of `draw` that follow it. */
  private bound: PartDrawer | null = null;
  private boundSubMesh: SubMesh | null = null;
  private stopIntercepting: (() => void) | null = null;

  /** `stamp` is null once the mesh is known to have other triangles. */
  constructor(
    readonly mesh: Mesh,
    readonly drawers: readonly PartDrawer[],
    private readonly pass: CameraPass,
    private stamp: GeometryStamp | null,
  ) {}

  /** Whether the mesh still has the triangles that it was split with. */
  get isCurrent(): boolean {
    const { mesh, drawers } = this;
    if (!this.stamp?.matches(mesh) || (!mesh.hasThinInstances && mesh.subMeshes?.length !== drawers.length))
      return false;
    for (let i = 0; i < drawers.length; i++) if (!drawers[i].isCurrent()) return false;
    return true;
  }

  attach(): void {
    this.stopIntercepting ??= interceptDrawing(this.mesh, this);
  }

  detach(): void {
    this.stopIntercepting?.();
    this.stopIntercepting = null;
    for (const drawer of this.drawers) drawer.release();
  }

  /** Whether the pass being culled can draw it by parts. The first call in a pass empties the visible parts. */
  joinPass(): boolean {
    const { mesh, drawers, pass } = this;
    if (this.serial === pass.serial) return this.isByParts;
    this.serial = pass.serial;
    for (let i = 0; i < drawers.length; i++) drawers[i].visible.clear();
    const hasPassMaterial = Boolean(mesh.getMaterialForRenderPass(mesh.getEngine().currentRenderPassId));
    return (this.isByParts = !hasPassMaterial && this.isCurrent && whyDrawnWhole(mesh) === null);
  }

  /** For the pass being culled. */
  drawWhole(): void {
    this.serial = this.pass.serial;
    this.isByParts = false;
  }

  /** A lost context gives every mesh a new index buffer, which would hide an earlier change. */
  contextLost(): void {
    if (!this.stamp?.matches(this.mesh)) this.stamp = null;
  }

  contextRestored(): void {
    this.stamp &&= new GeometryStamp(this.mesh);
    for (const drawer of this.drawers) drawer.release();
  }

  bind(subMesh: SubMesh, effect: Effect, fillMode: number, allowsInstances: boolean): boolean {
    const { drawers, pass } = this;
    this.bound = null;
    if (this.serial !== pass.serial || !this.isByParts || fillMode !== TRIANGLE_FILL || !pass.isBeingDrawn)
      return false;
    for (let i = 0; i < drawers.length && !this.bound; i++)
      if (drawers[i].draws(subMesh)) this.bound = drawers[i];
    this.boundSubMesh = subMesh;
    const { bound } = this;
    return bound !== null && bound.visible.itemCount > 0 && bound.bind(pass.slot, effect, allowsInstances);
  }

  draw(instanceCount: number | undefined): boolean {
    const { bound, boundSubMesh } = this;
    if (!bound) return false;
    const leftOut =
      bound.visible.itemCount > 0
        ? bound.draw(this.pass.slot, boundSubMesh!, instanceCount)
        : boundSubMesh!.indexCount * (instanceCount || 1);
    // Babylon counts whole sub-meshes, and none that has no indices.
    if (boundSubMesh!.indexCount > 0)
      this.mesh.getScene().totalActiveIndicesPerfCounter.addCount(-leftOut, false);
    return true;
  }
}
