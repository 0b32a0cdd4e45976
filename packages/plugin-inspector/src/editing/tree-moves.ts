import { whyNotMovable } from "@babylon-portals/core/edit";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { LevelEditor } from "./level-editor.js";
import { nodesOf, placeOf, putInPlace, type Place } from "./node-place.js";

/**
 * Makes an edit of each change of parent that is made with the Inspector's own tree or its Parent row. The Inspector has no
 * event for that, but the node is always the selected one. A node that is not selected was moved by the game.
 */
export class TreeMoves {
  private readonly known = new WeakMap<
    TransformNode,
    { readonly place: Place; readonly updateFlag: number }
  >();

  constructor(private readonly editor: LevelEditor) {
    this.remember();
  }

  /** Takes every node's present place as the one to go back to. */
  remember(): void {
    for (const node of nodesOf(this.editor.manager.scene)) {
      const known = this.known.get(node);
      const { updateFlag } = node.worldMatrixFromCache;
      if (known?.updateFlag !== updateFlag || known.place.parent !== node.parent)
        this.known.set(node, { place: placeOf(node), updateFlag });
    }
  }

  /** If a move that changes a room's contents cannot be saved, it puts the node back and throws the reason. */
  check(selected: unknown): void {
    if (!(selected instanceof TransformNode) || selected.isDisposed()) return;
    const before = this.known.get(selected)?.place;
    if (!before || before.parent === selected.parent || before.parent?.isDisposed()) return;
    const { membership } = this.editor;
    const [after, room] = [placeOf(selected), membership.ownerOf(selected)];
    putInPlace(selected, before);
    const isInLevel = room !== membership.ownerOf(selected) || this.editor.entityOn(selected) !== undefined;
    try {
      if (isInLevel || whyNotMovable(selected, after.parent) === null)
        membership.move(selected, after.parent);
      else putInPlace(selected, after);
    } finally {
      this.remember();
    }
  }
}
