import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { isItselfVisible } from "./babylon-internals.js";

type MarkerFlags = Pick<AbstractMesh, "isVisible" | "isPickable" | "checkCollisions" | "collisionGroup">;

const USUAL: MarkerFlags = { isVisible: true, isPickable: true, checkCollisions: false, collisionGroup: -1 };

/** The flags that each hidden mesh had at first, and how many sets of markers hold it. Two managers may hold the same. */
const held = new WeakMap<
  AbstractMesh,
  { readonly flags: MarkerFlags; readonly heirs: Node[]; holders: number }
>();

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
    if (!held.has(mesh)) held.set(mesh, { flags, heirs: shieldChildren(mesh, isVisible), holders: 0 });
    if (!this.has(mesh)) held.get(mesh)!.holders++;
    this.meshes.add(mesh);
    mesh.isVisible = mesh.isPickable = mesh.checkCollisions = false;
    // This holds even if the user turns `checkCollisions` on for every mesh afterwards.
    mesh.collisionGroup = 0;
  }

  restore(mesh: AbstractMesh): void {
    if (!this.meshes.delete(mesh) || --held.get(mesh)!.holders > 0) return;
    Object.assign(mesh, held.get(mesh)!.flags);
    for (const heir of held.get(mesh)!.heirs) Reflect.deleteProperty(heir, "inheritVisibility");
    held.delete(mesh);
  }

  restoreAll(): void {
    for (const mesh of this.meshes) this.restore(mesh);
  }
}

/**
 * In a file that uses KHR_node_visibility, every node inherits its parent's visibility, so a door would go with its portal.
 * Each such child is made to inherit only while the marker would have been hidden anyway. Gives those children.
 */
function shieldChildren(marker: AbstractMesh, wasVisible: boolean): Node[] {
  const wouldShow = (): boolean =>
    wasVisible && !(marker.inheritVisibility && marker.parent?.isVisible === false);
  return marker
    .getChildren((child) => child.inheritVisibility)
    .map((child) => {
      const inherited = Object.getPrototypeOf(child) as Node;
      return Object.defineProperty(child, "inheritVisibility", {
        configurable: true,
        get: () =>
          Reflect.get(inherited, "inheritVisibility", child) && !(child.parent === marker && wouldShow()),
        set: (value: boolean) => Reflect.set(inherited, "inheritVisibility", value, child),
      });
    });
}

/** Whether a node would be visible below a parent, if no marker had been hidden. */
export function showsBelow(node: Node, parent: Node | null): boolean {
  if (!(held.get(node as AbstractMesh)?.flags.isVisible ?? isItselfVisible(node))) return false;
  const inherits = Reflect.get(Object.getPrototypeOf(node) as Node, "inheritVisibility", node);
  return !inherits || !parent || showsBelow(parent, parent.parent);
}

/** Call it when a node has been given another parent, as either parent may be a marker. */
export function shieldAfterMove(node: Node, oldParent: Node | null): void {
  const oldHeirs = held.get(oldParent as AbstractMesh)?.heirs ?? [];
  if (oldHeirs.includes(node)) {
    oldHeirs.splice(oldHeirs.indexOf(node), 1);
    Reflect.deleteProperty(node, "inheritVisibility");
  }
  const marker = node.parent as AbstractMesh;
  const state = held.get(marker);
  state?.heirs.push(...shieldChildren(marker, state.flags.isVisible));
}
