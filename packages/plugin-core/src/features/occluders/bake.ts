import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { mergedInto, mergedMeshes } from "../../babylon/merged-meshes.js";
import { surfaceOf } from "../../babylon/mesh-geometry.js";
import { isMesh, sourceOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import { writeBakedOccluders, type BakedShape } from "../../format/baked-occluders.js";
import { boxAround, boxDiagonal, clearBox } from "../../geometry/box.js";
import { joinFaces } from "../../raster/join-faces.js";
import { MultiMap } from "../../util/multi-map.js";
import { runInSlices, scaled, type ProgressOptions } from "../../util/slices.js";
import { checkRange } from "../../world/model/descriptions.js";
import { bakeScopesOf, hashSurface, keyMeshes, triangleCountOf } from "./bake-scope.js";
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
  const scopes: { tops: Node[]; keyed: Map<number, AbstractMesh> }[] = [];
  const copies = new MultiMap<unknown, AbstractMesh>();
  for (const tops of bakeScopesOf(level.scene)) {
    const keyed = yield* keyMeshes(tops);
    scopes.push({ tops, keyed });
    for (const mesh of keyed.values()) {
      if (!mesh.isDisposed() && isFit(mesh) && predicate(mesh)) copies.add(sourceOf(mesh).geometry, mesh);
      yield 0;
    }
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
    // A mesh that is smaller than the smallest face has none to give.
    const isTooSmall = boxDiagonal(boxAround(surface.positions), 0) * stretch < minFaceSize;
    const rest = clearBox(new Float64Array(6), 0);
    const next = done + surface.positions.length / 3;
    const faces = isTooSmall
      ? []
      : yield* scaled(joinFaces(surface, minFaceSize / stretch, rest), done / total, next / total);
    const shape = { hash: hashSurface(surface), faces, rest: rest[0] <= rest[3] ? [...rest] : null };
    for (const mesh of shape.faces.length > 0 ? alive : []) {
      shapes.set(mesh, shape);
      report.meshCount++;
      report.triangleCount += triangleCountOf(surface);
      report.faceCount += shape.faces.length;
    }
    done = next;
    yield Math.min(done / total, 1);
  }

  const settings = new Map<Node, string | null>(baked.holders.map((node) => [node, null]));
  for (const { tops, keyed } of scopes) {
    const kept = [...keyed].flatMap(([key, mesh]) =>
      shapes.has(mesh) ? [[key, shapes.get(mesh)!] as const] : [],
    );
    const holder = tops.find(
      (top) => !top.isDisposed() && (isMesh(top) || top.getClassName() === "TransformNode"),
    );
    if (holder && kept.length > 0) settings.set(holder, yield* writeBakedOccluders(new Map(kept)));
  }
  return { ...report, settings };
}

function stretchOf(mesh: AbstractMesh): number {
  const { m } = mesh.computeWorldMatrix();
  return Math.max(...[0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2])));
}
