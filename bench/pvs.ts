import { RoomManager } from "@babylon-portals/core";
import { drawnNames, loadFile, type LevelFile } from "./level-files.js";
import { mean, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";

/** A tenth of the five minutes that 2,000 rooms once took. */
const MOST_SECONDS = 30;

export async function benchPvs(levels: readonly LevelFile[]): Promise<void> {
  const sealed = levels.filter((level) => level.isSealed);
  if (sealed.length === 0) return;
  heading("Potentially visible sets of the sealed levels");
  const rows: (string | number)[][] = [];
  let missing = 0;
  let longest = 0;
  for (const level of sealed) {
    const { stage, poses } = await loadFile(level, true);
    const manager = new RoomManager(stage.scene, { pvsMode: "full", pvsBudgetMs: 0 });
    manager.convert();
    const viewRooms = poses.map(({ position }) => manager.roomAt(position)!);
    const built = manager.rooms;
    const sizes: number[] = [];
    const time = timeOf(() => built.forEach((room) => sizes.push(manager.pvs.getVisibleFrom(room).length)));
    longest = Math.max(longest, time / 1000);

    const drawn = level.views.map(({ visible }, view) => {
      const set = new Set(manager.pvs.getVisibleFrom(viewRooms[view]));
      stage.render(poses[view]);
      const names = drawnNames(stage);
      const isHeld = (name: string): boolean =>
        manager.getRoomsOf(stage.scene.getMeshByName(name)!).some((room) => set.has(room));
      missing += visible.filter((name) => !isHeld(name) || !names.has(name)).length;
      return names.size;
    });
    rows.push([level.name, built.length, mean(sizes), time, time / built.length, mean(drawn)]);
    stage.drop();
  }
  table(["Level", "Rooms", "Mean size", "Build, ms", "Each, ms", "Drawn in full mode"], rows);
  target("each view's set holds a room of every visible mesh, and full mode draws it", missing === 0);
  target(
    `all sets of a level take ${figure(longest)} s on one core (at most ${MOST_SECONDS})`,
    longest <= MOST_SECONDS,
  );
}
