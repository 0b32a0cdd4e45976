// Numbers that change when a mesh does. Babylon has no event for most changes, so meshes are compared with these.
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { localBoxOf, thinMatrixBufferOf } from "./babylon-internals.js";
import { drawnMaterialOf, drawnSidesWith, hasUnknownShader } from "./material-facts.js";
import { hasThinInstances, stripModeOf } from "./mesh-geometry.js";
import { sourceOf } from "./nodes.js";

/** Changes with all that decides a mesh's triangles, the sides of them that are drawn, and its box. */
export function shapeSignatureOf(mesh: AbstractMesh): number {
  const source = sourceOf(mesh);
  const { geometry } = source;
  const material = drawnMaterialOf(mesh);
  let hash: number = drawnSidesWith(source, material) + 4 * stripModeOf(source);
  hash = mix(hash, geometry?.getVertexBuffers()?.position?.uniqueId ?? -1);
  hash = mix(hash, geometry?.getIndexBuffer()?.uniqueId ?? -1);
  if (source.skeleton) hash = mix(hash, 1);
  if (source.morphTargetManager) hash = mix(hash, 2);
  if (source.hasLODLevels) hash = mix(hash, source.getLODLevels().length + 2);
  if (source.renderOutline) hash = mix(hash, (source.outlineWidth * 4096) | 0);
  if (hasThinInstances(source))
    hash = mix(mix(hash, source.thinInstanceCount), thinMatrixBufferOf(source)?.getBuffer()?.uniqueId ?? -1);
  if (!hasUnknownShader(material)) return hash;
  const { minimum: min, maximum: max } = localBoxOf(mesh);
  // Only a box that is larger than the geometry counts, so that a change of material alone changes nothing.
  const extend = geometry?.extend;
  if (extend?.minimum.equals(min) && extend.maximum.equals(max)) return hash;
  return mix(hash, ((min.x + 2 * min.y + 3 * min.z + 5 * max.x + 7 * max.y + 11 * max.z) * 4096) | 0);
}

/** The same numbers give the same result, which always fits a small integer. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x2c1b3c6d) + 0x297a2d39;
  return (mixed ^ (mixed >>> 15)) >> 2;
}

/** Tells which meshes may have moved, by reading dirty flags. That costs far less than `computeWorldMatrix`. */
export class MotionKeys {
  private parent: Node | null = null;
  private renderId = -1;
  private parentHash = 0;
  private readonly floats = new Float32Array(16);
  private readonly bits = new Int32Array(this.floats.buffer);

  /** While `isTransformDirty` is false and this is the same, a mesh has not moved. It may also change though nothing moved. */
  of(mesh: AbstractMesh): number {
    const flag = mesh.worldMatrixFromCache.updateFlag | 0;
    return mesh.isWorldMatrixFrozen || !mesh.parent ? flag : flag ^ this.hashOf(mesh.parent);
  }

  /** By value, as a forced computation marks every node below as changed. Siblings mostly come in runs, so one is kept. */
  private hashOf(parent: Node): number {
    const renderId = parent.getScene().getRenderId();
    if (parent === this.parent && renderId === this.renderId) return this.parentHash;
    const { m } = parent.computeWorldMatrix();
    let hash = 0;
    for (let i = 0; i < 16; i++) this.floats[i] = m[i];
    for (let i = 0; i < 15; i++) hash = Math.imul(hash ^ this.bits[i] ^ (hash >>> 13), 0x2c1b3c6d);
    this.parent = parent;
    this.renderId = renderId;
    return (this.parentHash = hash >> 1);
  }
}

/** Writes a number that changes when a node is turned, mirrored or stretched. Its box alone misses a half turn. */
export function writeOrientation(node: Node, out: Float32Array, at: number): void {
  const { m } = node.computeWorldMatrix();
  let sum = 0;
  let size = 0;
  for (let i = 0; i < 11; i++) {
    sum += m[i] * Math.sqrt(i + Math.PI);
    size += Math.abs(m[i]);
  }
  out[at] = sum / size;
}
