import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { isItselfVisible, watchNewChildren } from "./babylon-internals.js";

type MarkerFlags = Pick<AbstractMesh, "isVisible" | "isPickable" | "checkCollisions" | "collisionGroup">;

const USUAL: MarkerFlags = { isVisible: true, isPickable: true, checkCollisions: false, collisionGroup: -1 };

/** The flags that each hidden mesh had at first, and how many sets of markers hold it. Two managers may hold the same. */
const held = new WeakMap<Node, { readonly flags: MarkerFlags; holders: number }>();

/** Meshes that only mark a portal, a hull or an occluder, or have been merged: the only ones whose flags are ever written. */
export class Markers {
  private readonly meshes = new Set<AbstractMesh>();

  get size(): number {
    return this.meshes.size;
  }

  has(mesh: AbstractMesh): boolean {
    return this.meshes.has(mesh);
  }

  hide(mesh: AbstractMesh): void {
    const { isPickable, checkCollisions, collisionGroup } = mesh;
    const isVisible = isItselfVisible(mesh);
    const isUsual = isVisible && isPickable && !checkCollisions && collisionGroup === USUAL.collisionGroup;
    const flags = isUsual ? USUAL : { isVisible, isPickable, checkCollisions, collisionGroup };
    if (!held.has(mesh)) {
      held.set(mesh, { flags, holders: 0 });
      mesh.getChildren().forEach(shield);
      watchNewChildren(mesh, shield);
    }
    if (!this.has(mesh)) held.get(mesh)!.holders++;
    this.meshes.add(mesh);
    mesh.isVisible = mesh.isPickable = mesh.checkCollisions = false;
    // This holds even if the user turns `checkCollisions` on for every mesh afterwards.
    mesh.collisionGroup = 0;
  }

  restore(mesh: AbstractMesh): void {
    if (!this.meshes.delete(mesh) || --held.get(mesh)!.holders > 0) return;
    Object.assign(mesh, held.get(mesh)!.flags);
    mesh.getChildren().forEach(unshield);
    watchNewChildren(mesh, null);
    held.delete(mesh);
  }

  restoreAll(): void {
    for (const mesh of this.meshes) this.restore(mesh);
  }
}

const INHERITS = "inheritVisibility";

/** The node's own setting, whether or not it is shielded. */
const inherits = (node: Node): boolean => Reflect.get(Object.getPrototypeOf(node) as Node, INHERITS, node);

const unshield = (node: Node): boolean => Reflect.deleteProperty(node, INHERITS);

/**
 * In a file that uses KHR_node_visibility, every node inherits its parent's visibility, so a door would go with its portal.
 * Such a child is made to inherit only while the marker would have been hidden anyway. This ends when it leaves the marker.
 */
function shield(child: Node): void {
  if (!inherits(child)) return;
  Object.defineProperty(child, INHERITS, {
    configurable: true,
    get(): boolean {
      const parent = child.parent!;
      if (!held.has(parent)) unshield(child);
      else if (showsBelow(parent, parent.parent)) return false;
      return inherits(child);
    },
    set: (value: boolean) => Reflect.set(Object.getPrototypeOf(child) as Node, INHERITS, value, child),
  });
}

/** Whether a node would be visible below a parent, if no marker had been hidden. */
export function showsBelow(node: Node, parent: Node | null): boolean {
  if (!(held.get(node)?.flags.isVisible ?? isItselfVisible(node))) return false;
  return !inherits(node) || !parent || showsBelow(parent, parent.parent);
}
