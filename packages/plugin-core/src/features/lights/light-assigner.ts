import type { Light } from "@babylonjs/core/Lights/light.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { boxDiagonal, padBox } from "../../geometry/box.js";
import { restoreLights, setLights } from "../../babylon/babylon-internals.js";
import type { CandidateList } from "../../render/candidate-list.js";
import type { Level } from "../../conversion/level.js";
import { sourceOf } from "../../babylon/nodes.js";
import type { Room } from "../../rooms/room.js";
import type { AreaBindings } from "./area-bindings.js";
import type { LampIndex } from "./lamp-index.js";
import { inSlotOrder, rankLamps } from "./lamp-ranking.js";
import type { LampReach } from "./lamp-reach.js";
import { isLamp, slotsOf } from "./light-facts.js";
import type { SeenRooms } from "./seen-rooms.js";

/** The choice for a mesh that moves holds within this share of its size, so that it is not made on every frame. */
const LEEWAY = 0.25;

interface Assignment {
  readonly lights: Light[];
  /** The lamps that have a slot, and those that reach the mesh but have none. */
  readonly chosen: LampReach[];
  readonly spare: LampReach[];
  /** What it was worked out from. */
  readonly rooms: Room[];
  /** For the object of the mesh and of each instance, the box that it may move within. */
  readonly boxes: Map<number, Float64Array>;
  readonly instanceCount: number;
  readonly slots: number;
  readonly revision: number;
  lampRevision: number;
  /** The last call of `assign` that checked it. */
  checkedAt: number;
}

/** Writes each drawn mesh's `lightSources`: the only way to choose its lights that does not visit every mesh of the scene. */
export class LightAssigner {
  /** Whether some drawn mesh could not be given lights of its own. */
  metFrozenMaterial = false;
  metSpreadInstances = false;
  private readonly assignments = new Map<Mesh, Assignment>();
  /** Includes levels of detail, which have no assignment of their own. */
  private readonly written = new Set<Mesh>();
  private readonly box = new Float64Array(6);
  private signature = -1;
  private revision = 0;
  private call = 0;

  /** With no `lamps`, only lights bound to groups are kept from other rooms. */
  constructor(
    private readonly level: Level,
    private readonly bindings: AreaBindings,
    private readonly lamps: LampIndex | null,
    private readonly seen: SeenRooms,
  ) {}

  /** Notices lights that were added, removed, switched or bound. */
  beginFrame(): void {
    const { lights } = this.level.scene;
    let signature = this.bindings.revision;
    for (let i = 0; i < lights.length; i++)
      signature = (signature * 31 + (lights[i].isEnabled() ? lights[i].uniqueId : 0)) & 0xffffff;
    if (signature !== this.signature) this.revision++;
    this.signature = signature;
  }

  assign({ data, length, order }: CandidateList): void {
    const { objects } = this.level.tracker.slots;
    this.call = (this.call + 1) & 0x3fffffff;
    for (let i = 0; i < length; i++) {
      const source = sourceOf(data[i]);
      const object = objects[order.data[i]];
      if (source.material?.isFrozen) this.metFrozenMaterial = true;
      else if (object >= 0 && !source.isBlocked) this.assignTo(source, object);
    }
  }

  forget(mesh: AbstractMesh): void {
    this.assignments.delete(mesh as Mesh);
    if (this.written.delete(mesh as Mesh) && !mesh.isDisposed()) restoreLights(mesh as Mesh);
  }

  dispose(): void {
    for (const mesh of this.written) restoreLights(mesh);
    this.written.clear();
    this.assignments.clear();
  }

  private assignTo(source: Mesh, object: number): void {
    let assignment = this.assignments.get(source);
    const isChecked = assignment?.checkedAt === this.call;
    if (!assignment || !this.covers(assignment, object) || !(isChecked || this.holds(assignment, source))) {
      this.assignments.set(source, (assignment = this.choose(source, assignment?.lights ?? [])));
    }
    assignment.checkedAt = this.call;
    this.write(source, assignment.lights);
    // A level of detail is drawn in its master's place, but with its own list.
    const levels = source.getLODLevels();
    for (let i = 0; i < levels.length; i++)
      if (levels[i].mesh) this.write(levels[i].mesh!, assignment.lights);
  }

  private write(mesh: Mesh, lights: readonly Light[]): void {
    if (takes(mesh, lights)) return;
    setLights(mesh, lights);
    this.written.add(mesh);
  }

  /** Whether one copy of a mesh is still where it was. */
  private covers({ boxes, rooms, instanceCount }: Assignment, object: number): boolean {
    const { world, graph } = this.level;
    const before = boxes.get(object);
    if (!before) return false;
    const box = world.getBoundsOf(object, this.box);
    for (let k = 0; k < 3; k++) if (box[k] < before[k] || box[k + 3] > before[k + 3]) return false;
    const { data, length } = world.roomsListing(object);
    for (let i = 0; i < length; i++) if (!rooms.includes(graph.roomByHandle(data[i]))) return false;
    return instanceCount > 0 || length === rooms.length;
  }

  private holds(assignment: Assignment, source: Mesh): boolean {
    const { lamps } = this;
    const { rooms, revision, slots, instanceCount } = assignment;
    if (revision !== this.revision || slots !== slotsOf(source) || instanceCount !== source.instances.length)
      return false;
    // Babylon writes these arrays too, which is the only sign that a light's own filters have changed.
    if (!takes(source, assignment.lights)) return false;
    if (lamps && assignment.lampRevision !== lamps.revision) {
      for (let i = 0; i < rooms.length; i++)
        if ((lamps.changedAt.get(rooms[i]) ?? 0) > assignment.lampRevision) return false;
      if (rooms.length === 0) return false;
      assignment.lampRevision = lamps.revision;
    }
    return !this.wastesSlot(assignment);
  }

  /** Whether a mesh of several rooms spends a slot on a part that nobody sees, while a part in view lacks a lamp. */
  private wastesSlot({ chosen, spare, rooms }: Assignment): boolean {
    if (spare.length === 0 || rooms.length < 2) return false;
    let isAnyUnseen = false;
    for (let i = 0; i < chosen.length; i++) isAnyUnseen ||= !this.shows(chosen[i], rooms);
    for (let i = 0; isAnyUnseen && i < spare.length; i++) if (this.shows(spare[i], rooms)) return true;
    return false;
  }

  /** Whether a lamp reaches one of these rooms that is in view. */
  private shows(lamp: LampReach, rooms: readonly Room[]): boolean {
    const { roomList } = lamp;
    for (let i = 0; i < roomList.length; i++)
      if (this.seen.has(roomList[i]) && rooms.includes(roomList[i])) return true;
    return false;
  }

  private choose(source: Mesh, before: readonly Light[]): Assignment {
    const { lamps, bindings } = this;
    const { world, graph, tracker, scene } = this.level;
    // Instances are drawn with their source's lights, so all of them share one choice.
    const copies = [source, ...source.instances]
      .map((mesh) => tracker.slots.objectOf(mesh))
      .filter((each) => each >= 0);
    const rooms = [...new Set(copies.flatMap((copy) => world.getRoomsOf(copy)))].map((room) =>
      graph.roomByHandle(room),
    );
    const boxes = new Map(copies.map((copy) => [copy, this.roomyBoxOf(copy)]));
    const isAllowed = (light: Light): boolean =>
      light.isEnabled() && light.canAffectMesh(source) && bindings.allows(light, rooms);

    const slots = slotsOf(source);
    const others = scene.lights.filter((light) => !(lamps && isLamp(light)) && isAllowed(light));
    const near = this.lampsOf(rooms).filter(({ light }) => isAllowed(light));
    const spare = rankLamps(near, [...boxes.values()], before).sort(
      (a, b) => Number(this.shows(b, rooms)) - Number(this.shows(a, rooms)),
    );
    const chosen = spare.splice(0, Math.max(slots - others.length, 0));
    this.metSpreadInstances ||= copies.length > 1 && rooms.length > 1 && spare.length > 0;
    return {
      lights: [...others, ...inSlotOrder(chosen)],
      chosen,
      spare,
      rooms,
      boxes,
      instanceCount: source.instances.length,
      slots,
      revision: this.revision,
      lampRevision: lamps?.revision ?? 0,
      checkedAt: -1,
    };
  }

  /** A mesh in no room may be lit by any lamp. */
  private lampsOf(rooms: readonly Room[]): LampReach[] {
    const { lamps } = this;
    if (!lamps) return [];
    if (rooms.length === 0) return [...lamps.byLight.values()];
    return [...new Set(rooms.flatMap((room) => lamps.byRoom.get(room)))];
  }

  private roomyBoxOf(object: number): Float64Array {
    const { world, tracker } = this.level;
    const box = world.getBoundsOf(object, new Float64Array(6));
    return tracker.isStatic(object) ? box : padBox(box, LEEWAY * boxDiagonal(box, 0));
  }
}

function takes({ lightSources }: Mesh, lights: readonly Light[]): boolean {
  if (lightSources.length !== lights.length) return false;
  for (let i = 0; i < lights.length; i++) if (lightSources[i] !== lights[i]) return false;
  return true;
}
