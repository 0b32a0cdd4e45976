import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { grown } from "../geometry/int-list.js";
import type { HandleList } from "../visibility/culler.js";
import type { MeshSlots } from "./mesh-slots.js";

/**
 * The meshes handed to Babylon, once each and in the scene's order. Order decides which of two
 * surfaces in one plane is seen, and keeps a source before its instances, so it is part of the picture.
 * They are sorted by marking them in a two-level bit set.
 */
export class CandidateList {
  readonly data: AbstractMesh[] = [];
  length = 0;
  private bits = new Int32Array(0);
  /** A bit for each word of `bits` that is not zero. */
  private summary = new Int32Array(0);

  constructor(private readonly slots: MeshSlots) {}

  begin(): void {
    this.bits = grown(this.bits, (this.slots.meshes.length >> 5) + 1);
    this.summary = grown(this.summary, (this.bits.length >> 5) + 1);
  }

  addObjects({ data, length }: HandleList): void {
    const { slotOfObject } = this.slots;
    for (let i = 0; i < length; i++) this.addSlot(slotOfObject[data[i]]);
  }

  addMeshes(meshes: readonly AbstractMesh[]): void {
    for (let i = 0; i < meshes.length; i++) this.addSlot(this.slots.slotOf(meshes[i]));
  }

  finish(): this {
    const { bits, summary, data } = this;
    const { meshes } = this.slots;
    let count = 0;
    for (let group = 0; group < summary.length; group++) {
      for (let words = summary[group]; words !== 0; words &= words - 1) {
        const word = (group << 5) + 31 - Math.clz32(words & -words);
        for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
          data[count++] = meshes[(word << 5) + 31 - Math.clz32(rest & -rest)]!;
        }
        bits[word] = 0;
      }
      summary[group] = 0;
    }
    // The tail would keep disposed meshes alive, and shortening the array would free storage that is needed again.
    for (let i = count; i < this.length; i++) (data as (AbstractMesh | null)[])[i] = null;
    this.length = count;
    return this;
  }

  private addSlot(slot: number): void {
    this.bits[slot >> 5] |= 1 << slot;
    this.summary[slot >> 10] |= 1 << (slot >> 5);
  }
}
