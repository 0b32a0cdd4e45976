import { box } from "../../../plugin-core/test/support/levels/boxes.js";
import { add, find, group } from "../../../plugin-core/test/support/levels/level-node.js";
import { block, opening, portal } from "../../../plugin-core/test/support/levels/room-kit.js";
import { flat } from "../../../plugin-core/test/support/levels/samples.js";

export const HOSTILE_NAME = "<img src=x onerror=alert(1)>";

/**
 * The flat, with things to fix: the kitchen's portal covers only the top of its doorway and so hides the
 * table, a plank pokes from the hall into the kitchen, and the study's portal names a room that is not there.
 */
export function faultyFlat() {
  const level = flat();
  const [hall, kitchen, study] = level.children!;
  hall.children = hall.children!.filter(({ name }) => name !== "portal_kitchen");
  add(
    level,
    "room_hall",
    portal("portal_kitchen", opening(0, [6, 1.4, 2.5], [6, 2, 3.5]), 1),
    block("plank", box([5, 1.6, 2.9], [6.3, 1.65, 3.1]), { extras: { include_in_bound: false } }),
  );
  find(level, "portal_study").name = `portal_${HOSTILE_NAME} annexe`;
  study.name = `room_${HOSTILE_NAME}`;
  level.children = [hall, group("roomgroup_wing", [kitchen, study])];
  return level;
}
