import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { inheritedSetting } from "../babylon/extras.js";
import { Sides } from "../babylon/material-facts.js";
import { mergedInto, mergedMeshes } from "../babylon/merged-meshes.js";
import { sourceOf } from "../babylon/nodes.js";
import { opaqueSidesWith } from "../babylon/opacity.js";
import type { Level } from "../conversion/level.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import { boxAround } from "../geometry/box.js";
import { transformPoints } from "../geometry/matrix.js";
import { BranchWalker } from "./branch.js";
import { meshesOfFoundRooms } from "./found-rooms.js";
import { hasCopies } from "./geometry-reader.js";
import { groupNearest, isSplit } from "./locality.js";
import type { MergeSettings } from "./options.js";
import { PieceReader, type Candidate, type Piece } from "./pieces.js";
import { skipped, type SkippedMesh } from "./reasons.js";
import type { Traits } from "./traits.js";

/** What to merge. */
export interface MergeJob {
  /** None is below another. */
  readonly roots: readonly Node[];
  readonly level: Level | undefined;
  readonly settings: MergeSettings;
  /** Whether only what the level holds as static may merge. */
  readonly staticsOnly: boolean;
  /** Whether it also takes the meshes that stand in found rooms, which are below none of the roots. */
  readonly withFoundRooms?: boolean;
}

/** Pieces that become one mesh, before any cutting. */
export interface Batch {
  readonly pieces: readonly Piece[];
  /** `drawn` casts its own shadows, `shaded` leaves that to a proxy, and a `proxy` does nothing else. */
  readonly kind: "drawn" | "shaded" | "proxy";
}

/** What a merge will do. Nothing in the scene has changed yet. */
export interface Plan {
  readonly sources: readonly Candidate[];
  readonly batches: readonly Batch[];
  readonly skipped: readonly SkippedMesh[];
}

const MESHES_BETWEEN_PAUSES = 16;

/** Pauses often, with the share of the meshes that has been read. */
export function* planMerge({
  roots,
  level,
  settings,
  staticsOnly,
  withFoundRooms,
}: MergeJob): Generator<number, Plan> {
  const left: SkippedMesh[] = [];
  let sources: Candidate[] = [];
  if (roots.length === 0) return { sources, batches: [], skipped: left };
  const scene = roots[0].getScene();
  // Babylon keeps a matrix for a whole render id, even if the node has been moved since.
  scene.incrementRenderId();
  level?.update();
  const walker = new BranchWalker(level, roots[0]);
  const reader = new PieceReader(scene, level);
  const branches = roots.map((root) => walker.meshesBelow(root));
  if (withFoundRooms) branches.push(meshesOfFoundRooms(level!, walker));
  for (const branch of branches) {
    for (const [mesh, setting] of branch) {
      if (mergedInto.has(mesh) || mergedMeshes.has(mesh)) continue;
      const read = reader.read(mesh, setting);
      if ("reason" in read) left.push(read);
      else if (staticsOnly && !isStaticIn(level!, mesh)) left.push(skipped(mesh, "not-static"));
      else sources.push(read);
      const done = sources.length + left.length;
      if (done % MESHES_BETWEEN_PAUSES === 0) yield Math.min(done / scene.meshes.length, 1);
    }
  }

  const leave = (reason: "memory" | "no-match", isLeft: (source: Candidate) => boolean): void => {
    for (const source of sources.filter(isLeft)) left.push(skipped(source.mesh, reason));
    sources = sources.filter((source) => !isLeft(source));
  };
  const tooLarge = geometriesOverBudget(sources, settings);
  leave("memory", ({ geometry }) => tooLarge.has(geometry));
  const groups = gather(
    sources.flatMap(({ pieces }) => pieces),
    ({ key }) => key,
  ).flatMap((pieces) => byLocality(pieces, settings));
  const alone = new Set(groups.flatMap((pieces) => (isWorthMerging(pieces, settings) ? [] : pieces)));
  const gainsNothing = ({ pieces }: Candidate): boolean => pieces.every((piece) => alone.has(piece));
  if (alone.size > 0) leave("no-match", gainsNothing);
  const kept = groups.filter(([first]) => !gainsNothing(first.candidate));
  return { sources, batches: withProxies(kept, settings), skipped: left };
}

/** A mesh with thin instances is tracked as roaming even if it never moves, and may still be merged. */
function isStaticIn({ tracker }: Level, mesh: AbstractMesh): boolean {
  const isThin =
    mesh.hasThinInstances && (inheritedSetting(NODE_PROPERTIES.portalMode, mesh) ?? "static") === "static";
  return tracker.modeOf(mesh) === (isThin ? "roaming" : "static");
}

function geometriesOverBudget(
  sources: readonly Candidate[],
  { instanceBudgetMb }: MergeSettings,
): Set<unknown> {
  const copies = new Map<Candidate["geometry"], number>();
  for (const { geometry, mesh } of sources.filter(({ mesh }) => hasCopies(sourceOf(mesh))))
    copies.set(
      geometry,
      (copies.get(geometry) ?? 0) + (mesh.hasThinInstances ? sourceOf(mesh).thinInstanceCount : 1),
    );
  const over = [...copies].filter(
    ([{ bytes }, count]) => count > 1 && bytes * count > instanceBudgetMb * 2 ** 20,
  );
  return new Set(over.map(([geometry]) => geometry));
}

function gather<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const byKey = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)!.push(item);
  }
  return [...byKey.values()];
}

function byLocality(pieces: Piece[], { groupSize }: MergeSettings): Piece[][] {
  if (groupSize === 0 || pieces.length <= groupSize) return [pieces];
  const points = new Float64Array(pieces.length * 3);
  const box = new Float64Array(6);
  const middle = new Float64Array(3);
  pieces.forEach(({ vertices, transform }, i) => {
    if (i === 0 || vertices !== pieces[i - 1].vertices) boxAround(vertices.attributes[0].values, box);
    for (let k = 0; k < 3; k++) middle[k] = (box[k] + box[k + 3]) / 2;
    transformPoints(middle, transform, points, i * 3);
  });
  return groupNearest(points, groupSize).map((members) => Array.from(members, (member) => pieces[member]));
}

function isWorthMerging(pieces: readonly Piece[], settings: MergeSettings): boolean {
  return pieces.length > 1 || isSplit(pieces[0].vertices.indices.length / 3, settings);
}

function withProxies(groups: Piece[][], settings: MergeSettings): Batch[] {
  const shadowKeyOf = ([{ candidate, material }]: Piece[]): Traits | null => {
    const { mesh, casting, place, geometry } = candidate;
    const sides =
      settings.shadowProxy && casting.lists.length > 0
        ? opaqueSidesWith(sourceOf(mesh), material)
        : Sides.None;
    if (sides === Sides.None || material?.shadowDepthWrapper) return null;
    return place.and("shadow").and(casting).and(sides).and(mesh.renderingGroupId).and(geometry.has("normal"));
  };
  return gather(groups, shadowKeyOf).flatMap((alike): Batch[] => {
    const proxies = shadowKeyOf(alike[0]) === null ? alike : byLocality(alike.flat(), settings);
    if (proxies.length >= alike.length) return alike.map((pieces) => ({ pieces, kind: "drawn" }));
    return [
      ...alike.map((pieces): Batch => ({ pieces, kind: "shaded" })),
      ...proxies.map((pieces): Batch => ({ pieces, kind: "proxy" })),
    ];
  });
}
