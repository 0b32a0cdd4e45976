import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { MeshTracker } from "./mesh-tracker.js";

/** Notices nodes that join a scene, before the first frame that would draw them. */
export class Arrivals {
  private readonly nodes = new Set<Node>();
  /** New branches that are still disabled, as a file is until all its geometry has loaded. */
  private waiting: Node[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly tracker: MeshTracker,
  ) {}

  add(node: Node): void {
    this.nodes.add(node);
  }

  forget(node: Node): void {
    this.nodes.delete(node);
    if (this.waiting.includes(node)) this.waiting = this.waiting.filter((root) => root !== node);
  }

  clear(): void {
    this.nodes.clear();
    this.waiting = [];
  }

  /** Whether `take` has anything to give. It costs next to nothing if not. */
  poll(): boolean {
    if (this.scene.meshes.length !== this.tracker.slots.size) this.numberNewMeshes();
    for (let i = 0; i < this.waiting.length; i++) if (this.waiting[i].isEnabled(false)) return true;
    return this.nodes.size > 0;
  }

  /** The roots of the new branches that are ready. */
  take(): Node[] {
    const { nodes } = this;
    const waiting = new Set(this.waiting);
    const isBelowNew = ({ parent }: Node): boolean => {
      for (let above = parent; above; above = above.parent)
        if (nodes.has(above) || waiting.has(above)) return true;
      return false;
    };
    const roots = [...this.waiting, ...[...nodes].filter((node) => !isBelowNew(node))];
    nodes.clear();
    this.waiting = roots.filter((root) => !root.isEnabled(false) && root.getChildren().length > 0);
    return roots.filter((root) => root.isEnabled(false) || root.getChildren().length === 0);
  }

  /** Babylon announces a new mesh from a timer, frames too late; but it appends it to `scene.meshes` at once. */
  private numberNewMeshes(): void {
    const { meshes } = this.scene;
    const { slots } = this.tracker;
    let first = meshes.length;
    while (first > 0 && !slots.has(meshes[first - 1])) first--;
    const isTail = meshes.length - first === meshes.length - slots.size;
    for (const mesh of isTail ? meshes.slice(first) : meshes) this.number(mesh);
  }

  private number(mesh: AbstractMesh): void {
    if (this.tracker.slots.has(mesh)) return;
    this.tracker.slots.add(mesh);
    this.tracker.leaveToBabylon(mesh);
    this.nodes.add(mesh);
  }
}
