import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { mergedInto, mergedMeshes } from "../../babylon/merged-meshes.js";
import { surfaceOf } from "../../babylon/mesh-geometry.js";
import { isMesh, sourceOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import { writeBakedOccluders, type BakedShape } from "../../format/baked-occluders.js";
import { boxAroundVectors, boxDiagonal, clearBox, encloseBox } from "../../geometry/box.js";
import type { Surface } from "../../geometry/triangle-mesh.js";
import { vectorAt } from "../../geometry/vector.js";
import { joinFaces } from "../../raster/join-faces.js";
import { MultiMap } from "../../util/multi-map.js";
import { runInSlices, type ProgressOptions } from "../../util/slices.js";
import { checkRange } from "../../world/model/descriptions.js";
import { bakeScopesOf, hashSurface, keyMeshes } from "./bake-scope.js";
import type { BakedSources } from "./baked-sources.js";

export interface BakeOptions extends ProgressOptions {
  /** Only meshes on one of these layers occlude. Default: all layers. */
  readonly layerMask?: number;
  /** Only meshes that it accepts occlude. It cannot admit one that is unfit. Default: all. */
  readonly predicate?: (mesh: AbstractMesh) => boolean;
  /** Joined faces shorter than this across, in world units, are dropped. Default: 0.25. */
  readonly minFaceSize?: number;
}

/** What a bake made. */
export interface BakeReport {
  /** The meshes that occlude. */
  readonly meshCount: number;
  /** Their triangles, and the faces kept of them, counted once for each mesh. */
  readonly triangleCount: number;
  readonly faceCount: number;
}

/** A bake that has not been applied. */
export interface OccluderBake extends BakeReport {
  /** The setting `occluders` of kind `baked` for each node that must change; null unsets it. */
  readonly settings: ReadonlyMap<Node, string | null>;
}

export async function bake(level: Level, baked: BakedSources, options: BakeOptions): Promise<OccluderBake> {
  checkRange("minFaceSize", options.minFaceSize, 0);
  return runInSlices(bakeSteps(level, baked, options), options, () => {
    if (level.isDisposed) throw new Error("The level was cleared while its occluders were being baked.");
  });
}

function* bakeSteps(
  level: Level,
  baked: BakedSources,
  options: BakeOptions,
): Generator<number, OccluderBake> {
  const { layerMask = -1, predicate = () => true, minFaceSize = 0.25 } = options;

  // Sources are baked in place of a merged mesh where they can be, as it is they that are saved.
  const followers = new Map<AbstractMesh, boolean>();
  const follows = (mesh: AbstractMesh): boolean => {
    if (mergedMeshes.has(mesh) && !followers.has(mesh))
      followers.set(mesh, mergedMeshes.get(mesh)!.followsSources);
    return followers.get(mesh) ?? false;
  };
  const isFit = (mesh: AbstractMesh): boolean => {
    const drawn = mergedInto.get(mesh);
    return drawn
      ? follows(drawn) && baked.isFit(drawn, layerMask)
      : !follows(mesh) && baked.isFit(mesh, layerMask);
  };
  const scopes = bakeScopesOf(level.scene).map((tops) => ({
    tops,
    meshes: [...keyMeshes(tops)].filter(([, mesh]) => isFit(mesh) && predicate(mesh)),
  }));
  const copies = new MultiMap<unknown, AbstractMesh>();
  for (const [, mesh] of scopes.flatMap(({ meshes }) => meshes)) {
    const { geometry } = sourceOf(mesh);
    copies.add(geometry, mesh);
  }

  const total = [...copies.entries()].reduce((sum, [, [mesh]]) => sum + mesh.getTotalVertices(), 0);
  const shapes = new Map<AbstractMesh, BakedShape>();
  const report = { meshCount: 0, triangleCount: 0, faceCount: 0 };
  let done = 0;
  for (const [, meshes] of copies.entries()) {
    const alive = meshes.filter((mesh) => !mesh.isDisposed());
    const surface = alive.length > 0 && surfaceOf(alive[0]);
    if (!surface) continue;
    const stretch = alive.reduce((most, mesh) => Math.max(most, stretchOf(mesh)), 0);
    const joining = joinFaces({ ...surface, reversed: false });
    let step = joining.next();
    for (; !step.done; step = joining.next())
      yield (done + (step.value * surface.positions.length) / 3) / total;
    const shape = withoutSmallFaces(surface, step.value, minFaceSize / stretch);
    for (const mesh of shape.faces.length > 0 ? alive : []) {
      shapes.set(mesh, shape);
      report.meshCount++;
      report.triangleCount += Math.floor((surface.indices?.length || surface.positions.length / 3) / 3);
      report.faceCount += shape.faces.length;
    }
    done += surface.positions.length / 3;
    yield Math.min(done / total, 1);
  }

  const settings = new Map<Node, string | null>(baked.holders.map((node) => [node, null]));
  for (const { tops, meshes } of scopes) {
    const kept = meshes.flatMap(([key, mesh]) =>
      shapes.has(mesh) ? [[key, shapes.get(mesh)!] as const] : [],
    );
    const holder = tops.find(
      (top) => !top.isDisposed() && (isMesh(top) || top.getClassName() === "TransformNode"),
    );
    if (holder && kept.length > 0) settings.set(holder, writeBakedOccluders(new Map(kept)));
  }
  return { ...report, settings };
}

function stretchOf(mesh: AbstractMesh): number {
  const { m } = mesh.computeWorldMatrix();
  return Math.max(...[0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2])));
}

function withoutSmallFaces(surface: Surface, joined: number[][], minSize: number): BakedShape {
  const box = new Float64Array(6);
  const rest = clearBox(new Float64Array(6), 0);
  const faces = joined.filter((face) => {
    boxAroundVectors(
      face.map((vertex) => vectorAt(surface.positions, vertex * 3)),
      box,
    );
    if (boxDiagonal(box, 0) >= minSize) return true;
    encloseBox(rest, 0, box, 0);
    return false;
  });
  return { hash: hashSurface(surface), faces, rest: faces.length < joined.length ? Array.from(rest) : null };
}
