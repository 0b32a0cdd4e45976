import { levelOf } from "../manager/room-culler.js";
import { LevelPvs } from "../render/level-pvs.js";
import type { RoomManager } from "../room-manager.js";
import { checkShared, type ShareWork } from "../util/share-work.js";

/** As `manager.pvs.buildAsync()`, but with the rooms divided among threads. Each room holds its thread until it is done. */
export async function buildSharedPvs(manager: RoomManager, share: ShareWork): Promise<void> {
  const level = levelOf(manager);
  if (!level) throw new Error("There is no PVS until a level has been converted.");
  const { table } = LevelPvs.of(level).sets;
  const { store } = level.world.parts;
  const { revision } = store;
  const rooms = manager.rooms.map((room) => store.rooms.get(room._handle));
  const sets = await share(rooms.length, (index) => table.get(rooms[index]));
  checkShared(sets, rooms.length);
  // Sets of a level that has changed meanwhile may lack rooms, so they are worked out again.
  if (levelOf(manager) === level && store.revision === revision)
    sets.forEach((set, index) => table.put(rooms[index].handle, set));
  else await manager.pvs.buildAsync();
}
