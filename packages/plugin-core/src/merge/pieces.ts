import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { compose, determinant } from "../geometry/matrix.js";
import { allocate, pooled } from "../util/pool.js";
import { allUsable } from "../geometry/vector.js";
import { meshesWithVariants, thinMatricesOf } from "../babylon/babylon-internals.js";
import type { Level } from "../conversion/level.js";
import { sourceOf, worldMatrixOf } from "../babylon/nodes.js";
import type { Setting } from "./branch.js";
import { Doorways } from "./doorways.js";
import { EffectTargets } from "./effect-targets.js";
import { isStretched, materialOf, usesTangents, whyNotMaterial, whyNotMesh } from "./eligibility.js";
import { GeometryReader, type Decoded } from "./geometry-reader.js";
import { MeshLists, type Membership } from "./mesh-lists.js";
import { OwnState } from "./own-state.js";
import { skipped, type SkippedMesh, type SkipReason } from "./reasons.js";
import { Traits } from "./traits.js";
import type { Placed } from "./vertices.js";

/** The flags that meshes must share to merge, and that the result takes from them. */
export const SHARED_FLAGS = [
  "sideOrientation",
  "receiveShadows",
  "renderingGroupId",
  "useVertexColors",
  "hasVertexAlpha",
  "applyFog",
] as const;
/** The same for those that an instance has for itself. */
export const OWN_FLAGS = [
  "layerMask",
  "isPickable",
  "checkCollisions",
  "collisionGroup",
  "collisionMask",
  "alwaysSelectAsActiveMesh",
  "doNotSerialize",
] as const;

/** A mesh that may be merged. */
export interface Candidate {
  readonly mesh: AbstractMesh;
  readonly geometry: Decoded;
  readonly setting: Setting;
  readonly casting: Membership;
  readonly otherLists: Membership;
  /** Equal for candidates that may share a mesh, whatever they look like. */
  readonly place: Traits;
  pieces: readonly Piece[];
}

/** One sub-mesh of one copy of a candidate. Its transform leads to the anchor's space. */
export interface Piece extends Placed {
  readonly candidate: Candidate;
  readonly material: Material | null;
  /** -1 unless it is a thin instance. */
  readonly thinIndex: number;
  /** Equal for pieces that can be drawn by one call. */
  readonly key: Traits;
}

const NO_PIECES: readonly Piece[] = [];
const world = new Float64Array(16);

/** Takes meshes apart into pieces. */
export class PieceReader {
  private readonly geometries = new GeometryReader();
  private readonly traits = new Traits();
  private readonly lists: MeshLists;
  private readonly doorways: Doorways;
  private readonly effects: EffectTargets;
  private readonly ownState: OwnState;
  private readonly withVariants: ReadonlySet<AbstractMesh>;

  constructor(scene: Scene, level: Level | undefined) {
    this.lists = new MeshLists(scene);
    this.doorways = new Doorways(level);
    this.effects = new EffectTargets(scene);
    this.ownState = new OwnState(scene, [...SHARED_FLAGS, ...OWN_FLAGS]);
    this.withVariants = new Set(scene.getNodes().flatMap(meshesWithVariants));
  }

  read(mesh: AbstractMesh, setting: Setting): Candidate | SkippedMesh {
    const candidate = this.takeApart(mesh, setting);
    if (typeof candidate === "string") return skipped(mesh, candidate);
    for (const part of mesh.isAnInstance ? [mesh, sourceOf(mesh)] : [mesh]) {
      if (this.effects.has(part)) return skipped(mesh, "effects");
      const property = this.ownState.find(part);
      if (property) return skipped(mesh, "own-state", property);
    }
    return candidate;
  }

  private takeApart(mesh: AbstractMesh, setting: Setting): Candidate | SkipReason {
    const reason = setting.isOff ? "merging-off" : (setting.obstacle ?? whyNotMesh(mesh));
    if (reason) return reason;
    const source = sourceOf(mesh);
    if (this.withVariants.has(source)) return "variants";
    const geometry = this.geometries.read(source);
    const toAnchor = compose(worldMatrixOf(mesh, world), setting.anchor.fromWorld, allocate(16));
    const transforms = mesh.hasThinInstances ? thinTransformsOf(mesh, toAnchor) : [toAnchor];
    if (!geometry || !transforms.every((m) => allUsable(m) && determinant(m) !== 0)) return "geometry";

    const candidate: Candidate = {
      mesh,
      geometry,
      setting,
      casting: this.lists.castingOf(mesh),
      otherLists: this.lists.othersOf(mesh),
      place: this.traits.and(setting.key).and(this.doorways.indexOf(mesh, setting.anchor.room)),
      pieces: NO_PIECES,
    };
    const pieces: Piece[] = [];
    let traits = candidate.place.and(candidate.casting).and(candidate.otherLists);
    for (const flag of SHARED_FLAGS) traits = traits.and(source[flag]);
    for (const flag of OWN_FLAGS) traits = traits.and(mesh[flag]);
    for (const { kind, size } of geometry.whole.attributes) traits = traits.and(kind).and(size);
    for (const subMesh of source.subMeshes) {
      const material = materialOf(mesh, subMesh.materialIndex);
      const unfit = whyNotMaterial(source, material);
      if (unfit) return unfit;
      // Babylon stretches the whole tangent frame, which no vertex data can stand in for.
      if (usesTangents(material!) && geometry.has("tangent") && transforms.some(isStretched))
        return "stretched-tangents";
      const vertices = geometry.verticesOf(subMesh, source.isUnIndexed);
      const key = traits.and(material);
      for (let copy = 0; copy < transforms.length && vertices.indices.length > 0; copy++) {
        const thinIndex = mesh.hasThinInstances ? copy : -1;
        pieces.push({
          candidate,
          material: material!,
          vertices,
          transform: transforms[copy],
          thinIndex,
          key,
        });
      }
    }
    candidate.pieces = pieces.slice();
    return pieces.length > 0 ? candidate : "geometry";
  }
}

function thinTransformsOf(mesh: AbstractMesh, toAnchor: Float64Array): Float64Array[] {
  const source = sourceOf(mesh);
  const matrices = thinMatricesOf(source);
  return Array.from({ length: source.thinInstanceCount }, (_, copy) =>
    compose(pooled(matrices.subarray(copy * 16, copy * 16 + 16)), toAnchor, allocate(16)),
  );
}
