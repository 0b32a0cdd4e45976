import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { EffectFilters } from "../babylon/effect-filters.js";
import { extrasOf, inheritedSetting } from "../babylon/extras.js";
import { rememberIndexCount } from "../babylon/geometry-stamp.js";
import { Markers } from "../babylon/markers.js";
import { drawnSidesWith, Sides } from "../babylon/material-facts.js";
import { mergedInto } from "../babylon/merged-meshes.js";
import { exceedsItsTriangles, measureMesh } from "../babylon/mesh-bounds.js";
import { filledSurfaceOf, isShown, type PositionCache } from "../babylon/mesh-geometry.js";
import { changesShape, isDriven, whyNeverCulled } from "../babylon/mesh-policy.js";
import { nearest, sourceOf } from "../babylon/nodes.js";
import { DiagnosticList } from "../format/diagnostics.js";
import { NODE_PROPERTIES, type PortalMode } from "../format/properties.js";
import { readSetting } from "../format/settings.js";
import { padBox } from "../geometry/box.js";
import type { MixedSurface } from "../geometry/triangle-mesh.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { DenseSet } from "../util/dense-set.js";
import { grown } from "../util/int-list.js";
import { MeshSlots } from "./mesh-slots.js";
import { MeshSnapshots } from "./mesh-snapshots.js";
import { WallWatch, type WallHost } from "./wall-watch.js";

/** Taking one mesh from a room of more than this many leaves its hull as it was, which only errs on the large side. */
const MAX_MESHES_REHULLED = 256;

/** Decides how each mesh of the scene is kept track of, and keeps its object in the world. */
export class MeshTracker implements WallHost {
  readonly slots = new MeshSlots();
  readonly markers = new Markers();
  readonly findings = new DiagnosticList<Node>();
  /** Handed to Babylon on every frame. */
  readonly unmanaged = new DenseSet<AbstractMesh>();
  /** Per object, 1 while its mesh is disabled, and is looked at again only when Babylon says that it is enabled. */
  asleep = new Uint8Array(0);
  /** Objects that are looked at on every frame. */
  readonly roamers = new DenseSet<number>();
  /** Static objects below no room. */
  readonly roomlessStatics = new DenseSet<number>();
  readonly snapshots = new MeshSnapshots();
  readonly walls: WallWatch;
  readonly effects: EffectFilters;
  readonly assumedOpaque = new WeakSet<AbstractMesh>();

  /** Nodes named `ignore_`. */
  readonly ignored = new WeakSet<Node>();
  /** Nodes that an animation moves. */
  readonly animated = new WeakSet<Node>();
  /** Meshes that came after conversion. */
  readonly lateMeshes = new WeakSet<AbstractMesh>();
  /** Those of them that have stood still for long, and are static until they move. */
  readonly settledMeshes = new WeakSet<AbstractMesh>();
  /** Meshes that were static, and were seen to move. */
  readonly movedStatics = new WeakSet<AbstractMesh>();
  /** Meshes that an occluder on their own node might hide. */
  readonly selfOccluding = new WeakSet<AbstractMesh>();
  wallLayer = 0;

  /** Per object, its index in {@link MODES}, and the flag {@link HIDDEN}. */
  private modes = new Uint8Array(0);
  private readonly unplaced = new Set<AbstractMesh>();
  private readonly margins = new Map<number, number>();
  private readonly box = new Float64Array(6);

  constructor(
    scene: Scene,
    private readonly graph: RoomGraph,
    private readonly positions: PositionCache,
    private readonly onTracked: (mesh: AbstractMesh) => void,
  ) {
    this.effects = new EffectFilters(scene);
    this.walls = new WallWatch(this, graph.world);
  }

  /** How a mesh is kept track of just now. */
  modeOf(mesh: AbstractMesh): PortalMode {
    const object = this.slots.objectOf(mesh);
    return object < 0 ? "ignore" : MODES[this.modes[object] & ~HIDDEN];
  }

  /** A marker, or a mesh that a merged one draws for. */
  isNeverDrawn(mesh: AbstractMesh): boolean {
    return this.markers.has(mesh) || mergedInto.has(mesh);
  }

  isStatic(object: number): boolean {
    return (this.modes[object] & ~HIDDEN) === 0;
  }

  /** Whether a mesh is static, or roams only because it came after conversion. */
  standsStill(mesh: AbstractMesh): boolean {
    return this.slots.objectOf(mesh) >= 0 && this.decideMode(mesh, false) === "static";
  }

  /** Makes such a mesh static. */
  settle(mesh: AbstractMesh): void {
    if (!this.lateMeshes.has(mesh) || !this.standsStill(mesh)) return;
    this.forgetHistory(mesh);
    this.track(mesh);
  }

  /** Whether a mesh is static, and draws nothing outside its triangles. */
  isBoundedByItsTriangles(mesh: AbstractMesh): boolean {
    const object = this.slots.objectOf(mesh);
    return object >= 0 && this.isStatic(object) && !this.margins.has(object) && !exceedsItsTriangles(mesh);
  }

  /** How a mesh should be kept track of, by its settings and what it is. */
  decideMode(
    mesh: AbstractMesh,
    isLate = this.lateMeshes.has(mesh) && !this.settledMeshes.has(mesh),
  ): PortalMode {
    let given: PortalMode | null = null;
    let driven = false;
    let belowRoom = true;
    for (let node: Node | null = mesh; node && given === null; node = node.parent) {
      given =
        readSetting(NODE_PROPERTIES.portalMode, extrasOf(node)) ?? (this.ignored.has(node) ? "ignore" : null);
      // What moves a whole room leaves its contents still within it.
      belowRoom &&= !this.graph.rooms.has(node);
      driven ||= belowRoom && isDriven(node, this.animated);
    }
    if (given === "ignore" || whyNeverCulled(mesh, this)) return "ignore";
    if (given && given !== "static") return given;
    if (this.movedStatics.has(mesh)) return "roaming";
    return changesShape(mesh) || (!given && (driven || isLate)) ? "roaming" : "static";
  }

  /** Starts tracking a mesh afresh. With `hasChanged`, a static one is no longer where or what it was. */
  track(mesh: AbstractMesh, hasChanged = false): void {
    const { graph, slots, box, walls } = this;
    rememberIndexCount(sourceOf(mesh));
    if (this.isNeverDrawn(mesh)) return this.release(mesh);
    const mode = this.decideMode(mesh);
    const isLate = this.lateMeshes.has(mesh);
    if (hasChanged || mode !== "static") this.leavePlace(mesh);
    if (mode !== "static" && !isLate) this.unplaced.add(mesh);
    this.release(mesh);
    if (inheritedSetting(NODE_PROPERTIES.assumeOpaque, mesh)) this.assumedOpaque.add(mesh);
    else this.assumedOpaque.delete(mesh);
    if (mode === "ignore") return this.leaveToBabylon(mesh);
    if (!measureMesh(mesh, box, false)) {
      const text =
        "has a position or bounds that are not finite numbers, so it is left to Babylon. Fix its transform or vertices.";
      this.findings.resetFor(mesh)("bad-transform", text, "warning");
      return this.leaveToBabylon(mesh);
    }

    const margin = inheritedSetting(NODE_PROPERTIES.extraCullMargin, mesh) ?? 0;
    const hint = mode === "static" ? null : inheritedSetting(NODE_PROPERTIES.roomHint, mesh);
    const room = (hint === null ? undefined : graph.roomsNamed(hint).at(0)) ?? nearest(graph.rooms, mesh);
    const object = graph.world.createObject({
      bounds: padBox(box, margin),
      // A late mesh must not change the shape of the room that it settles in.
      room: isLate && mode === "static" ? null : room?._handle,
      roaming: mode !== "static",
      global: mode === "global",
      ignoreOcclusion:
        this.selfOccluding.has(mesh) || (inheritedSetting(NODE_PROPERTIES.ignoreOcclusion, mesh) ?? false),
      autoplacePriority: room ? 0 : (inheritedSetting(NODE_PROPERTIES.autoplacePriority, mesh) ?? 0),
    });
    slots.tie(mesh, object);
    this.modes = grown(this.modes, object + 1);
    this.asleep = grown(this.asleep, object + 1);
    this.asleep[object] = 0;

    this.modes[object] = MODES.indexOf(mode) | (isShown(mesh) ? 0 : HIDDEN);
    this.snapshots.take(object, mesh);
    // The camera's room is found without it, so its hole must be there before a view gathers it.
    if (mode === "static" && room && !isShown(mesh) && mesh.getTotalVertices() > 0)
      walls.addHoleAt(object, mesh);
    if (margin > 0) this.margins.set(object, margin);
    if (mode !== "static") this.roamers.add(object);
    else if (!room || isLate) this.roomlessStatics.add(object);
    if (room && shapesHull(mode) && !this.settledMeshes.has(mesh)) graph.markRoomDirty(room);
    this.onTracked(mesh);
  }

  /** Hands a mesh to Babylon on every frame. */
  leaveToBabylon(mesh: AbstractMesh): void {
    this.release(mesh);
    this.unmanaged.add(mesh);
  }

  /** For once the rooms have their hulls, which say what the meshes that are not static may close. */
  keepPlaces(): void {
    if (this.unplaced.size === 0) return;
    for (const mesh of this.unplaced) if (this.graph.rooms.size > 0) this.walls.keepPlace(mesh);
    this.unplaced.clear();
  }

  forget(mesh: AbstractMesh): void {
    this.leavePlace(mesh);
    this.unplaced.delete(mesh);
    this.release(mesh);
    this.markers.restore(mesh);
    this.forgetHistory(mesh);
    this.slots.remove(mesh);
  }

  /** Lets a mesh be static again, whenever it came and however it has moved. */
  forgetHistory(mesh: AbstractMesh): void {
    this.findings.forget(mesh);
    this.lateMeshes.delete(mesh);
    this.settledMeshes.delete(mesh);
    this.movedStatics.delete(mesh);
  }

  /** The room that a static mesh was below when tracking began, or else the found room that it is in. For any other, the room that it is below now. */
  homeOf(object: number): Room | undefined {
    const { graph } = this;
    if (!this.isStatic(object)) return nearest(graph.rooms, this.slots.meshOf(object));
    const { rooms, objects } = graph.world.parts.store;
    const owner = rooms.items[objects.home[object]]?.cells
      ? objects.home[object]
      : graph.world.getOwnerOf(object);
    return owner === null ? undefined : graph.roomByHandle(owner);
  }

  /** Writes an object's present box; false if its numbers are not usable. */
  measure(object: number, out: Float64Array, posed = true): boolean {
    if (!measureMesh(this.slots.meshOf(object), out, posed)) return false;
    if (this.margins.size > 0 && this.margins.has(object)) padBox(out, this.margins.get(object)!);
    return true;
  }

  /**
   * Null for a mesh that may draw outside its triangles. A wall that the app hides still says where its room is, so this
   * gives a mesh as it was shown when tracking began.
   */
  surfaceOf(object: number): MixedSurface | null {
    const mesh = this.slots.meshOf(object);
    const surface =
      this.margins.has(object) || exceedsItsTriangles(mesh) ? null : filledSurfaceOf(mesh, this.positions);
    if (!surface) return null;
    const hidden = (this.modes[object] & HIDDEN) !== 0;
    const { material } = mesh;
    const drawsOnlyBacks = material?.backFaceCulling && !material.cullBackFaces;
    return drawsOnlyBacks
      ? { ...surface, hidden, reversed: !surface.reversed, twoSided: false }
      : { ...surface, hidden, drawsAllBacks: drawnSidesWith(mesh, material) === Sides.Both };
  }

  hullMeshesAmong(meshes: AbstractMesh[]): AbstractMesh[] {
    const eligible = meshes.filter(
      (mesh) =>
        this.modeOf(mesh) !== "ignore" &&
        !this.settledMeshes.has(mesh) &&
        isShown(mesh) &&
        inheritedSetting(NODE_PROPERTIES.includeInBound, mesh) !== false,
    );
    const still = eligible.filter((mesh) => shapesHull(this.modeOf(mesh)));
    return still.length > 0
      ? still
      : eligible.filter(
          (mesh) => !this.lateMeshes.has(mesh) && !this.movedStatics.has(mesh) && !changesShape(mesh),
        );
  }

  private leavePlace(mesh: AbstractMesh): void {
    const object = this.slots.objectOf(mesh);
    if (object >= 0 && this.isStatic(object) && this.graph.rooms.size > 0)
      this.walls.leavePlace(object, mesh);
  }

  private release(mesh: AbstractMesh): void {
    this.unmanaged.delete(mesh);
    const object = this.slots.objectOf(mesh);
    if (object < 0) return;
    const room = this.homeOf(object);
    this.roamers.delete(object);
    this.roomlessStatics.delete(object);
    const shapedHull =
      room?._hullSource === "meshes" && shapesHull(this.modeOf(mesh)) && !this.settledMeshes.has(mesh);
    if (shapedHull && room._meshCount <= MAX_MESHES_REHULLED) this.graph.markRoomDirty(room);
    this.graph.world.removeObject(object);
    this.margins.delete(object);
    this.slots.tie(mesh, -1);
  }
}

const MODES = NODE_PROPERTIES.portalMode.choices;
const HIDDEN = 0x80;

function shapesHull(mode: PortalMode): boolean {
  return mode === "static" || mode === "dynamic";
}
