import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { isMesh, nearest, walk } from "../babylon/nodes.js";
import { Arrivals } from "../tracking/arrivals.js";
import type { MeshTracker } from "../tracking/mesh-tracker.js";
import { runToEnd } from "../util/slices.js";
import type { BranchReader } from "./branch-reader.js";

/** Which branches of a scene a level covers, and which of them must be read at the next update. */
export class ReadQueue {
  readonly arrivals: Arrivals;
  /** The branches converted, or null for the whole scene. */
  private scope: Set<Node> | null = new Set();
  /** Their meshes keep their history: one that came late or has moved goes on roaming. */
  private readonly toReread = new Set<Node>();
  /** Their meshes are static again. */
  private readonly toConvert = new Set<Node>();

  constructor(
    private readonly scene: Scene,
    private readonly tracker: MeshTracker,
    private readonly reader: BranchReader,
  ) {
    this.arrivals = new Arrivals(scene, tracker);
    this.arrivals.poll();
    this.arrivals.clear();
  }

  isInScope(node: Node): boolean {
    const { scope } = this;
    for (let above: Node | null = node; scope && above; above = above.parent)
      if (scope.has(above)) return true;
    return scope === null;
  }

  /** Reads a branch, or the whole scene, now. */
  *convert(root: Node | null): Generator<void> {
    this.arrivals.poll();
    if (root) this.scope?.add(root);
    else this.scope = null;
    yield* this.readAsStatic(root ? [root] : rootsOf(this.scene));
    if (!root) this.tracker.slots.trim();
  }

  /** Reads a node's role now, and its branch at the next update, by when the app will have filled it. */
  convertLater(node: Node): void {
    this.scope?.add(node);
    this.reader.readOne(node);
    this.toReread.delete(node);
    this.toConvert.add(node);
  }

  reread(node: Node): void {
    this.toReread.add(node);
  }

  forget(node: Node): void {
    this.arrivals.forget(node);
    this.toReread.delete(node);
    this.toConvert.delete(node);
    if (node.isDisposed()) this.scope?.delete(node);
  }

  /** Whether `read` has anything to do. */
  poll(): boolean {
    return this.arrivals.poll() || this.toReread.size + this.toConvert.size > 0;
  }

  read(): void {
    if (this.toConvert.size > 0) runToEnd(this.readAsStatic(takeRoots(this.toConvert)));
    const arrived = this.arrivals.take().filter((node) => this.isInScope(node));
    if (arrived.length > 0) runToEnd(this.reader.read(arrived, true));
    const scoped = (node: Node): Node[] =>
      this.isInScope(node) ? [node] : node.getChildren().flatMap(scoped);
    if (this.toReread.size > 0) runToEnd(this.reader.read(takeRoots(this.toReread).flatMap(scoped), false));
  }

  private readAsStatic(roots: readonly Node[]): Generator<void> {
    for (const branch of roots) {
      walk(branch, (node) => {
        this.arrivals.forget(node);
        this.toConvert.delete(node);
        if (isMesh(node)) this.tracker.forgetHistory(node);
      });
    }
    return this.reader.read(roots, false);
  }
}

/** A mesh whose parent has been taken out of the scene is still drawn, yet is below none of the scene's roots. */
function rootsOf(scene: Scene): Node[] {
  const roots = new Set<Node>();
  for (let node of [...scene.meshes, ...scene.transformNodes] as Node[]) {
    while (node.parent) node = node.parent;
    roots.add(node);
  }
  return [...roots].sort((a, b) => a.uniqueId - b.uniqueId);
}

/** Empties a set of nodes, and gives those that are below none of the others. */
function takeRoots(nodes: Set<Node>): Node[] {
  const members = { get: (node: Node) => (nodes.has(node) ? node : undefined) };
  const roots = [...nodes].filter((node) => !node.isDisposed() && !nearest(members, node.parent));
  nodes.clear();
  return roots;
}
