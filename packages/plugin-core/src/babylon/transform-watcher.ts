import type { Node } from "@babylonjs/core/node.js";

/** Tells whether a node has moved, without holding its whole matrix. */
export class TransformWatcher {
  private updateFlag = 0;
  private checksum = 0;

  record(node: Node): void {
    this.updateFlag = ~node.computeWorldMatrix().updateFlag;
    this.hasChanged(node);
  }

  /** Whether the node has moved since this was last asked. A forced computation changes the flag though nothing moved. */
  hasChanged(node: Node): boolean {
    const matrix = node.computeWorldMatrix();
    if (matrix.updateFlag === this.updateFlag) return false;
    this.updateFlag = matrix.updateFlag;
    const before = this.checksum;
    // The weights are unrelated, so that no ordinary move or turn cancels itself out.
    let checksum = 0;
    for (let i = 0; i < 16; i++) checksum += matrix.m[i] * Math.sqrt(i + Math.PI);
    this.checksum = checksum;
    return !Object.is(checksum, before);
  }
}
