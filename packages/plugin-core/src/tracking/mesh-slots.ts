import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { grown } from "../util/int-list.js";

/** Numbers every mesh of a scene in the scene's order, and ties some of them to objects of the world. */
export class MeshSlots {
  /** With holes where meshes were removed. */
  meshes: (AbstractMesh | null)[] = [];
  /** Per slot, its object or -1. */
  objects = new Int32Array(0);
  /** Per object, its slot. */
  slotOfObject = new Int32Array(0);
  /** Goes up whenever the meshes are numbered afresh. */
  epoch = 0;
  private readonly slots = new Map<AbstractMesh, number>();

  get size(): number {
    return this.slots.size;
  }

  has(mesh: AbstractMesh): boolean {
    return this.slots.has(mesh);
  }

  slotOf(mesh: AbstractMesh): number {
    return this.slots.get(mesh) ?? -1;
  }

  objectOf(mesh: AbstractMesh): number {
    const slot = this.slotOf(mesh);
    return slot < 0 ? -1 : this.objects[slot];
  }

  meshOf(object: number): AbstractMesh {
    return this.meshes[this.slotOfObject[object]]!;
  }

  add(mesh: AbstractMesh): void {
    if (this.meshes.length > 2 * this.size + 64) this.closeHoles();
    const slot = this.meshes.push(mesh) - 1;
    this.slots.set(mesh, slot);
    this.objects = grown(this.objects, slot + 1);
    this.objects[slot] = -1;
  }

  tie(mesh: AbstractMesh, object: number): void {
    const slot = this.slotOf(mesh);
    this.objects[slot] = object;
    if (object < 0) return;
    this.slotOfObject = grown(this.slotOfObject, object + 1);
    this.slotOfObject[object] = slot;
  }

  remove(mesh: AbstractMesh): void {
    const slot = this.slotOf(mesh);
    if (slot < 0) return;
    this.meshes[slot] = null;
    this.objects[slot] = -1;
    this.slots.delete(mesh);
  }

  /** Gives back the spare room that pushing leaves. */
  trim(): void {
    this.meshes = this.meshes.slice();
  }

  private closeHoles(): void {
    const { meshes, objects } = this;
    this.meshes = [];
    this.epoch++;
    meshes.forEach((mesh, from) => {
      if (!mesh) return;
      this.slots.set(mesh, this.meshes.push(mesh) - 1);
      this.tie(mesh, objects[from]);
    });
  }
}
