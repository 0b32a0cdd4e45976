import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { mergedInto } from "../babylon/merged-meshes.js";
import { Level } from "../conversion/level.js";
import { MultiMap } from "../util/multi-map.js";
import { scaled } from "../util/slices.js";
import { freeMeshes } from "./free-sources.js";
import { MergedMesh } from "./merged-mesh.js";
import type { Membership, MeshList } from "./mesh-lists.js";
import { buildParts, type Part } from "./parts.js";
import { planMerge, type MergeJob, type Plan } from "./plan.js";
import type { SkippedMesh } from "./reasons.js";
import { Replacement } from "./replacement.js";
import { addSavedCasters, removeSavedCasters } from "./saved-shadows.js";
import { summarize, type MergeCost, type MergeSummary } from "./summary.js";

/** A merge that has been made. Its sources are hidden, and kept from picking and collisions, until it is undone. */
export class Merge implements MergeSummary {
  /** The meshes that draw in place of the sources. */
  readonly meshes: readonly Mesh[];
  /** Those that only cast shadows for them. */
  readonly shadowProxies: readonly Mesh[];
  /** The meshes that were merged. */
  readonly sources: readonly AbstractMesh[];
  readonly before: MergeCost;
  readonly after: MergeCost;
  readonly skipped: readonly SkippedMesh[];

  private currentState: "merged" | "undone" | "freed" = "merged";
  private readonly replacements = new Map<Node, Replacement>();
  private readonly castByProxy = new MultiMap<IShadowGenerator, Mesh>();
  private readonly listed = new MultiMap<MeshList, Mesh>();
  private readonly listsOfSources: Set<MeshList>;

  /** @internal */
  constructor({ plan, parts }: Prepared) {
    this.sources = plan.sources.map(({ mesh }) => mesh);
    const changed = this.sources.find((mesh) => mesh.isDisposed() || mergedInto.has(mesh));
    if (changed)
      throw new Error(`"${changed.name}" was disposed or merged while this merge was being worked out.`);
    ({ before: this.before, after: this.after, skipped: this.skipped } = summarize(plan, parts));
    const memberships = new Set<Membership>();
    for (const { casting, otherLists } of plan.sources) memberships.add(casting).add(otherLists);
    this.listsOfSources = new Set([...memberships].flatMap(({ lists }) => lists));

    const made = this.createMeshes(parts);
    this.meshes = made.filter((_, i) => parts[i].kind !== "proxy");
    this.shadowProxies = made.filter((_, i) => parts[i].kind === "proxy");
    for (const [list, meshes] of this.listed.entries()) list.add(meshes);
    for (const [generator, meshes] of this.castByProxy.entries()) addSavedCasters(generator, meshes);
    for (const { mesh, setting } of plan.sources)
      this.replacementAt(setting.anchor.node).sources.set(mesh, null);
    parts.forEach(({ kind, pieces }, i) => {
      const { meshes, sources } = this.replacementAt(pieces[0].candidate.setting.anchor.node);
      meshes.push(made[i]);
      if (kind !== "proxy") for (const { candidate } of pieces) sources.set(candidate.mesh, made[i]);
    });
    // The sources are hidden last, as each merged mesh takes its flags from one.
    for (const replacement of this.replacements.values()) replacement.start();
    this.retrackSources();
  }

  /** `freed` is merged for good. */
  get state(): "merged" | "undone" | "freed" {
    return this.currentState;
  }

  /** Disposes the merged meshes, and shows the sources again. It throws if those have been freed. */
  undo(): void {
    if (this.state === "freed")
      throw new Error("This merge cannot be undone, as its sources have been freed.");
    if (this.state === "undone") return;
    this.currentState = "undone";
    for (const [list, meshes] of this.listed.entries()) list.remove(new Set(meshes));
    for (const [generator, meshes] of this.castByProxy.entries()) removeSavedCasters(generator, meshes);
    for (const replacement of [...this.replacements.values()].reverse()) replacement.undo();
    this.retrackSources();
  }

  /** Disposes the sources, sparing their children and whatever other meshes share. It throws after `undo`. */
  freeSources(): void {
    if (this.state === "undone") throw new Error("This merge has been undone, so its sources are in use.");
    this.currentState = "freed";
    const unused = new Set([...this.replacements.values()].flatMap((each) => each.releaseSources()));
    for (const list of this.listsOfSources) if (!list.isFilter) list.remove(unused);
    freeMeshes(this.sources.filter((source) => unused.has(source)));
  }

  private createMeshes(parts: readonly Part[]): Mesh[] {
    const counts = new Map<string, number>();
    const ids = new Set(
      this.sources
        .at(0)
        ?.getScene()
        .meshes.map(({ id }) => id),
    );
    return parts.map((part) => {
      const [{ candidate, material }] = part.pieces;
      const name = `${candidate.setting.anchor.node.name} merged ${part.kind === "proxy" ? "shadow" : (material?.name ?? "mesh")}`;
      const count = counts.get(name) ?? 0;
      counts.set(name, count + 1);
      const { mesh } = new MergedMesh(part, count > 0 ? `${name} ${count + 1}` : name);
      // A serialised scene names the meshes of shadow maps, render targets and lights by id.
      for (let copy = 2; ids.has(mesh.id); copy++) mesh.id = `${mesh.name} (${copy})`;
      ids.add(mesh.id);
      for (const list of candidate.casting.lists) {
        if (part.kind === "shaded") this.castByProxy.add(list.generator!, mesh);
        else this.listed.add(list, mesh);
      }
      if (part.kind === "proxy") return mesh;
      for (const list of candidate.otherLists.lists) this.listed.add(list, mesh);
      return mesh;
    });
  }

  private replacementAt(anchor: Node): Replacement {
    if (!this.replacements.has(anchor)) this.replacements.set(anchor, new Replacement(anchor));
    return this.replacements.get(anchor)!;
  }

  private retrackSources(): void {
    const level = this.sources.length > 0 ? Level.of(this.sources[0].getScene()) : undefined;
    level?.retrack(this.sources);
  }
}

/** @internal */
export interface Prepared {
  readonly plan: Plan;
  readonly parts: readonly Part[];
}

/** Reading the meshes takes about this share of the time. */
const PLANNING_SHARE = 0.4;

/** Works a merge out without changing the scene. It pauses often, with how far it has come. */
export function* prepare(job: MergeJob): Generator<number, Prepared> {
  const plan = yield* scaled(planMerge(job), 0, PLANNING_SHARE);
  return { plan, parts: yield* scaled(buildParts(plan, job.settings), PLANNING_SHARE, 1) };
}
