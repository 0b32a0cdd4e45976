import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

type MarkerFlags = Pick<AbstractMesh, "isVisible" | "isPickable" | "checkCollisions" | "collisionGroup">;

const USUAL: MarkerFlags = { isVisible: true, isPickable: true, checkCollisions: false, collisionGroup: -1 };

/** Meshes that only mark a portal, a hull or an occluder, or have been merged: the only ones whose flags are ever written. */
export class Markers {
  private readonly originals = new Map<AbstractMesh, MarkerFlags>();

  get size(): number {
    return this.originals.size;
  }

  has(mesh: AbstractMesh): boolean {
    return this.originals.has(mesh);
  }

  hide(mesh: AbstractMesh): void {
    const { isVisible, isPickable, checkCollisions, collisionGroup } = mesh;
    const isUsual = isVisible && isPickable && !checkCollisions && collisionGroup === USUAL.collisionGroup;
    if (!this.has(mesh))
      this.originals.set(mesh, isUsual ? USUAL : { isVisible, isPickable, checkCollisions, collisionGroup });
    mesh.isVisible = mesh.isPickable = mesh.checkCollisions = false;
    // This holds even if the user turns `checkCollisions` on for every mesh afterwards.
    mesh.collisionGroup = 0;
  }

  restore(mesh: AbstractMesh): void {
    const original = this.originals.get(mesh);
    if (!original) return;
    Object.assign(mesh, original);
    this.originals.delete(mesh);
  }

  restoreAll(): void {
    for (const mesh of this.originals.keys()) this.restore(mesh);
  }
}
