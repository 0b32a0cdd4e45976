import type { Portal } from "@babylon-portals/core";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { extraOf } from "../stage/extras.js";

const OPENING_SECONDS = 0.55;
const CLOSING_SECONDS = 1.1;

interface Leaf {
  readonly rotation: Quaternion;
  readonly shutYaw: number;
  readonly swing: number;
}

/** The leaves in one doorway, and the portal that they hide when shut. */
export class Door {
  /** The middle of its threshold, in the world. */
  readonly position: Vector3;
  private readonly leaves: Leaf[];
  private share = 0;

  constructor(
    readonly portal: Portal,
    readonly leafNodes: readonly TransformNode[],
  ) {
    const [left, right] = leafNodes.map((node) => node.computeWorldMatrix(true).getTranslation());
    this.position = Vector3.Center(left, right);
    this.leaves = leafNodes.map((node) => {
      const rotation = (node.rotationQuaternion ??= Quaternion.Identity());
      const swing = (Number(extraOf(node, "door_swing")) * Math.PI) / 2;
      return { rotation, shutYaw: rotation.toEulerAngles().y, swing };
    });
    portal.active = false;
  }

  /** From 0, shut, to 1, wide open. */
  get openness(): number {
    return this.share;
  }

  swing(open: boolean, seconds: number): void {
    const change = open ? seconds / OPENING_SECONDS : -seconds / CLOSING_SECONDS;
    const share = Math.min(1, Math.max(0, this.share + change));
    if (share === this.share) return;
    // The narrowest crack shows the next room, so the portal opens first and closes last.
    if (share > 0) this.portal.active = true;
    this.share = share;
    const eased = share * share * (3 - 2 * share);
    for (const { rotation, shutYaw, swing } of this.leaves)
      Quaternion.RotationYawPitchRollToRef(shutYaw + swing * eased, 0, 0, rotation);
    if (share === 0) this.portal.active = false;
  }
}
