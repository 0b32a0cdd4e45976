import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Is told when the nodes that it watches leave their scene or come back. */
export interface MembershipListener {
  /** Called from inside Babylon's own loops, so it must do little. */
  nodeLeft(node: Node): void;
  /** Called before the next pass, once for any number of changes. */
  membershipChanged(): void;
}

const byScene = new WeakMap<Scene, SceneMembership>();

/** Follows some nodes out of a scene and back into it, as an `AssetContainer` moves them. */
export class SceneMembership {
  private readonly listeners = new WeakMap<Node, Set<MembershipListener>>();
  private readonly absent = new WeakSet<Node>();
  private readonly changed = new Set<MembershipListener>();
  private listenerCount = 0;
  /** The last of the scene's meshes at the last look. Babylon appends a mesh at once, but announces it frames later. */
  private lastMesh: AbstractMesh | undefined;
  private readonly removeObservers: () => void;

  private constructor(private readonly scene: Scene) {
    this.lastMesh = scene.meshes.at(-1);
    const observers = [
      scene.onMeshRemovedObservable.add((mesh) => this.nodeRemoved(mesh)),
      scene.onTransformNodeRemovedObservable.add((node) => this.nodeRemoved(node)),
      scene.onNewTransformNodeAddedObservable.add((node) => this.nodeAdded(node)),
      // First, so that the app's own observers pick and collide with what will be drawn.
      scene.onBeforeRenderObservable.add(() => this.flush(), undefined, true),
      scene.onBeforeActiveMeshesEvaluationObservable.add(() => this.flush()),
    ];
    this.removeObservers = () => observers.forEach((observer) => observer.remove(true));
  }

  /** Each call must be matched by one of `release`. */
  static acquire(scene: Scene): SceneMembership {
    if (!byScene.has(scene)) byScene.set(scene, new SceneMembership(scene));
    const membership = byScene.get(scene)!;
    membership.listenerCount++;
    return membership;
  }

  release(listener: MembershipListener, nodes: readonly Node[]): void {
    for (const node of nodes) this.listeners.get(node)?.delete(listener);
    this.changed.delete(listener);
    if (--this.listenerCount > 0) return;
    this.removeObservers();
    byScene.delete(this.scene);
  }

  watch(listener: MembershipListener, nodes: readonly Node[]): void {
    for (const node of nodes) this.listeners.set(node, (this.listeners.get(node) ?? new Set()).add(listener));
  }

  /** For a watched node. */
  has(node: Node): boolean {
    return !this.absent.has(node);
  }

  flush(): void {
    this.findAddedMeshes();
    if (this.changed.size === 0) return;
    const listeners = [...this.changed];
    this.changed.clear();
    for (const listener of listeners) listener.membershipChanged();
  }

  private findAddedMeshes(): void {
    const { meshes } = this.scene;
    for (let i = meshes.length - 1; i >= 0 && meshes[i] !== this.lastMesh; i--) this.nodeAdded(meshes[i]);
    this.lastMesh = meshes.length > 0 ? meshes[meshes.length - 1] : undefined;
  }

  private nodeAdded(node: Node): void {
    if (this.absent.delete(node))
      for (const listener of this.listeners.get(node)!) this.changed.add(listener);
  }

  private nodeRemoved(node: Node): void {
    if (node === this.lastMesh) this.findAddedMeshes();
    const listeners = this.listeners.get(node);
    if (!listeners) return;
    this.absent.add(node);
    for (const listener of listeners) {
      this.changed.add(listener);
      listener.nodeLeft(node);
    }
  }
}
