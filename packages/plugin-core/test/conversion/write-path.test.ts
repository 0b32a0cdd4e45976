import { getSettings, setSettings } from "@babylon-portals/core/edit";
import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { add } from "../support/levels/level-node.js";
import { portal } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatDoor } from "../support/levels/samples.js";

const WAYS = {
  "a setter": (manager, door, active) => (door.active = active),
  setSettings: (manager, door, active) => setSettings(manager, door.node, "portal", { active }),
};

test.each(Object.keys(WAYS))(
  "%s opens and closes both portals of an opening, and rebuilds nothing",
  (way) => {
    const {
      stage,
      manager,
      portal: named,
    } = convertLevel(add(flat(), "room_kitchen", portal("portal_hall", flatDoor(0), -1)));
    const [door, listed] = [named("portal_kitchen"), manager.portals];
    stage.look(...DOWN_THE_FLAT).drawn();
    const rebuilt = [];
    manager._level.world.builder.onBuilt = (room) => rebuilt.push(room);
    for (const active of [false, true]) {
      WAYS[way](manager, door, active);
      expect([door, door.twin].map(({ node }) => getSettings(node, "portal").active)).toEqual([
        active,
        active,
      ]);
      expect(stage.drawn().includes("table")).toBe(active);
    }
    expect(rebuilt).toEqual([]);
    expect(manager.portals).toBe(listed);
  },
);

test("a room that has been renamed is still a room after a change to its settings", () => {
  const { manager, room } = convertLevel(flat());
  const kitchen = room("room_kitchen");
  kitchen.node.name = "Galley";
  kitchen.simplify = 1;
  expect(manager.rooms).toContain(kitchen);
  expect(kitchen.simplify).toBe(1);
});
