import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { GeometryStamp } from "../babylon/geometry-stamp.js";
import { scaled } from "../util/slices.js";
import type { CameraPass } from "./camera-pass.js";
import { CopyData } from "./copy-data.js";
import { CopyDrawer } from "./copy-drawer.js";
import { whyDrawnWhole } from "./eligibility.js";
import type { PartDrawer } from "./part-drawer.js";
import { SplitMesh } from "./split-mesh.js";
import { countOf, startOf, triangleCountOf } from "./sub-mesh-range.js";
import type { TreeMaker } from "./tree-maker.js";
import { TriangleDrawer } from "./triangle-drawer.js";

const UNREADABLE = "its vertices cannot be read, or are not finite";

/** Works out a mesh's parts and changes nothing. It gives the reason if the mesh cannot be split. */
export function* planSplit(
  mesh: Mesh,
  positions: ArrayLike<number> | null,
  trees: TreeMaker,
  pass: CameraPass,
): Generator<number, SplitMesh | string> {
  const reason = whyDrawnWhole(mesh) ?? (positions ? null : UNREADABLE);
  if (reason) return reason;
  // Taken before the first pause, so that a change made meanwhile is noticed.
  const stamp = new GeometryStamp(mesh);
  const drawers = yield* (mesh.hasThinInstances ? planCopies : planTriangles)(mesh, positions!, trees);
  return typeof drawers === "string" ? drawers : new SplitMesh(mesh, drawers, pass, stamp);
}

function* planTriangles(
  mesh: Mesh,
  positions: ArrayLike<number>,
  trees: TreeMaker,
): Generator<number, PartDrawer[] | string> {
  const indices = mesh.isUnIndexed ? null : (mesh.getIndices() ?? []);
  const ranges = mesh.subMeshes.map((each) => ({
    positions,
    indices,
    start: startOf(mesh, each),
    count: countOf(mesh, each),
  }));
  const drawers: PartDrawer[] = [];
  for (const [i, triangles] of ranges.entries()) {
    const tree = yield* scaled(trees.ofTriangles(triangles), i / ranges.length, (i + 1) / ranges.length);
    if (!tree) return UNREADABLE;
    drawers.push(new TriangleDrawer(mesh, i, triangles, tree));
  }
  return drawers;
}

function* planCopies(
  mesh: Mesh,
  positions: ArrayLike<number>,
  trees: TreeMaker,
): Generator<number, PartDrawer[] | string> {
  const copies = CopyData.of(mesh);
  if (!copies) return "its buffers are updatable";
  const triangleCount = triangleCountOf(mesh);
  const tree = yield* trees.ofCopies(positions, copies, triangleCount);
  return tree ? [new CopyDrawer(mesh, copies, tree, triangleCount)] : UNREADABLE;
}
