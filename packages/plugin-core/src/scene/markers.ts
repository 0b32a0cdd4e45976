import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

type MarkerFlags = Pick<AbstractMesh, "isVisible" | "isPickable" | "checkCollisions" | "collisionGroup">;

const USUAL: MarkerFlags = { isVisible: true, isPickable: true, checkCollisions: false, collisionGroup: -1 };
/** The collision group holds even if the user turns `checkCollisions` on for every mesh afterwards. */
const HIDDEN: MarkerFlags = {
  isVisible: false,
  isPickable: false,
  checkCollisions: false,
  collisionGroup: 0,
};

/** Meshes that only mark a portal, a hull or an occluder: the only ones whose flags are ever written. */
export class Markers {
  private readonly originals = new Map<AbstractMesh, MarkerFlags>();

  has(mesh: AbstractMesh): boolean {
    return this.originals.has(mesh);
  }

  hide(mesh: AbstractMesh): void {
    const { isVisible, isPickable, checkCollisions, collisionGroup } = mesh;
    const isUsual = isVisible && isPickable && !checkCollisions && collisionGroup === USUAL.collisionGroup;
    if (!this.has(mesh))
      this.originals.set(mesh, isUsual ? USUAL : { isVisible, isPickable, checkCollisions, collisionGroup });
    Object.assign(mesh, HIDDEN);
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
