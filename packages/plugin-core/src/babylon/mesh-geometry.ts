import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { compose, identity, invertAffine, transformPoints } from "../geometry/matrix.js";
import { TriangleMesh, type Surface } from "../geometry/triangle-mesh.js";
import { toVectors, type Vec3 } from "../geometry/vector.js";
import { meshesOf, sourceOf, worldMatrixOf } from "./nodes.js";

const COUNTER_CLOCKWISE = 1;
const TRIANGLE_FILL = 0;
const POINT_FILL = 2;
const STRIP = 7;
const FAN = 8;

export function isShown(mesh: AbstractMesh): boolean {
  return mesh.isVisible && mesh.visibility > 0 && !mesh.isBlocked && mesh.layerMask !== 0;
}

/** Decoded positions by buffer. Babylon decodes interleaved or quantised data again on each call, which is slow. */
export class PositionCache {
  private readonly decoded = new Map<object, ArrayLike<number> | null>();

  of(source: Mesh): ArrayLike<number> | null {
    const buffer = source.getVertexBuffer("position");
    if (!buffer || buffer.isUpdatable()) return source.getVerticesData("position");
    if (!this.decoded.has(buffer)) this.decoded.set(buffer, source.getVerticesData("position"));
    return this.decoded.get(buffer)!;
  }

  clear(): void {
    if (this.decoded.size > 0) this.decoded.clear();
  }
}

/** Whether the front of a mesh's triangle abc lies against (b - a) × (c - a). */
export function isReversed(mesh: AbstractMesh, material: Material | null): boolean {
  const orientation = material?.sideOrientation ?? sourceOf(mesh).sideOrientation;
  return (orientation === COUNTER_CLOCKWISE) !== mesh.getScene().useRightHandedSystem;
}

/** False for lines, which close no room and hide nothing. */
export function drawsTriangles(source: Mesh): boolean {
  return !("intersectionThreshold" in source);
}

/** The fill mode of a mesh that is one strip or one fan of triangles; 0 for any other. */
export function stripModeOf({ material, subMeshes }: Mesh): number {
  return material && material.fillMode >= STRIP && subMeshes?.length === 1 ? material.fillMode : 0;
}

/** Three vertices for each triangle of a strip or a fan. An index that names no vertex starts a new one, as on the GPU. */
function unroll(indices: ArrayLike<number> | null, vertexCount: number, isFan: boolean): Uint32Array {
  const corners: number[] = [];
  const at = (i: number): number => indices?.[i] ?? i;
  for (let i = 0, start = 0; i < (indices?.length ?? vertexCount); i++) {
    const odd = (i - start) & 1;
    if (at(i) >= vertexCount) start = i + 1;
    else if (i >= start + 2)
      corners.push(at(isFan ? start : i - 2 + odd), at(isFan ? i - 1 : i - 1 - odd), at(i));
  }
  return new Uint32Array(corners);
}

/** A mesh's triangles as Babylon draws them; null if what it draws is something else. */
export function surfaceOf(mesh: AbstractMesh, cache?: PositionCache): Surface | null {
  const isFilled =
    (mesh.material?.fillMode ?? TRIANGLE_FILL) === TRIANGLE_FILL || stripModeOf(sourceOf(mesh));
  return isFilled ? filledSurfaceOf(mesh, cache) : null;
}

/** The same as if its material filled them, where it draws their edges or corners. */
export function filledSurfaceOf(mesh: AbstractMesh, cache?: PositionCache): Surface | null {
  const source = sourceOf(mesh);
  const { material } = mesh;
  const stripMode = stripModeOf(source);
  const drawsOthers = material && material.fillMode > POINT_FILL && !stripMode;
  if (source.hasThinInstances || !drawsTriangles(source) || drawsOthers) return null;
  const positions = cache ? cache.of(source) : source.getVerticesData("position");
  if (!positions) return null;
  const given = source.isUnIndexed ? null : source.getIndices();
  const indices = stripMode ? unroll(given, positions.length / 3, stripMode === FAN) : given;
  if (stripMode && indices!.length === 0) return null;

  const materials = (material as { subMaterials?: (typeof material)[] } | null)?.subMaterials ?? [material];
  return {
    positions,
    indices,
    transform: mesh.getWorldMatrix().m,
    reversed: isReversed(mesh, material),
    twoSided: materials.some((part) => part && !(part.backFaceCulling && part.cullBackFaces)),
    hidden: !isShown(mesh),
  };
}

/** The triangles of a node's own meshes, in its space, wound so that the right-hand normal is the front. */
export function localTrianglesOf(node: Node, meshes = meshesOf(node)): Vec3[][] {
  const triangles: Vec3[][] = [];
  const corners = new Float64Array(9);
  for (const mesh of meshes) {
    const surface = surfaceOf(mesh);
    if (!surface) continue;
    const transform =
      mesh === node
        ? identity()
        : compose(worldMatrixOf(mesh), invertAffine(worldMatrixOf(node)), identity());
    const local = new TriangleMesh({ ...surface, transform });
    for (let triangle = 0; triangle < local.count; triangle++) {
      local.read(triangle, transform, corners);
      triangles.push(toVectors(corners));
    }
  }
  return triangles;
}

/** The vertices of some meshes, in the world. */
export function worldVerticesOf(meshes: readonly AbstractMesh[], cache: PositionCache): Float64Array {
  const clouds = meshes.map((mesh) => cache.of(sourceOf(mesh)) ?? []);
  const points = new Float64Array(clouds.reduce((sum, cloud) => sum + cloud.length, 0));
  let at = 0;
  clouds.forEach((cloud, i) => {
    transformPoints(cloud, meshes[i].computeWorldMatrix().m, points, at);
    at += cloud.length;
  });
  return points;
}

/** The numbers in a buffer of positions, if they can be read with no decoding; otherwise null. */
export function plainValuesOf(positions: VertexBuffer): ArrayLike<number> | null {
  const data = positions.getData();
  const isPacked = positions.byteStride === 12 && positions.byteOffset === 0;
  return isPacked && (data instanceof Float32Array || Array.isArray(data)) ? data : null;
}

/** As `mesh.hasThinInstances`, but it asks the geometry first, which is shared and so more likely to be in the CPU's cache. */
export function hasThinInstances(source: Mesh): boolean {
  return Boolean(source.geometry?.getVertexBuffers()?.world0) && source.hasThinInstances;
}
