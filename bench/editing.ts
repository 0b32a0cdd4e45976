import { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Random } from "../packages/demo-app/scripts/modelling/random.js";
import { largestOf, loadFile, type LevelFile } from "./level-files.js";
import { median, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";

const SAMPLES = 100;

export async function benchEditing(levels: readonly LevelFile[]): Promise<void> {
  const level = largestOf(levels);
  if (!level) return;
  heading(`One point edit on ${level.name}, in milliseconds`);
  const { stage } = await loadFile(level, false);
  const manager = new RoomManager(stage.scene);
  const conversion = median([0, 1, 2].map(() => (manager.clear(), timeOf(() => manager.convert()))));
  const random = new Random(4);
  // Asking for the revision works the edit in, as the next frame would.
  const timeEdit = (edit: () => void): number => timeOf(() => (edit(), manager.revision));

  const ofPortals = Array.from({ length: SAMPLES }, () => {
    const portal = random.pick(manager.portals);
    const { points } = portal;
    points[0].x -= 0.05;
    return timeEdit(() => (portal.points = points));
  });
  const ofRooms = Array.from({ length: SAMPLES }, () => {
    const room = random.pick(manager.rooms);
    const toLocal = room.node.getWorldMatrix().clone().invert();
    const points = room.getHull()!.vertices.map((vertex) => Vector3.TransformCoordinates(vertex, toLocal));
    timeEdit(() => (room.points = points));
    points[0].y -= 0.05;
    return timeEdit(() => (room.points = points));
  });
  const row = (name: string, times: number[]): [string, number, number] => [
    name,
    median(times),
    Math.max(...times),
  ];
  table(
    [`Edit (${SAMPLES} of each)`, "Median", "Slowest"],
    [row("A portal's point", ofPortals), row("A hull's point", ofRooms)],
  );
  const share = Math.max(median(ofPortals), median(ofRooms)) / conversion;
  target(
    `the median edit costs ${figure(share * 100)}% of a ${figure(conversion)} ms conversion (under 2%)`,
    share < 0.02,
  );
}
