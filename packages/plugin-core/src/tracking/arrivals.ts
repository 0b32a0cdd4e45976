import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { MeshTracker } from "./mesh-tracker.js";

/** An array that has stood in for `scene.meshes` for this many frames is taken to be the scene's own. */
const FRAMES_TO_ADOPT = 2;

/** Notices nodes that join a scene, and meshes taken from its array by hand, before the first frame that this affects. */
export class Arrivals {
  /** Told of each mesh that has left `scene.meshes` with no notice from Babylon. */
  onGone: ((mesh: AbstractMesh) => void) | null = null;
  /** The scene's own array of meshes, and another that has taken its place. */
  private meshes: AbstractMesh[];
  private standIn: AbstractMesh[] | null = null;
  private standInSince = 0;
  /** How many entries of `scene.meshes` repeat an earlier one, as after a second `addMesh`. */
  private repeats = 0;
  private readonly nodes = new Set<Node>();
  /** New branches that are still disabled, as a file is until all its geometry has loaded. */
  private waiting: Node[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly tracker: MeshTracker,
  ) {
    this.meshes = scene.meshes;
  }

  /** Whether `scene.meshes` is another array for a while, as it is for a screenshot. Nothing may be culled meanwhile. */
  get isSwapped(): boolean {
    return this.scene.meshes !== this.meshes;
  }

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
    this.followMeshes();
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
  private followMeshes(): void {
    const { meshes } = this.scene;
    const { slots } = this.tracker;
    const frame = this.scene.getFrameId();
    const standIn = this.isSwapped ? meshes : null;
    if (standIn !== this.standIn) this.standInSince = frame;
    if (frame - this.standInSince >= FRAMES_TO_ADOPT) this.meshes = meshes;
    const wasSwapped = this.standIn !== null;
    this.standIn = standIn;

    let first = meshes.length;
    while (first > 0 && !slots.has(meshes[first - 1])) first--;
    const isOnlyAppended = first === slots.size + this.repeats && !standIn && !wasSwapped;
    for (let i = isOnlyAppended ? first : 0; i < meshes.length; i++) this.number(meshes[i]);
    if (!isOnlyAppended && !this.isSwapped) this.dropGone();
  }

  private dropGone(): void {
    const present = new Set(this.meshes);
    for (const mesh of this.tracker.slots.meshes) if (mesh && !present.has(mesh)) this.onGone?.(mesh);
    this.repeats = this.meshes.length - present.size;
  }

  private number(mesh: AbstractMesh): void {
    if (this.tracker.slots.has(mesh)) return;
    this.tracker.slots.add(mesh);
    this.tracker.leaveToBabylon(mesh);
    this.nodes.add(mesh);
  }
}
