import { extrasOf } from "../../babylon/extras.js";
import { hasFixedTriangles } from "../../babylon/geometry-stamp.js";
import { Sides } from "../../babylon/material-facts.js";
import { isReversed, localTrianglesOf } from "../../babylon/mesh-geometry.js";
import { meshesOf, sourceOf } from "../../babylon/nodes.js";
import { isConvexOutline } from "../../format/occluder-points.js";
import { OCCLUDER_PROPERTIES } from "../../format/properties.js";
import { readSettings } from "../../format/settings.js";
import { convexOutline, type Vec2 } from "../../geometry/polygon.js";
import { flatten } from "../../geometry/vector.js";
import { joinFaces } from "../../raster/join-faces.js";
import { boxFaces, polygonFaces } from "../../raster/simple-faces.js";
import { runToEnd } from "../../util/slices.js";
import type { OccluderDescription } from "../../world/occlusion/world-occluders.js";
import type { Occluder } from "./occluder.js";

const NO_SHAPE = 'has no shape, so it hides nothing. Give it a mesh, or the extra "occluder_shape".';
const CONCAVE =
  "has points that are not convex and in order, so it hides nothing. Split it into convex parts.";
const BAD_SHAPE = "has a shape that cannot be read, so it hides nothing. Fix its extras.";
const NOT_OPAQUE =
  "has no opaque, rigid mesh of a standard or PBR material, so it hides nothing. Give it an occluder of its own.";

/** An occluder's shape for the world, or else what is wrong with it. */
export function describeShape(occluder: Occluder): OccluderDescription | string {
  const { twoWay: twoSided, size } = occluder;
  const hole = occluder.holePoints.map(({ x, y }): Vec2 => [x, y]);
  const flat = (corners: Vec2[]): OccluderDescription => ({
    faces: polygonFaces(convexOutline(corners), hole),
    twoSided,
  });
  if (hasBadShape(occluder)) return BAD_SHAPE;
  switch (occluder.shape) {
    case null:
      return NO_SHAPE;
    case "spheres":
      return {
        spheres: occluder.spheres.flatMap(({ center, radius }) => [...center.asArray(), Math.max(radius, 0)]),
      };
    case "box":
      return { faces: boxFaces(size.asArray()) };
    case "quad":
      return flat([-1, 1].flatMap((x) => [-1, 1].map((y): Vec2 => [(x * size.x) / 2, (y * size.y) / 2])));
    case "polygon": {
      const corners = occluder.points.map(({ x, y }): Vec2 => [x, y]);
      return isConvexOutline(corners.flat()) ? flat(corners) : CONCAVE;
    }
    case "mesh":
      return describeMesh(occluder);
  }
}

/** The default in place of a bad hole or size would hide what the author meant to show. */
function hasBadShape({ node }: Occluder): boolean {
  let isBad = false;
  readSettings(OCCLUDER_PROPERTIES, extrasOf(node), () => (isBad = true));
  return isBad;
}

/** A mesh that is drawn occludes only with the sides that are. */
function describeMesh({ node, drawn, twoWay, _meshes }: Occluder): OccluderDescription | string {
  const fronted = _meshes.filter(
    ({ mesh, sides }) =>
      hasFixedTriangles(sourceOf(mesh)) &&
      sides & (isReversed(mesh, mesh.material) ? Sides.Back : Sides.Front),
  );
  const meshes = drawn ? fronted.map(({ mesh }) => mesh) : meshesOf(node);
  const positions = flatten(localTrianglesOf(node, meshes).flat());
  const faces = runToEnd(joinFaces({ positions }));
  if (faces.length === 0) return drawn && meshesOf(node).length > 0 ? NOT_OPAQUE : NO_SHAPE;
  const twoSided = twoWay && fronted.every(({ sides }) => sides === Sides.Both);
  return { faces: { positions, faces }, twoSided };
}
