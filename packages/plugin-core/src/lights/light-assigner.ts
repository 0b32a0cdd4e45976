import type { Light } from "@babylonjs/core/Lights/light.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { restoreLights, setLights } from "../scene/babylon-internals.js";
import type { CandidateList } from "../scene/candidate-list.js";
import type { Level } from "../scene/level.js";
import { sourceOf } from "../scene/nodes.js";
import type { Room } from "../scene/room.js";
import type { AreaBindings } from "./area-bindings.js";
import type { LampIndex } from "./lamp-index.js";
import type { LampReach } from "./lamp-reach.js";
import { isLamp, slotsOf } from "./light-facts.js";

/** A lamp keeps its slot until another is this much stronger, so that a mesh between two does not flicker. */
const HYSTERESIS = 1.25;

interface Assignment {
  lights: Light[];
  /** What it was worked out from. */
  rooms: Room[];
  readonly box: Float64Array;
  slots: number;
  lampRevision: number;
  revision: number;
}

/** Writes each drawn mesh's `lightSources`: the only way to choose its lights that does not visit every mesh of the scene. */
export class LightAssigner {
  /** Whether some drawn mesh could not be given lights of its own. */
  metFrozenMaterial = false;
  metSpreadInstances = false;
  private readonly assignments = new Map<Mesh, Assignment>();
  private readonly box = new Float64Array(6);
  private signature = -1;
  private revision = 0;

  /** With no `lamps`, only lights bound to groups are kept from other rooms. */
  constructor(
    private readonly level: Level,
    private readonly bindings: AreaBindings,
    private readonly lamps: LampIndex | null,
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
    for (let i = 0; i < length; i++) {
      const source = sourceOf(data[i]);
      const object = objects[order.data[i]];
      if (source.material?.isFrozen) this.metFrozenMaterial = true;
      else if (object >= 0) this.assignTo(source, object);
    }
  }

  forget(mesh: AbstractMesh): void {
    this.assignments.delete(mesh as Mesh);
  }

  dispose(): void {
    for (const mesh of this.assignments.keys()) restoreLights(mesh);
    this.assignments.clear();
  }

  private assignTo(source: Mesh, object: number): void {
    let assignment = this.assignments.get(source);
    if (!assignment || !this.stillHolds(assignment, source, object)) {
      this.assignments.set(source, (assignment = this.choose(source, object, assignment?.lights ?? [])));
    }
    // Babylon writes these arrays too, whenever a light is added or switched.
    const { lightSources } = source;
    let isSame = lightSources.length === assignment.lights.length;
    for (let i = 0; isSame && i < lightSources.length; i++) isSame = lightSources[i] === assignment.lights[i];
    if (!isSame) setLights(source, assignment.lights);
  }

  private stillHolds(assignment: Assignment, source: Mesh, object: number): boolean {
    const { lamps, box } = this;
    const { rooms } = assignment;
    if (assignment.revision !== this.revision || assignment.slots !== slotsOf(source)) return false;
    if (lamps && assignment.lampRevision !== lamps.revision) {
      for (let i = 0; i < rooms.length; i++)
        if ((lamps.changedAt.get(rooms[i]) ?? 0) > assignment.lampRevision) return false;
      if (rooms.length === 0) return false;
      assignment.lampRevision = lamps.revision;
    }
    if (source.instances.length > 0) return true;
    this.level.world.getBoundsOf(object, box);
    for (let k = 0; k < 6; k++) if (box[k] !== assignment.box[k]) return false;
    return true;
  }

  private choose(source: Mesh, object: number, before: readonly Light[]): Assignment {
    const { lamps, bindings, level } = this;
    const { world, graph, tracker, scene } = level;
    // Instances are drawn with their source's lights, so all of them share one choice.
    const copies = [source, ...source.instances]
      .map((mesh) => tracker.slots.objectOf(mesh))
      .filter((each) => each >= 0);
    const rooms = [...new Set(copies.flatMap((copy) => world.getRoomsOf(copy)))].map((room) =>
      graph.roomByHandle(room),
    );
    const boxes = copies.map((copy) => world.getBoundsOf(copy, new Float64Array(6)));
    const isAllowed = (light: Light): boolean =>
      light.isEnabled() && light.canAffectMesh(source) && bindings.allows(light, rooms);

    const slots = slotsOf(source);
    const others = scene.lights.filter((light) => !(lamps && isLamp(light)) && isAllowed(light));
    const near = !lamps
      ? []
      : rooms.length > 0
        ? rooms.flatMap((room) => lamps.byRoom.get(room))
        : lamps.byLight.values();
    const ranked = [...new Set(near)]
      .filter(({ light }) => isAllowed(light))
      .map((reach) => ({
        light: reach.light,
        strength: strengthAt(reach, boxes) * (before.includes(reach.light) ? HYSTERESIS : 1),
      }))
      .filter(({ strength }) => strength > 0)
      .sort((a, b) => b.strength - a.strength);
    const chosen = ranked.slice(0, Math.max(slots - others.length, 0)).map(({ light }): Light => light);
    this.metSpreadInstances ||= copies.length > 1 && rooms.length > 1 && ranked.length > chosen.length;
    // A shader is made for each order of kinds, so one order keeps them few.
    chosen.sort((a, b) => variantOf(a) - variantOf(b) || a.uniqueId - b.uniqueId);
    const box = world.getBoundsOf(object, new Float64Array(6));
    return {
      lights: [...others, ...chosen],
      rooms,
      box,
      slots,
      lampRevision: lamps?.revision ?? 0,
      revision: this.revision,
    };
  }
}

function variantOf(light: Light): number {
  return (
    light.getTypeID() * 8 +
    light.falloffType * 2 +
    (light.shadowEnabled && light.getShadowGenerators()?.size ? 0 : 1)
  );
}

/** How much a lamp gives the best lit of some boxes. A wall is near every lamp beside it, so its centre counts too. */
function strengthAt({ state, range }: LampReach, boxes: readonly Float64Array[]): number {
  let best = 0;
  for (const box of boxes) {
    let nearest = 0;
    let toCentre = 0;
    for (let k = 0; k < 3; k++) {
      nearest += Math.max(box[k] - state[k], state[k] - box[k + 3], 0) ** 2;
      toCentre += ((box[k] + box[k + 3]) / 2 - state[k]) ** 2;
    }
    if (nearest <= range * range) best = Math.max(best, state[8] / (nearest + toCentre + 1e-9));
  }
  return best;
}
