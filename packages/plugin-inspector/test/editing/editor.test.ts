import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { box } from "../../../plugin-core/test/support/levels/boxes.js";
import { add, edit, find } from "../../../plugin-core/test/support/levels/level-node.js";
import { block, opening, portal as portalNode } from "../../../plugin-core/test/support/levels/room-kit.js";
import {
  DOWN_THE_FLAT,
  flat,
  flatDoor,
  houseInField,
} from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { HANDEDNESSES } from "../../../plugin-core/test/support/scenes.js";
import { isConvex } from "../../src/editing/outlines.js";
import { PortalPlane } from "../../src/editing/portal-plane.js";
import { snap } from "../../src/editing/snapping.js";
import { pickEntity } from "../../src/view/picking.js";
import { describeLevel, openLevel, type Workshop } from "./workshop.js";

const withoutDoor = (level = flat()) => {
  const hall = find(level, "room_hall");
  hall.children = hall.children!.filter(({ name }) => name !== "portal_kitchen");
  return level;
};

const rayOf = ({ stage }: Workshop, eye, target) =>
  new Ray(stage.toWorld(eye), stage.toWorld(target).subtract(stage.toWorld(eye)).normalize());

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  const open = async (level = flat()) => openLevel(await writeGlb(level), handedness);

  test("dragging a corner of a portal that is too small brings back what it hid, as one step", async () => {
    const slit = portalNode("portal_kitchen", opening(0, [6, 1.4, 2.5], [6, 2, 3.5]), 1);
    const shop = await open(add(withoutDoor(), "room_hall", slit));
    const { stage, editor } = shop;
    const portal = shop.portal("portal_kitchen");
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("table");

    const plane = new PortalPlane(portal);
    const low = portal.points.findIndex((point) => plane.toWorld(point).y < 1.5);
    const start = plane.toWorld(portal.points[low]);
    editor.history.begin("Drag");
    for (const y of [1, 0.5, 0])
      editor.portals.dragPoint(portal, low, plane.fromWorld(new Vector3(start.x, y, start.z)));
    editor.history.end();
    expect(stage.drawn()).toContain("table");

    editor.history.undo();
    expect(editor.history.undoLabel).toBeNull();
    expect(stage.drawn()).not.toContain("table");
    editor.history.redo();
    expect(stage.drawn()).toContain("table");
  });

  test("a corner dragged across the portal stops where it is still convex", async () => {
    const shop = await open();
    const portal = shop.portal("portal_kitchen");
    const before = portal.points;
    shop.editor.portals.dragPoint(portal, 0, before[2]);
    expect(portal.points).toHaveLength(4);
    expect(isConvex(portal.points)).toBe(true);
    expect(Vector2.Distance(portal.points[0], before[0])).toBeCloseTo(
      Vector2.Distance(before[0], before[2]) / 2,
      1,
    );
  });

  test.each([0, 0.25])(
    "fit to opening makes a portal in a doorway through a wall %d thick",
    async (spacing) => {
      const shop = await open(withoutDoor(flat({ spacing })));
      const portal = shop.editor.portals.fitToOpening(rayOf(shop, [2, 1.5, 2], [6, 1, 3]));
      expect([portal.room?.name, portal.linkedRoom?.name]).toEqual(["hall", "kitchen"]);
      const corners = [0, 2].flatMap((y) =>
        [2.5, 3.5].map((z) => shop.stage.toWorld([6 + spacing / 2, y, z])),
      );
      for (const corner of corners) {
        expect(
          Math.min(...portal.getWorldPoints().map((point) => Vector3.Distance(point, corner))),
        ).toBeLessThan(1e-3);
      }
      expect(shop.manager.diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
      expect(shop.stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);

      shop.editor.history.undo();
      expect(shop.links()).toEqual(["room_kitchen > room_study"]);
      expect(shop.editor.history.hasUnsavedEdits).toBe(false);
    },
  );

  test("fit to opening resizes the portal that is there, past furniture, and refuses a blank wall", async () => {
    const small = portalNode("portal_kitchen", opening(0, [6, 0.8, 2.8], [6, 1.2, 3.2]), 1);
    const shop = await open(
      add(withoutDoor(), "room_hall", small, block("wardrobe", box([4, 0, 3.6], [5, 2, 4.4]))),
    );
    expect(shop.editor.portals.fitToOpening(rayOf(shop, ...DOWN_THE_FLAT))).toBe(
      shop.portal("portal_kitchen"),
    );
    expect(shop.stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
    expect(shop.manager.diagnostics).toEqual([]);
    expect(() => shop.editor.portals.fitToOpening(rayOf(shop, [3, 1.5, 3], [3, 1.5, 0]))).toThrow(
      /no opening/,
    );
  });

  test("flipping mends a portal that faces inward, and leaves it where it is", async () => {
    const shop = await open(add(withoutDoor(), "room_hall", portalNode("portal_kitchen", flatDoor(0), -1)));
    const before = describeLevel(shop);
    expect(shop.codes).toEqual(["portal-facing-inward"]);
    shop.editor.portals.flip(shop.portal("portal_kitchen"));
    expect(shop.manager.diagnostics).toEqual([]);
    shop.editor.portals.flipAll();
    expect(shop.manager.diagnostics.map(({ code }) => code)).toEqual(Array(2).fill("portal-facing-inward"));
    expect(describeLevel(shop)).toEqual(before);
  });

  test("a click through a doorway picks its portal, and one on a wall picks nothing", async () => {
    const shop = await open();
    shop.stage.look(...DOWN_THE_FLAT).drawn();
    const pick = (target) =>
      pickEntity(shop.manager, rayOf(shop, [3, 1.5, 3], target), { portals: true, hulls: true })?.node.name;
    expect(pick([6, 1, 3])).toBe("portal_kitchen");
    expect(pick([6, 0, 5])).toMatch(/^room_(hall|kitchen)$/);
    expect(pick([6, 1.5, 5])).toBeUndefined();
  });
});

test("a refused value says why, and leaves no step", async () => {
  const shop = await openLevel(await writeGlb(flat()));
  const { editor } = shop;
  const portal = shop.portal("portal_kitchen");
  const before = describeLevel(shop);
  expect(() => editor.set(portal.node, "portal", { margin: -1 })).toThrow(
    /margin is -1, but must be a number from 0/,
  );
  expect(() => editor.portals.setPoints(portal, portal.points.slice(2))).toThrow(/three points/);
  expect(() => editor.portals.link(portal, portal.room)).toThrow(/starts in/);
  expect(() => editor.makeRoom(portal.node)).toThrow(/already/);
  expect(describeLevel(shop)).toEqual(before);
  expect(editor.history.undoLabel).toBeNull();
});

test("an edit is unsaved until it is saved or undone", async () => {
  const bytes = await writeGlb(houseInField());
  const { editor, manager, room } = await openLevel(bytes);
  const { node } = manager.roomGroups[0];
  editor.set(node, "roomGroup", { priority: 3 });
  expect([room("room_parlour").priority, editor.history.isUnsaved(node)]).toEqual([3, true]);
  editor.history.undo();
  expect([room("room_parlour").priority, editor.history.hasUnsavedEdits]).toEqual([1, false]);
  editor.history.redo();
  editor.save(bytes);
  expect(editor.history.hasUnsavedEdits).toBe(false);
  editor.history.undo();
  expect(editor.history.isUnsaved(node)).toBe(true);
});

test("a node becomes a room, and deleting a room takes its portals with it", async () => {
  const shop = await openLevel(await writeGlb(edit(flat(), { room_study: { name: "study" } })));
  shop.editor.makeRoom(shop.stage.node("study"));
  expect(shop.links()).toEqual(["room_hall > room_kitchen", "room_kitchen > study"]);
  shop.editor.remove(shop.room("room_kitchen"));
  expect(shop.links()).toEqual([]);
  expect(shop.stage.mesh("portal_study").isVisible).toBe(false);
  shop.editor.history.undo();
  expect(shop.links()).toEqual(["room_hall > room_kitchen", "room_kitchen > study"]);
});

test("a point snaps to a vertex within reach, and else to the grid", async () => {
  const { stage } = await openLevel(await writeGlb(flat()), "right-handed");
  const snapped = (point: Vector3) =>
    snap(point, { grid: 0.5, vertices: true }, [stage.mesh("table")], 0.1).asArray();
  expect(snapped(new Vector3(9.2, 0.8, 3.3))).toEqual([9.25, 0.75, 3.25]);
  expect(snapped(new Vector3(9.6, 1.4, 3.3))).toEqual([9.5, 1.5, 3.5]);
});
