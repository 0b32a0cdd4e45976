import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { thinMatrixBufferOf } from "../babylon/babylon-internals.js";
import { CameraView } from "../babylon/camera-view.js";
import { hasFixedTriangles } from "../babylon/geometry-stamp.js";
import { mergedInto } from "../babylon/merged-meshes.js";
import { boxesOfCopies, measureMesh } from "../babylon/mesh-bounds.js";
import { drawsTriangles } from "../babylon/mesh-geometry.js";
import type { PolicyContext } from "../babylon/mesh-policy.js";
import { sourceOf } from "../babylon/nodes.js";
import { isDrawnSolid, isOpaque } from "../babylon/opacity.js";
import { DiagnosticList, type Finding } from "../format/diagnostics.js";
import { toleranceOf } from "../geometry/box.js";
import type { HoleEdits } from "../world/build/hole-edits.js";
import type { HandleList } from "../world/model/handle-list.js";
import { Hole } from "../world/model/hole.js";
import type { WorldCore } from "../world/world-core.js";
import type { MeshSlots } from "./mesh-slots.js";
import { MeshSnapshots } from "./mesh-snapshots.js";

/** What a wall watch needs of the tracker that owns it. */
export interface WallHost extends PolicyContext {
  readonly slots: MeshSlots;
  readonly snapshots: MeshSnapshots;
  /** Meshes whose custom shaders the author has vouched for. */
  readonly assumedOpaque: WeakSet<AbstractMesh>;
  readonly lateMeshes: WeakSet<AbstractMesh>;
  isStatic(object: number): boolean;
}

const UNKNOWN_SHADER =
  "has a custom shader, which may discard pixels or move vertices, so it hides nothing and the rooms behind it are drawn. " +
  'If it does neither, set the extra "assume_opaque" on it or on a node above it.';

/** A hole that is open while its mesh does not hide what is behind it. */
class WallHole extends Hole {
  lastOpenFrame = 0;
}

/**
 * Gives the world a hole wherever a mesh does not hide what is behind it, or has left its place. Any mesh may be a wall,
 * however small: the world works out which holes open a room, and only for those that a view reaches.
 */
export class WallWatch {
  /** The view being culled. */
  view = new CameraView();
  private readonly holes: HoleEdits;
  /** For each mesh that is not a static object where it first stood, the hole in that place. */
  private readonly places = new WeakMap<AbstractMesh, Hole>();
  private readonly box = new Float64Array(6);

  constructor(
    private readonly host: WallHost,
    private readonly world: WorldCore,
  ) {
    this.holes = world.parts.holes;
  }

  /** Whether the view being culled draws a mesh at full strength, and in every pass that it feeds. */
  isDrawnSolid(mesh: AbstractMesh): boolean {
    const { view, host } = this;
    return (
      isDrawnSolid(mesh, view.layerMask, host.wallLayer) &&
      (view.isListed?.(mesh) ?? true) &&
      !host.effects.leavesOut(mesh)
    );
  }

  /** Checks the static objects that a view has gathered; true if one needed a new hole, so that the view must be culled again. */
  check({ data, length }: HandleList): boolean {
    const { host, holes } = this;
    let isAnyNew = false;
    for (let i = 0; i < length; i++) {
      if (!host.isStatic(data[i])) continue;
      const mesh = host.slots.meshOf(data[i]);
      const hole = holes.ofObject(data[i]) as WallHole | undefined;
      if (this.hides(mesh)) {
        // Another pass of the same frame may see through it, and a new hole must be surveyed again.
        if (hole && hole.lastOpenFrame < mesh.getScene().getFrameId() - 1) holes.remove(hole);
      } else if (hole) {
        hole.lastOpenFrame = mesh.getScene().getFrameId();
      } else if (canCloseRoom(mesh)) {
        this.addHoleAt(data[i], mesh);
        isAnyNew = true;
      }
    }
    return isAnyNew;
  }

  addHoleAt(object: number, mesh: AbstractMesh): void {
    const hole = new WallHole(() => !this.hides(mesh));
    hole.lastOpenFrame = mesh.getScene().getFrameId();
    this.holes.addAt(object, hole);
  }

  /** For a static object that is about to go. The hole is closed whenever its mesh is back there as it was. */
  leavePlace(object: number, mesh: AbstractMesh): void {
    if (!this.places.get(mesh)?.openings.size && drawsTriangles(sourceOf(mesh)))
      this.holes.addWhere(object, this.holeFor(mesh, this.host.snapshots.copyOf(object)));
  }

  /** For a mesh that came with the level and is not static, such as an animated wall. */
  keepPlace(mesh: AbstractMesh): void {
    if (this.places.has(mesh) || !canCloseRoom(mesh) || mesh.infiniteDistance || mesh.billboardMode) return;
    if (sourceOf(mesh).skeleton || !measureMesh(mesh, this.box)) return;
    const snapshot = new MeshSnapshots();
    snapshot.take(0, mesh);
    const hole = this.holeFor(mesh, snapshot);
    if (mesh.hasThinInstances && thinMatrixBufferOf(sourceOf(mesh)))
      hole.parts = boxesOfCopies(sourceOf(mesh));
    this.holes.addIn(this.box, hole);
  }

  /** Reports the meshes that open a room only because their shader is unknown. */
  diagnostics(): Finding<Node>[] {
    const findings = new DiagnosticList<Node>();
    for (const [object, { openings }] of this.world.parts.store.holeOf) {
      const mesh = this.host.slots.meshOf(object);
      if (
        [...openings.values()].some((found) => found?.length) &&
        isOpaque(mesh, true) &&
        !this.isOpaque(mesh)
      )
        findings.resetFor(mesh)("unknown-shader", UNKNOWN_SHADER);
    }
    return findings.all;
  }

  private hides(mesh: AbstractMesh): boolean {
    return this.isDrawnSolid(mesh) && this.isOpaque(mesh) && hasFixedTriangles(sourceOf(mesh));
  }

  private isOpaque(mesh: AbstractMesh): boolean {
    return isOpaque(mesh, false) || (this.host.assumedOpaque.has(mesh) && isOpaque(mesh, true));
  }

  private holeFor(mesh: AbstractMesh, snapshot: MeshSnapshots): Hole {
    // A disposed mesh must not be kept alive by the hole that it left.
    const held = new WeakRef(mesh);
    const hole: Hole = new Hole(() => !this.fills(hole, held.deref(), snapshot));
    const { name } = mesh;
    const { slots, lateMeshes } = this.host;
    // One that the app has added in its place may have the same name and box, but a door cut into it.
    hole.isFilledBy = (object) =>
      slots.meshOf(object) !== held.deref() &&
      slots.meshOf(object).name === name &&
      !lateMeshes.has(slots.meshOf(object));
    this.places.set(mesh, hole);
    return hole;
  }

  private fills({ bounds }: Hole, mesh: AbstractMesh | undefined, snapshot: MeshSnapshots): boolean {
    const { box } = this;
    if (!mesh || !this.host.slots.has(mesh) || !this.hides(mergedInto.get(mesh) ?? mesh)) return false;
    if (snapshot.hasChangedShape(0, mesh) || snapshot.hasTurned(0, mesh) || !measureMesh(mesh, box))
      return false;
    const tolerance = toleranceOf(bounds, 0);
    for (let k = 0; k < 6; k++) if (Math.abs(box[k] - bounds[k]) > tolerance) return false;
    return true;
  }
}

function canCloseRoom(mesh: AbstractMesh): boolean {
  return mesh.getTotalVertices() > 0 && drawsTriangles(sourceOf(mesh));
}
