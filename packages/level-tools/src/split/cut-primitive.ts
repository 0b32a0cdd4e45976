import { pickVertices, widthOf, type Geometry } from "../editing/geometry.js";
import { cutIntoPieces } from "./halving.js";
import { clusterOverlaps } from "./overlaps.js";

/** The pieces that take the place of a primitive, each with only its own vertices; or the reason why there are none. */
export function cutPrimitive(whole: Geometry, most: number): Geometry[] | string {
  const attributes = [...whole.attributes];
  const positions = Float64Array.from(whole.attributes.get("POSITION")!.values);
  const indices = Float64Array.from(whole.corners);
  const vertexCount = Math.min(
    Math.floor(positions.length / 3),
    ...attributes.map(([, attribute]) => attribute.values.length / widthOf(attribute)),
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
    return {
      ...whole,
      attributes: new Map(attributes.map(([name, attribute]) => [name, pickVertices(attribute, vertices)])),
      corners: corners.map((vertex) => numbers.get(vertex)!),
    };
  });
}
