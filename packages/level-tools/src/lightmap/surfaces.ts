import type { RoomManager } from "@babylon-portals/core";
import type { Document, Node, Primitive } from "@gltf-transform/core";
import { indexInFile } from "../scene/open-level.js";

/** glTF's primitive modes. */
const TRIANGLES = 4;
const STRIP = 5;
const FAN = 6;

/** The triangles of one primitive, as one node places them. */
export interface Surface {
  readonly node: Node;
  readonly primitive: Primitive;
  /** The places of those in the file, and in the node's mesh. */
  readonly nodeIndex: number;
  readonly primitiveIndex: number;
  /** Three vertices for each triangle. */
  readonly corners: Uint32Array;
  /** x, y and z of each vertex, in the world. */
  readonly positions: Float64Array;
  /** Whether the node's transform mirrors, which reverses the winding of its triangles. */
  readonly isMirrored: boolean;
}

/** Where a surface lies in the lightmap. */
export interface Chart {
  readonly page: number;
  /** u and v for each of its corners. */
  readonly uvs: Float32Array;
}

/** The surfaces of the nodes that are drawn and stand still: no marker, nothing that moves, and nothing ignored. */
export function staticSurfacesOf(document: Document, manager: RoomManager): Surface[] {
  const still = manager.scene.meshes.filter(
    (mesh) =>
      mesh.getTotalVertices() > 0 &&
      ["static", "global"].includes(manager.getPortalMode(mesh)) &&
      !mesh.skeleton &&
      !mesh.morphTargetManager &&
      !mesh.hasThinInstances,
  );
  const indices = new Set(still.map(indexInFile));
  return document
    .getRoot()
    .listNodes()
    .flatMap((node, index) => (indices.has(index) ? surfacesOf(node, index) : []));
}

export function surfacesOf(node: Node, nodeIndex: number): Surface[] {
  const m = node.getWorldMatrix();
  const isMirrored =
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
      m[1] * (m[4] * m[10] - m[6] * m[8]) +
      m[2] * (m[4] * m[9] - m[5] * m[8]) <
    0;
  return (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive, primitiveIndex) => {
    const accessor = primitive.getAttribute("POSITION");
    if (!accessor) return [];
    const corners = cornersOf(primitive, accessor.getCount());
    const positions = new Float64Array(accessor.getCount() * 3);
    for (let vertex = 0, point = [0, 0, 0]; vertex < accessor.getCount(); vertex++) {
      const [x, y, z] = accessor.getElement(vertex, point);
      for (let k = 0; k < 3; k++)
        positions[vertex * 3 + k] = x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k];
    }
    if (!positions.every(Number.isFinite) || corners.some((vertex) => vertex >= accessor.getCount()))
      throw new Error(`"${node.getName()}" has a vertex that is missing, or is not a finite number.`);
    return corners.length > 0
      ? { node, primitive, nodeIndex, primitiveIndex, corners, positions, isMirrored }
      : [];
  });
}

/** The corners of a triangle in the world, anticlockwise from its front, and their places among the surface's. */
export function triangleOf(
  { corners, positions, isMirrored }: Surface,
  triangle: number,
): { points: number[][]; slots: number[] } {
  const slots = (isMirrored ? [0, 2, 1] : [0, 1, 2]).map((corner) => triangle * 3 + corner);
  return {
    slots,
    points: slots.map((slot) => Array.from(positions.subarray(corners[slot] * 3, corners[slot] * 3 + 3))),
  };
}

export function areaOf([a, b, c]: number[][]): number {
  const cross = (i: number, j: number): number =>
    (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
  return Math.hypot(cross(1, 2), cross(2, 0), cross(0, 1)) / 2;
}

function cornersOf(primitive: Primitive, vertexCount: number): Uint32Array {
  const given = primitive.getIndices()?.getArray() ?? new Uint32Array(vertexCount).map((_, i) => i);
  const mode = primitive.getMode();
  if (mode === TRIANGLES) return Uint32Array.from(given.subarray(0, given.length - (given.length % 3)));
  if (mode !== STRIP && mode !== FAN) return new Uint32Array(0);
  return new Uint32Array(Math.max(given.length - 2, 0) * 3).map((_, slot) => {
    const i = Math.floor(slot / 3);
    return given[(mode === FAN ? [0, i + 1, i + 2] : [i, i + 1 + (i % 2), i + 2 - (i % 2)])[slot % 3]];
  });
}
