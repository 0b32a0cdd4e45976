import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { Markers } from "../babylon/markers.js";
import { mergedInto } from "../babylon/merged-meshes.js";
import { measureMesh } from "../babylon/mesh-bounds.js";
import { Level } from "../conversion/level.js";
import { Hole } from "../world/model/hole.js";
import { SceneMembership, type MembershipListener } from "./scene-membership.js";

/**
 * The merged meshes of one room or group, and their sources. The merged meshes are drawn only while all the sources are in
 * the scene; otherwise the sources that are left draw themselves. Once the sources are freed, they follow the anchor.
 */
export class Replacement implements MembershipListener {
  readonly meshes: Mesh[] = [];
  /** Each source, with one of the meshes that draw for it; null if cleaning left nothing of it. */
  readonly sources = new Map<AbstractMesh, Mesh | null>();

  private readonly hidden = new Markers();
  private readonly membership: SceneMembership;
  /** The meshes that were enabled when they were taken out of the scene; null while they are in it. */
  private suspended: Mesh[] | null = null;
  private isFreed = false;
  private isStopped = false;

  constructor(private readonly anchor: Node) {
    this.membership = SceneMembership.acquire(anchor.getScene());
  }

  private get watched(): Node[] {
    return [this.anchor, ...this.meshes, ...this.sources.keys()];
  }

  private get level(): Level | undefined {
    return Level.of(this.anchor.getScene());
  }

  /** Call this once `meshes` and `sources` are filled. */
  start(): void {
    this.membership.watch(this, this.watched);
    this.hideSources();
  }

  /** Disposes the merged meshes, and shows the sources. */
  undo(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.membership.release(this, this.watched);
    for (const mesh of this.meshes.toReversed()) {
      this.untrack(mesh);
      if (!mesh.isDisposed()) mesh.dispose(true);
    }
    if (!this.suspended) this.showSources();
    else if (!this.isFreed) this.followSources();
  }

  /** The sources that may now be disposed: none while they draw themselves. */
  releaseSources(): AbstractMesh[] {
    this.membership.flush();
    if (this.isStopped || this.suspended) return [];
    this.isFreed = true;
    return [...this.sources.keys()];
  }

  nodeLeft(node: Node): void {
    const isNeeded = this.isFreed ? node === this.anchor : this.sources.has(node as AbstractMesh);
    if (isNeeded && !this.suspended) this.suspend();
  }

  membershipChanged(): void {
    if (!this.suspended) return;
    const missing = this.missingNodes();
    if (missing.some((node) => node.isDisposed())) return this.undo();
    if (missing.length === 0) this.resume(this.suspended);
    // Babylon puts the merged meshes back by itself when it adds their anchor with its children.
    else this.removeMeshes();
    if (!this.isFreed) this.followSources();
  }

  private missingNodes(): Node[] {
    const needed = this.isFreed ? [this.anchor] : [...this.sources.keys()];
    return needed.filter((node) => !this.membership.has(node) || node.isDisposed());
  }

  /** Tells the level which sources are drawn now, and which are gone. */
  private followSources(): void {
    this.level?.retrack([...this.sources.keys()].filter((source) => this.needsTracking(source)));
    for (const source of this.missingNodes()) this.openPlaceOf(source as AbstractMesh);
  }

  private suspend(): void {
    // A shadow map goes on drawing a mesh that has left the scene, unless it is disabled.
    this.suspended = this.meshes.filter((mesh) => mesh.isEnabled(false));
    for (const mesh of this.suspended) mesh.setEnabled(false);
    this.removeMeshes();
    if (!this.isFreed) this.showSources();
  }

  private removeMeshes(): void {
    for (const mesh of this.meshes.filter((each) => this.membership.has(each))) {
      if (!this.isFreed) this.untrack(mesh);
      mesh.getScene().removeMesh(mesh);
    }
  }

  private resume(enabled: readonly Mesh[]): void {
    this.suspended = null;
    for (const mesh of enabled) mesh.setEnabled(true);
    for (const mesh of this.meshes)
      if (!this.membership.has(mesh) && !mesh.isDisposed()) mesh.getScene().addMesh(mesh);
    if (!this.isFreed) this.hideSources();
  }

  private hideSources(): void {
    for (const [source, mesh] of this.sources) {
      mergedInto.set(source, mesh);
      this.hidden.hide(source);
    }
  }

  private showSources(): void {
    this.hidden.restoreAll();
    for (const source of this.sources.keys()) mergedInto.delete(source);
  }

  /** A tracked wall that goes leaves an opening. A merged mesh must not, as its sources take its place. */
  private untrack(mesh: Mesh): void {
    const tracker = this.level?.tracker;
    if (tracker?.slots.has(mesh)) tracker.leaveToBabylon(mesh);
  }

  /** Whether a source is hidden but still has an object, or is shown but has none. */
  private needsTracking(source: AbstractMesh): boolean {
    return mergedInto.has(source) === this.level!.tracker.slots.objectOf(source) >= 0;
  }

  /** A source that left while it was hidden had no object, so the level does not know that a wall may be gone. */
  private openPlaceOf(source: AbstractMesh): void {
    const { level } = this;
    const box = new Float64Array(6);
    if (!level || level.graph.rooms.size === 0) return;
    if (!source.isDisposed()) level.tracker.walls.keepPlace(source);
    else if (measureMesh(source, box)) level.world.parts.holes.addIn(box, new Hole(() => true));
  }
}
