import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../../babylon/camera-view.js";
import { changeSettings } from "../../babylon/extras.js";
import type { LevelHooks } from "../../conversion/level-hooks.js";
import type { Level } from "../../conversion/level.js";
import type { Claim } from "../../conversion/node-roles.js";
import type { Finding } from "../../format/diagnostics.js";
import { BAKED_PROPERTIES } from "../../format/properties.js";
import type { Feature } from "../../manager/room-culler.js";
import type { FrameHooks } from "../../render/frame-hooks.js";
import { runToEnd } from "../../util/slices.js";
import type { CullResult } from "../../world/cull/culler.js";
import { WorldOccluders } from "../../world/occlusion/world-occluders.js";
import { BackOff } from "./back-off.js";
import { BakedSources } from "./baked-sources.js";
import { followShift, hasShifted } from "./level-shift.js";
import { PlacedOccluders } from "./placed-occluders.js";

const SMALL_SCENE = 256;

/** Placed and baked occluders hide what is behind them. */
export const occludersFeature: Feature = { name: "occluders", attach: (level) => new LevelOcclusion(level) };

/** A level's occluders, placed and baked. */
export class LevelOcclusion implements LevelHooks, FrameHooks {
  readonly inWorld: WorldOccluders;
  readonly placed: PlacedOccluders;
  readonly baked: BakedSources;
  readonly backOff = new BackOff();
  private bakeCount = 0;
  private applying: Node | null = null;

  constructor(private readonly level: Level) {
    this.inWorld = new WorldOccluders(level.world, {
      useWebAssembly: level.setup.useWebAssembly,
      confirmSurface: (object) => this.baked.confirm(level.tracker.slots.meshOf(object)),
    });
    // `confirm` puts a surface where its mesh now is.
    this.inWorld.keepsCarriedSurfaces = true;
    this.placed = new PlacedOccluders(level, this.inWorld);
    this.baked = new BakedSources(level, this.inWorld, this.placed);
  }

  get revision(): number {
    return this.placed.version + this.bakeCount;
  }

  readRole(node: Node, claim: Claim | undefined): void {
    const role = claim?.role;
    if (role === "occluder" || role === "drawnOccluder") this.placed.attach(node, role === "drawnOccluder");
    else this.placed.detach(node);
  }

  readSettings(node: Node, complain: (problem: string) => void, isSwitch: boolean): void {
    const occluder = this.placed.byNode.get(node);
    occluder?._settings.read(complain);
    if (occluder && !isSwitch) this.placed.markDirty(occluder);
  }

  readBakedData(node: Node, isWritten = false): void {
    if (this.baked.mustRead(node, isWritten)) runToEnd(this.read(node, isWritten));
  }

  /** Stores a bake in the extras of its nodes, and returns the steps that take it in. */
  apply(settings: ReadonlyMap<Node, string | null>): Generator<number, void>[] {
    this.baked.dropOrphans();
    return Array.from(settings, ([node, text]) => {
      this.applying = node;
      try {
        changeSettings(node, { [BAKED_PROPERTIES.occluders.key]: text ?? undefined });
      } finally {
        this.applying = null;
      }
      return this.read(node, true);
    });
  }

  extrasChanged(node: Node, keys: readonly string[]): void {
    if (!keys.includes(BAKED_PROPERTIES.occluders.key)) return;
    this.level.refreshMatrices();
    this.level.update();
    if (node !== this.applying) this.readBakedData(node, true);
  }

  meshTracked(mesh: AbstractMesh): void {
    this.baked.attach(mesh);
  }

  carriesAlong(object: number): boolean {
    const { level } = this;
    if (![...this.baked.bakes.values()].some(({ meshes }) => hasShifted(level, meshes))) return false;
    followShift(level);
    return !level.tracker.snapshots.mayHaveMoved(object, level.tracker.slots.meshOf(object));
  }

  nodeRemoved(node: Node): void {
    this.placed.detach(node);
    this.baked.forget(node);
  }

  beforeCommit(): void {
    this.placed.sync();
  }

  beginFrame(): void {
    this.baked.sync();
    if (this.level.settings.occlusionBackOff && this.baked.size > 0) this.backOff.beginFrame();
    else this.backOff.reset();
  }

  beforeCull(view: CameraView): void {
    const { occlusionCulling, maxOccluders } = this.level.settings;
    const isOn = occlusionCulling && this.placed.byNode.size + this.baked.size > 0;
    view.occluders = !isOn ? "none" : this.backOff.isPaused ? "placed" : "all";
    this.level.tracker.walls.view = view;
    this.inWorld.stage.maxPlaced = maxOccluders;
    if (isOn) this.placed.sweep();
  }

  /** In a small scene with only the frustum to cull by, Babylon is as fast. One sweep catches up with all that it missed. */
  leavesPassToBabylon(): boolean {
    const { scene, graph, settings } = this.level;
    const hasOtherWork = graph.rooms.size + this.placed.byNode.size + scene.objectRenderers.length > 0;
    if (
      !this.backOff.isPaused ||
      hasOtherWork ||
      scene.meshes.length > Math.min(settings.sweepBudget, SMALL_SCENE)
    )
      return false;
    this.backOff.notePause(scene.getActiveMeshes().length);
    return true;
  }

  afterCull(_view: CameraView, result: CullResult): void {
    this.backOff.note(result, this.inWorld.stage);
  }

  firstNode(): Node | undefined {
    return this.placed.listed.at(0)?.node ?? this.baked.firstHolder;
  }

  diagnostics(): Finding<Node>[] {
    return [...this.placed.findings.all, ...this.baked.findings.all];
  }

  private *read(node: Node, isWritten: boolean): Generator<number, void> {
    yield* this.baked.read(node, isWritten);
    this.bakeCount++;
    this.backOff.reset();
    this.backOff.trianglesPerMesh = this.baked.trianglesPerMesh;
  }
}
