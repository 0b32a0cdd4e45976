import type { Node } from "@babylonjs/core/node.js";
import { GeometryStamp } from "../../babylon/geometry-stamp.js";
import { Sides } from "../../babylon/material-facts.js";
import { meshesOf, worldMatrixOf } from "../../babylon/nodes.js";
import { isDrawnSolid, opaqueSidesOf } from "../../babylon/opacity.js";
import type { Level } from "../../conversion/level.js";
import { DiagnosticList } from "../../format/diagnostics.js";
import { allUsable } from "../../geometry/vector.js";
import { DenseSet } from "../../util/dense-set.js";
import type { WorldOccluders } from "../../world/occlusion/world-occluders.js";
import { describeShape } from "./occluder-shapes.js";
import { Occluder } from "./occluder.js";

/** Keeps the world's occluders in step with the nodes that they were placed on. */
export class PlacedOccluders {
  readonly byNode = new Map<Node, Occluder>();
  readonly findings = new DiagnosticList<Node>();
  /** Goes up when one comes, goes or changes its shape. */
  version = 0;

  private readonly shaped = new DenseSet<Occluder>();
  private readonly dirty = new Set<Occluder>();
  private list: Occluder[] | null = null;
  private readonly change = { transform: new Float64Array(16), active: false };

  constructor(
    private readonly level: Level,
    private readonly inWorld: WorldOccluders,
  ) {}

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

  /** Follows moves and switches, for a camera with this layer mask. */
  poll(layerMask: number): void {
    const { change } = this;
    const { items } = this.shaped;
    for (let i = 0; i < items.length; i++) {
      const occluder = items[i];
      const isInForce = this.isInForce(occluder, layerMask);
      if (isInForce === occluder._isInForce && !(isInForce && occluder._transform.hasChanged(occluder.node)))
        continue;
      const isUsable = allUsable(worldMatrixOf(occluder.node, change.transform));
      if (!isUsable) change.transform.fill(0);
      occluder._transform.record(occluder.node);
      occluder._isInForce = change.active = isInForce && isUsable;
      this.inWorld.update(occluder._handle, change);
    }
  }

  /** One whose meshes have changed hides nothing until its shape has been made again. */
  private isInForce(occluder: Occluder, layerMask: number): boolean {
    const { active, node, _meshes } = occluder;
    const { slots, wallLayer } = this.level.tracker;
    for (let i = 0; i < _meshes.length; i++) {
      const { mesh, sides, stamp } = _meshes[i];
      if (!slots.has(mesh) || !isDrawnSolid(mesh, layerMask, wallLayer)) return false;
      if (sides === Sides.None) continue;
      const sidesNow = opaqueSidesOf(mesh);
      if (sidesNow === sides && stamp.matches(mesh)) continue;
      if (sidesNow !== Sides.None) this.dirty.add(occluder);
      return false;
    }
    return active && node.isEnabled();
  }

  private build(occluder: Occluder): void {
    const { tracker } = this.level;
    const meshes = occluder.drawn ? meshesOf(occluder.node) : [];
    this.release(occluder);
    occluder._meshes = meshes.map((mesh) => ({
      mesh,
      sides: opaqueSidesOf(mesh),
      stamp: new GeometryStamp(mesh),
    }));
    const mayCoverItself = occluder.shape !== "mesh";
    for (const mesh of meshes) {
      if (tracker.selfOccluding.has(mesh) === mayCoverItself) continue;
      tracker.selfOccluding[mayCoverItself ? "add" : "delete"](mesh);
      if (tracker.slots.objectOf(mesh) >= 0) tracker.track(mesh);
    }
    const report = this.findings.resetFor(occluder.node);
    const shape = describeShape(occluder);
    if (typeof shape === "string") return report("occluder-unusable", shape);
    occluder._handle = this.inWorld.create({ ...shape, active: false });
    occluder._shape = shape;
    this.shaped.add(occluder);
  }

  private release(occluder: Occluder): void {
    if (occluder._handle >= 0) this.inWorld.remove(occluder._handle);
    occluder._handle = -1;
    occluder._shape = null;
    occluder._isInForce = false;
    this.shaped.delete(occluder);
    this.version++;
  }
}
