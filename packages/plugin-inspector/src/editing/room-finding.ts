import type { Room, RoomManager } from "@babylon-portals/core";
import { prepareOccluderBake, searchRooms, setSettings, type RoomSearch } from "@babylon-portals/core/edit";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { EditContext } from "./edit-context.js";
import { LongTask } from "./long-task.js";
import { isFound } from "./room-space.js";

/** The share of the progress at which the search ends and the bake begins. */
const SEARCHED = 0.8;

/** Makes rooms from the model's own walls: all of them at once, or one at a time. */
export class RoomFinding {
  readonly task = new LongTask("A search for rooms");
  private last: { readonly key: string; readonly search: Promise<RoomSearch | null> } | null = null;

  constructor(private readonly context: EditContext) {}

  /** Finds all rooms and bakes occluders, as one step. Null if it was cancelled, and then nothing has changed. */
  findAll(): Promise<Room[] | null> {
    const { manager, history } = this.context;
    return this.task.run(async ({ signal, onProgress }) => {
      const search = await searchRooms(manager, {
        signal,
        onProgress: (share) => onProgress(share * SEARCHED),
      });
      const { settings } = await prepareOccluderBake(manager, {
        signal,
        onProgress: (share) => onProgress(SEARCHED + share * (1 - SEARCHED)),
        predicate: (mesh) => !search.isRoomShape(mesh),
      });
      signal.throwIfAborted();
      return history.recordAll("Find rooms", () => {
        for (const [node, occluders] of settings) setSettings(manager, node, "baked", { occluders });
        return search.addAll();
      });
    });
  }

  /** Searches the model, unless it is as it was for the last search. Null if it was cancelled. */
  async search(): Promise<RoomSearch | null> {
    const { manager } = this.context;
    const key = keyOf(manager);
    if (this.last?.key !== key)
      this.last = { key, search: this.task.run((progress) => searchRooms(manager, progress)) };
    let search: RoomSearch | null = null;
    try {
      return (search = await this.last.search);
    } finally {
      if (!search) this.forget();
    }
  }

  /** For a level that has been cleared, whose search can no longer be used. */
  forget(): void {
    this.last = null;
  }

  /** Makes a room of the space around a point, with portals to the rooms beside it. Null if the search was cancelled. */
  async addAt(point: Vector3): Promise<Room | null> {
    const { manager, history } = this.context;
    const search = await this.search();
    if (!search) return null;
    const present = manager.roomAt(point);
    if (present) throw new RangeError(`That place is in the room "${present.name}" already.`);
    if (search.spaceAt(point) === null)
      throw new RangeError("There is no space with a floor and walls all round at that place.");
    return history.recordAll("Add a room", () => {
      const room = search.addRoomAt(point)!;
      // An opening may have had a portal from its other side already.
      const twins = manager.portals.flatMap((portal) => (portal.twin?.room === room ? [portal.twin] : []));
      for (const { node } of twins) setSettings(manager, node, "node", { role: "deleted" });
      return room;
    });
  }
}

/** Changes when something does that a search depends on: the walls, or the rooms that it works around. */
function keyOf(manager: RoomManager): string {
  const walls = manager.scene.meshes.filter(
    (mesh) => mesh.isVisible && mesh.isEnabled() && manager.getPortalMode(mesh) === "static",
  );
  const places = walls.reduce(
    (sum, mesh) =>
      mesh
        .getWorldMatrix()
        .asArray()
        .reduce((part, value, i) => part + value * (i + 1), sum),
    0,
  );
  const given = manager.rooms.filter((room) => !isFound(room)).map((room) => room.getHull()?.vertices);
  return JSON.stringify([walls.length, places, given]);
}
