import { describe, expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { box, type Point } from "../support/levels/boxes.js";
import { add, edit } from "../support/levels/level-node.js";
import { block } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, UP_THE_FLAT } from "../support/levels/samples.js";

test("closing a portal hides what is beyond it on the next frame, both ways, and opening brings it back", () => {
  const { stage, portal } = convertLevel(flat());
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("desk");

  portal("portal_study").active = false;
  expect(stage.drawn()).not.toContain("desk");
  expect(stage.drawn()).toContain("table");
  expect(stage.look(...UP_THE_FLAT).drawn()).not.toContain("table");

  portal("portal_study").active = true;
  expect(stage.drawn()).toContain("table");
  expect(stage.lost()).toEqual([]);
});

test("a one-way portal is seen through from its source room only", () => {
  const { stage, portal } = convertLevel(flat());
  portal("portal_study").twoWay = false;
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("desk");
  expect(stage.look(...UP_THE_FLAT).drawn()).not.toContain("table");

  portal("portal_study").twoWay = true;
  expect(stage.drawn()).toContain("table");
});

describe("a plank that reaches 0.6 into the kitchen from the hall", () => {
  // A hull stretched over the plank's tip would hold the camera too, and the whole hall could then be drawn.
  const extras = { include_in_bound: false };
  const withPlank = () =>
    add(flat(), "room_hall", block("plank", box([5, 1, 2.9], [6.6, 1.2, 3.1]), { extras }));
  /** Shows the plank's tip while the door stays out of view. */
  const AT_THE_TIP: [Point, Point] = [
    [6.4, 1.1, 2],
    [7.4, 1.1, 3.5],
  ];

  test("is drawn from the kitchen while the door is out of view", () => {
    const { stage, roomsOf } = convertLevel(withPlank());
    expect(roomsOf("plank")).toEqual(["room_hall", "room_kitchen"]);
    expect(stage.look(...AT_THE_TIP).lost()).toEqual([]);
    expect(stage.visible()).toContain("plank");
  });

  test("is drawn from the kitchen while the door is closed", () => {
    const { stage } = convertLevel(
      edit(withPlank(), { portal_kitchen: { extras: { portal_active: false } } }),
    );
    expect(stage.look([9, 1.5, 3], [6, 1.5, 3]).drawn()).toContain("plank");
  });

  test.each([
    [0.5, true],
    [0.7, false],
  ])("under a default margin of %d is drawn there: %s", (defaultPortalMargin, isDrawn) => {
    const { stage, roomsOf } = convertLevel(withPlank(), { defaultPortalMargin });
    expect(roomsOf("plank").includes("room_kitchen")).toBe(isDrawn);
    expect(
      stage
        .look(...AT_THE_TIP)
        .drawn()
        .includes("plank"),
    ).toBe(isDrawn);
  });

  test("follows the portal's own margin rather than the default", () => {
    const level = edit(withPlank(), { portal_kitchen: { extras: { portal_margin: 0 } } });
    expect(convertLevel(level, { defaultPortalMargin: 1 }).roomsOf("plank")).toContain("room_kitchen");
  });

  test("follows a margin changed at run time", () => {
    const { stage, portal } = convertLevel(withPlank());
    portal("portal_kitchen").margin = 1;
    expect(stage.look(...AT_THE_TIP).drawn()).not.toContain("plank");
    portal("portal_kitchen").margin = 0;
    expect(stage.drawn()).toContain("plank");
  });
});

test("a margin never narrows or widens the view through a portal", () => {
  const [plain, wide] = [0, 2].map((defaultPortalMargin) =>
    convertLevel(flat(), { defaultPortalMargin })
      .stage.look(...DOWN_THE_FLAT)
      .drawn()
      .sort(),
  );
  expect(wide).toEqual(plain);
});

test.each(["static", "roaming"])(
  "a %s door that hangs behind its closed portal is drawn from both sides",
  (mode) => {
    const leaf = block("leaf", box([6.05, -0.05, 2.4], [6.1, 2.1, 3.6]), { extras: { portal_mode: mode } });
    const { stage, manager, portal } = convertLevel(add(flat(), "room_kitchen", leaf));
    portal("portal_kitchen").active = false;
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("leaf");
    expect(stage.drawn()).not.toContain("table");
    expect(manager.explain(stage.mesh("leaf")).drawn).toBe(true);
    expect(manager.getVisibleRooms().map(({ name }) => name)).toEqual(["hall"]);
    expect(stage.look([9, 1.5, 3], [3, 1.5, 3]).drawn()).toContain("leaf");
  },
);
