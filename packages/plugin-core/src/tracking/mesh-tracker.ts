import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { extrasOf, inheritedSetting } from "../babylon/extras.js";
import { Markers } from "../babylon/markers.js";
import { mergedInto } from "../babylon/merged-meshes.js";
import { measureMesh } from "../babylon/mesh-bounds.js";
import { isShown, surfaceOf, type PositionCache } from "../babylon/mesh-geometry.js";
import { changesShape, isDriven, whyNeverCulled } from "../babylon/mesh-policy.js";
import { nearest, sourceOf } from "../babylon/nodes.js";
import { DiagnosticList } from "../format/diagnostics.js";
import { NODE_PROPERTIES, type PortalMode } from "../format/properties.js";
import { readSetting } from "../format/settings.js";
import { padBox } from "../geometry/box.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { DenseSet } from "../util/dense-set.js";
import { grown } from "../util/int-list.js";
import { MeshSlots } from "./mesh-slots.js";

/** Taking one mesh from a room of more than this many leaves its hull as it was, which only errs on the large side. */
const MAX_MESHES_REHULLED = 256;

/** Decides how each mesh of the scene is kept track of, and keeps its object in the world. */
export class MeshTracker {
  readonly slots = new MeshSlots();
  readonly markers = new Markers();
  readonly findings = new DiagnosticList<Node>();
  /** Handed to Babylon on every frame. */
  readonly unmanaged = new DenseSet<AbstractMesh>();
  /** Objects that are measured on every frame. */
  readonly roamers = new DenseSet<number>();
  /** Static objects below no room. Whatever moves unannounced is most likely among these. */
  readonly roomlessStatics = new DenseSet<number>();
  /** Per object, its world matrix's update flag when it was last measured. */
  updateFlags = new Int32Array(0);

  /** Nodes named `ignore_`. */
  readonly ignored = new WeakSet<Node>();
  /** Nodes that an animation moves. */
  readonly animated = new WeakSet<Node>();
  /** Meshes that came after conversion. */
  readonly lateMeshes = new WeakSet<AbstractMesh>();
  /** Meshes that were static, and were seen to move. */
  readonly movedStatics = new WeakSet<AbstractMesh>();
  /** Meshes that an occluder on their own node might hide. */
  readonly selfOccluding = new WeakSet<AbstractMesh>();
  /** The rendering group of the level's walls. */
  wallGroup = 0;
  /** The layer masks that walls have. */
  readonly wallMasks: number[] = [];

  /** Per object, its index in {@link MODES}. */
  private modes = new Uint8Array(0);
  private readonly margins = new Map<number, number>();
  private readonly box = new Float64Array(6);

  constructor(
    private readonly graph: RoomGraph,
    private readonly positions: PositionCache,
    private readonly onTracked: (mesh: AbstractMesh) => void,
  ) {}

  /** How a mesh is kept track of just now. */
  modeOf(mesh: AbstractMesh): PortalMode {
    const object = this.slots.objectOf(mesh);
    return object < 0 ? "ignore" : MODES[this.modes[object]];
  }

  /** A marker, or a mesh that a merged one draws for. */
  isNeverDrawn(mesh: AbstractMesh): boolean {
    return this.markers.has(mesh) || mergedInto.has(mesh);
  }

  isStatic(object: number): boolean {
    return this.modes[object] === 0;
  }

  /** Whether a mesh is static, or roams only because it came after conversion. */
  standsStill(mesh: AbstractMesh): boolean {
    return this.slots.objectOf(mesh) >= 0 && this.decideMode(mesh, false) === "static";
  }

  /** Makes such a mesh static. */
  settle(mesh: AbstractMesh): void {
    if (this.standsStill(mesh) && this.lateMeshes.delete(mesh)) this.track(mesh);
  }

  /** Whether a mesh is static, and draws nothing outside its triangles. */
  isBoundedByItsTriangles(mesh: AbstractMesh): boolean {
    const object = this.slots.objectOf(mesh);
    return object >= 0 && this.isStatic(object) && !this.margins.has(object);
  }

  /** How a mesh should be kept track of, by its settings and what it is. */
  decideMode(mesh: AbstractMesh, isLate = this.lateMeshes.has(mesh)): PortalMode {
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
    if (given === "ignore" || whyNeverCulled(mesh, this.wallGroup)) return "ignore";
    if (given && given !== "static") return given;
    if (this.movedStatics.has(mesh)) return "roaming";
    return changesShape(mesh) || (!given && (driven || isLate)) ? "roaming" : "static";
  }

  /** Starts tracking a mesh afresh. */
  track(mesh: AbstractMesh): void {
    const { graph, slots, box } = this;
    this.release(mesh);
    if (this.isNeverDrawn(mesh)) return;
    const mode = this.decideMode(mesh);
    if (mode === "ignore") return this.leaveToBabylon(mesh);
    if (!measureMesh(mesh, box)) {
      const text =
        "has a position or bounds that are not finite numbers, so it is left to Babylon. Mend its transform or vertices.";
      this.findings.resetFor(mesh)("bad-transform", text, "warning");
      return this.leaveToBabylon(mesh);
    }

    const margin = inheritedSetting(NODE_PROPERTIES.extraCullMargin, mesh) ?? 0;
    const hint = mode === "static" ? null : inheritedSetting(NODE_PROPERTIES.roomHint, mesh);
    const room = (hint === null ? undefined : graph.roomsNamed(hint).at(0)) ?? nearest(graph.rooms, mesh);
    const object = graph.world.createObject({
      bounds: padBox(box, margin),
      room: room?._handle,
      roaming: mode !== "static",
      global: mode === "global",
      ignoreOcclusion:
        this.selfOccluding.has(mesh) || (inheritedSetting(NODE_PROPERTIES.ignoreOcclusion, mesh) ?? false),
      autoplacePriority: room ? 0 : (inheritedSetting(NODE_PROPERTIES.autoplacePriority, mesh) ?? 0),
    });
    slots.tie(mesh, object);
    this.modes = grown(this.modes, object + 1);
    this.updateFlags = grown(this.updateFlags, object + 1);
    this.modes[object] = MODES.indexOf(mode);
    this.updateFlags[object] = mesh.getWorldMatrix().updateFlag;
    if (margin > 0) this.margins.set(object, margin);
    if (mode !== "static") this.roamers.add(object);
    else if (!room) this.roomlessStatics.add(object);
    if (room && shapesHull(mode)) graph.markRoomDirty(room);
    this.onTracked(mesh);
  }

  /** Hands a mesh to Babylon on every frame. */
  leaveToBabylon(mesh: AbstractMesh): void {
    this.release(mesh);
    this.unmanaged.add(mesh);
  }

  forget(mesh: AbstractMesh): void {
    this.release(mesh);
    this.markers.restore(mesh);
    this.forgetHistory(mesh);
    this.slots.remove(mesh);
  }

  /** Lets a mesh be static again, whenever it came and however it has moved. */
  forgetHistory(mesh: AbstractMesh): void {
    this.findings.forget(mesh);
    this.lateMeshes.delete(mesh);
    this.movedStatics.delete(mesh);
  }

  /** The room that a static mesh was below when tracking began, or that any other is below now. */
  homeOf(object: number): Room | undefined {
    const { graph } = this;
    if (!this.isStatic(object)) return nearest(graph.rooms, this.slots.meshOf(object));
    const owner = graph.world.getOwnerOf(object);
    return owner === null ? undefined : graph.roomByHandle(owner);
  }

  /** Notes the layer of a static mesh if it is large enough to be a wall of its room. */
  noteLayer(object: number, mesh: AbstractMesh): void {
    const isNew = !this.wallMasks.includes(mesh.layerMask);
    if (isNew && isShown(mesh) && this.graph.world.isWall(object)) this.wallMasks.push(mesh.layerMask);
  }

  /** Writes an object's present box; false if its numbers are not usable. */
  measure(object: number, out: Float64Array): boolean {
    if (!measureMesh(this.slots.meshOf(object), out)) return false;
    if (this.margins.size > 0 && this.margins.has(object)) padBox(out, this.margins.get(object)!);
    return true;
  }

  /** Null for a mesh that may draw outside its triangles. */
  surfaceOf(object: number): Surface | null {
    const mesh = this.slots.meshOf(object);
    return this.margins.has(object) || sourceOf(mesh).hasLODLevels ? null : surfaceOf(mesh, this.positions);
  }

  hullMeshesAmong(meshes: AbstractMesh[]): AbstractMesh[] {
    const eligible = meshes.filter(
      (mesh) =>
        this.modeOf(mesh) !== "ignore" &&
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

  private release(mesh: AbstractMesh): void {
    this.unmanaged.delete(mesh);
    const object = this.slots.objectOf(mesh);
    if (object < 0) return;
    const room = this.homeOf(object);
    this.roamers.delete(object);
    this.roomlessStatics.delete(object);
    const shapedHull = room?._hullSource === "meshes" && shapesHull(MODES[this.modes[object]]);
    if (shapedHull && room._meshCount <= MAX_MESHES_REHULLED) this.graph.markRoomDirty(room);
    this.graph.world.removeObject(object);
    this.margins.delete(object);
    this.slots.tie(mesh, -1);
  }
}

const MODES = NODE_PROPERTIES.portalMode.choices;

function shapesHull(mode: PortalMode): boolean {
  return mode === "static" || mode === "dynamic";
}
