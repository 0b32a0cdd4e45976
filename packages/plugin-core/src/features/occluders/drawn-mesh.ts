import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { GeometryStamp } from "../../babylon/geometry-stamp.js";
import type { Sides } from "../../babylon/material-facts.js";
import { mix } from "../../babylon/mesh-signature.js";

/** A mesh that a placed occluder stands for, as it was when the occluder's shape was made. */
export class DrawnMesh extends GeometryStamp {
  private readonly placement: number;

  constructor(
    readonly mesh: AbstractMesh,
    readonly sides: Sides,
    private readonly node: Node,
  ) {
    super(mesh);
    this.placement = placementOf(mesh);
  }

  /** Whether it has the same triangles, and has not moved relative to the occluder's node. */
  get isUnchanged(): boolean {
    const { mesh } = this;
    return this.matches(mesh) && (mesh === this.node || placementOf(mesh) === this.placement);
  }
}

/** A hash of a mesh's parent and local transform. */
function placementOf({ parent, position, scaling, rotation, rotationQuaternion }: AbstractMesh): number {
  let hash = parent?.uniqueId ?? -1;
  for (let i = 0; i < 3; i++) {
    const { x, y, z } = i === 0 ? position : i === 1 ? scaling : (rotationQuaternion ?? rotation);
    hash = mix(mix(mix(hash, (x * 65536) | 0), (y * 65536) | 0), (z * 65536) | 0);
  }
  return hash;
}
