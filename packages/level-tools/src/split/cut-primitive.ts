import type { GltfPrimitive } from "@babylon-portals/core/gltf";
import type { LevelFile } from "../files/level-file.js";
import { Elements } from "./accessors.js";
import type { AddedData } from "./added-data.js";
import { boxAround, cutIntoPieces } from "./halving.js";
import { clusterOverlaps } from "./overlaps.js";

const [UNSIGNED_SHORT, UNSIGNED_INT] = [5123, 5125];
const [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [34962, 34963];

/** The primitives that take the place of one, each with only its own vertices; or the reason why there are none. */
export function cutPrimitive(
  primitive: GltfPrimitive,
  most: number,
  source: LevelFile,
  added: AddedData,
): GltfPrimitive[] | string {
  const attributes = Object.entries(primitive.attributes).map(
    ([name, index]) => [name, new Elements(source, index!)] as const,
  );
  const positions = new Elements(source, primitive.attributes.POSITION!).numbers();
  const given = primitive.indices === undefined ? null : new Elements(source, primitive.indices);
  const indices = given?.numbers() ?? new Float64Array(Math.floor(positions.length / 3)).map((_, i) => i);
  const vertexCount = Math.min(
    Math.floor(positions.length / 3),
    ...attributes.map(([, { accessor }]) => accessor.count),
  );
  if (
    !positions.every(Number.isFinite) ||
    !indices.every((index) => Number.isInteger(index) && index >= 0 && index < vertexCount)
  )
    return "its vertices are missing, or are not finite";
  const clusters = clusterOverlaps(positions, indices);
  const pieces = clusters ? cutIntoPieces(clusters, most) : [];
  if (pieces.length < 2) return "its triangles overlap too much, and their order must be kept";

  return pieces.map((triangles) => {
    const corners = triangles.flatMap((triangle) =>
      Array.from(indices.subarray(triangle * 3, triangle * 3 + 3)),
    );
    const vertices = [...new Set(corners)];
    const numbers = new Map(vertices.map((vertex, i) => [vertex, i]));
    const box = boxAround(
      vertices.map((vertex) => ({ box: [0, 1, 2, 0, 1, 2].map((k) => positions[vertex * 3 + k]) })),
    );
    const noBounds = { min: undefined, max: undefined };
    const copies = attributes.map(([name, elements]) => {
      const { bytes, stride } = elements.pick(vertices);
      const bounds = name === "POSITION" ? { min: box.slice(0, 3), max: box.slice(3) } : noBounds;
      const accessor = { ...elements.accessor, ...bounds, count: vertices.length };
      return [name, added.add(bytes, { target: ARRAY_BUFFER, byteStride: stride }, accessor)] as const;
    });
    const isShort = vertices.length < 0xffff;
    const renumbered = corners.map((vertex) => numbers.get(vertex)!);
    const bytes = new Uint8Array(
      (isShort ? Uint16Array.from(renumbered) : Uint32Array.from(renumbered)).buffer,
    );
    const componentType = isShort ? UNSIGNED_SHORT : UNSIGNED_INT;
    const accessor = {
      ...given?.accessor,
      ...noBounds,
      type: "SCALAR",
      componentType,
      count: corners.length,
    };
    return {
      ...primitive,
      attributes: Object.fromEntries(copies),
      indices: added.add(bytes, { target: ELEMENT_ARRAY_BUFFER }, accessor),
    };
  });
}
