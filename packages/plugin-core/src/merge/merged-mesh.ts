import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { boxAround, clearBox, encloseBox, transformBox } from "../geometry/box.js";
import { determinant, transformPoints } from "../geometry/matrix.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import type { OccluderFaces } from "../raster/face-set.js";
import { sourceOf } from "../babylon/nodes.js";
import { mergedMeshes, type OccludingShape, type MergedMeshInfo } from "../babylon/merged-meshes.js";
import type { Part } from "./parts.js";
import { OWN_FLAGS, SHARED_FLAGS, type Piece } from "./pieces.js";
import { extract, type Vertices } from "./vertices.js";

/** Where a triangle of a merged mesh came from. */
export interface MergeSource {
  /** Disposed if the sources were freed, but still with its name and metadata. */
  readonly mesh: AbstractMesh;
  /** -1 unless it was a thin instance. */
  readonly thinInstanceIndex: number;
}

interface Origin extends MergeSource {
  /** Null unless all of the source is in this one mesh. */
  readonly transform: Float64Array | null;
}

/** A mesh that draws in place of others. It holds none of their vertices, so that freeing them frees those. */
export class MergedMesh implements MergedMeshInfo {
  readonly mesh: Mesh;
  private readonly origins: Origin[];
  private readonly ends: readonly number[];

  constructor(part: Part, name: string) {
    this.mesh = createMesh(part, name);
    const ends = (this.ends = part.ends);
    const isWhole = ({ candidate, thinIndex, vertices }: Piece, i: number): boolean =>
      candidate.pieces.length === 1 &&
      thinIndex < 0 &&
      ends[i] - (i > 0 ? ends[i - 1] : 0) === vertices.indices.length / 3;
    this.origins = (part.kind === "proxy" ? [] : part.pieces).map((piece, i) => ({
      mesh: piece.candidate.mesh,
      thinInstanceIndex: piece.thinIndex,
      transform: isWhole(piece, i) ? piece.transform : null,
    }));
    mergedMeshes.set(this.mesh, this);
  }

  get hasSources(): boolean {
    return this.origins.every(({ mesh }) => !mesh.isDisposed() && sourceOf(mesh).geometry);
  }

  get followsSources(): boolean {
    return this.hasSources && this.origins.every(({ transform }) => transform);
  }

  joinShapes(shapeOf: (source: AbstractMesh) => OccludingShape | undefined): OccludingShape | null {
    const positions: number[] = [];
    const faces: OccluderFaces["faces"][number][] = [];
    const rest = clearBox(new Float64Array(6), 0);
    const box = new Float64Array(6);
    let isPartial = false;
    for (const { mesh, transform } of this.origins) {
      const shape = transform && shapeOf(mesh);
      isPartial ||= !shape;
      if (!shape) continue;
      const moved = transformPoints(shape.front.positions, transform);
      const isMirrored = determinant(transform) < 0;
      for (const face of shape.front.faces) {
        const corners = isMirrored ? face.toReversed() : face;
        faces.push(
          corners.map((vertex) => positions.push(...moved.subarray(vertex * 3, vertex * 3 + 3)) / 3 - 1),
        );
      }
      if (shape.rest) transformBox(Float64Array.from(shape.rest), 0, transform, box);
      if (shape.rest) encloseBox(rest, 0, box, 0);
    }
    if (faces.length === 0) return null;
    const left = isPartial ? boxAround(this.mesh.getVerticesData("position")!) : rest;
    return { front: { positions, faces }, rest: left[0] <= left[3] ? Array.from(left) : null };
  }

  /** Its vertices and triangles, less those that came from some of its sources. */
  verticesWithout(sources: { has(source: AbstractMesh): boolean }): Vertices {
    const { mesh, origins, ends } = this;
    const count = mesh.getTotalVertices();
    const attributes = mesh.getVerticesDataKinds().map((kind) => {
      const values = mesh.getVerticesData(kind)!;
      return { kind, size: values.length / count, values };
    });
    const indices = mesh.getIndices()!;
    if (!origins.some((origin) => sources.has(origin.mesh))) return { attributes, indices, count };
    const corners = origins.flatMap((origin, i) =>
      sources.has(origin.mesh) ? [] : Array.from(indices.slice(i > 0 ? 3 * ends[i - 1] : 0, 3 * ends[i])),
    );
    return extract({ attributes, indices, count }, corners);
  }

  sourceOf(triangle: number): MergeSource | null {
    let [low, high] = [0, this.origins.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] <= triangle) low = middle + 1;
      else high = middle;
    }
    const origin = triangle < 0 ? undefined : this.origins.at(low);
    return origin ? { mesh: origin.mesh, thinInstanceIndex: origin.thinInstanceIndex } : null;
  }
}

/** The mesh that a picked triangle came from; null unless a merged mesh was picked. */
export function getMergeSource({ pickedMesh, faceId }: PickingInfo): MergeSource | null {
  const merged = pickedMesh && mergedMeshes.get(pickedMesh);
  return merged instanceof MergedMesh ? merged.sourceOf(faceId) : null;
}

function createMesh({ kind, vertices, pieces }: Part, name: string): Mesh {
  const [{ candidate, material }] = pieces;
  const { anchor, extras } = candidate.setting;
  const mesh = new Mesh(name, anchor.node.getScene());
  mesh.parent = anchor.node;
  mesh.material = material;
  for (const { kind, size, values } of vertices.attributes)
    mesh.setVerticesData(kind, values as Float32Array, false, size);
  mesh.setIndices(vertices.indices as Uint32Array, vertices.count);
  for (const flag of SHARED_FLAGS) Object.assign(mesh, { [flag]: sourceOf(candidate.mesh)[flag] });
  for (const flag of OWN_FLAGS) Object.assign(mesh, { [flag]: candidate.mesh[flag] });
  // With a layer mask of 0 no camera draws a proxy, but a shadow map still does.
  if (kind === "proxy")
    Object.assign(mesh, {
      layerMask: 0,
      isPickable: false,
      checkCollisions: false,
      receiveShadows: false,
      doNotSerialize: true,
    });
  const given = Object.entries(extras).filter(([, value]) => value !== undefined);
  // Its name contains the anchor's, which must not give it the anchor's role.
  mesh.metadata = { gltf: { extras: { ...Object.fromEntries(given), [NODE_PROPERTIES.role.key]: "none" } } };
  return mesh;
}
