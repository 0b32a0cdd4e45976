import { box } from "./boxes.js";
import { add, edit, find, group, mesh, type LevelNode } from "./level-node.js";
import { block, crate, opening, portal, room } from "./room-kit.js";
import { flat, flatAir, flatDoor, houseInField } from "./samples.js";
import { rectangle } from "./shapes.js";

function withWindow(): LevelNode {
  const openings = [flatDoor(0), opening(0, [6, 1, 4.5], [6, 2, 5.5])];
  return group("level", [
    room("hall", [flatAir(0)], { openings }, portal("portal_kitchen", flatDoor(0), 1)),
    room("kitchen", [flatAir(1)], { openings }, crate("stove", [9, 1.5, 5])),
  ]);
}

function withNarrowPortal(spacing: number): LevelNode {
  const level = flat({ spacing });
  const door = flatDoor(0, spacing);
  door.max[2] -= 0.1;
  Object.assign(find(level, "portal_kitchen"), portal("portal_kitchen", door, 1));
  return level;
}

/** Levels with one fault each, and what an audit must say of it. */
export const PLANTED_FAULTS: Record<
  string,
  { level: () => LevelNode; cause: string; rooms: string[]; culprit: string | null }
> = {
  "a portal 10 cm narrower than its doorway": {
    level: () => withNarrowPortal(0),
    cause: "portal-too-small",
    rooms: ["room_hall", "room_kitchen"],
    culprit: "portal_kitchen",
  },
  "the same in a thick wall": {
    level: () => withNarrowPortal(0.25),
    cause: "portal-too-small",
    rooms: ["room_hall", "room_kitchen"],
    culprit: "portal_kitchen",
  },
  "a window with no portal": {
    level: withWindow,
    cause: "portal-missing",
    rooms: ["room_hall", "room_kitchen"],
    culprit: null,
  },
  "a chair in the house that belongs to the field": {
    level: () => add(houseInField(), "room_field", crate("chair", [-2, 1, -2])),
    cause: "mesh-in-wrong-room",
    rooms: ["room_field", "room_parlour"],
    culprit: null,
  },
  "a margin that cuts off a plank": {
    level: () =>
      edit(
        add(
          flat(),
          "room_hall",
          block("plank", box([5, 1, 2.7], [6.8, 1.2, 3.3]), { extras: { include_in_bound: false } }),
        ),
        {
          portal_kitchen: { extras: { portal_margin: 1 } },
        },
      ),
    cause: "margin-too-large",
    rooms: ["room_hall", "room_kitchen"],
    culprit: "portal_kitchen",
  },
  "an occluder in thin air": {
    level: () =>
      add(flat(), "room_study", mesh("occluder_screen", rectangle(box([15, 0, 2], [15, 3, 4.5]), 0, 1))),
    cause: "occluder-too-large",
    rooms: [],
    culprit: "occluder_screen",
  },
};
