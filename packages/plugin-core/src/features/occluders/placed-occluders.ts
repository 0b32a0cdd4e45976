import type { Node } from "@babylonjs/core/node.js";
import { Sides } from "../../babylon/material-facts.js";
import { meshesOf, worldMatrixOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import { DiagnosticList } from "../../format/diagnostics.js";
import { allUsable } from "../../geometry/vector.js";
import { DenseSet } from "../../util/dense-set.js";
import type { WorldOccluders } from "../../world/occlusion/world-occluders.js";
import { DrawnMesh } from "./drawn-mesh.js";
import { describeShape } from "./occluder-shapes.js";
import { Occluder } from "./occluder.js";
import { occludingSidesOf } from "./occluding-sides.js";

/** Keeps the world's occluders in step with the nodes that they were placed on. */
export class PlacedOccluders {
  readonly byNode = new Map<Node, Occluder>();
  readonly findings = new DiagnosticList<Node>();
  /** Goes up when one comes, goes or changes its shape. */
  version = 0;

  private readonly shaped = new DenseSet<Occluder>();
  private readonly dirty = new Set<Occluder>();
  private list: Occluder[] | null = null;
  private readonly byHandle: (Occluder | null)[] = [];
  private readonly place = { transform: new Float64Array(16) };
  private sweepCursor = 0;

  constructor(
    private readonly level: Level,
    private readonly inWorld: WorldOccluders,
  ) {
    inWorld.stage.occluders.placed.confirm = (handle) => this.confirm(this.byHandle[handle]!);
  }

  get listed(): readonly Occluder[] {
    return (this.list ??= [...this.byNode.values()]);
  }

  attach(node: Node, drawn: boolean): Occluder {
    const occluder = this.byNode.get(node) ?? new Occluder(node);
    if (!this.byNode.has(node)) this.list = null;
    this.byNode.set(node, occluder);
    occluder._drawn = drawn;
    this.dirty.add(occluder);
    return occluder;
  }

  markDirty(occluder: Occluder): void {
    this.dirty.add(occluder);
  }

  detach(node: Node): void {
    const occluder = this.byNode.get(node);
    if (!occluder) return;
    this.release(occluder);
    this.byNode.delete(node);
    this.findings.forget(node);
    for (const mesh of meshesOf(node)) this.level.tracker.selfOccluding.delete(mesh);
    this.list = null;
  }

  /** Makes the shapes that have changed. */
  sync(): void {
    if (this.dirty.size === 0) return;
    for (const occluder of this.dirty) if (this.byNode.get(occluder.node) === occluder) this.build(occluder);
    this.dirty.clear();
  }

  /** Looks for moves among a fixed number of occluders. This finds those that have come into view; `confirm` finds the rest. */
  sweep(): void {
    const { items } = this.shaped;
    for (let left = Math.min(this.level.settings.sweepBudget, items.length); left > 0; left--) {
      this.sweepCursor = (this.sweepCursor + 1) % items.length;
      this.followNode(items[this.sweepCursor]);
    }
  }

  /** Whether the view being culled may draw an occluder, which is first moved to where its node is now. */
  private confirm(occluder: Occluder): boolean {
    this.followNode(occluder);
    const { active, node, _isPlaced } = occluder;
    return (occluder._isInForce = _isPlaced && active && node.isEnabled() && this.areMeshesOpaque(occluder));
  }

  private followNode(occluder: Occluder): void {
    if (occluder._transform.hasChanged(occluder.node))
      this.inWorld.update(occluder._handle, this.readPlace(occluder));
  }

  private readPlace(occluder: Occluder): { transform: Float64Array } {
    const { place } = this;
    occluder._isPlaced = allUsable(worldMatrixOf(occluder.node, place.transform));
    if (!occluder._isPlaced) place.transform.fill(0);
    return place;
  }

  /** An occluder whose meshes have changed hides nothing until its shape has been made again. */
  private areMeshesOpaque(occluder: Occluder): boolean {
    const { tracker } = this.level;
    for (let i = 0; i < occluder._meshes.length; i++) {
      const drawn = occluder._meshes[i];
      if (!tracker.slots.has(drawn.mesh) || !tracker.walls.isDrawnSolid(drawn.mesh)) return false;
      // A mesh that was never opaque is no part of a mesh shape. Any other shape on it is the author's choice.
      if (drawn.sides === Sides.None) continue;
      const sides = occludingSidesOf(drawn.mesh, tracker);
      if (sides === drawn.sides && drawn.isUnchanged) continue;
      if (sides !== Sides.None) this.dirty.add(occluder);
      return false;
    }
    return true;
  }

  private build(occluder: Occluder): void {
    const { tracker } = this.level;
    const { node } = occluder;
    const meshes = occluder.drawn ? meshesOf(node) : [];
    this.release(occluder);
    occluder._meshes = meshes.map((mesh) => new DrawnMesh(mesh, occludingSidesOf(mesh, tracker), node));
    const mayCoverItself = occluder.shape !== "mesh";
    for (const mesh of meshes) {
      if (tracker.selfOccluding.has(mesh) === mayCoverItself) continue;
      tracker.selfOccluding[mayCoverItself ? "add" : "delete"](mesh);
      if (tracker.slots.objectOf(mesh) >= 0) tracker.track(mesh);
    }
    const report = this.findings.resetFor(node);
    const shape = describeShape(occluder);
    if (typeof shape === "string") return report("occluder-unusable", shape);
    occluder._transform.record(node);
    occluder._handle = this.inWorld.create({ ...shape, ...this.readPlace(occluder) });
    this.byHandle[occluder._handle] = occluder;
    occluder._shape = shape;
    this.shaped.add(occluder);
  }

  private release(occluder: Occluder): void {
    if (occluder._handle >= 0) {
      this.inWorld.remove(occluder._handle);
      this.byHandle[occluder._handle] = null;
    }
    occluder._handle = -1;
    occluder._shape = null;
    occluder._isInForce = false;
    this.shaped.delete(occluder);
    this.version++;
  }
}
