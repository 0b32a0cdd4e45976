import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { MeshSlots } from "../tracking/mesh-slots.js";
import { IntList } from "../util/int-list.js";
import { SparseBits } from "../util/sparse-bits.js";
import type { HandleList } from "../world/model/handle-list.js";

/**
 * The meshes handed to Babylon, once each and in the scene's order. Order decides which of two
 * surfaces in one plane is seen, and keeps a source before its instances, so it is part of the picture.
 */
export class CandidateList {
  readonly data: AbstractMesh[] = [];
  length = 0;
  /** The slots of `data`. */
  readonly order = new IntList();
  private readonly chosen = new SparseBits();

  constructor(private readonly slots: MeshSlots) {}

  readonly isKnown = (mesh: AbstractMesh): boolean => this.slots.has(mesh);

  begin(): this {
    this.chosen.reset(this.slots.meshes.length);
    return this;
  }

  addObjects({ data, length }: HandleList): void {
    const { slotOfObject } = this.slots;
    for (let i = 0; i < length; i++) this.chosen.add(slotOfObject[data[i]]);
  }

  addObject(object: number): void {
    this.chosen.add(this.slots.slotOfObject[object]);
  }

  removeMeshes(meshes: readonly AbstractMesh[]): void {
    for (let i = 0; i < meshes.length; i++)
      if (this.isKnown(meshes[i])) this.chosen.delete(this.slots.slotOf(meshes[i]));
  }

  /** Skips those that are not in the scene. */
  addMeshes(meshes: readonly AbstractMesh[], length = meshes.length): void {
    for (let i = 0; i < length; i++) {
      const slot = this.slots.slotOf(meshes[i]);
      if (slot >= 0) this.chosen.add(slot);
    }
  }

  /** Keeps only what another manager's list has too. Both must be finished. */
  narrow(other: CandidateList | null): this {
    if (!other) return this;
    for (let i = 0; i < this.length; i++)
      if (!other.has(this.data[i])) this.chosen.delete(this.order.data[i]);
    return this.finish();
  }

  /** True for a mesh that is not in the scene, as nothing is known of it. */
  has(mesh: AbstractMesh): boolean {
    const slot = this.slots.slotOf(mesh);
    return slot < 0 || this.chosen.has(slot);
  }

  finish(): this {
    const { order, data } = this;
    const { meshes } = this.slots;
    this.chosen.list(order);
    for (let i = 0; i < order.length; i++) data[i] = meshes[order.data[i]]!;
    // The tail would keep disposed meshes alive, and shortening the array would free storage that is needed again.
    for (let i = order.length; i < this.length; i++) (data as (AbstractMesh | null)[])[i] = null;
    this.length = order.length;
    return this;
  }
}
