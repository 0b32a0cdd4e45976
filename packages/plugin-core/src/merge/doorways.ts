import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { boxAround, boxEncloses } from "../geometry/box.js";
import type { Level } from "../conversion/level.js";
import { measureMesh } from "../babylon/mesh-bounds.js";
import { MultiMap } from "../util/multi-map.js";
import type { Room } from "../rooms/room.js";
import { growToDoorway } from "../world/model/doorway.js";

/** What stands in a portal is drawn from both sides while that is closed, but only if it is merged with nothing else. */
export class Doorways {
  private readonly byRoom = new MultiMap<Room | null, Float64Array>();
  private readonly box = new Float64Array(6);

  constructor(level: Level | undefined) {
    for (const portal of level?.graph.listed.portals ?? []) {
      const doorway = growToDoorway(boxAround(portal._corners));
      for (const room of [portal._room, portal._target]) this.byRoom.add(room, doorway);
    }
  }

  /** Which of its room's doorways holds all of a mesh; -1 for none. */
  indexOf(mesh: AbstractMesh, room: Room | undefined): number {
    if (!room || !measureMesh(mesh, this.box)) return -1;
    return this.byRoom.get(room).findIndex((doorway) => boxEncloses(doorway, 0, this.box, 0));
  }
}
