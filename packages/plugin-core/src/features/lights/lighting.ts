import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../../babylon/camera-view.js";
import { isMesh } from "../../babylon/nodes.js";
import type { LevelHooks } from "../../conversion/level-hooks.js";
import type { Level } from "../../conversion/level.js";
import type { Finding } from "../../format/diagnostics.js";
import type { Feature, RoomCuller } from "../../manager/room-culler.js";
import { CandidateList } from "../../render/candidate-list.js";
import type { FrameHooks } from "../../render/frame-hooks.js";
import { watchRenderers } from "../../render/renderer-watch.js";
import type { Room } from "../../rooms/room.js";
import type { CullResult } from "../../world/cull/culler.js";
import { AreaBindings } from "./area-bindings.js";
import { FrameViews } from "./frame-views.js";
import { LampIndex } from "./lamp-index.js";
import { LightAssigner } from "./light-assigner.js";
import { isLamp, USUAL_SLOTS, type LitMaterial } from "./light-facts.js";
import { mapKeepers, type MapKeeperClass } from "./map-keeper.js";
import { SeenRooms } from "./seen-rooms.js";
import { ShadowCuller, type ShadowHost } from "./shadow-culler.js";
import { TargetHooks, type TargetHost } from "./target-hooks.js";
import { isLit } from "./target-views.js";

/** What culling makes of one light. */
export interface LightReport {
  /** The rooms that it lights; null if it is neither confined nor bound to groups. */
  readonly rooms: Room[] | null;
  /** How far a confined lamp is taken to reach; otherwise null. */
  readonly range: number | null;
  /** The meshes given to its shadow passes in the last frame: 0 if they were skipped, null if it has none or they were left whole. */
  readonly casterCount: number | null;
}

/** WebGL2 need only allow 12 uniform blocks in a shader, and each light takes one. */
const MOST_SLOTS = 8;

/** Goes up whenever materials are given back their number of lights, which another manager may have to lower again. */
let restoreCount = 0;

const FROZEN =
  "Frozen materials keep the lights that they were frozen with, so their meshes' lights are not confined. Unfreeze them.";
const INSTANCES =
  "Instances share their source's lights, and some are spread over more lamps than one mesh can take. " +
  "Use clones: loadLevel does so with confineLights, and Babylon's glTF loader with createInstances off.";

/** Shadow maps, mirrors and other render targets are culled too, and lamps can be confined to the rooms that they reach. */
export const lightsFeature: Feature = {
  name: "lights",
  attach: (level, manager) => new Lighting(level, manager),
};

/** Lights, shadow maps and the other passes of a level. */
export class Lighting implements LevelHooks, FrameHooks, ShadowHost, TargetHost {
  readonly bindings = new AreaBindings();
  readonly seenRooms = new SeenRooms();
  private readonly targets: TargetHooks;
  private readonly views: FrameViews;
  private readonly unwatch: () => void;
  private readonly shadows: ShadowCuller;
  private readonly allMeshes: CandidateList;
  private lamps: LampIndex | null = null;
  private assigner: LightAssigner | null = null;
  private readonly box = new Float64Array(6);
  private lampsAreFresh = false;
  private isInFrame = false;
  /** The materials whose number of lights was lowered, and what it was. */
  private readonly lowered = new Map<LitMaterial, number>();
  private materialCount = -1;
  private lightCount = -1;
  private restoreCount = -1;

  constructor(
    private readonly level: Level,
    private readonly manager: RoomCuller,
  ) {
    this.targets = new TargetHooks(level, this);
    this.views = new FrameViews(level, this.targets, this.seenRooms);
    this.shadows = new ShadowCuller(level, this.views, this);
    this.unwatch = watchRenderers(level.scene, (renderer) => {
      if (isLit(renderer) && !this.targets.start(renderer)) this.shadows.makeWhole();
    });
    this.allMeshes = new CandidateList(level.tracker.slots);
  }

  roomChanged(room: Room): void {
    this.lamps?.markDirty(room);
  }

  nodeRemoved(node: Node): void {
    if (isMesh(node)) this.assigner?.forget(node);
  }

  afterConvert(): void {
    this.applySettings();
  }

  /** Says so if meshes will go without some of the lamps, or their shaders will not link. */
  diagnostics(): Finding<Node>[] {
    const { lights, materials } = this.level.scene;
    const slots = (materials as LitMaterial[]).flatMap((material) => material.maxSimultaneousLights ?? []);
    const isTooMany = slots.some(
      (count) => count < lights.length || Math.min(count, lights.length) > MOST_SLOTS,
    );
    if (this.level.settings.confineLights || !isTooMany || !lights.some(isLamp)) return [];
    const fault = `The scene has ${lights.length} lights, which is more than its materials can take.`;
    const message = `${fault} Turn on the option confineLights, so that each mesh takes those that reach it.`;
    return [{ severity: "warning", code: "too-many-lights", message, node: null }];
  }

  /** Takes up or gives back the meshes' lights, as the options now say. Switching culling off leaves them confined. */
  private applySettings(): void {
    const { confineLights } = this.level.settings;
    const assigns = confineLights || this.bindings.hasLights;
    if (confineLights !== (this.lamps !== null) || assigns !== (this.assigner !== null)) {
      this.restoreLights();
      this.lamps = confineLights ? new LampIndex(this.level) : null;
      this.assigner = assigns
        ? new LightAssigner(this.level, this.bindings, this.lamps, this.seenRooms)
        : null;
    }
    if (confineLights) this.lowerSlots();
  }

  beginFrame(): void {
    this.isInFrame = true;
    this.lampsAreFresh = false;
    this.seenRooms.beginFrame();
    this.applySettings();
    this.assigner?.beginFrame();
    this.targets.update();
    this.shadows.beginFrame();
  }

  afterCull(view: CameraView, result: CullResult): void {
    this.views.isListed = view.isListed;
    this.seenRooms.add(result.rooms);
    this.bindings.noteView(result, this.level.graph);
  }

  filterCandidates(candidates: CandidateList): void {
    this.bindings.dropUnseen(candidates);
  }

  candidatesReady(candidates: CandidateList): void {
    this.light(candidates);
  }

  /** Its meshes still take their own lights, so that the picture is the same. */
  passNotCulled(): void {
    if (!this.choosesLights) return;
    this.level.prepareView();
    this.allMeshes.begin().addMeshes(this.level.scene.meshes);
    this.light(this.allMeshes.finish());
  }

  /** Babylon also calls the hooks to see whether shaders are ready, and must then be shown every mesh. */
  endFrame(): void {
    this.isInFrame = false;
  }

  get choosesLights(): boolean {
    return this.assigner !== null;
  }

  get keeperClass(): MapKeeperClass | undefined {
    return mapKeepers.get(this.manager);
  }

  isCulling(): boolean {
    return this.isInFrame && this.manager.active;
  }

  isCullingShadows(): boolean {
    return this.isCulling() && this.level.settings.cullShadows && !this.level.scene.frameGraph;
  }

  light(meshes: CandidateList): void {
    const { assigner } = this;
    if (!assigner) return;
    if (!this.lampsAreFresh) this.lamps?.update();
    this.lampsAreFresh = true;
    assigner.assign(meshes);
    if (assigner.metFrozenMaterial) this.level.log.reportOnce("lights-left-alone", FROZEN);
    if (assigner.metSpreadInstances) this.level.log.reportOnce("lights-left-alone", INSTANCES);
  }

  mayCast(light: Light, object: number): boolean {
    const reach = this.lamps?.byLight.get(light);
    if (!reach) return true;
    if (!reach.comesTo(this.level.world.getBoundsOf(object, this.box))) return false;
    const { data, length } = this.level.world.roomsListing(object);
    for (let i = 0; i < length; i++) if (reach.rooms.has(this.level.graph.roomByHandle(data[i]))) return true;
    return length === 0;
  }

  describe(light: Light): LightReport {
    this.applySettings();
    this.lamps?.update();
    const reach = this.lamps?.byLight.get(light);
    const bound = this.bindings.groupsOf(light)?.flatMap((group) => group.rooms);
    const rooms = reach
      ? [...reach.rooms].filter((room) => bound?.includes(room) ?? true)
      : bound && [...new Set(bound)];
    return {
      rooms: rooms ?? null,
      range: reach?.range ?? null,
      casterCount: this.shadows.casterCountOf(light),
    };
  }

  dispose(): void {
    this.restoreLights();
    this.unwatch();
    this.targets.dispose();
    this.shadows.dispose();
  }

  private restoreLights(): void {
    this.assigner?.dispose();
    for (const [material, slots] of this.lowered) material.maxSimultaneousLights = slots;
    if (this.lowered.size > 0) restoreCount++;
    this.lowered.clear();
    this.materialCount = -1;
  }

  /** The glTF loader raises every material to the scene's number of lights. */
  private lowerSlots(): void {
    const { materials, lights } = this.level.scene;
    const isSame = materials.length === this.materialCount && lights.length === this.lightCount;
    if (isSame && restoreCount === this.restoreCount) return;
    this.restoreCount = restoreCount;
    this.materialCount = materials.length;
    this.lightCount = lights.length;
    for (const material of materials as LitMaterial[]) {
      const slots = material.maxSimultaneousLights ?? 0;
      if (slots <= USUAL_SLOTS || (slots !== lights.length && slots <= MOST_SLOTS)) continue;
      if (!this.lowered.has(material)) this.lowered.set(material, slots);
      material.maxSimultaneousLights = USUAL_SLOTS;
    }
  }
}
