import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { isTransformDirty } from "../babylon/babylon-internals.js";
import { MotionKeys, shapeSignatureOf, writeOrientation } from "../babylon/mesh-signature.js";
import { grown } from "../util/int-list.js";

/** Orientations that differ by less than this differ only by rounding. */
const SAME_ORIENTATION = 1e-5;

/** What each tracked mesh was like when it was last measured, by object, and quick ways to see whether it still is. */
export class MeshSnapshots {
  private motionKeys = new Int32Array(0);
  private signatures = new Int32Array(0);
  private orientations = new Float32Array(0);
  private readonly keys = new MotionKeys();
  private readonly now = new Float32Array(1);

  take(object: number, mesh: AbstractMesh): void {
    this.motionKeys = grown(this.motionKeys, object + 1);
    this.signatures = grown(this.signatures, object + 1);
    this.orientations = grown(this.orientations, object + 1);
    this.takeShape(object, mesh);
    this.takePlace(object, mesh);
  }

  takeShape(object: number, mesh: AbstractMesh): void {
    this.signatures[object] = shapeSignatureOf(mesh);
  }

  takePlace(object: number, mesh: AbstractMesh): void {
    writeOrientation(mesh, this.orientations, object);
    this.takeMotionKey(object, mesh);
  }

  takeMotionKey(object: number, mesh: AbstractMesh): void {
    mesh.computeWorldMatrix();
    this.motionKeys[object] = this.keys.of(mesh);
  }

  /** False only if the mesh has not moved. */
  mayHaveMoved(object: number, mesh: AbstractMesh): boolean {
    return isTransformDirty(mesh) || this.keys.of(mesh) !== this.motionKeys[object];
  }

  hasTurned(object: number, mesh: AbstractMesh): boolean {
    writeOrientation(mesh, this.now, 0);
    return Math.abs(this.now[0] - this.orientations[object]) > SAME_ORIENTATION;
  }

  hasChangedShape(object: number, mesh: AbstractMesh): boolean {
    return shapeSignatureOf(mesh) !== this.signatures[object];
  }

  /** A copy of one object's snapshot, as object 0, which outlives the object. */
  copyOf(object: number): MeshSnapshots {
    const copy = new MeshSnapshots();
    copy.signatures = this.signatures.slice(object, object + 1);
    copy.orientations = this.orientations.slice(object, object + 1);
    return copy;
  }
}
